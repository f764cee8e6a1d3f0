/* Solves a recurrence in the algebra of expolys, in time counted from the start. */
#ifndef METHODS_ALGEBRA_INTERPRETER_H
#define METHODS_ALGEBRA_INTERPRETER_H

#include "methods/algebra/closed_form.h"
#include "methods/algebra/program.h"

typedef struct {
    program program;
    expoly_ctx *ctx;
    slong n, count;
    expoly *states;   /* approximation n, among the unknowns */
    expoly *unknowns; /* each is kept only while it is needed */
    expoly *values;   /* by node, likewise */
    expoly *starts;   /* after t0: by state where a stage starts, and by unknown at a switch */
    slong start_count;
    bool keeps_unknowns;
    rate *rates;     /* those of the program */
    arb_ptr symbols; /* by node of its constants */
    node_id next;    /* the first node with states that is not computed yet */
    slong oldest;    /* the first unknown that is still kept */
} interpreter;

/* Makes approximation 0, and is ready for those up to asked->n, which the recurrence must have.
 * Initialises `ctx`, which the caller clears after the interpreter, whatever the outcome. */
form_outcome interpreter_init(interpreter *it, const recurrence *r, const varit_model *model,
                              const form_request *asked, expoly_ctx *ctx, job *j);
/* Goes on to approximation `n`. */
bool interpreter_advance(interpreter *it, slong n);
void interpreter_clear(interpreter *it);

#endif
