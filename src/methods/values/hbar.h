/* The ħ of homotopy analysis that leaves the smallest residual. */
#ifndef METHODS_VALUES_HBAR_H
#define METHODS_VALUES_HBAR_H

#include "methods/problem.h"

/* Sets s->hbar, to four decimals, for the least mean of the squared residuals from t0 to `end`, and
 * gives that mean. */
bool hbar_choose(double *mean_square, problem *s, approximant a, const fmpq_t end);

#endif
