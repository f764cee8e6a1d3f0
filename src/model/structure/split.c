#include "model/structure/split.h"

#include "model/graph/share_products.h"
#include "model/structure/singular_start.h"

/* Read f as a polynomial in t, the states, and symbols that stand for its function calls and its
 * quotients by non-constants. The coefficient of u_i alone is then df/du_i where all are zero. */
typedef struct {
    graph graph;
    node_id *at_zero, *slope; /* by node */
    slong capacities[2];
    node_list used;
} linearisation;

static bool is_symbol(const graph *g, node_id id)
{
    const node *n = g->nodes + id;
    slong exponent = 0;
    if (n->op == OP_DIV)
        return !graph_is_constant(g, n->arg[1]);
    if (n->op == OP_POW)
        return !graph_whole_power(g, id, &exponent) || exponent < 0;
    return n->op != OP_ADD && n->op != OP_SUB && n->op != OP_MUL && n->op != OP_NEG;
}

static void evaluate_at_zero(linearisation *l, const node_id *roots, slong count)
{
    RESERVE(l->at_zero, l->capacities[0], l->graph.count);
    RESERVE(l->slope, l->capacities[1], l->graph.count);
    graph_reach(&l->used, &l->graph, roots, count);
    for (slong i = 0; i < l->used.count; i++) {
        const node_id id = l->used.ids[i];
        l->at_zero[id] = graph_is_constant(&l->graph, id) ? id
                         : is_symbol(&l->graph, id)
                             ? NODE_ZERO
                             : graph_rebuild(&l->graph, &l->graph, id, l->at_zero);
    }
}

static node_id slope_at_zero(linearisation *l, node_id id, slong state)
{
    graph *g = &l->graph;
    const node n = g->nodes[id];
    if ((n.traits & HAS_STATE) == 0 || is_symbol(g, id))
        return n.op == OP_STATE && n.arg[0] == state ? NODE_ONE : NODE_ZERO;
    const node_id da = l->slope[n.arg[0]];
    if (n.op == OP_NEG)
        return graph_unary(g, OP_NEG, da);
    const node_id db = l->slope[n.arg[1]];
    if (da == NODE_ZERO && db == NODE_ZERO)
        return NODE_ZERO;
    const node_id a = l->at_zero[n.arg[0]];
    const node_id b = l->at_zero[n.arg[1]];
    switch (n.op) {
    case OP_MUL: {
        const node_id left = graph_binary(g, OP_MUL, da, b);
        return graph_binary(g, OP_ADD, left, graph_binary(g, OP_MUL, a, db));
    }
    case OP_DIV: return graph_binary(g, OP_DIV, da, b);
    case OP_POW: {
        const node_id lower = graph_binary(g, OP_POW, a, graph_binary(g, OP_SUB, b, NODE_ONE));
        return graph_binary(g, OP_MUL, graph_binary(g, OP_MUL, b, da), lower);
    }
    default: return graph_binary(g, n.op, da, db);
    }
}

static node_id linear_coefficient(linearisation *l, node_id f, slong state)
{
    graph_reach(&l->used, &l->graph, &f, 1);
    for (slong i = 0; i < l->used.count; i++) {
        l->graph.position = l->graph.nodes[l->used.ids[i]].position;
        l->slope[l->used.ids[i]] = slope_at_zero(l, l->used.ids[i], state);
    }
    return l->slope[f];
}

/* id = rest + coefficient * u. */
typedef struct {
    node_id rest, coefficient;
} without_state;

/* Takes u out of sums and constant multiples. Leaving it in, to cancel against a*u later, would
 * cost digits where u decays. The budget keeps a long sum that equations share from being copied.
 */
static without_state take_out(linearisation *l, node_id id, node_id u, slong *budget)
{
    graph *g = &l->graph;
    const node n = g->nodes[id];
    if (id == u)
        return (without_state){NODE_ZERO, NODE_ONE};
    const without_state unchanged = {id, NODE_ZERO};
    if (l->slope[id] == NODE_ZERO || n.op == OP_POW || --*budget < 0)
        return unchanged;
    if (n.op == OP_MUL && !graph_is_constant(g, n.arg[0]) && !graph_is_constant(g, n.arg[1]))
        return unchanged;
    node_id rest[2] = {NO_NODE, NO_NODE};
    node_id coefficient[2] = {NO_NODE, NO_NODE};
    for (int i = 0; i < OPERATIONS[n.op].operands; i++) {
        const without_state part = take_out(l, n.arg[i], u, budget);
        const bool factor = (n.op == OP_MUL || n.op == OP_DIV) && graph_is_constant(g, n.arg[i]);
        rest[i] = part.rest;
        coefficient[i] = factor ? part.rest : part.coefficient;
    }
    g->position = n.position;
    const node_id remainder = graph_binary(g, n.op, rest[0], rest[1]);
    return (without_state){remainder, graph_binary(g, n.op, coefficient[0], coefficient[1])};
}

static void split_equation(node_id *g_out, node_id *rate, linearisation *l, node_id f, slong state,
                           const fmpq *chosen)
{
    graph *g = &l->graph;
    const node_id coefficient = linear_coefficient(l, f, state);
    *rate = chosen != NULL ? graph_rational(g, chosen) : graph_unary(g, OP_NEG, coefficient);
    const node_id u = graph_state(g, state);
    slong budget = 256;
    const without_state parts = take_out(l, f, u, &budget);
    const node_id left_over = chosen == NULL && parts.coefficient == coefficient
                                  ? NODE_ZERO
                                  : graph_binary(g, OP_ADD, parts.coefficient, *rate);
    *g_out = graph_binary(g, OP_ADD, parts.rest, graph_binary(g, OP_MUL, left_over, u));
}

/* Turns `f` into g, and gives the rate of each of u, u', ... */
static void split_block(node_id *f, node_id *rates, linearisation *l, slong first, slong order,
                        const fmpq *chosen)
{
    for (slong k = 0; k < order; k++) {
        if (k > 0)
            evaluate_at_zero(l, f, 1);
        split_equation(f, rates + k, l, *f, first + k, chosen);
    }
}

static slong block_size(const ode_system *system, operator_kind kind, slong state)
{
    return kind == OPERATOR_SERIES ? 1 : system_order(system, state);
}

/* The rows of the block that starts at `first`, which ends where none of them reads further. */
typedef struct {
    matrix_entry *entries;
    slong capacity, size, ends[LARGEST_BLOCK + 1]; /* row i is from ends[i] to ends[i + 1] */
} block_rows;

/* False if it is too large; its size is then only a lower bound. */
static bool find_block(block_rows *b, jacobian *a, slong first, slong states)
{
    bool is_rational = true;
    b->size = 1;
    for (slong row = 0; row < b->size && b->size <= LARGEST_BLOCK; row++) {
        RESERVE(b->entries, b->capacity, b->ends[row] + states);
        b->ends[row + 1] = b->ends[row] + jacobian_row(b->entries + b->ends[row], a, first + row);
        for (matrix_entry *e = b->entries + b->ends[row]; e < b->entries + b->ends[row + 1]; e++) {
            b->size = FLINT_MAX(b->size, e->column - first + 1);
            is_rational =
                is_rational && (e->column < first || graph_value(&a->graph, e->value) != NULL);
        }
    }
    return b->size <= (is_rational ? LARGEST_BLOCK : LARGEST_IRRATIONAL_BLOCK);
}

/* Moves the diagonal blocks of A from a->products to the operator, in a's graph. */
static void cut_into_blocks(split_system *split, jacobian *a, slong states)
{
    graph *g = &a->graph;
    block_rows b = {0};
    slong first = 0;
    for (; first < states && find_block(&b, a, first, states); first += b.size) {
        node_id *matrix = operator_add_block(&split->linear, b.size);
        for (slong row = 0; row < b.size; row++) {
            node_id *left = a->products + first + row;
            *left = NODE_ZERO;
            for (matrix_entry *e = b.entries + b.ends[row]; e < b.entries + b.ends[row + 1]; e++)
                if (e->column >= first)
                    matrix[row * b.size + e->column - first] = graph_unary(g, OP_NEG, e->value);
                else
                    *left =
                        graph_binary(g, OP_ADD, *left,
                                     graph_binary(g, OP_MUL, e->value, graph_state(g, e->column)));
        }
    }
    split->large_block = first < states ? b.size : 0;
    for (; first < states; first++)
        operator_add_block(&split->linear, 1);
    flint_free(b.entries);
}

void split_init_jacobian(split_system *split, const ode_system *system, const anchor *at,
                         bool in_blocks)
{
    const slong count = system->count;
    *split = (split_system){.coupling = NEW(node_id, count)};
    linear_operator *l = &split->linear;
    jacobian a;
    jacobian_init(&a, system, at);
    if (in_blocks)
        cut_into_blocks(split, &a, count);
    for (slong i = 0; !in_blocks && i < count; i++)
        operator_add_block(l, 1);

    graph *g = &split->system.graph;
    system_init(&split->system, count, system->t0);
    graph_share_products(g, split->system.rhs, &a.graph, a.remainders, count);
    graph_share_products(g, split->coupling, &a.graph, a.products, count);
    graph_share_products(g, l->entries, &a.graph, l->entries, l->entry_count);
    graph_share_products(g, split->system.initial, &a.graph, system->initial, count);
    graph_share_products(g, &split->system.hidden, &a.graph, &system->hidden, 1);
    for (node_id id = 0; id < g->count; id++)
        if (g->nodes[id].op == OP_STATE && g->nodes[id].arg[0] >= count)
            split->reads_anchor = true;
    for (slong i = 0; i < count; i += system_order(system, i))
        operator_add_companion(&split->derivative, g, system_order(system, i), NULL);
    jacobian_clear(&a);
}

void split_init(split_system *split, const ode_system *system, operator_kind kind,
                const fmpq *const *chosen)
{
    if (kind == OPERATOR_JACOBIAN) {
        split_init_jacobian(split, system, NULL, true);
        return;
    }
    const bool has_rates = kind == OPERATOR_LINEAR || kind == OPERATOR_SINGULAR;
    const slong count = system->count;
    linearisation l = {0};
    graph_copy(&l.graph, &system->graph);
    const bool may_be_singular = kind == OPERATOR_SINGULAR || kind == OPERATOR_SINGULAR_DERIVATIVE;
    if (has_rates || chosen != NULL)
        evaluate_at_zero(&l, system->rhs, count);

    node_id *rhs = NEW(node_id, 4 * count + 1); /* and the others, which are copied with it */
    node_id *rates = rhs + count;
    node_id *initial = rates + count;
    node_id *singular = initial + count;
    node_id *hidden = singular + count;
    *hidden = system->hidden;
    memcpy(initial, system->initial, (size_t)count * sizeof(node_id));
    for (slong i = 0; i < count; i += block_size(system, kind, i)) {
        const slong size = block_size(system, kind, i);
        const slong last = i + size - 1;
        rhs[last] = system->rhs[last];
        if (kind == OPERATOR_SERIES || (may_be_singular && size == 2))
            singular[i] = take_singular_term(rhs + last, &l.graph, system, last);
        const fmpq *rate = chosen != NULL ? chosen[i] : NULL;
        if ((has_rates || rate != NULL) && singular[i] == NODE_ZERO)
            split_block(rhs + last, rates + i, &l, i, size, rate);
    }

    *split = (split_system){0};
    graph *g = &split->system.graph;
    system_init(&split->system, count, system->t0);
    graph_share_products(g, rhs, &l.graph, rhs, 4 * count + 1);
    split->system.hidden = *hidden;
    memcpy(split->system.rhs, rhs, (size_t)count * sizeof(node_id));
    memcpy(split->system.initial, initial, (size_t)count * sizeof(node_id));
    for (slong i = 0; i < count; i += block_size(system, kind, i)) {
        operator_add_companion(&split->derivative, g, block_size(system, kind, i), NULL);
        operator_add_companion(&split->linear, g, block_size(system, kind, i), rates + i);
        split->linear.blocks[split->linear.block_count - 1].singular = singular[i];
    }
    flint_free(rhs);
    flint_free(l.at_zero);
    flint_free(l.slope);
    node_list_clear(&l.used);
    graph_clear(&l.graph);
}

void split_clear(split_system *split)
{
    system_clear(&split->system);
    operator_clear(&split->linear);
    operator_clear(&split->derivative);
    flint_free(split->coupling);
}
