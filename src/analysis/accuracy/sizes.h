/* The sizes of an evaluator's values over a range, however far below the initial values they are.
 */
#ifndef ANALYSIS_ACCURACY_SIZES_H
#define ANALYSIS_ACCURACY_SIZES_H

#include "analysis/setup.h"

/* All are log2. sizes[i] is that of the largest sample of value i, or -inf if none has a sure
 * digit. In that case the samples are below bounds[i], which is sought down to `least`, and is -inf
 * if they are exactly zero. */
bool sizes_measure(double *sizes, double *bounds, evaluator *s, const fmpq_t low, const fmpq_t high,
                   double least);

#endif
