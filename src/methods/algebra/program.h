/* A split system read as a recipe for expolys: which nodes to compute, and how. */
#ifndef METHODS_ALGEBRA_PROGRAM_H
#define METHODS_ALGEBRA_PROGRAM_H

#include "model/model.h"
#include "model/structure/split.h"

typedef enum {
    FORM_OTHER,
    FORM_AFFINE,      /* slope*t + intercept */
    FORM_EXPONENTIAL, /* the exponential of that */
} time_form;

typedef struct {
    time_form form;
    fmpq slope, intercept;
    bool needed;
    bool symbol;       /* an irrational constant, taken as a ball */
    int operands;      /* how many of its operands it needs as expolys */
    node_id last_user; /* NO_NODE if the value is wanted to the end of the iteration */
} program_node;

typedef struct {
    const split_system *split;
    program_node *nodes;
    fmpz_t unit; /* a common denominator of all rates and shifts */
    bool has_symbols;
} program;

/* Fails, pointing at the term, if the iterates are not expolys, or if `exact` is asked and their
 * coefficients are not exact. Time will be counted from `start`. Clear even after a failure. */
bool program_init(program *p, const varit_model *model, const split_system *split,
                  const fmpq_t start, bool exact, job *j);
void program_clear(program *p);

#endif
