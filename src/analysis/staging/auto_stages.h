/* --stage auto: few stages, with the error over the whole range measured to be under --tol. */
#ifndef ANALYSIS_STAGING_AUTO_STAGES_H
#define ANALYSIS_STAGING_AUTO_STAGES_H

#include "analysis/setup.h"

/* Reports the stages and the error in a note. NULL on failure. */
evaluator *auto_stages_open(const problem *s, approximant c, const fmpq_t low, const fmpq_t high);

typedef struct {
    slong stages;
    double error; /* over the tolerance */
} stage_outcome;

/* The same stages, with no note. It fails if a trial shows that it needs over `most`, or if
 * the search is costly. */
evaluator *auto_stages_within(stage_outcome *found, const problem *s, approximant c,
                              const fmpq_t low, const fmpq_t high, double most);

#endif
