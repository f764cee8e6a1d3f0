#ifndef EXPOLY_RINGS_MULTIPLY_COMPLEX_H
#define EXPOLY_RINGS_MULTIPLY_COMPLEX_H

#include "expoly/groups.h"

/* A complex ring's `multiply`, by one call of its real ring's. */
bool multiply_complex(const product_plan *plan, const expoly_ctx *ctx);

#endif
