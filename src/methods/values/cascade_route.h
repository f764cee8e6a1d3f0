/* The values and the slopes of approximants, by integrating their cascade. */
#ifndef METHODS_VALUES_CASCADE_ROUTE_H
#define METHODS_VALUES_CASCADE_ROUTE_H

#include "methods/values/evaluator.h"
#include "model/graph/slope_field.h"

/* What rests in the solution does so in every iterate, unless a guess or the forcing has moved it.
 */
static inline bool state_rests(const problem *s, const method *m, slong state)
{
    return s->stationary[state] && !m->scheme->splits_forcing && !guess_is_given(&s->guess);
}

/* Its outputs are the states of each approximant in turn. NULL on failure. */
trajectory *cascade_trajectory(const problem *s, const approximant *approximants, slong count,
                               const stage_plan *stages);

/* A slope is the cascade's own right-hand side, which reads the earlier unknowns too. Keeping them
 * all would slow down the values, so they have an integration of their own. A zeroed one is empty.
 */
typedef struct {
    trajectory *trajectory;
    slong *outputs;
    arb_ptr unknowns;
    slong unknown_count;
    slope_field field;
} cascade_slopes;

/* As evaluator_enclose_slopes, for the evaluator of those approximants. */
bool cascade_slopes_enclose(cascade_slopes *c, arb_ptr values, arb_ptr slopes, const evaluator *e,
                            const approximant *approximants, const fmpq_t time, int level);
void cascade_slopes_clear(cascade_slopes *c);

/* Takes over `stages`. NULL on failure. */
evaluator *staged_cascade_new(const problem *s, approximant a, stage_plan *stages);

#endif
