/* Turns the expressions of a resolved file into graph nodes, expanding calls of its functions. */
#ifndef MODEL_EXPAND_H
#define MODEL_EXPAND_H

#include "model/model.h"

/* Set `model` and `job`, and zero the rest. */
typedef struct {
    varit_model *model;
    job *job;
    node_id *stack, *literals;
    slong top, capacity, depth, steps;
} expander;

/* The value of items first..end-1. The statements that they use must have their values.
 * In the body of f(t) = ..., the argument is the time. */
bool expand(node_id *value, expander *e, int32_t first, int32_t end);
void expander_clear(expander *e);

#endif
