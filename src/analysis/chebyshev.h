/* An approximation as piecewise Chebyshev series, which doubles can sum without loss. */
#ifndef ANALYSIS_CHEBYSHEV_H
#define ANALYSIS_CHEBYSHEV_H

#include "analysis/source.h"

enum { CHEBYSHEV_TERMS = 24 };

/* Piece p is in x = 2 (t - breaks[p]) / (breaks[p + 1] - breaks[p]) - 1. */
typedef struct {
    double *breaks;
    double (*series)[CHEBYSHEV_TERMS]; /* by piece, then state */
    slong pieces, terms;               /* the later terms are all zero */
    slong break_capacity, series_capacity;
} chebyshev_fit;

/* To 1e-13 of each variable's size, checked between the nodes. Clear it even after a failure. */
bool chebyshev_fit_init(chebyshev_fit *fit, source *values, const fmpq_t low, const fmpq_t high);
void chebyshev_fit_clear(chebyshev_fit *fit);

#endif
