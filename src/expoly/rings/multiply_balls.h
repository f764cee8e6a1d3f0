#ifndef EXPOLY_RINGS_MULTIPLY_BALLS_H
#define EXPOLY_RINGS_MULTIPLY_BALLS_H

#include "expoly/ring.h"

/* The `multiply` of BALL_RING. */
bool multiply_balls(const product_plan *plan, const expoly_ctx *ctx);

#endif
