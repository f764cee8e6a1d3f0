/* L u[n+1] = g(t, u[n]), with the model's initial values. */
#ifndef METHODS_SCHEMES_ITERATION_H
#define METHODS_SCHEMES_ITERATION_H

#include "methods/recurrence.h"

extern const scheme ITERATION;

/* Adds iterate 0 if there is none yet, and returns false. Otherwise adds the layer of the next
 * iterate, with G still zero, and sets `reads` to the iterate before it. */
bool iteration_begin(slong *reads, recurrence *r);

#endif
