#include "methods/values/cascade.h"

static bool *find_read(const ode_system *forcing)
{
    node_list used = {0};
    system_reach(&used, forcing);
    bool *is_read = NEW(bool, forcing->count);
    for (slong i = 0; i < used.count; i++)
        if (forcing->graph.nodes[used.ids[i]].op == OP_STATE)
            is_read[forcing->graph.nodes[used.ids[i]].arg[0]] = true;
    node_list_clear(&used);
    return is_read;
}

void cascade_init(ode_system *cascade, const recurrence *r, bool last_only)
{
    system_copy(cascade, &r->forcing);
    graph *g = &cascade->graph;
    const linear_operator *l = &r->linear;
    bool *is_read = find_read(cascade);
    for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++) {
        const bool needed = !last_only || b->first >= cascade->count - r->width ||
                            memchr(is_read + b->first, true, (size_t)b->size) != NULL;
        for (slong row = 0; row < b->size; row++) {
            node_id *rhs = cascade->rhs + b->first + row;
            for (slong column = 0; needed && column < b->size; column++) {
                const node_id state = graph_state(g, b->first + column);
                const node_id term =
                    graph_binary(g, OP_MUL, operator_entry(l, b, row, column), state);
                *rhs = graph_binary(g, OP_SUB, *rhs, term);
            }
            *rhs = needed ? *rhs : NODE_ZERO;
        }
    }
    flint_free(is_read);
}

bool cascade_of(ode_system *cascade, slong *outputs, const problem *s,
                const approximant *approximants, slong count)
{
    slong last = 0;
    for (slong a = 0; a < count; a++)
        last = FLINT_MAX(last, approximants[a].n);
    recurrence r;
    recurrence_init(&r, s, approximants->method, true);
    const bool ok = recurrence_extend(&r, last, s->job);
    if (ok)
        cascade_init(cascade, &r, count == 1);
    for (slong i = 0; ok && outputs != NULL && i < count * s->states; i++)
        outputs[i] = recurrence_output(&r, approximants[i / s->states].n, i % s->states);
    recurrence_clear(&r);
    return ok;
}
