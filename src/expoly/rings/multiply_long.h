#ifndef EXPOLY_RINGS_MULTIPLY_LONG_H
#define EXPOLY_RINGS_MULTIPLY_LONG_H

#include "support/flint_compat.h"

/* As _arb_poly_mul, but nearly linear in the length when the coefficients fall ever faster.
 * `out` starts as zeros, and a is not the shorter. */
void multiply_long(arb_ptr out, arb_srcptr a, slong a_length, arb_srcptr b, slong b_length,
                   slong prec);

#endif
