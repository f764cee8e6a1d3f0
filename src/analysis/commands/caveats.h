/* What a long-lived approximation says as it is asked for ever more times, without saying it at
 * every call: poles, and times that its choices were not made for. */
#ifndef ANALYSIS_COMMANDS_CAVEATS_H
#define ANALYSIS_COMMANDS_CAVEATS_H

#include "analysis/commands/departure.h"

typedef struct {
    fmpq *planned;              /* the ends of the times asked for at the start, or of the span */
    double covered[2], next[2]; /* the times that have had their caveats, and those of this call */
    bool has_departed, has_left_plan;
} caveats;

/* Clear it even after a failure. */
bool caveats_init(caveats *r, const problem *s);
void caveats_clear(caveats *r);

/* Makes the caveats on the times between two ends. `is_new` tells whether any had none so far. */
bool caveats_reach(bool *is_new, caveats *r, evaluator *values, const double ends[2]);
/* Once that call has succeeded. */
void caveats_keep_reach(caveats *r);

#endif
