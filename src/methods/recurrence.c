#include "methods/recurrence.h"

#include "model/graph/removable.h"
#include "model/graph/share_products.h"
#include "model/structure/forcing.h"
#include "model/structure/substitute.h"

void recurrence_init_split(recurrence *r, const split_system *split, const scheme *rule)
{
    *r = (recurrence){.split = *split, .scheme = rule, .width = split->system.count};
    const graph *from = &r->split.system.graph;
    system_init(&r->forcing, 0, split->system.t0);
    r->images = NEW(node_id, from->count);
    for (node_id id = 0; id < from->count; id++)
        if ((from->nodes[id].traits & HAS_STATE) == 0)
            r->images[id] = graph_rebuild(&r->forcing.graph, from, id, r->images);
}

/* An expansion in p has no rules for the functions that can stand in for a quotient of states. */
static void remove_singularities(ode_system *system, node_id *forcings, const scheme *rule)
{
    node_id *written = NEW(node_id, system->count);
    memcpy(written, system->rhs, (size_t)system->count * sizeof(node_id));
    system_remove_singularities(system);
    if (rule->has_components && system_first_state_switch(system) != NO_NODE)
        memcpy(system->rhs, written, (size_t)system->count * sizeof(node_id));
    flint_free(written);
    if (forcings != NULL)
        graph_remove_singularities(&system->graph, forcings, system->count);
}

void recurrence_init(recurrence *r, const problem *s, const method *m, stage_kind stage,
                     bool for_series)
{
    recurrence_init_at(r, s, m, stage, for_series, NULL);
}

void recurrence_init_at(recurrence *r, const problem *s, const method *m, stage_kind stage,
                        bool for_series, const anchor *at)
{
    split_system split;
    if (method_has_matrix(m))
        split_init_jacobian(&split, &s->model->system, at, !for_series);
    else
        problem_split(&split, s, m, stage);
    node_id *forcings = m->scheme->splits_forcing ? NEW(node_id, s->states) : NULL;
    const bool is_steady = forcings == NULL || system_find_forcing(forcings, &split.system);
    if (for_series)
        remove_singularities(&split.system, forcings, m->scheme);
    const initial_guess *first = method_takes_guess(m) ? &s->guess : NULL;
    node_id *guess_nodes = NULL;
    if (first != NULL && first->has_expression != NULL) {
        guess_nodes = NEW(node_id, s->states * GUESS_PARTS);
        graph_substitute(&split.system.graph, guess_nodes, &first->graph, first->nodes,
                         s->states * GUESS_PARTS, NODE_TIME, NULL);
    }
    recurrence_init_split(r, &split, m->scheme);
    r->is_for_series = for_series;
    r->hbar = s->hbar;
    const graph *g = &s->model->system.graph;
    if (s->model->hbar != NODE_ZERO)
        r->hbar_symbol = graph_value(g, g->nodes[s->model->hbar].arg[0]);
    r->forcings = forcings;
    r->has_steady_forcings = is_steady;
    r->guess = first;
    r->guess_nodes = guess_nodes;
}

void recurrence_clear(recurrence *r)
{
    if (r->scheme->clear != NULL)
        r->scheme->clear(r);
    flint_free(r->forcings);
    split_clear(&r->split);
    system_clear(&r->forcing);
    operator_clear(&r->linear);
    node_list_clear(&r->used);
    flint_free(r->guess_nodes);
    flint_free(r->parts);
    flint_free(r->images);
}

bool recurrence_extend(recurrence *r, slong n, job *j)
{
    enum { BYTES_PER_NODE = 300 }; /* here, and in either interpreter */
    /* A product has k terms at order k of an expansion. */
    const double copies = (double)(n + 1) * (r->scheme->has_components ? 1 + (double)n / 4 : 1);
    const double nodes = copies * (double)(r->split.system.graph.count + 3 * r->width);
    if (n >= r->count &&
        !job_allow_bytes(j, nodes * BYTES_PER_NODE, "so many iterates of so large a model"))
        return false;
    while (r->count <= n) {
        r->scheme->add_approximation(r);
        RESERVE(r->parts, r->part_capacity, r->count + 1);
        r->parts[r->count++] = (recurrence_part){r->forcing.count / r->width, r->linear.block_count,
                                                 r->forcing.graph.count};
    }
    return true;
}

slong recurrence_add_layer(recurrence *r, const linear_operator *l)
{
    ode_system *forcing = &r->forcing;
    const slong first = forcing->count;
    forcing->count += r->width;
    RESERVE(forcing->rhs, r->capacities[0], forcing->count);
    RESERVE(forcing->initial, r->capacities[1], forcing->count);
    for (slong i = 0; i < r->width; i++) {
        forcing->rhs[first + i] = NODE_ZERO;
        forcing->initial[first + i] = r->images[r->split.system.initial[i]];
    }
    for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++) {
        node_id *matrix = operator_add_block(&r->linear, b->size);
        for (slong k = 0; k < b->size * b->size; k++)
            matrix[k] = r->images[l->entries[b->entries + k]];
        r->linear.blocks[r->linear.block_count - 1].singular = r->images[b->singular];
    }
    return first;
}

static bool is_guessed(const recurrence *r, slong unknown)
{
    return unknown < r->width && r->guess != NULL && guess_has_expression(r->guess, unknown);
}

static node_id guess_node(const recurrence *r, slong state, int part)
{
    return r->images[r->guess_nodes[state * GUESS_PARTS + part]];
}

/* Whether the state's derivative is the highest of its equation. */
static bool ends_equation(const recurrence *r, slong state)
{
    const linear_operator *d = &r->split.derivative;
    slong k = FLINT_MIN(state, d->block_count - 1);
    while (d->blocks[k].first > state)
        k--;
    return state == d->blocks[k].first + d->blocks[k].size - 1;
}

/* Row by row, so that each G is made before any node that reads its unknown. */
void recurrence_couple(recurrence *r, slong layer)
{
    if (r->split.coupling == NULL)
        return;
    slong *reads = NEW(slong, r->width);
    node_id *terms = NEW(node_id, r->width);
    for (slong i = 0; i < r->width; i++)
        reads[i] = layer + i;
    /* Only the algebra minds the order, and a cascade's rows may share long sums. */
    const slong batch = r->is_for_series || r->split.large_block > 0 ? r->width : 1;
    for (slong i = 0; i < r->width; i++) {
        if (i % batch == 0)
            recurrence_substitute(terms + i, r, r->split.coupling + i, batch, reads);
        node_id *rhs = r->forcing.rhs + layer + i;
        if (!is_guessed(r, layer + i) || !ends_equation(r, i))
            *rhs = graph_binary(&r->forcing.graph, OP_ADD, *rhs, terms[i]);
    }
    flint_free(terms);
    flint_free(reads);
}

/* In a layer of L u = 0, a guessed equation keeps only its highest derivative. A singular term
 * leaves the first guess as it is. */
static void free_guessed_rows(recurrence *r, slong layer)
{
    const linear_operator *l = &r->split.linear;
    operator_block *blocks = r->linear.blocks + r->linear.block_count - l->block_count;
    for (operator_block *b = blocks; b < blocks + l->block_count; b++) {
        b->singular = NODE_ZERO;
        for (slong row = 0; row < b->size; row++)
            if (is_guessed(r, b->first + row) && ends_equation(r, b->first + row - layer))
                memset(r->linear.entries + b->entries + row * b->size, 0,
                       (size_t)b->size * sizeof(node_id));
    }
}

/* A function of t solves u^(m) = its own derivative, from its own values at t0. */
void recurrence_add_guess(recurrence *r)
{
    if (r->split.reads_anchor)
        recurrence_add_layer(r, &r->split.linear); /* whose blocks are then zero */
    const bool is_linear = r->guess != NULL && r->guess->is_linear;
    const linear_operator *l = is_linear ? &r->split.linear : &r->split.derivative;
    const slong layer = recurrence_add_layer(r, l);
    const linear_operator *d = &r->split.derivative;
    for (const operator_block *b = d->blocks; b < d->blocks + d->block_count; b++) {
        const slong last = b->first + b->size - 1;
        if (!is_guessed(r, last))
            continue;
        r->forcing.rhs[last] = guess_node(r, last, GUESS_SLOPE);
        for (slong i = b->first; i <= last; i++)
            r->forcing.initial[i] = guess_node(r, i, GUESS_START);
    }
    if (is_linear) {
        free_guessed_rows(r, layer);
        recurrence_couple(r, layer);
    }
}

/* A guess is read as it is written, which is cheaper than its integral and keeps its jumps. */
node_id recurrence_unknown(recurrence *r, slong unknown)
{
    return is_guessed(r, unknown) ? guess_node(r, unknown, GUESS_VALUE)
                                  : graph_state(&r->forcing.graph, unknown);
}

void recurrence_substitute(node_id *out, recurrence *r, const node_id *roots, slong count,
                           const slong *reads)
{
    const graph *from = &r->split.system.graph;
    graph *g = &r->forcing.graph;
    graph_reach(&r->used, from, roots, count);
    for (slong i = 0; i < r->used.count; i++) {
        const node_id id = r->used.ids[i];
        const slong state = from->nodes[id].arg[0];
        if (from->nodes[id].op == OP_STATE)
            r->images[id] =
                recurrence_unknown(r, state < r->width ? reads[state] : state - r->width);
        else if ((from->nodes[id].traits & HAS_STATE) != 0)
            r->images[id] = graph_rebuild(g, from, id, r->images);
    }
    for (slong i = 0; i < count; i++)
        out[i] = r->images[roots[i]];
}

void recurrence_require_defined(recurrence *r, const slong *reads)
{
    node_id hidden = NODE_ZERO;
    if (r->split.system.hidden != NODE_ZERO)
        recurrence_substitute(&hidden, r, &r->split.system.hidden, 1, reads);
    r->forcing.hidden = graph_binary(&r->forcing.graph, OP_ADD, r->forcing.hidden, hidden);
}

void recurrence_require_defined_first(recurrence *r)
{
    slong *reads = NEW(slong, r->width);
    for (slong i = 0; i < r->width; i++)
        reads[i] = i;
    recurrence_require_defined(r, reads);
    flint_free(reads);
}

void recurrence_replace_equations(recurrence *r, const ode_system *equations)
{
    graph *g = &r->split.system.graph;
    const node_id first_new = (node_id)g->count;
    graph_share_products(g, r->split.system.rhs, &equations->graph, equations->rhs, r->width);
    if (r->forcings != NULL)
        system_find_forcing(r->forcings, &r->split.system);
    r->images = flint_realloc(r->images, (size_t)g->count * sizeof(node_id));
    for (node_id id = first_new; id < g->count; id++)
        if ((g->nodes[id].traits & HAS_STATE) == 0)
            r->images[id] = graph_rebuild(&r->forcing.graph, g, id, r->images);
}
