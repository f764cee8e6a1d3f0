/* An initial value problem u' = f(t, u), u(t0) = u0, with no names attached. */
#ifndef MODEL_GRAPH_SYSTEM_H
#define MODEL_GRAPH_SYSTEM_H

#include "model/graph/graph.h"

typedef struct {
    graph graph;
    slong count;
    node_id *rhs, *initial;
    fmpq_t t0;
    /* The sum of the terms that a zero has removed from the right-hand sides and that can be
     * undefined. Where it is undefined, so is the system as it was written. */
    node_id hidden;
    node_id *watched; /* further nodes whose series are wanted */
    slong watched_count, watched_capacity;
} ode_system;

/* Right-hand sides and initial values start as zero. */
void system_init(ode_system *system, slong count, const fmpq_t t0);
void system_clear(ode_system *system);
/* Nodes keep their ids. The watched ones are not copied. */
void system_copy(ode_system *copy, const ode_system *system);
void system_watch(ode_system *system, node_id id);
/* Lists the nodes of the right-hand sides and of the hidden terms. */
void system_reach(node_list *list, const ode_system *system);

/* Copies the `roots` of `from` into `to`, with constant factors moved out of products and the
 * other factors sorted, so that a*x*z and b*z*x share the node x*z. */
void graph_share_products(graph *to, node_id *images, const graph *from, const node_id *roots,
                          slong count);

/* See graph_remove_singularities. */
void system_remove_singularities(ode_system *system);

/* Marks the states that provably never leave their initial values. */
void system_find_stationary(bool *stationary, const ode_system *system);

bool system_is_smooth(const ode_system *system);

#endif
