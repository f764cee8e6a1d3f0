/* A recurrence read as a program for expolys: which nodes to compute, and how. */
#ifndef METHODS_ALGEBRA_PROGRAM_H
#define METHODS_ALGEBRA_PROGRAM_H

#include "methods/recurrence.h"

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
    node_id last_user; /* or NO_NODE */
    slong last_part;   /* the last approximation that has it as a G, or -1 */
} program_node;

typedef struct {
    const recurrence *recurrence;
    recurrence_part part; /* that is read */
    program_node *nodes;
    fmpq *eigenvalues; /* by unknown: those of its block */
    slong *last_parts; /* by unknown: the last approximation that reads it */
    fmpz_t unit;       /* a common denominator of all rates and shifts */
    bool has_symbols;
} program;

/* Fails, pointing at the term, if the iterates are not expolys, or if `exact` is asked and their
 * coefficients are not exact. Time will be counted from `start`. Clear even after a failure. */
bool program_init(program *p, const varit_model *model, const recurrence *r, slong n,
                  const fmpq_t start, bool exact, job *j);
void program_clear(program *p);

#endif
