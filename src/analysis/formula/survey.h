/* The sizes of the terms of a closed form, which tell how many digits they need. */
#ifndef ANALYSIS_FORMULA_SURVEY_H
#define ANALYSIS_FORMULA_SURVEY_H

#include "expoly/expoly.h"

/* What the ball coefficients of one variable say, over some range of its local time. */
typedef struct {
    double log2_spread;      /* of the sum of each term's largest size */
    double log2_double_loss; /* of a bound on the error of the sum in doubles */
    slong accuracy;          /* the fewest sure bits of any coefficient that is not around zero */
    double log2_doubtful;    /* of the largest term whose coefficient is around zero */
    /* Of the most that a term changes, over its size, for each relative change in its irrational
     * rate and frequency; -inf if there are none. */
    double log2_leverage;
    bool unprintable; /* some other number has an exponent too long to write */
} term_survey;

/* `origin` is the size of the time from which the local time is counted. */
term_survey survey_terms(const expoly *e, const expoly_ctx *ctx, double low, double high,
                         double origin);

#endif
