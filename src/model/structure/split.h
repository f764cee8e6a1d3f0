/* The equations as L u = g(t, u), for a linear operator L with constant coefficients. An equation
 * of order m is one block of m states, and g is zero in all its rows but the last. */
#ifndef MODEL_STRUCTURE_SPLIT_H
#define MODEL_STRUCTURE_SPLIT_H

#include "model/structure/jacobian.h"
#include "model/structure/linear_operator.h"

typedef enum {
    OPERATOR_DERIVATIVE, /* L u = u^(m) */
    OPERATOR_LINEAR,     /* that, less the terms of f that are a constant times u, u', ... */
    /* The same, but u'' + (k/t) u' for an equation of second order with a singular start. */
    OPERATOR_SINGULAR,
    OPERATOR_SINGULAR_DERIVATIVE, /* likewise, from OPERATOR_DERIVATIVE */
    /* For the series at t0: v' for every state v, with its (k/t) v at a singular start. */
    OPERATOR_SERIES,
    OPERATOR_JACOBIAN, /* U' - A U on all the states; see split_init_jacobian */
} operator_kind;

typedef struct {
    ode_system system; /* its right-hand sides are the g_i */
    linear_operator linear;
    linear_operator derivative; /* whose solutions are the first guess */
    /* NULL, or by state the terms of A U that the blocks of `linear` leave out. */
    node_id *coupling;
    bool reads_anchor; /* state count + i is the value of state i where the stage began */
    slong large_block; /* the size of one that was left in `coupling` for its size, or 0 */
} split_system;

/* Past these, the relations among the eigenvalues take minutes. The second is for a block with
 * an irrational entry. */
enum { LARGEST_BLOCK = 16, LARGEST_IRRATIONAL_BLOCK = 8 };

/* `chosen`, if not NULL, has for each state a rate that overrides the linear operator's, or NULL.
 * Only a first-order equation can have one. */
void split_init(split_system *split, const ode_system *system, operator_kind kind,
                const fmpq *const *chosen);
/* With A at an anchor, or at the start if that is NULL. With `in_blocks`, A is cut into the least
 * diagonal blocks that have only zeros above them. Otherwise all of it is `coupling`, which needs
 * no matrix. */
void split_init_jacobian(split_system *split, const ode_system *system, const anchor *at,
                         bool in_blocks);
void split_clear(split_system *split);

#endif
