/* What a kernel's coefficients say about the next step. */
#ifndef NUMERIC_TAYLOR_STEP_CONTROL_H
#define NUMERIC_TAYLOR_STEP_CONTROL_H

#include "numeric/taylor/kernel.h"

/* The order at which a step of this accuracy is cheapest. */
slong best_order(slong bits);

/* log2 of the longest step in s, at most `most`; NaN if a coefficient is not finite. */
double allowed_step(kernel *k, double most);

/* The first of the states whose series converge least far. */
slong most_singular_state(const kernel *k);
slong largest_state(const kernel *k);

/* Whether a step of 2^step barely moves the states, so that stability limits it. */
bool looks_stiff(const kernel *k, double step);

#endif
