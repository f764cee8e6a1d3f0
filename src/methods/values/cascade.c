#include "methods/values/cascade.h"

bool cascade_init(ode_system *cascade, const split_system *split, slong n, bool last_only, job *j)
{
    enum { BYTES_PER_NODE = 300 }; /* here, in the search for stationary states, and on the tape */
    const ode_system *system = &split->system;
    const graph *from = &system->graph;
    const slong d = system->count;
    if (!job_allow_bytes(j, (double)(n + 1) * (double)(from->count + 3 * d) * BYTES_PER_NODE,
                         "so many iterates of so large a model"))
        return false;
    system_init(cascade, (n + 1) * d, system->t0);
    graph *g = &cascade->graph;
    node_id *images = NEW(node_id, from->count);
    for (node_id id = 0; id < from->count; id++)
        if ((from->nodes[id].traits & HAS_STATE) == 0)
            images[id] = graph_rebuild(g, from, id, images);
    for (slong i = 0; i < cascade->count; i++)
        cascade->initial[i] = images[system->initial[i % d]];

    node_list used = {0};
    system_reach(&used, system);
    bool *is_read = NEW(bool, d);
    for (slong u = 0; u < used.count; u++)
        if (from->nodes[used.ids[u]].op == OP_STATE)
            is_read[from->nodes[used.ids[u]].arg[0]] = true;
    for (slong k = 1; k <= n; k++) {
        for (slong u = 0; u < used.count; u++) {
            const node_id id = used.ids[u];
            if (from->nodes[id].op == OP_STATE)
                images[id] = graph_state(g, (k - 1) * d + from->nodes[id].arg[0]);
            else if (from->nodes[id].traits & HAS_STATE)
                images[id] = graph_rebuild(g, from, id, images);
        }
        cascade->hidden = graph_binary(g, OP_ADD, cascade->hidden, images[system->hidden]);
        for (slong i = 0; i < d; i++) {
            if (last_only && k < n && !is_read[i])
                continue;
            const node_id decay =
                graph_binary(g, OP_MUL, images[split->rates[i]], graph_state(g, k * d + i));
            cascade->rhs[k * d + i] = graph_binary(g, OP_SUB, images[system->rhs[i]], decay);
        }
    }
    flint_free(is_read);
    node_list_clear(&used);
    flint_free(images);
    return true;
}

void cascade_find_exact(slong *first_exact, const split_system *split, const bool *stationary)
{
    enum { DEEPEST_CHAIN = 100 };
    const ode_system *system = &split->system;
    const graph *g = &system->graph;
    bool *exact = NEW(bool, g->count);
    for (slong i = 0; i < system->count; i++)
        first_exact[i] = stationary[i] ? 0 : WORD_MAX;
    bool found = true;
    for (slong n = 1; found && n <= DEEPEST_CHAIN; n++) {
        for (node_id id = 0; id < g->count; id++) {
            const node *self = g->nodes + id;
            exact[id] = self->op != OP_STATE || first_exact[self->arg[0]] < n;
            for (int k = 0; k < OPERATIONS[self->op].operands; k++)
                exact[id] = exact[id] && exact[self->arg[k]];
        }
        found = false;
        for (slong i = 0; i < system->count; i++)
            if (first_exact[i] > n && exact[system->rhs[i]]) {
                first_exact[i] = n;
                found = true;
            }
    }
    flint_free(exact);
}
