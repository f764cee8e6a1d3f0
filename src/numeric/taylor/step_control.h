/* What a kernel's coefficients say about the next step. The order follows from the tolerance and
 * the length from the last two terms, after Jorba and Zou. */
#ifndef NUMERIC_TAYLOR_STEP_CONTROL_H
#define NUMERIC_TAYLOR_STEP_CONTROL_H

#include "numeric/taylor/kernel.h"

/* The order at which a step of this accuracy is cheapest. */
slong best_order(slong bits);
/* The same for a long run. On a tape with few products the rest of a step costs most, so this is
 * higher. Its terms cancel more, which costs a few bits. */
slong long_run_order(const tape *t, slong bits);

/* log2 of the longest step in s, up to log2_most; NaN if a coefficient is not finite. */
double log2_allowed_step(kernel *k, double log2_most);

/* The first of the states whose series converge least far. */
slong most_singular_state(const kernel *k);
slong largest_state(const kernel *k);

/* How many bits of the largest state are sure. Its slope counts too, as it may be passing zero. */
double sure_bits(const kernel *k);

/* Whether a step of 2^log2_step barely moves the states, so that stability limits it. */
bool looks_stiff(const kernel *k, double log2_step);

#endif
