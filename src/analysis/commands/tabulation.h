/* `table`: the solution at some times, and each approximation's value, error and residual there. */
#ifndef ANALYSIS_COMMANDS_TABULATION_H
#define ANALYSIS_COMMANDS_TABULATION_H

#include "analysis/setup.h"

typedef enum { FIGURE_VALUE, FIGURE_ERROR, FIGURE_RESIDUAL, FIGURE_KINDS } figure_kind;

typedef struct {
    slong value_digits, error_digits; /* the second is for residuals too */
    bool has_residuals;
} tabulation_plan;

/* A figure that cannot be had is NaN. */
typedef struct {
    const problem *problem;
    tabulation_plan plan;
    grid times;
    slong rows;
    arb_ptr references; /* by row, then state */
    arb_ptr figures;    /* by row, then approximant, then kind, then state */
    varit_status loss;  /* the failure that left a NaN, or VARIT_OK */
    text reasons;       /* for those NaNs; each starts a new line */
    bool unresolved;    /* some figure has fewer digits */
    bool undefined;     /* some residual does not exist, which is no failure */
} tabulation;

/* A table with gaps is a success here: see `loss`. Clear it even after a failure. */
bool tabulation_run(tabulation *r, const problem *s, tabulation_plan plan);
void tabulation_clear(tabulation *r);

static inline arb_ptr tabulation_references(const tabulation *t, slong row)
{
    return t->references + row * t->problem->states;
}

/* One for each state. */
static inline arb_ptr tabulation_figures(const tabulation *t, slong row, slong approximant_index,
                                         figure_kind kind)
{
    const slong entry = row * t->problem->approximant_count + approximant_index;
    return t->figures + (entry * FIGURE_KINDS + kind) * t->problem->states;
}

#endif
