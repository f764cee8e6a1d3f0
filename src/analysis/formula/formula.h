/* `formula`: an approximation as the sums of formula_sum.h, on one piece of time or several. */
#ifndef ANALYSIS_FORMULA_FORMULA_H
#define ANALYSIS_FORMULA_FORMULA_H

#include "analysis/formula/formula_pieces.h"

/* Clear it even after a failure. */
bool formula_make(formula *f, const problem *s, formula_use use);
/* The same for component k alone, of a method that has components. */
bool formula_make_component(formula *f, const problem *s, formula_use use, slong k);

#endif
