/* The equations as L u = g(t, u), for a linear operator L with constant coefficients. */
#ifndef MODEL_STRUCTURE_SPLIT_H
#define MODEL_STRUCTURE_SPLIT_H

#include "model/graph/system.h"
#include "model/structure/linear_operator.h"

typedef enum {
    OPERATOR_DERIVATIVE, /* L u_i = u_i' */
    OPERATOR_LINEAR,     /* u_i' + a_i u_i, where -a_i is the constant coefficient of u_i in f_i */
} operator_kind;

typedef struct {
    ode_system system; /* its right-hand sides are the g_i */
    linear_operator linear;
    linear_operator derivative; /* whose solutions are the first guess */
} split_system;

/* `chosen`, if not NULL, has for each state a rate a_i that overrides the operator's, or NULL. */
void split_init(split_system *split, const ode_system *system, operator_kind kind,
                const fmpq *const *chosen);
void split_clear(split_system *split);

#endif
