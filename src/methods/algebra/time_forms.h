/* Finds which nodes are lines in t, and which are exponentials of lines. */
#ifndef METHODS_ALGEBRA_TIME_FORMS_H
#define METHODS_ALGEBRA_TIME_FORMS_H

#include "methods/recurrence.h"

/* slope*t + intercept, as nodes of a graph of constants. */
typedef struct {
    node_id slope, intercept;
} line;

/* A constant can be both. */
typedef struct {
    bool is_line, is_exponential;
    line value;
    node_id factor; /* of factor*exp(exponent) */
    line exponent;
} time_form;

static inline bool form_is_constant(const time_form *f)
{
    return f->is_line && f->value.slope == NODE_ZERO;
}

/* For the first `count` nodes of a recurrence, with time counted from `start`. Free it with
 * flint_free.
 *
 * Components expand every function about u_0, so there an unknown of the first layer has a form
 * too, where it is that simple. With `from_balls`, its value at the start is a state of
 * `constants`. */
time_form *find_time_forms(graph *constants, const recurrence *r, slong count, const fmpq_t start,
                           bool from_balls);

#endif
