/* --stage auto: few stages, with the error over the whole range measured to be under --tol. */
#ifndef ANALYSIS_STAGING_AUTO_STAGES_H
#define ANALYSIS_STAGING_AUTO_STAGES_H

#include "analysis/setup.h"

/* Reports the stages and the error in a note. NULL on failure. */
evaluator *auto_stages_open(const problem *s, approximant c, const fmpq_t low, const fmpq_t high);

#endif
