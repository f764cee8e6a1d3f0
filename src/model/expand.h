/* Turns the expressions of a resolved file into graph nodes, expanding calls of its functions. */
#ifndef MODEL_EXPAND_H
#define MODEL_EXPAND_H

#include "model/infinity.h"

/* Set `model` and `job`, and zero the rest. */
typedef struct {
    varit_model *model;
    job *job;
    expansion *stack;
    node_id *literals;
    slong top, capacity, depth, steps;
    /* A use of x(0), and one of a state at another constant time, which must prove to be t0. */
    const item *use_at_zero, *use_elsewhere;
    node_id elsewhere;
} expander;

/* The value of items first..end-1. The statements that they use must have their values.
 * In the body of f(t) = ..., the argument is the time. */
bool expand(expansion *expanded, expander *e, int32_t first, int32_t end);
/* The highest derivative that an equation gives. */
bool expand_equation(expansion *expanded, expander *e, const statement *s);
void expander_clear(expander *e);

#endif
