/* --stage auto: few stages, with the error over the whole range measured to be under --tol. */
#ifndef ANALYSIS_AUTO_STAGES_H
#define ANALYSIS_AUTO_STAGES_H

#include "analysis/source.h"

/* Reports the stages and the error in a note. NULL on failure. */
source *auto_stages_open(const study *s, curve c, const fmpq_t low, const fmpq_t high);

#endif
