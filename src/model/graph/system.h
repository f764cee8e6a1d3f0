/* An initial value problem u' = f(t, u), u(t0) = u0, with no names attached. */
#ifndef MODEL_GRAPH_SYSTEM_H
#define MODEL_GRAPH_SYSTEM_H

#include "model/graph/graph.h"

typedef struct {
    graph graph;
    slong count;
    node_id *rhs, *initial;
    /* An equation of order m is the m states u, u', ... in a row, each the right-hand side of the
     * one before. By state: m at u, and 0 at its derivatives. NULL if all are of first order. */
    int8_t *orders;
    fmpq_t t0;
    /* The sum of the terms that a zero has removed from the right-hand sides and that can be
     * undefined. Where it is undefined, so is the system as it was written. */
    node_id hidden;
    node_id *watched; /* further nodes whose series are wanted */
    slong watched_count, watched_capacity;
} ode_system;

static inline int system_order(const ode_system *system, slong state)
{
    return system->orders == NULL ? 1 : system->orders[state];
}

/* Right-hand sides and initial values start as zero. */
void system_init(ode_system *system, slong count, const fmpq_t t0);
void system_clear(ode_system *system);
/* Nodes keep their ids. The watched ones are not copied. */
void system_copy(ode_system *copy, const ode_system *system);
void system_watch(ode_system *system, node_id id);
/* Lists the nodes of the right-hand sides and of the hidden terms. */
void system_reach(node_list *list, const ode_system *system);

/* See graph_remove_singularities. */
void system_remove_singularities(ode_system *system);

bool system_is_smooth(const ode_system *system);

#endif
