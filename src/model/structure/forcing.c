#include "model/structure/forcing.h"

static bool holds_state(const graph *g, node_id id)
{
    return (g->nodes[id].traits & HAS_STATE) != 0;
}

static bool multiplies_out(const graph *g, node_id id)
{
    const node *n = g->nodes + id;
    slong exponent = 0;
    if (n->op == OP_DIV || n->op == OP_IF)
        return !holds_state(g, n->arg[n->op == OP_DIV]);
    return operation_is_arithmetic(n->op) || (graph_whole_power(g, id, &exponent) && exponent >= 0);
}

bool system_find_forcing(node_id *forcing, ode_system *system)
{
    graph *g = &system->graph;
    node_list used = {0};
    graph_reach(&used, g, system->rhs, system->count);
    node_id *parts = NEW(node_id, g->count);
    bool *has_switch = NEW(bool, g->count);
    bool is_steady = true;
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const node n = g->nodes[id];
        has_switch[id] = !OPERATIONS[n.op].smooth && !graph_is_constant(g, id);
        for (int k = 0; k < OPERATIONS[n.op].operands; k++)
            has_switch[id] = has_switch[id] || has_switch[n.arg[k]];
        if (!holds_state(g, id))
            parts[id] = id;
        else if (multiplies_out(g, id))
            parts[id] = graph_rebuild(g, g, id, parts);
        else
            is_steady = is_steady && !has_switch[id];
    }
    for (slong i = 0; i < system->count; i++)
        forcing[i] = parts[system->rhs[i]];
    flint_free(has_switch);
    flint_free(parts);
    node_list_clear(&used);
    return is_steady;
}

node_id system_first_state_switch(const ode_system *system)
{
    const graph *g = &system->graph;
    node_list used = {0};
    graph_reach(&used, g, system->rhs, system->count);
    node_id first = NO_NODE;
    for (slong i = 0; i < used.count; i++) {
        const node *n = g->nodes + used.ids[i];
        const bool has_rule = n->op == OP_IF ? !holds_state(g, n->arg[0])
                                             : OPERATIONS[n->op].smooth && n->op < OP_EXPREL;
        if (!has_rule && holds_state(g, used.ids[i]) &&
            (first == NO_NODE || n->position < g->nodes[first].position))
            first = used.ids[i];
    }
    node_list_clear(&used);
    return first;
}
