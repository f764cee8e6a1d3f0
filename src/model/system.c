#include "model/system.h"

void system_init(ode_system *system, slong count, const fmpq_t t0)
{
    graph_init(&system->graph);
    system->count = count;
    system->rhs = NEW(node_id, count);
    system->initial = NEW(node_id, count);
    fmpq_init(system->t0);
    fmpq_set(system->t0, t0);
}

void system_clear(ode_system *system)
{
    graph_clear(&system->graph);
    flint_free(system->rhs);
    flint_free(system->initial);
    fmpq_clear(system->t0);
}

node_id system_find_kink(const ode_system *system)
{
    const graph *g = &system->graph;
    node_list used = {0};
    graph_reach(&used, g, system->rhs, system->count);
    node_id kink = NO_NODE;
    for (slong i = 0; i < used.count; i++)
        if (!OPERATIONS[g->nodes[used.ids[i]].op].smooth && !graph_is_constant(g, used.ids[i]) &&
            (kink == NO_NODE || g->nodes[used.ids[i]].position < g->nodes[kink].position))
            kink = used.ids[i];
    node_list_clear(&used);
    return kink;
}
