/* Enclosures of a system's right-hand sides as they are written, through every branch. They serve
 * for the moments in which no series does. */
#ifndef NUMERIC_TAPE_SLOPES_H
#define NUMERIC_TAPE_SLOPES_H

#include "model/graph/system.h"

/* With `forgiving`, a root inside an `if` whose condition is open counts where it is defined. */
void enclose_slopes(arb_ptr slopes, const ode_system *system, const arb_t time, arb_srcptr states,
                    bool forgiving, slong prec);

/* Encloses what any solution from `states` at the time `start` gains by the time start + step, and
 * so, with zero, all that it gains on the way. False if no such enclosure is found. */
bool enclose_change(arb_ptr change, const ode_system *system, const fmpq_t start, const fmpq_t step,
                    arb_srcptr states, bool forgiving, slong prec);

#endif
