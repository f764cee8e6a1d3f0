/* The sparse Jacobian of a tape for series, in doubles, by a reverse sweep for each row. */
#ifndef NUMERIC_IMPLICIT_TAPE_JACOBIAN_H
#define NUMERIC_IMPLICIT_TAPE_JACOBIAN_H

#include "numeric/implicit/elimination.h"
#include "numeric/tape/tape.h"

typedef struct {
    const tape *tape;
    sparse_pattern pattern;
    slong *sweep_starts;       /* by row, and one more */
    int32_t *sweeps;           /* the slots that each row reads, the latest first */
    double *values, *adjoints; /* by slot */
} tape_jacobian;

/* Returns false if the sweeps would visit over `most_visits` slots. Clear it either way. */
bool tape_jacobian_init(tape_jacobian *j, const tape *t, slong most_visits);
void tape_jacobian_clear(tape_jacobian *j);

/* Item i of each is at index i * stride. */
typedef struct {
    double *states, *slopes, *entries;
    double *term_sizes; /* what a relative change of 1 in every slot can do to a slope */
    slong stride;
} jacobian_point;

/* Fills in the rest from the states. */
void tape_jacobian_evaluate(const tape_jacobian *j, const jacobian_point *at, double time);
/* The size of the fastest rate, roughly, in any units of the states. */
double tape_jacobian_fastest_rate(const tape_jacobian *j, const jacobian_point *at);
double tape_jacobian_work(const tape_jacobian *j);

#endif
