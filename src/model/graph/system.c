#include "model/graph/system.h"

#include "model/graph/removable.h"

void system_init(ode_system *system, slong count, const fmpq_t t0)
{
    *system =
        (ode_system){.count = count, .rhs = NEW(node_id, count), .initial = NEW(node_id, count)};
    graph_init(&system->graph);
    fmpq_init(system->t0);
    fmpq_set(system->t0, t0);
}

void system_clear(ode_system *system)
{
    graph_clear(&system->graph);
    flint_free(system->rhs);
    flint_free(system->initial);
    flint_free(system->orders);
    flint_free(system->watched);
    fmpq_clear(system->t0);
}

void system_copy(ode_system *copy, const ode_system *system)
{
    system_init(copy, system->count, system->t0);
    graph_clear(&copy->graph);
    graph_copy(&copy->graph, &system->graph);
    memcpy(copy->rhs, system->rhs, (size_t)system->count * sizeof(node_id));
    memcpy(copy->initial, system->initial, (size_t)system->count * sizeof(node_id));
    if (system->orders != NULL)
        copy->orders = memcpy(NEW(int8_t, system->count), system->orders, (size_t)system->count);
    copy->hidden = system->hidden;
}

void system_watch(ode_system *system, node_id id)
{
    RESERVE(system->watched, system->watched_capacity, system->watched_count + 1);
    system->watched[system->watched_count++] = id;
}

void system_reach(node_list *list, const ode_system *system)
{
    node_id *roots = NEW(node_id, system->count + 1);
    memcpy(roots, system->rhs, (size_t)system->count * sizeof(node_id));
    roots[system->count] = system->hidden;
    graph_reach(list, &system->graph, roots, system->count + 1);
    flint_free(roots);
}

void system_remove_singularities(ode_system *system)
{
    graph_remove_singularities(&system->graph, system->rhs, system->count);
}

bool system_is_smooth(const ode_system *system)
{
    const graph *g = &system->graph;
    node_list used = {0};
    graph_reach(&used, g, system->rhs, system->count);
    bool smooth = true;
    for (slong i = 0; smooth && i < used.count; i++)
        smooth = OPERATIONS[g->nodes[used.ids[i]].op].smooth || graph_is_constant(g, used.ids[i]);
    node_list_clear(&used);
    return smooth;
}
