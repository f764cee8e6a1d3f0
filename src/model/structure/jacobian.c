#include "model/structure/jacobian.h"

#include "model/structure/derivative.h"
#include "model/structure/substitute.h"

#include <stdlib.h>

enum { DECIDING_BITS = 256 }; /* a constant that these cannot tell from zero counts as zero */

void anchor_init(anchor *at, const ode_system *system)
{
    graph_copy(&at->graph, &system->graph);
    at->time = graph_rational(&at->graph, system->t0);
    at->states = NEW(node_id, system->count);
    memcpy(at->states, system->initial, (size_t)system->count * sizeof(node_id));
}

void anchor_clear(anchor *at)
{
    graph_clear(&at->graph);
    flint_free(at->states);
}

static bool has_state(const graph *g, node_id id)
{
    return (g->nodes[id].traits & HAS_STATE) != 0;
}

typedef enum { IS_ZERO, IS_NONZERO, IS_UNDEFINED } constant_kind;

static constant_kind kind_of(const graph *g, node_id constant)
{
    if (graph_value(g, constant) != NULL)
        return constant == NODE_ZERO ? IS_ZERO : IS_NONZERO;
    arb_t value;
    arb_init(value);
    graph_enclose_constants(value, g, &constant, 1, DECIDING_BITS);
    const constant_kind kind = !arb_is_finite(value)      ? IS_UNDEFINED
                               : arb_contains_zero(value) ? IS_ZERO
                                                          : IS_NONZERO;
    arb_clear(value);
    return kind;
}

/* The branch that an `if` takes at the anchor, or NO_NODE if the anchor moves. */
static node_id branch_taken(const jacobian *a, const node *n)
{
    const node_id test = a->at_anchor[n->arg[0]];
    if (!graph_is_constant(&a->graph, test))
        return NO_NODE;
    return n->arg[kind_of(&a->graph, test) == IS_ZERO ? 2 : 1];
}

/* The derivative of a node by one operand, at the anchor. */
static node_id slope_at_anchor(jacobian *a, node_id id, int operand)
{
    node n = a->graph.nodes[id];
    for (int i = 0; i < OPERATIONS[n.op].operands; i++)
        n.arg[i] = a->at_anchor[n.arg[i]];
    return graph_slope(&a->graph, n, a->at_anchor[id], operand);
}

static bool is_linear_in_operands(const graph *g, const node *n)
{
    if (n->op == OP_MUL && graph_is_constant(g, n->arg[0]))
        return true;
    if (n->op == OP_MUL || n->op == OP_DIV)
        return graph_is_constant(g, n->arg[1]);
    return operation_is_arithmetic(n->op);
}

static node_id differential(jacobian *a, node_id id, const node_id *products)
{
    graph *g = &a->graph;
    const node n = g->nodes[id];
    if (n.op == OP_STATE)
        return id;
    if (n.op == OP_IF) {
        const node_id taken = branch_taken(a, &n);
        return taken != NO_NODE ? products[taken]
                                : graph_apply(g, OP_IF, a->at_anchor[n.arg[0]], products[n.arg[1]],
                                              products[n.arg[2]]);
    }
    node_id sum = NODE_ZERO;
    for (int i = 0; i < OPERATIONS[n.op].operands; i++)
        if (products[n.arg[i]] != NODE_ZERO) {
            const node_id slope = slope_at_anchor(a, id, i);
            sum = graph_binary(g, OP_ADD, sum, graph_binary(g, OP_MUL, slope, products[n.arg[i]]));
        }
    return sum;
}

/* Sums and constant multiples hand their operands' remainders on. So a linear term never enters g,
 * where it would cancel, and cost digits if it decays. */
void jacobian_init(jacobian *a, const ode_system *system, const anchor *at)
{
    const slong count = system->count;
    *a = (jacobian){.products = NEW(node_id, count),
                    .remainders = NEW(node_id, count),
                    .at_anchor = NEW(node_id, system->graph.count)};
    graph *g = &a->graph;
    graph_copy(g, &system->graph);
    node_id *states = NEW(node_id, count);
    memcpy(states, system->initial, (size_t)count * sizeof(node_id));
    const node_id time =
        at != NULL ? graph_import(g, &at->graph, at->time) : graph_rational(g, system->t0);
    if (at != NULL)
        graph_substitute(g, states, &at->graph, at->states, count, NODE_TIME, NULL);

    node_id *products = NEW(node_id, system->graph.count);
    node_id *remainders = NEW(node_id, system->graph.count);
    graph_reach(&a->used, g, system->rhs, count);
    for (slong i = 0; i < a->used.count; i++) {
        const node_id id = a->used.ids[i];
        const node n = g->nodes[id];
        a->at_anchor[id] = n.op == OP_TIME    ? time
                           : n.op == OP_STATE ? states[n.arg[0]]
                                              : graph_rebuild(g, g, id, a->at_anchor);
        products[id] = has_state(g, id) ? differential(a, id, products) : NODE_ZERO;
        remainders[id] = has_state(g, id) && is_linear_in_operands(g, &n)
                             ? graph_rebuild(g, g, id, remainders)
                             : graph_binary(g, OP_SUB, id, products[id]);
    }
    for (slong i = 0; i < count; i++) {
        a->products[i] = products[system->rhs[i]];
        a->remainders[i] = remainders[system->rhs[i]];
    }
    a->weights = NEW(node_id, g->count);
    flint_free(remainders);
    flint_free(products);
    flint_free(states);
}

void jacobian_clear(jacobian *a)
{
    graph_clear(&a->graph);
    flint_free(a->products);
    flint_free(a->remainders);
    flint_free(a->at_anchor);
    flint_free(a->weights);
    node_list_clear(&a->used);
}

/* A constant that is zero if the node has a jump or a corner at the anchor. */
static node_id distance_to_switch(jacobian *a, node_id id)
{
    graph *g = &a->graph;
    const node n = g->nodes[id];
    const node_id first = a->at_anchor[n.arg[0]];
    if (operation_is_comparison(n.op) || n.op == OP_MIN || n.op == OP_MAX)
        return graph_binary(g, OP_SUB, first, a->at_anchor[n.arg[1]]);
    switch (n.op) {
    case OP_ABS:
    case OP_SIGN:
    case OP_HEAV: return first;
    case OP_FLOOR: return graph_binary(g, OP_SUB, first, a->at_anchor[id]);
    case OP_MOD: return a->at_anchor[id];
    default: return NODE_ONE;
    }
}

static bool has_derivative(jacobian *a, node_id id)
{
    const graph *g = &a->graph;
    const node n = g->nodes[id];
    bool exists = kind_of(g, distance_to_switch(a, id)) == IS_NONZERO;
    for (int i = 0; exists && i < OPERATIONS[n.op].operands; i++)
        exists = !has_state(g, n.arg[i]) || kind_of(g, slope_at_anchor(a, id, i)) != IS_UNDEFINED;
    return exists;
}

/* Every node is asked, since a zero factor would hide an infinite slope, as in sqrt(x)^2. */
node_id jacobian_obstacle(jacobian *a, const ode_system *system)
{
    bool *matters = NEW(bool, system->graph.count);
    for (slong i = 0; i < system->count; i++)
        matters[system->rhs[i]] = true;
    node_id innermost = NO_NODE;
    for (node_id id = (node_id)system->graph.count - 1; id >= 0; id--) {
        const node *n = system->graph.nodes + id;
        if (!matters[id] || !has_state(&system->graph, id) || n->op == OP_STATE)
            continue;
        for (int i = 0; i < OPERATIONS[n->op].operands; i++)
            if (n->op != OP_IF || i == 0 || n->arg[i] == branch_taken(a, n))
                matters[n->arg[i]] = true;
        if (!has_derivative(a, id))
            innermost = id;
    }
    flint_free(matters);
    return innermost;
}

static int compare_columns(const void *a, const void *b)
{
    return (int)(((const matrix_entry *)a)->column - ((const matrix_entry *)b)->column);
}

/* Carries the weight 1 of the row's product down its sums and multiples, to the states. */
slong jacobian_row(matrix_entry *entries, jacobian *a, slong row)
{
    graph *g = &a->graph;
    graph_reach(&a->used, g, a->products + row, 1);
    a->weights[a->products[row]] = NODE_ONE;
    slong count = 0;
    for (slong k = a->used.count - 1; k >= 0; k--) {
        const node_id id = a->used.ids[k];
        const node n = g->nodes[id];
        const node_id weight = a->weights[id];
        a->weights[id] = NODE_ZERO;
        if (n.op == OP_STATE && weight != NODE_ZERO)
            entries[count++] = (matrix_entry){n.arg[0], weight};
        g->position = n.position;
        for (int i = 0; i < OPERATIONS[n.op].operands; i++)
            if (has_state(g, n.arg[i])) {
                const node_id share = graph_binary(g, OP_MUL, weight, graph_slope(g, n, id, i));
                a->weights[n.arg[i]] = graph_binary(g, OP_ADD, a->weights[n.arg[i]], share);
            }
    }
    qsort(entries, (size_t)count, sizeof *entries, compare_columns);
    return count;
}
