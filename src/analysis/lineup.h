/* All the curves of a study, with those that can share one integration doing so. */
#ifndef ANALYSIS_LINEUP_H
#define ANALYSIS_LINEUP_H

#include "analysis/source.h"

typedef struct {
    const study *study;
    source **sources;
    slong source_count;
    slong count; /* of values at one time: by curve, then state */
    arb_ptr values;
    bool *exact; /* by value: it is the solution itself, by the structure of the system */
} lineup;

/* Clear it even after a failure. */
bool lineup_init(lineup *l, const study *s, const fmpq_t low, const fmpq_t high);
void lineup_clear(lineup *l);

/* Fills l->values with each curve's distance from `truths`. */
bool lineup_errors(lineup *l, arb_srcptr truths, const fmpq_t time, int level);

#endif
