/* A bound on the largest error of an approximation, from the stretches that `horizon` searches. */
#ifndef ANALYSIS_ACCURACY_PEAK_H
#define ANALYSIS_ACCURACY_PEAK_H

#include "analysis/accuracy/deviation.h"

typedef struct {
    const fmpq *from, *to; /* distances from t0 */
    double unit;           /* log2 of about the error to expect */
    double accuracy;       /* of the bound, as a share of that unit or of the error */
} peak_task;

/* Raises `peak` to log2 of a bound on the error of every state. */
bool raise_to_peak(double *peak, deviation *g, const peak_task *task);

#endif
