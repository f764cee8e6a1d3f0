/* The error of one approximation against the Taylor reference, at any time. */
#ifndef ANALYSIS_ACCURACY_DEVIATION_H
#define ANALYSIS_ACCURACY_DEVIATION_H

#include "analysis/setup.h"

typedef struct {
    const problem *problem;
    evaluator *approximation, *solution; /* not owned */
    int direction, level;
    arb_ptr values, truths, errors;
    fmpq_t time;
    bool solution_failed; /* if the last call failed */
} deviation;

void deviation_init(deviation *g, evaluator *approximation, evaluator *solution, int direction);
void deviation_clear(deviation *g);

/* Fills in the three vectors at this distance from t0, at g->level. */
bool deviation_enclose(deviation *g, const fmpq_t distance);
/* False, with no failure, if there is no higher level worth having for errors near 2^size. */
bool deviation_raise_level(deviation *g, double size);

#endif
