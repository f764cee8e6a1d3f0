/* A real expoly with no shifts, with its rates as balls, to be summed at many times. */
#ifndef EXPOLY_BALL_SUM_H
#define EXPOLY_BALL_SUM_H

#include "expoly/expoly.h"

typedef struct {
    arb_t growth, frequency;
    wave_kind wave;
    arb_poly_t coefficients;
} ball_group;

/* A zeroed one is 0. */
typedef struct {
    ball_group *groups;
    slong count, capacity;
} ball_sum;

void ball_sum_set(ball_sum *sum, const expoly *e, slong prec, const expoly_ctx *ctx);
void ball_sum_clear(ball_sum *sum);
/* The new group is 0. */
ball_group *ball_sum_add_group(ball_sum *sum);
/* `slope` may be NULL. */
void ball_sum_enclose(arb_t out, arb_t slope, const ball_sum *sum, const arb_t time, slong prec);

#endif
