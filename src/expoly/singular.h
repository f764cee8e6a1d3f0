/* The solve at a singular start, which keeps polynomials and nothing more. */
#ifndef EXPOLY_SINGULAR_H
#define EXPOLY_SINGULAR_H

#include "expoly/expoly.h"

bool expoly_is_polynomial(const expoly *e);
/* The polynomial v with v' + (k/t) v = g, for a polynomial g and k > 0. */
bool expoly_solve_singular(expoly *out, const fmpq_t k, const expoly *g, expoly_ctx *ctx);

#endif
