/* What `formula` lists: the approximation, or under `components` its u_0 to u_n. Those are the
 * variables x_0, y_0, x_1, ... of one formula, so that every format can write them. */
#ifndef ANALYSIS_FORMULA_LISTING_H
#define ANALYSIS_FORMULA_LISTING_H

#include "analysis/formula/formula.h"

/* It must stay where it was made. */
typedef struct {
    formula formula;
    problem problem; /* these two are shallow copies with the longer list of variables */
    varit_model model;
} listing;

/* Clear it even after a failure. */
bool listing_make(listing *l, const problem *s, formula_use use);
void listing_clear(listing *l);

#endif
