#ifndef EXPOLY_RINGS_MULTIPLY_EXACT_H
#define EXPOLY_RINGS_MULTIPLY_EXACT_H

#include "expoly/ring.h"

/* The `multiply` of EXACT_RING. */
bool multiply_exact(const product_plan *plan, const expoly_ctx *ctx);
/* The size of its integers, once `e` is over one denominator. */
slong common_denominator_bits(const expoly *e);
/* Its `sum_constants`, over one denominator too. */
void sum_exact_constants(ring_poly *out, const expoly_group *groups, slong count);

#endif
