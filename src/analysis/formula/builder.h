/* The state of a formula while it is made. */
#ifndef ANALYSIS_FORMULA_BUILDER_H
#define ANALYSIS_FORMULA_BUILDER_H

#include "analysis/formula/formula_pieces.h"
#include "methods/algebra/forecast.h"
#include "methods/algebra/piece.h"
#include "methods/algebra/restart.h"

typedef struct {
    formula *formula;
    const problem *problem;
    formula_use use;
    recipe recipe;
    form_forecast forecast; /* for the model, or between switches for the piece in hand */
    closed_form form;
    bool switched;
    carried_values carried; /* into the piece in hand */
    evaluator *evaluator;
    pole_list poles;
    slong n, prec;
    double *log2_sizes; /* by state */
    bool measured;
    bool *unsized; /* by state: the integration found no digit of it, or may miss a piece */
    double low, high, origin; /* of the piece in hand, in its local time */
    double log2_damage;       /* the worst error over size that the chosen digits cause */
    slong most_needed, damaged_state;
} builder;

#endif
