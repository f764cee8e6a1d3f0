/* An initial value problem u' = f(t, u), u(t0) = u0, with no names attached. */
#ifndef MODEL_SYSTEM_H
#define MODEL_SYSTEM_H

#include "model/graph.h"

typedef struct {
    graph graph;
    slong count;
    node_id *rhs, *initial;
    fmpq_t t0;
} ode_system;

/* Right-hand sides and initial values start as zero. */
void system_init(ode_system *system, slong count, const fmpq_t t0);
void system_clear(ode_system *system);

/* Copies the `roots` of `from` into `to`, with constant factors moved out of products and the
 * other factors sorted, so that a*x*z and b*z*x share the node x*z. */
void graph_share_products(graph *to, node_id *images, const graph *from, const node_id *roots,
                          slong count);

/* Marks the states that provably never leave their initial values. */
void system_find_resting(bool *resting, const ode_system *system);

/* A node of the right-hand sides whose operation is not smooth, or NO_NODE. */
node_id system_find_kink(const ode_system *system);

#endif
