/* The coefficients of a closed form: how many digits they need, and their text. */
#ifndef ANALYSIS_FORMULA_COEFFICIENTS_H
#define ANALYSIS_FORMULA_COEFFICIENTS_H

#include "analysis/formula/formula.h"

/* What the ball coefficients of one variable say, over some range of its local time. */
typedef struct {
    double spread;      /* log2 of the sum of each term's largest size */
    double double_loss; /* log2 of a bound on the error of the sum in doubles */
    slong accuracy;     /* the fewest sure bits of any coefficient that is not around zero */
    double doubtful;    /* log2 of the largest term whose coefficient is around zero */
    bool unprintable;   /* some other coefficient has an exponent too long to write */
} term_survey;

/* `origin` is the size of the time from which the local time is counted. */
term_survey survey_terms(const expoly *e, const expoly_ctx *ctx, double low, double high,
                         double origin);

/* Exact coefficients as fractions if `digits` is 0; else rounded, without those around zero. */
bool spell_coefficients(formula_sum *sums, const closed_form *form, slong digits, bool keep_zeros);
void formula_sum_clear(formula_sum *sum);

#endif
