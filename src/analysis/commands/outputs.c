#include "analysis/commands/outputs.h"

void aux_outputs_init(aux_outputs *a, const varit_model *model)
{
    const ode_system *system = &model->system;
    *a = (aux_outputs){.model = model};
    if (model->aux_count == 0)
        return;
    node_id *roots = NEW(node_id, model->aux_count + system->count);
    memcpy(roots, model->aux, (size_t)model->aux_count * sizeof(node_id));
    memcpy(roots + model->aux_count, system->initial, (size_t)system->count * sizeof(node_id));
    graph_reach(&a->used, &system->graph, roots, model->aux_count + system->count);
    flint_free(roots);
    a->nodes = balls_new(system->graph.count);
}

void aux_outputs_clear(aux_outputs *a)
{
    node_list_clear(&a->used);
    balls_free(a->nodes, a->model->system.graph.count);
}

static node_id state_image(graph *folded, const aux_outputs *a, slong state, arb_srcptr states,
                           const node_id *images)
{
    enum { LARGEST_EXPONENT_BITS = 11 }; /* covers doubles, and keeps the fraction short */
    if (states == NULL)
        return images[a->model->system.initial[state]];
    if (!arb_is_exact(states + state) ||
        fmpz_bits(ARF_EXPREF(arb_midref(states + state))) > LARGEST_EXPONENT_BITS)
        return graph_state(folded, state);
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, arb_midref(states + state));
    const node_id image = graph_rational(folded, value);
    fmpq_clear(value);
    return image;
}

static void enclose_folded(const aux_outputs *a, arb_ptr out, const fmpq_t time, arb_srcptr states,
                           slong prec)
{
    const graph *g = &a->model->system.graph;
    const slong count = a->model->aux_count;
    graph folded;
    graph_init(&folded);
    folded.guarded = true; /* so that 0/0 is undefined */
    node_id *images = NEW(node_id, g->count + count);
    for (int constants = 1; constants >= 0; constants--)
        for (slong i = 0; i < a->used.count; i++) {
            const node_id id = a->used.ids[i];
            const node *n = g->nodes + id;
            if (graph_is_constant(g, id) != constants)
                continue;
            images[id] = n->op == OP_TIME    ? graph_rational(&folded, time)
                         : n->op == OP_STATE ? state_image(&folded, a, n->arg[0], states, images)
                                             : graph_rebuild(&folded, g, id, images);
        }
    node_id *roots = images + g->count;
    for (slong i = 0; i < count; i++)
        roots[i] = images[a->model->aux[i]];
    node_list used = {0};
    graph_reach(&used, &folded, roots, count);
    arb_ptr values = balls_new(folded.count);
    graph_enclose(values, &folded, &used, NULL, states, prec);
    for (slong i = 0; i < count; i++) {
        const node *n = folded.nodes + roots[i];
        if (n->op != OP_UNDEFINED || n->arg[0] != EXACT_TOO_LARGE)
            arb_set(out + i, values + roots[i]);
    }
    balls_free(values, folded.count);
    node_list_clear(&used);
    flint_free(images);
    graph_clear(&folded);
}

void aux_outputs_enclose(aux_outputs *a, arb_ptr out, const fmpq_t time, arb_srcptr states,
                         bool at_start, bool exactly, slong prec)
{
    if (a->model->aux_count == 0)
        return;
    arb_t now;
    arb_init(now);
    arb_set_fmpq(now, time, prec);
    graph_enclose(a->nodes, &a->model->system.graph, &a->used, now, states, prec);
    arb_clear(now);
    for (slong i = 0; i < a->model->aux_count; i++)
        arb_set(out + i, a->nodes + a->model->aux[i]);
    if (exactly || at_start)
        enclose_folded(a, out, time, at_start ? NULL : states, prec);
}
