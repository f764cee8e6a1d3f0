/* The linear split u_i' = -a_i u_i + g_i(t, u), which defines an iteration. */
#ifndef MODEL_STRUCTURE_SPLIT_H
#define MODEL_STRUCTURE_SPLIT_H

#include "model/graph/system.h"

typedef struct {
    ode_system system; /* its right-hand sides are the g_i */
    node_id *rates;    /* the constants a_i */
} split_system;

/* With `find_rates`, -a_i is the constant coefficient of u_i alone in f_i; without, a_i is 0.
 * `chosen`, if not NULL, has a rate or NULL for each state, and overrides both. */
void split_init(split_system *split, const ode_system *system, bool find_rates,
                const fmpq *const *chosen);
void split_clear(split_system *split);

#endif
