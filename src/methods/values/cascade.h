/* A recurrence as one triangular system of equations, the cascade, for the Taylor engine. */
#ifndef METHODS_VALUES_CASCADE_H
#define METHODS_VALUES_CASCADE_H

#include "methods/recurrence.h"

/* The system of all the recurrence's unknowns. With `last_only`, those that are not in the last
 * layer and that nothing reads are held constant. */
void cascade_init(ode_system *cascade, const recurrence *r, bool last_only);
/* The same from a method. There is nothing to clear after a failure. `outputs` gets the states of
 * each approximant in turn. `stages` may be NULL. */
bool cascade_of(ode_system *cascade, slong *outputs, const problem *s,
                const approximant *approximants, slong count, const stage_plan *stages);
/* For a stage that begins at any time, without what a singular start asks of the first. */
bool cascade_of_later_stages(ode_system *cascade, const problem *s, approximant a);

#endif
