#ifndef ANALYSIS_STAGING_STAGED_H
#define ANALYSIS_STAGING_STAGED_H

#include "analysis/setup.h"

/* An evaluator with the stages that the request asks for. Automatic ones are chosen for times in
 * low..high. NULL on failure. */
evaluator *evaluator_open(const problem *s, approximant a, const fmpq_t low, const fmpq_t high);

#endif
