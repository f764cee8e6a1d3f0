/* A product is listed as factors above and below the line. A function that vanishes with its
 * argument w is written as w times a cofactor, and then polynomial gcds find what cancels. */
#include "model/graph/removable.h"

#include "model/graph/polynomial.h"

enum { MOST_FACTORS = 24 }; /* every pair of factors costs a gcd */
enum { ABOVE, BELOW };

typedef struct {
    polynomial_ring ring;
    node_id constant;
    node_id factors[2][MOST_FACTORS];
    slong counts[2];
} quotient;

static bool list_factors(quotient *q, node_id id, int place, slong depth)
{
    graph *g = q->ring.graph;
    const node n = g->nodes[id];
    slong exponent = 0;
    if (depth > MOST_FACTORS)
        return false;
    if (graph_is_constant(g, id)) {
        q->constant = graph_binary(g, place == ABOVE ? OP_MUL : OP_DIV, q->constant, id);
        return true;
    }
    if (n.op == OP_NEG)
        q->constant = graph_unary(g, OP_NEG, q->constant);
    if (n.op == OP_NEG || n.op == OP_MUL || n.op == OP_DIV)
        return list_factors(q, n.arg[0], place, depth + 1) &&
               (n.op == OP_NEG || list_factors(q, n.arg[1], place ^ (n.op == OP_DIV), depth + 1));
    if (graph_whole_power(g, id, &exponent) && FLINT_ABS(exponent) <= MOST_FACTORS / 3) {
        bool ok = true;
        for (slong k = 0; ok && k < FLINT_ABS(exponent); k++)
            ok = list_factors(q, n.arg[0], place ^ (exponent < 0), depth + 1);
        return ok;
    }
    if (q->counts[place] == MOST_FACTORS)
        return false;
    q->factors[place][q->counts[place]++] = id;
    return true;
}

/* A factor as zero * cofactor. */
typedef struct {
    node_id zero, cofactor;
} factored;

static node_id scaled(graph *g, node_id id, slong numerator, slong denominator)
{
    return graph_binary(g, OP_MUL, graph_rational(g, (fmpq_t){{numerator, denominator}}), id);
}

/* sinh(w)/w. */
static node_id sinhc(graph *g, node_id w)
{
    const node_id growth = graph_unary(g, OP_EXPREL, scaled(g, w, 2, 1));
    return graph_binary(g, OP_DIV, growth, graph_unary(g, OP_EXP, w));
}

/* The w of exp(w), of c^w or of 1; else NO_NODE. */
static node_id exponent_of(graph *g, node_id id)
{
    const node n = g->nodes[id];
    if (n.op == OP_POW && graph_is_constant(g, n.arg[0]))
        return graph_binary(g, OP_MUL, graph_unary(g, OP_LOG, n.arg[0]), n.arg[1]);
    return n.op == OP_EXP ? n.arg[0] : id == NODE_ONE ? NODE_ZERO : NO_NODE;
}

/* first - second, where the second may be 1. */
static factored factor_difference(graph *g, node_id first, node_id second)
{
    const node n = g->nodes[first];
    if (second == NODE_ONE && (n.op == OP_COS || n.op == OP_COSH)) {
        const node_id half = scaled(g, n.arg[0], 1, 2);
        const node_id sine = graph_unary(g, n.op == OP_COS ? OP_SIN : OP_SINH, half);
        return (factored){
            NO_NODE, scaled(g, graph_binary(g, OP_MUL, sine, sine), n.op == OP_COS ? -2 : 2, 1)};
    }
    const node_id a = exponent_of(g, first);
    const node_id b = exponent_of(g, second);
    if (a == NO_NODE || b == NO_NODE)
        return (factored){NO_NODE, NO_NODE};
    const node_id w = graph_binary(g, OP_SUB, a, b);
    return (factored){w, graph_binary(g, OP_MUL, second, graph_unary(g, OP_EXPREL, w))};
}

/* A sum that is c (first - second). Without a zero of its own, the cofactor is a product. */
static factored factor_sum(polynomial_ring *ring, node_id id)
{
    graph *g = ring->graph;
    factored result = {NO_NODE, NO_NODE};
    fmpq_mpoly_struct p[2];
    fmpq_mpoly_init(p, ring->ctx);
    fmpq_mpoly_init(p + 1, ring->ctx);
    if (polynomials_of(p, ring, &id, 1) && fmpq_mpoly_length(p, ring->ctx) == 2) {
        fmpq_mpoly_term_content(p + 1, p, ring->ctx);
        fmpq_mpoly_scalar_mul_fmpq(p + 1, p + 1, p->content, ring->ctx);
        fmpq_mpoly_divides(p, p, p + 1, ring->ctx);
        const node_id common = polynomial_node(ring, p + 1);
        fmpq_mpoly_get_term(p + 1, p, 0, ring->ctx);
        fmpq_mpoly_sub(p, p + 1, p, ring->ctx);
        const node_id first = polynomial_node(ring, p + 1);
        result = factor_difference(g, first, polynomial_node(ring, p));
        if (result.cofactor != NO_NODE)
            result.cofactor = graph_binary(g, OP_MUL, common, result.cofactor);
    }
    fmpq_mpoly_clear(p, ring->ctx);
    fmpq_mpoly_clear(p + 1, ring->ctx);
    return result;
}

static factored factor_function(polynomial_ring *ring, node_id id)
{
    graph *g = ring->graph;
    const operation op = g->nodes[id].op;
    const node_id w = g->nodes[id].arg[0];
    node_id above = NODE_ONE;
    node_id below = NODE_ONE;
    switch (op) {
    case OP_ADD:
    case OP_SUB: return factor_sum(ring, id);
    case OP_SIN: above = graph_unary(g, OP_SINC, w); break;
    case OP_SINH: above = sinhc(g, w); break;
    case OP_TAN:
    case OP_TANH:
        above = op == OP_TAN ? graph_unary(g, OP_SINC, w) : sinhc(g, w);
        below = graph_unary(g, op == OP_TAN ? OP_COS : OP_COSH, w);
        break;
    case OP_ASIN:
    case OP_ATAN:
        above = op == OP_ATAN ? graph_unary(g, OP_COS, id) : NODE_ONE;
        below = graph_unary(g, OP_SINC, id);
        break;
    case OP_LOG:
        below = graph_unary(g, OP_EXPREL, id);
        return (factored){graph_binary(g, OP_SUB, w, NODE_ONE),
                          graph_binary(g, OP_DIV, NODE_ONE, below)};
    default: return (factored){NO_NODE, NO_NODE};
    }
    return (factored){w, graph_binary(g, OP_DIV, above, below)};
}

/* Divides the two zeros by their gcd, if it can vanish. One that is in no function must be defined
 * everywhere, since it leaves the expression. */
static bool divide_by_gcd(polynomial_ring *ring, node_id zeros[2], bool stays)
{
    fmpq_mpoly_struct p[3];
    for (int i = 0; i < 3; i++)
        fmpq_mpoly_init(p + i, ring->ctx);
    bool found = polynomials_of(p, ring, zeros, 2) && !fmpq_mpoly_is_zero(p + BELOW, ring->ctx) &&
                 fmpq_mpoly_gcd(p + 2, p, p + 1, ring->ctx) &&
                 !fmpq_mpoly_is_fmpq(p + 2, ring->ctx);
    if (found) {
        const node_id gcd = polynomial_node(ring, p + 2);
        found = !graph_is_constant(ring->graph, gcd) &&
                (stays || (ring->graph->nodes[gcd].traits & MAY_BE_UNDEFINED) == 0);
    }
    for (int place = 0; found && place < 2; place++) {
        fmpq_mpoly_divides(p + place, p + place, p + 2, ring->ctx);
        zeros[place] = polynomial_node(ring, p + place);
    }
    for (int i = 0; i < 3; i++)
        fmpq_mpoly_clear(p + i, ring->ctx);
    return found;
}

/* The factor as it is, or with `opened` as a function with a zero. A product that this gives has
 * its first factor opened in turn. */
static factored view_of(polynomial_ring *ring, node_id id, bool opened)
{
    graph *g = ring->graph;
    if (!opened)
        return (factored){id, NODE_ONE};
    const factored view = factor_function(ring, id);
    if (view.zero != NO_NODE || view.cofactor == NO_NODE)
        return view;
    quotient parts = {.ring.graph = g, .constant = NODE_ONE};
    if (!list_factors(&parts, view.cofactor, ABOVE, 0) || parts.counts[BELOW] > 0)
        return (factored){NO_NODE, NO_NODE};
    factored last = factor_function(ring, parts.factors[ABOVE][--parts.counts[ABOVE]]);
    for (slong i = 0; last.zero != NO_NODE && i <= parts.counts[ABOVE]; i++)
        last.cofactor =
            graph_binary(g, OP_MUL, last.cofactor,
                         i < parts.counts[ABOVE] ? parts.factors[ABOVE][i] : parts.constant);
    return last;
}

/* Cancels between two factors, and puts what is left of them in their places. */
static bool cancel_pair(quotient *q, slong above, slong below)
{
    node_id *pair[2] = {q->factors[ABOVE] + above, q->factors[BELOW] + below};
    for (int opened = 0; opened < 4; opened++) {
        const factored views[2] = {view_of(&q->ring, *pair[ABOVE], opened & 1),
                                   view_of(&q->ring, *pair[BELOW], opened & 2)};
        node_id zeros[2] = {views[ABOVE].zero, views[BELOW].zero};
        if (zeros[ABOVE] == NO_NODE || zeros[BELOW] == NO_NODE ||
            !divide_by_gcd(&q->ring, zeros, opened != 0))
            continue;
        for (int place = 0; place < 2; place++)
            *pair[place] = graph_binary(q->ring.graph, OP_MUL, zeros[place], views[place].cofactor);
        return true;
    }
    return false;
}

static node_id product_of(const quotient *q)
{
    graph *g = q->ring.graph;
    node_id products[2] = {q->constant, NODE_ONE};
    for (int place = 0; place < 2; place++)
        for (slong i = 0; i < q->counts[place]; i++)
            products[place] = graph_binary(g, OP_MUL, products[place], q->factors[place][i]);
    return graph_binary(g, OP_DIV, products[ABOVE], products[BELOW]);
}

/* The product with one zero cancelled, or NO_NODE. */
static node_id cancel_once(quotient *q, node_id id)
{
    q->constant = NODE_ONE;
    q->counts[ABOVE] = q->counts[BELOW] = 0;
    if (!list_factors(q, id, ABOVE, 0))
        return NO_NODE;
    for (slong below = 0; below < q->counts[BELOW]; below++)
        for (slong above = 0; above < q->counts[ABOVE]; above++)
            if (cancel_pair(q, above, below))
                return product_of(q);
    return NO_NODE;
}

void graph_remove_singularities(graph *g, node_id *roots, slong count)
{
    node_list used = {0};
    graph_reach(&used, g, roots, count);
    node_id *images = NEW(node_id, g->count);
    quotient q;
    polynomial_ring_init(&q.ring, g);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const node n = g->nodes[id];
        images[id] = (n.traits & MAY_BE_UNDEFINED) != 0 ? graph_rebuild(g, g, id, images) : id;
        if ((n.traits & MAY_BE_UNDEFINED) == 0 || (n.op != OP_MUL && n.op != OP_DIV))
            continue;
        node_id simpler = NO_NODE;
        for (slong k = 0; k < MOST_FACTORS && (simpler = cancel_once(&q, images[id])) != NO_NODE;
             k++)
            images[id] = simpler;
    }
    for (slong i = 0; i < count; i++)
        roots[i] = images[roots[i]];
    polynomial_ring_clear(&q.ring);
    flint_free(images);
    node_list_clear(&used);
}
