/* An iterate or a Taylor polynomial as one expoly for each state. */
#ifndef METHODS_ALGEBRA_CLOSED_FORM_H
#define METHODS_ALGEBRA_CLOSED_FORM_H

#include "methods/algebra/iteration.h"
#include "methods/problem.h"

/* What the closed forms of one method are made from. */
typedef struct {
    const problem *problem;
    const method *method;
    split_system split;
    int direction; /* the side of its start from which a Taylor polynomial takes its branch */
} recipe;

void recipe_init(recipe *r, const problem *s, const method *m);
void recipe_clear(recipe *r);

/* A zeroed one is empty. */
typedef struct {
    iteration iteration;
    expoly_ctx polynomial_ctx;
    expoly_ctx *ctx;
    expoly *states;
    slong count;
    bool has_symbols; /* so a term that seems to exist may be zero */
} closed_form;

enum { EXACT_PRECISION = -1 };

/* Where a stage starts. */
typedef struct {
    const fmpq *time;
    arb_srcptr values;
} restart;

/* Replaces `form`, which is empty after a failure. `from` is NULL for t0. */
bool closed_form_make(closed_form *form, const recipe *r, slong n, slong prec, const restart *from);
void closed_form_clear(closed_form *form);

/* Fails if iterate n has no closed form, or would pass a limit. `products` gets its work. */
bool closed_form_forecast(double *products, const recipe *r, slong n, bool exact);

#endif
