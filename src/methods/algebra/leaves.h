/* The functions of t alone that are expolys as they stand. */
#ifndef METHODS_ALGEBRA_LEAVES_H
#define METHODS_ALGEBRA_LEAVES_H

#include "expoly/expoly.h"
#include "methods/algebra/time_forms.h"

typedef enum {
    LEAF_LINE,        /* a + b t */
    LEAF_EXPONENTIAL, /* a e^(slope t + shift) + b e^-(slope t + shift) */
    LEAF_WAVE,        /* a cos(slope t) + b sin(slope t) */
} leaf_kind;

/* Its numbers are nodes of a graph of constants. The shift is rational. */
typedef struct {
    leaf_kind kind;
    node_id weights[2], slope, shift;
    slong rate; /* the place of the slope, or of i times it, among the rates of a program */
} leaf;

/* Reads node `id` of `g` as a leaf, if it is one. With `exact`, a constant counts as an exponential
 * where it can, which keeps it exact. */
bool leaf_of(leaf *out, graph *constants, const time_form *forms, const graph *g, node_id id,
             bool exact);
/* The same for the reciprocal of a node. */
bool leaf_of_reciprocal(leaf *out, graph *constants, const time_form *form, bool exact);

/* With its shift in the weights. */
leaf leaf_without_shift(graph *constants, leaf l);

/* `weights` are the two as expolys. */
bool leaf_compute(expoly *out, const leaf *l, const expoly weights[2], const rate *growth,
                  const fmpq_t shift, expoly_ctx *ctx);

#endif
