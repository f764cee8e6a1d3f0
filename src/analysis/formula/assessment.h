/* How many digits the coefficients of a closed form need, and whether they have them. */
#ifndef ANALYSIS_FORMULA_ASSESSMENT_H
#define ANALYSIS_FORMULA_ASSESSMENT_H

#include "analysis/formula/builder.h"

/* What the closed form in hand needs, and has. */
typedef struct {
    slong needed_digits, digits, rate_digits;
    slong missing_bits;
    double log2_cancellation, log2_double_loss; /* over the variable's size */
    slong worst_state;
    bool doubtful, negligible; /* some coefficient is around zero; all such terms are tiny */
    bool unprintable;
    bool unsized; /* some variable has terms, and they cancel past the precision */
} assessment;

bool assess_form(assessment *a, const builder *b);

#endif
