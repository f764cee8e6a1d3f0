#include "model/structure/switches.h"

#include "model/graph/polynomial.h"

/* Of the series that stand for (exp(w) - 1)/w and sin(w)/w near zero. With more terms the series
 * reaches further, so the quotient is used only where it cancels less. */
enum { SERIES_TERMS = 12 };

typedef struct {
    polynomial_ring ring;
    switch_options options;
    node_id *signs; /* by the node of a monic polynomial: its sign, or 0 until one is made */
    slong sign_count, sign_capacity;
} rewriter;

static bool is_branching(const graph *g, node_id id)
{
    const operation op = g->nodes[id].op;
    return !graph_is_constant(g, id) &&
           (!OPERATIONS[op].smooth || op == OP_ATAN2 || op == OP_EXPREL || op == OP_SINC ||
            graph_has_domain(g, id));
}

bool system_has_branches(const ode_system *system)
{
    node_list used = {0};
    system_reach(&used, system);
    bool found = false;
    for (slong i = 0; !found && i < used.count; i++)
        found = is_branching(&system->graph, used.ids[i]);
    node_list_clear(&used);
    return found;
}

/* The first spelling of a condition is the one that is computed, since an expanded one may cancel.
 */
static node_id shared_sign(rewriter *r, node_id condition)
{
    graph *g = r->ring.graph;
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, r->ring.ctx);
    node_id sign = NO_NODE;
    if (!polynomials_of(p, &r->ring, &condition, 1)) {
        sign = graph_unary(g, OP_SIGN, condition);
    } else if (fmpq_mpoly_is_zero(p, r->ring.ctx)) {
        sign = NODE_ZERO;
    } else {
        const node_id orientation = graph_integer(g, fmpq_sgn(p->content));
        fmpq_mpoly_make_monic(p, p, r->ring.ctx);
        const node_id key = polynomial_node(&r->ring, p);
        RESERVE(r->signs, r->sign_capacity, key + 1);
        while (r->sign_count <= key)
            r->signs[r->sign_count++] = NODE_ZERO;
        if (r->signs[key] == NODE_ZERO)
            r->signs[key] =
                graph_binary(g, OP_MUL, orientation, graph_unary(g, OP_SIGN, condition));
        sign = graph_binary(g, OP_MUL, orientation, r->signs[key]);
    }
    fmpq_mpoly_clear(p, r->ring.ctx);
    return sign;
}

/* A product changes sign only where a factor does, and a factor's zero is the easier to find. */
static node_id sign_of(rewriter *r, node_id id, int depth)
{
    enum { DEEPEST = 6 }; /* bounds the recursion; a deeper product is watched whole */
    graph *g = r->ring.graph;
    const node n = g->nodes[id];
    slong exponent = 0;
    if (graph_is_constant(g, id))
        return graph_unary(g, OP_SIGN, id);
    if (depth < DEEPEST && n.op == OP_NEG)
        return graph_unary(g, OP_NEG, sign_of(r, n.arg[0], depth + 1));
    if (depth < DEEPEST && graph_whole_power(g, id, &exponent)) {
        const node_id base = sign_of(r, n.arg[0], depth + 1);
        return exponent % 2 == 0 ? graph_binary(g, OP_MUL, base, base) : base;
    }
    if (depth < DEEPEST && (n.op == OP_MUL || n.op == OP_DIV)) {
        const node_id first = sign_of(r, n.arg[0], depth + 1);
        return graph_binary(g, OP_MUL, first, sign_of(r, n.arg[1], depth + 1));
    }
    return shared_sign(r, id);
}

static node_id compare(rewriter *r, operation op, node_id a, node_id b)
{
    graph *g = r->ring.graph;
    return graph_binary(g, op, sign_of(r, graph_binary(g, OP_SUB, a, b), 0), NODE_ZERO);
}

/* The whole part from the value of an OP_CELL. */
static node_id floor_of(graph *g, node_id cell)
{
    return graph_unary(g, OP_FLOOR, graph_binary(g, OP_DIV, cell, graph_integer(g, 2)));
}

/* As operation_double has it. For a negative b the multiple is the ceiling of a/b where that
 * quotient is negative, and one under its floor where it is positive and not whole. */
static node_id modulo(rewriter *r, node_id a, node_id b)
{
    graph *g = r->ring.graph;
    const node_id cell = graph_unary(g, OP_CELL, graph_binary(g, OP_DIV, a, b));
    const node_id whole = floor_of(g, cell);
    const node_id is_between = graph_binary(g, OP_MOD, cell, graph_integer(g, 2));
    const node_id is_negative = graph_binary(g, OP_LESS, cell, NODE_ZERO);
    const node_id shift =
        graph_apply(g, OP_IF, is_negative, is_between, graph_unary(g, OP_NEG, is_between));
    const node_id correction = graph_binary(g, OP_MUL, compare(r, OP_LESS, b, NODE_ZERO), shift);
    const node_id multiple = graph_binary(g, OP_ADD, whole, correction);
    return graph_binary(g, OP_SUB, a, graph_binary(g, OP_MUL, multiple, b));
}

/* On the left half plane, the angle of the opposite point, which is far from the cut. */
static node_id angle(rewriter *r, node_id y, node_id x)
{
    graph *g = r->ring.graph;
    const node_id pi = graph_apply(g, OP_PI, NO_NODE, NO_NODE, NO_NODE);
    const node_id turn =
        graph_apply(g, OP_IF, compare(r, OP_LESS, y, NODE_ZERO), graph_unary(g, OP_NEG, pi), pi);
    const node_id minus_y = graph_unary(g, OP_NEG, y);
    const node_id opposite = graph_binary(g, OP_ATAN2, minus_y, graph_unary(g, OP_NEG, x));
    const node_id left = graph_binary(g, OP_ADD, turn, opposite);
    const node_id right = graph_binary(g, OP_ATAN2, y, x);
    return graph_apply(g, OP_IF, compare(r, OP_LESS, x, NODE_ZERO), left, right);
}

/* (exp(w) - 1)/w or sin(w)/w: the series where its first dropped term is negligible. */
static node_id series_or_quotient(rewriter *r, operation op, node_id w)
{
    graph *g = r->ring.graph;
    const node_id square = graph_binary(g, OP_MUL, w, w);
    const slong stride = op == OP_SINC ? 2 : 1;
    node_id series = NODE_ONE;
    for (slong k = (SERIES_TERMS + r->options.degree) / stride * stride; k > 0; k -= stride) {
        const node_id factor = graph_rational(
            g, (fmpq_t){{op == OP_SINC ? -1 : 1, (k + 1) * (op == OP_SINC ? k : 1)}});
        const node_id step = graph_binary(g, OP_MUL, factor, op == OP_SINC ? square : w);
        series = graph_binary(g, OP_ADD, NODE_ONE, graph_binary(g, OP_MUL, step, series));
    }
    const node_id top = op == OP_SINC
                            ? graph_unary(g, OP_SIN, w)
                            : graph_binary(g, OP_SUB, graph_unary(g, OP_EXP, w), NODE_ONE);
    const node_id ratio = graph_binary(g, OP_DIV, top, w);
    fmpq_t limit;
    fmpq_init(limit);
    fmpq_set_si(limit, r->options.bits > 0, 1);
    fmpq_div_2exp(limit, limit, 2 * (ulong)(r->options.bits / SERIES_TERMS + 1));
    const node_id margin = graph_binary(g, OP_SUB, square, graph_rational(g, limit));
    fmpq_clear(limit);
    const node_id is_far =
        graph_binary(g, OP_GREATER, graph_unary(g, OP_NEARNESS, margin), NODE_ZERO);
    return graph_apply(g, OP_IF, is_far, ratio, series);
}

static node_id rewrite(rewriter *r, node_id id, const node_id *images)
{
    graph *g = r->ring.graph;
    const node n = g->nodes[id];
    const node_id a = images[FLINT_MAX(n.arg[0], 0)];
    const node_id b = images[FLINT_MAX(n.arg[1], 0)];
    g->position = n.position;
    switch (n.op) {
    case OP_SIGN: return sign_of(r, a, 0);
    case OP_ABS: return graph_binary(g, OP_MUL, sign_of(r, a, 0), a);
    case OP_HEAV:
    case OP_NOT: return graph_unary(g, n.op, sign_of(r, a, 0));
    case OP_FLOOR: return floor_of(g, graph_unary(g, OP_CELL, a));
    case OP_MOD: return modulo(r, a, b);
    case OP_MIN: return graph_apply(g, OP_IF, compare(r, OP_LESS, a, b), a, b);
    case OP_MAX: return graph_apply(g, OP_IF, compare(r, OP_LESS, a, b), b, a);
    case OP_AND:
    case OP_OR: {
        const node_id first = sign_of(r, a, 0);
        return graph_binary(g, n.op, first, sign_of(r, b, 0));
    }
    case OP_IF: return graph_apply(g, OP_IF, sign_of(r, a, 0), b, images[n.arg[2]]);
    case OP_EXPREL:
    case OP_SINC: return series_or_quotient(r, n.op, a);
    default:
        if (n.op == OP_ATAN2 && !(r->options.keeps_angles && (n.traits & HAS_STATE) != 0))
            return angle(r, a, b);
        return operation_is_comparison(n.op) ? compare(r, n.op, a, b)
                                             : graph_rebuild(g, g, id, images);
    }
}

void system_expose_switches(ode_system *out, const ode_system *system, switch_options options)
{
    system_copy(out, system);
    graph *g = &out->graph;
    node_list used = {0};
    system_reach(&used, out);
    node_id *images = NEW(node_id, g->count);
    rewriter r = {.options = options};
    polynomial_ring_init(&r.ring, g);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const bool is_leaf = graph_is_constant(g, id) || OPERATIONS[g->nodes[id].op].operands == 0;
        images[id] = is_leaf ? id : rewrite(&r, id, images);
    }
    for (slong i = 0; i < out->count; i++)
        out->rhs[i] = images[out->rhs[i]];
    out->hidden = images[out->hidden];
    polynomial_ring_clear(&r.ring);
    flint_free(r.signs);
    flint_free(images);
    node_list_clear(&used);
}
