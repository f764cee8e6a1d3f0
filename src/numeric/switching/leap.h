/* A step with no series, onto or over a point where the right-hand side is not analytic but the
 * solution is finite. It is so short that its effect can be bounded crudely. */
#ifndef NUMERIC_SWITCHING_LEAP_H
#define NUMERIC_SWITCHING_LEAP_H

#include "model/graph/system.h"
#include "numeric/taylor/kernel.h"

/* Each encloses the states' changes, and returns false if it cannot. */

/* Over `step`, from bounds on the slopes. */
bool leap_over(arb_ptr changes, const kernel *k, const ode_system *system, const fmpq_t time,
               const fmpq_t step);
/* Up to a singular point at s in the kernel's expansion, where the solution may end. This is an
 * estimate, from the power of the distance with which each state comes to its limit. */
bool leap_onto(arb_ptr changes, const kernel *k, const fmpq_t s);

/* Takes the place of the kernel's `accept`. */
void leap_accept(kernel *k, segment *record, const slong *outputs, arb_srcptr changes);

#endif
