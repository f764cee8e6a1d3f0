/* Raises the precision of some figures until their digits are sure. */
#ifndef ANALYSIS_ACCURACY_REFINE_H
#define ANALYSIS_ACCURACY_REFINE_H

#include "analysis/setup.h"
#include "support/budget.h"

/* Make this the first member of the struct that `compute` needs. */
typedef struct figures {
    bool (*compute)(struct figures *f, arb_ptr out, int level);
    const problem *problem;
    arb_ptr values, trial;
    slong count, digits;
    slong required; /* figures from this one on may be undefined, or never settle */
    /* A figure far below the model's scale may be zero, which no precision can show. It is chased
     * with this many bits more, and with this much work. */
    slong chase_bits;
    budget chase_budget;
    double chase_work, wasted_work;
    int too_costly; /* the level at which a chase ran out of work */
    bool gave_up;   /* on some figure, which then has fewer digits */
} figures;

void figures_init(figures *f, const problem *s, slong count, slong digits);
void figures_clear(figures *f);
/* Forgets the chases so far, and the work that they took. */
void figures_start_afresh(figures *f);
/* Leaves the result in f->values. */
bool figures_refine(figures *f);

#endif
