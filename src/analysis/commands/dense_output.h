/* One approximation that is asked for doubles again and again, at any times. */
#ifndef ANALYSIS_COMMANDS_DENSE_OUTPUT_H
#define ANALYSIS_COMMANDS_DENSE_OUTPUT_H

#include "analysis/accuracy/refine.h"
#include "analysis/commands/caveats.h"

typedef struct {
    figures figures;
    evaluator *evaluator; /* NULL after a failure, until the next call */
    caveats caveats;
    fmpq_t time;
    double_double t0;
    bool trusts_steps; /* they proved costly, and there was no closed form to take over */
} dense_output;

/* Clear it even after a failure. A zeroed one may be cleared too. */
bool dense_output_init(dense_output *s, const problem *p);
void dense_output_clear(dense_output *s);

/* As varit_solution_values. With `quiet`, the values are not checked against the solution. */
bool dense_output_fill(dense_output *s, double *values, const double *times, slong count,
                       bool quiet);

#endif
