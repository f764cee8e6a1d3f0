/* `compare`: the errors of several approximations over several intervals. */
#ifndef ANALYSIS_COMMANDS_COMPARISON_H
#define ANALYSIS_COMMANDS_COMPARISON_H

#include "analysis/accuracy/refine.h"
#include "analysis/setup.h"

typedef struct {
    const problem *problem;
    fmpq *ends; /* of the intervals, which start at t0 */
    slong rows, points, digits;
    arb_ptr errors;    /* by row, then approximant, then state; NaN where an approximant or the
                          solution ends */
    varit_status loss; /* the failure that left a NaN, or VARIT_OK */
    char *reasons;     /* for the NaNs; each starts a new line */

    bool by_rk4;
    double reference_step;  /* RK4's longest */
    double reference_error; /* log2 of its largest estimate; -INFINITY if exact */
    bool unresolved;        /* some figure has fewer digits */
} comparison;

/* A table with gaps is a success here: see `loss`. Clear it even after a failure. */
bool comparison_run(comparison *c, const problem *s);
void comparison_clear(comparison *c);

static inline arb_ptr comparison_error(const comparison *c, slong row, slong approximant_index,
                                       slong state)
{
    return c->errors +
           (row * c->problem->approximant_count + approximant_index) * c->problem->states + state;
}

#endif
