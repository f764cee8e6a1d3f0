/* How much the rounding of its coefficients costs a quotient of polynomials. */
#ifndef ANALYSIS_FORMULA_QUOTIENT_SURVEY_H
#define ANALYSIS_FORMULA_QUOTIENT_SURVEY_H

#include "expoly/expoly.h"

/* log2 of the largest change in top/bottom on low..high, over its size, for each relative change in
 * the coefficients. With poles it is sampled, and that size is the median. It is
 * infinite if the coefficients have too few bits to tell. */
double survey_quotient(const expoly *top, const expoly *bottom, const expoly_ctx *ctx, double low,
                       double high, bool has_poles, slong prec);

#endif
