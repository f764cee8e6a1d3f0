/* Iterates 0..n as one triangular system: state i of iterate k is state k * d + i. */
#ifndef METHODS_VALUES_CASCADE_H
#define METHODS_VALUES_CASCADE_H

#include "model/structure/split.h"
#include "support/job.h"

/* With `last_only`, states of earlier iterates that the next one does not read are held constant.
 * Leaves `cascade` untouched on failure. */
bool cascade_init(ode_system *cascade, const split_system *split, slong n, bool last_only, job *j);

/* For each state, the first iterate that equals the solution because of the system's structure
 * alone, or WORD_MAX. */
void cascade_find_exact(slong *first_exact, const split_system *split, const bool *stationary);

#endif
