/* u'' + (k/t) u' = G in the algebra. */
#ifndef METHODS_ALGEBRA_SINGULAR_BLOCK_H
#define METHODS_ALGEBRA_SINGULAR_BLOCK_H

#include "expoly/expoly.h"

/* Gives u and u', from u(0) = `start`. `k` is NULL if it is irrational. Fails as bad input if there
 * is no closed form. */
bool solve_singular_block(expoly *u, const fmpq *k, const expoly *g, const expoly *start,
                          expoly_ctx *ctx);

#endif
