/* Powers of t are multiplied into sums, so that every spelling is found: 2/t*v, (2*v + t*u)/t and
 * (2/t + 1)*v. */
#include "model/structure/singular_start.h"

/* constant * t^time * v^state. */
typedef struct {
    node_id constant;
    slong time, state;
} monomial;

static const monomial UNIT = {NODE_ONE, 0, 0};

typedef struct {
    graph *graph;
    node_id v;
    node_id coefficient; /* of v/t */
    node_id regular;     /* the sum of the terms that no power of t divides */
    slong budget;        /* of nodes to visit, which also bounds the recursion */
} separation;

static monomial product(graph *g, monomial a, monomial b, slong sign)
{
    return (monomial){graph_binary(g, sign > 0 ? OP_MUL : OP_DIV, a.constant, b.constant),
                      a.time + sign * b.time, a.state + sign * b.state};
}

static monomial negated(graph *g, monomial m)
{
    return (monomial){graph_unary(g, OP_NEG, m.constant), m.time, m.state};
}

static node_id times_power(graph *g, node_id id, node_id base, slong exponent)
{
    const node_id power = graph_binary(g, OP_POW, base, graph_integer(g, FLINT_ABS(exponent)));
    return graph_binary(g, exponent < 0 ? OP_DIV : OP_MUL, id, power);
}

static node_id times(const separation *s, monomial m, node_id core)
{
    const node_id scaled = graph_binary(s->graph, OP_MUL, m.constant, core);
    return times_power(s->graph, times_power(s->graph, scaled, s->v, m.state), NODE_TIME, m.time);
}

/* Writes the node as `m` times what is returned. */
static node_id factor(monomial *m, separation *s, node_id id)
{
    enum { LARGEST_POWER = 1 << 20 }; /* keeps the powers of powers within a word */
    graph *g = s->graph;
    const node n = g->nodes[id];
    *m = (monomial){graph_is_constant(g, id) ? id : NODE_ONE, id == NODE_TIME, id == s->v};
    if (graph_is_constant(g, id) || id == NODE_TIME || id == s->v)
        return NODE_ONE;
    slong exponent = 0;
    const bool is_power = graph_whole_power(g, id, &exponent);
    if ((!is_power && n.op != OP_NEG && n.op != OP_MUL && n.op != OP_DIV) || --s->budget < 0)
        return id;
    monomial a = UNIT;
    const node_id first = factor(&a, s, n.arg[0]);
    if (n.op == OP_NEG) {
        *m = negated(g, a);
        return first;
    }
    if (is_power) {
        if ((FLINT_ABS(a.time) + FLINT_ABS(a.state)) * FLINT_ABS(exponent) > LARGEST_POWER)
            return id;
        *m = (monomial){graph_binary(g, OP_POW, a.constant, n.arg[1]), a.time * exponent,
                        a.state * exponent};
        return graph_binary(g, OP_POW, first, n.arg[1]);
    }
    monomial b = UNIT;
    const node_id second = factor(&b, s, n.arg[1]);
    *m = product(g, a, b, n.op == OP_MUL ? 1 : -1);
    return graph_binary(g, n.op, first, second);
}

/* Takes the terms of outer * id into `s`, and returns what is left of id. That stays in one piece,
 * since (cos(t) - 1)/t has a value that its terms lack. */
static node_id separate(separation *s, node_id id, monomial outer)
{
    graph *g = s->graph;
    monomial own = UNIT;
    const node_id core = factor(&own, s, id);
    const monomial whole = product(g, outer, own, 1);
    const node n = g->nodes[core];
    const bool may_be_singular = whole.time < 0 || (n.traits & MAY_BE_UNDEFINED) != 0;
    if ((n.op == OP_ADD || n.op == OP_SUB) && may_be_singular && --s->budget >= 0) {
        const node_id a = separate(s, n.arg[0], whole);
        const node_id b = separate(s, n.arg[1], n.op == OP_SUB ? negated(g, whole) : whole);
        return times(s, own, graph_binary(g, n.op, a, b));
    }
    if (core == NODE_ONE && whole.time == -1 && whole.state == 1)
        s->coefficient = graph_binary(g, OP_ADD, s->coefficient, whole.constant);
    else if (whole.time >= 0)
        s->regular = graph_binary(g, OP_ADD, s->regular, times(s, whole, core));
    else
        return id;
    return NODE_ZERO;
}

static bool is_negative(const graph *g, node_id constant)
{
    arb_t value;
    arb_init(value);
    graph_enclose_constants(value, g, &constant, 1, FLINT_BITS);
    const bool negative = arb_is_negative(value);
    arb_clear(value);
    return negative;
}

node_id take_singular_term(node_id *rest, graph *g, const ode_system *system, slong state)
{
    enum { MOST_VISITS = 2000 }; /* shared nodes can make the walk exponential */
    enum { NEEDED = HAS_STATE | HAS_TIME | MAY_BE_UNDEFINED };
    const node_id f = system->rhs[state];
    if (!fmpq_is_zero(system->t0) || system->initial[state] != NODE_ZERO ||
        (g->nodes[f].traits & NEEDED) != NEEDED)
        return NODE_ZERO;
    g->position = g->nodes[f].position;
    separation s = {g, graph_state(g, state), NODE_ZERO, NODE_ZERO, MOST_VISITS};
    const node_id left_over = separate(&s, f, UNIT);
    if (!is_negative(g, s.coefficient))
        return NODE_ZERO;
    *rest = graph_binary(g, OP_ADD, s.regular, left_over);
    return graph_unary(g, OP_NEG, s.coefficient);
}
