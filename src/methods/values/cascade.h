/* A recurrence as one triangular system of equations, the cascade, for the Taylor engine. */
#ifndef METHODS_VALUES_CASCADE_H
#define METHODS_VALUES_CASCADE_H

#include "methods/recurrence.h"

/* The system of all the recurrence's unknowns. With `last_only`, those that are not in the last
 * layer and that nothing reads are held constant. */
void cascade_init(ode_system *cascade, const recurrence *r, bool last_only);
/* The same from a method. Leaves `cascade` untouched on failure. `outputs`, if not NULL, gets the
 * states of each approximant in turn. */
bool cascade_of(ode_system *cascade, slong *outputs, const problem *s,
                const approximant *approximants, slong count);

#endif
