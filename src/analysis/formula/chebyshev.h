/* An approximation as piecewise Chebyshev series, which doubles can sum without loss. */
#ifndef ANALYSIS_FORMULA_CHEBYSHEV_H
#define ANALYSIS_FORMULA_CHEBYSHEV_H

#include "analysis/formula/formula_pieces.h"

/* More give longer pieces but slower code; FEW_TERMS must divide it. */
enum { CHEBYSHEV_TERMS = 24 };
/* Of code in doubles, over a variable's size. */
static const double CODE_ACCURACY = 1e-13;

/* Piece p is in x = 2 (t - breaks[p]) / (breaks[p + 1] - breaks[p]) - 1. */
typedef struct {
    double *breaks;
    double (*series)[CHEBYSHEV_TERMS]; /* by piece, then state */
    slong pieces, terms;               /* the later terms are all zero */
    slong break_capacity, series_capacity;
    /* A variable too near zero to be fitted to its own size, or NULL, and the error of all such. */
    const variable *faint;
    double faint_error;
} chebyshev_fit;

/* To CODE_ACCURACY, checked between the nodes. `shape` gives the range and any pieces, and needs no
 * terms. Clear it even after a failure. */
bool chebyshev_fit_init(chebyshev_fit *fit, evaluator *values, const formula *shape);
void chebyshev_fit_clear(chebyshev_fit *fit);

#endif
