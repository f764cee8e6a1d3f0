#include "methods/schemes/expansion.h"

#include "model/structure/derivative.h"

typedef struct {
    node_id partials[2]; /* of a function, by each operand that holds a state */
    node_id *terms;      /* by power of p: nodes of the recurrence's graph */
    slong capacity;
    bool needed;
} series;

struct homotopy_series {
    graph graph; /* g with whole powers as products, and the derivatives of its functions */
    node_id *roots, *sums;
    series *nodes;
    slong node_capacity, order;
};

static bool holds_state(const graph *g, node_id id)
{
    return (g->nodes[id].traits & HAS_STATE) != 0;
}

/* The rule for a power divides by the base, which may be zero. */
static node_id power_by_products(graph *g, node_id base, slong exponent)
{
    node_id power = NODE_ONE;
    for (slong bit = (slong)FLINT_BIT_COUNT(FLINT_ABS(exponent)) - 1; bit >= 0; bit--) {
        power = graph_binary(g, OP_MUL, power, power);
        if ((FLINT_ABS(exponent) >> bit & 1) != 0)
            power = graph_binary(g, OP_MUL, power, base);
    }
    return exponent >= 0 ? power : graph_binary(g, OP_DIV, NODE_ONE, power);
}

static void copy_equations(homotopy_series *e, const ode_system *system)
{
    const graph *from = &system->graph;
    node_list used = {0};
    graph_reach(&used, from, system->rhs, system->count);
    node_id *images = NEW(node_id, from->count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        slong exponent = 0;
        e->graph.position = from->nodes[id].position;
        images[id] = holds_state(from, id) && graph_whole_power(from, id, &exponent)
                         ? power_by_products(&e->graph, images[from->nodes[id].arg[0]], exponent)
                         : graph_rebuild(&e->graph, from, id, images);
    }
    for (slong i = 0; i < system->count; i++)
        e->roots[i] = images[system->rhs[i]];
    flint_free(images);
    node_list_clear(&used);
}

static bool is_function(operation op)
{
    return OPERATIONS[op].operands > 0 && !operation_is_arithmetic(op) && op != OP_IF;
}

/* Marks what the roots need. That ends, since derivatives lead back to the same few functions. */
static void add_derivatives(homotopy_series *e, slong width)
{
    node_id *waiting = NULL;
    slong count = 0;
    slong capacity = 0;
    for (slong root = 0; root < width || count > 0;) {
        const node_id id = count > 0 ? waiting[--count] : e->roots[root++];
        const slong before = e->node_capacity;
        RESERVE(e->nodes, e->node_capacity, e->graph.count);
        memset(e->nodes + before, 0, (size_t)(e->node_capacity - before) * sizeof(series));
        if (e->nodes[id].needed)
            continue;
        e->nodes[id].needed = true;
        const node n = e->graph.nodes[id];
        RESERVE(waiting, capacity, count + 2 * OPERATIONS[n.op].operands);
        for (int k = 0; k < OPERATIONS[n.op].operands; k++) {
            waiting[count++] = n.arg[k];
            e->graph.position = n.position;
            if (is_function(n.op) && holds_state(&e->graph, n.arg[k]))
                waiting[count++] = e->nodes[id].partials[k] =
                    graph_partial_derivative(&e->graph, id, k);
        }
    }
    flint_free(waiting);
}

static node_id term_of(const homotopy_series *e, node_id id, slong k)
{
    return k == 0 || holds_state(&e->graph, id) ? e->nodes[id].terms[k] : NODE_ZERO;
}

/* The sum of a_j b_(k-j), for j from `first` to k. With `weighted`, each is times j/k. */
static node_id convolve(graph *g, const homotopy_series *e, node_id a, node_id b, slong first,
                        bool weighted)
{
    const slong k = e->order;
    /* Of a square, each product but the middle one comes twice. */
    const bool is_square = a == b && first == 0 && !weighted;
    const slong last = !holds_state(&e->graph, a) ? 0 : is_square ? (k - 1) / 2 : k;
    node_id sum = NODE_ZERO;
    for (slong j = holds_state(&e->graph, b) ? first : k; j <= last; j++) {
        node_id factor = term_of(e, a, j);
        if (weighted)
            factor = graph_binary(g, OP_MUL, graph_integer(g, j), factor);
        sum = graph_binary(g, OP_ADD, sum, graph_binary(g, OP_MUL, factor, term_of(e, b, k - j)));
    }
    if (weighted)
        return graph_binary(g, OP_DIV, sum, graph_integer(g, k));
    if (!is_square)
        return sum;
    const node_id middle = k % 2 == 0 ? term_of(e, a, k / 2) : NODE_ZERO;
    sum = graph_binary(g, OP_MUL, graph_integer(g, 2), sum);
    return graph_binary(g, OP_ADD, sum, graph_binary(g, OP_MUL, middle, middle));
}

/* For an order above 0. */
static node_id next_term(graph *g, const homotopy_series *e, node_id id)
{
    const node *n = e->graph.nodes + id;
    const slong k = e->order;
    const node_id a = n->arg[0];
    const node_id b = n->arg[1];
    switch (n->op) {
    case OP_NEG: return graph_unary(g, OP_NEG, term_of(e, a, k));
    case OP_ADD:
    case OP_SUB: return graph_binary(g, n->op, term_of(e, a, k), term_of(e, b, k));
    case OP_MUL: return convolve(g, e, a, b, 0, false);
    case OP_IF: {
        const node_id then = term_of(e, b, k);
        const node_id otherwise = term_of(e, n->arg[2], k);
        return then == otherwise ? then : graph_apply(g, OP_IF, term_of(e, a, 0), then, otherwise);
    }
    case OP_DIV: {
        const node_id known = convolve(g, e, b, id, 1, false);
        return graph_binary(g, OP_DIV, graph_binary(g, OP_SUB, term_of(e, a, k), known),
                            term_of(e, b, 0));
    }
    default: break;
    }
    node_id sum = NODE_ZERO;
    for (int i = 0; i < OPERATIONS[n->op].operands; i++)
        if (holds_state(&e->graph, n->arg[i]))
            sum = graph_binary(g, OP_ADD, sum,
                               convolve(g, e, n->arg[i], e->nodes[id].partials[i], 1, true));
    return sum;
}

static node_id component(recurrence *r, slong state, slong k)
{
    const node_id sum = recurrence_unknown(r, k * r->width + state);
    return k == 0 ? sum
                  : graph_binary(&r->forcing.graph, OP_SUB, sum,
                                 recurrence_unknown(r, (k - 1) * r->width + state));
}

static homotopy_series *expansion_new(const recurrence *r)
{
    homotopy_series *e = NEW(homotopy_series, 1);
    graph_init(&e->graph);
    e->roots = NEW(node_id, r->width);
    e->sums = NEW(node_id, r->width);
    copy_equations(e, &r->split.system);
    add_derivatives(e, r->width);
    return e;
}

const node_id *expansion_next(recurrence *r)
{
    if (r->expansion == NULL)
        r->expansion = expansion_new(r);
    homotopy_series *e = r->expansion;
    graph *g = &r->forcing.graph;
    const slong k = e->order;
    node_id *images = k == 0 ? NEW(node_id, e->graph.count) : NULL;
    for (node_id id = 0; id < FLINT_MIN(e->graph.count, e->node_capacity); id++) {
        series *self = e->nodes + id;
        const node *n = e->graph.nodes + id;
        if (!self->needed || (k > 0 && !holds_state(&e->graph, id)))
            continue;
        RESERVE(self->terms, self->capacity, k + 1);
        g->position = n->position;
        self->terms[k] = n->op == OP_STATE ? component(r, n->arg[0], k)
                         : k == 0          ? graph_rebuild(g, &e->graph, id, images)
                                           : next_term(g, e, id);
        if (k == 0)
            images[id] = self->terms[0];
    }
    flint_free(images);
    for (slong i = 0; i < r->width; i++)
        e->sums[i] = graph_binary(g, OP_ADD, e->sums[i], term_of(e, e->roots[i], k));
    e->order++;
    return e->sums;
}

void expansion_clear(recurrence *r)
{
    homotopy_series *e = r->expansion;
    if (e == NULL)
        return;
    for (slong id = 0; id < e->node_capacity; id++)
        flint_free(e->nodes[id].terms);
    flint_free(e->nodes);
    flint_free(e->roots);
    flint_free(e->sums);
    graph_clear(&e->graph);
    flint_free(e);
}
