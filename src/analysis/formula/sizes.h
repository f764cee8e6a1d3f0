/* The largest size of each variable, against which the terms of its formula are weighed. */
#ifndef ANALYSIS_FORMULA_SIZES_H
#define ANALYSIS_FORMULA_SIZES_H

#include "analysis/formula/builder.h"

bool measure_by_integration(builder *b);
/* Raises the sizes to what the closed form in hand shows. */
void measure_by_formula(builder *b);

#endif
