/* A formula, and the times that it and its pieces are for. */
#ifndef ANALYSIS_FORMULA_FORMULA_PIECES_H
#define ANALYSIS_FORMULA_FORMULA_PIECES_H

#include "analysis/formula/formula_sum.h"
#include "analysis/setup.h"
#include "methods/algebra/closed_form.h"

/* A stage, or all the time if there are none, as far as no switch cuts it. */
typedef struct {
    fmpq start, low, high;
    formula_sum *sums; /* by state, and then the denominators of a quotient */
    formula_digits digits;
    bool continues; /* it starts at a switch, where the iterates are not restarted */
} formula_piece;

typedef struct {
    const problem *problem;
    bool exact, staged, in_doubles;
    bool is_quotient, has_poles;
    bool is_listed;        /* with those of other n */
    bool piecewise;        /* it has stages or switches, so a piece holds only from low to high */
    fmpq_t low, high;      /* of --t, or the span */
    formula_piece *pieces; /* in order of time */
    slong piece_count, piece_capacity;
    /* A bound on the error of summing it in doubles, over a variable's size. */
    double double_loss;
    /* If its variables are components (see listing.h): the model, and its number of states. */
    const varit_model *original;
    slong component_states;
} formula;

static inline slong formula_sum_count(const formula *f)
{
    return f->is_quotient ? 2 * f->problem->states : f->problem->states;
}

/* The index among the sums of a piece of a state's denominator. It is -1 if there is none to write,
 * since one that is constant is 1. */
static inline slong formula_divisor(const formula *f, const formula_piece *piece, slong state)
{
    const slong index = f->problem->states + state;
    return f->is_quotient && piece->sums[index].count > 0 && piece->sums[index].groups->length > 1
               ? index
               : -1;
}

typedef enum {
    FOR_READING, /* an exact 0.056 is not padded with zeros, and derivatives are left out */
    FOR_PARSING, /* every coefficient has all its digits */
    FOR_DOUBLES, /* 17 digits, whatever the request */
} formula_use;

/* The times that a formula is for. */
bool formula_range(fmpq_t low, fmpq_t high, const problem *s);
/* The stages after t0 and before it that a formula for low..high has. */
bool formula_count_stages(slong counts[2], const problem *s, const stage_plan *plan,
                          const fmpq_t low, const fmpq_t high);
/* Steps of formula_make, which give it pieces with no terms yet. `plan` is NULL with no stages, and
 * `switched` with no switches. */
bool formula_lay_pieces(formula *f, const stage_plan *plan, recipe *switched);
void formula_lay_whole(formula *f, formula_use use);

void formula_clear(formula *f);

#endif
