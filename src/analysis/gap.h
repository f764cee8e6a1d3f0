/* The error of one approximation against the Taylor reference, at any time. */
#ifndef ANALYSIS_GAP_H
#define ANALYSIS_GAP_H

#include "analysis/source.h"

typedef struct {
    const study *study;
    source *approximation, *solution; /* not owned */
    int direction, level;
    arb_ptr values, truths, errors;
    fmpq_t time;
    bool solution_failed; /* if the last call failed */
} gap;

void gap_init(gap *g, source *approximation, source *solution, int direction);
void gap_clear(gap *g);

/* Fills in the three vectors at this distance from t0, at g->level. */
bool gap_enclose(gap *g, const fmpq_t distance);
/* False, with no failure, if there is no higher level worth having for errors near 2^size. */
bool gap_raise_level(gap *g, double size);

#endif
