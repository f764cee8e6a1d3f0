/* `horizon`: how far each approximation can be trusted. */
#ifndef ANALYSIS_COMMANDS_HORIZON_H
#define ANALYSIS_COMMANDS_HORIZON_H

#include "analysis/accuracy/crossing.h"
#include "support/numeral.h"

typedef struct {
    const problem *problem;
    fmpq_t limit; /* the distance searched */
    int direction;
    slong digits;
    event *crossings, *negatives; /* by approximant, then state; `negatives` only if asked for */
} horizons;

/* Clear it even after a failure. */
bool horizons_find(horizons *h, const problem *s, bool with_negatives);
void horizons_clear(horizons *h);

/* The time at a distance from t0, with enough digits that `digits` of them are the distance's. */
numeral event_time(const problem *s, int direction, const fmpq_t distance, slong digits);

#endif
