/* Closed-form iterates: u[n+1]' + a u[n+1] = g(t, u[n]), in time counted from the start. */
#ifndef METHODS_ALGEBRA_ITERATION_H
#define METHODS_ALGEBRA_ITERATION_H

#include "expoly/expoly.h"
#include "methods/algebra/program.h"

typedef struct {
    const varit_model *model;
    const split_system *split;
    const coefficient_ring *ring;
    slong prec;
    /* For a restart in BALL_RING: its time and the states there. NULL for t0 and its values. */
    const fmpq *start;
    arb_srcptr start_values;
} iteration_setup;

typedef struct {
    program program;
    expoly_ctx ctx;
    slong n, count;
    expoly *states; /* iterate n */
    expoly *initial;
    expoly *values; /* by node */
} iteration;

/* Makes iterate 0. Clear `it` even after a failure. */
bool iteration_init(iteration *it, const iteration_setup *setup, job *j);
/* Goes on to iterate `n`. */
bool iteration_advance(iteration *it, slong n);
void iteration_clear(iteration *it);

/* The size of an iterate, found without its coefficients. */
typedef struct {
    double longest, total; /* terms of the longest variable, and of all */
    double products;       /* multiplications of coefficients, up to this iterate */
} iterate_size;

/* Fills sizes[0..n], by counting while that is cheap and by extrapolating after. Fails, with the
 * estimate, if iterate n would pass a limit in the setup's ring. */
bool iteration_forecast(iterate_size *sizes, const iteration_setup *setup, slong n, job *j);

#endif
