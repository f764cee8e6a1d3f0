/* Finds which nodes with no state are lines in t, and which are exponentials of lines. */
#ifndef METHODS_ALGEBRA_TIME_FORMS_H
#define METHODS_ALGEBRA_TIME_FORMS_H

#include "model/graph/graph.h"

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

/* For the first `count` nodes of `g`, with time counted from `start`. Free it with flint_free. */
time_form *find_time_forms(graph *constants, const graph *g, slong count, const fmpq_t start);

#endif
