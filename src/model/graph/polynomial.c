#include "model/graph/polynomial.h"

/* These keep the work on one expression to microseconds. */
enum { MOST_VISITS = 200, MOST_TERMS = 32, HIGHEST_DEGREE = 12, MOST_COEFFICIENT_BITS = 1 << 14 };

void polynomial_ring_init(polynomial_ring *ring, graph *g)
{
    *ring = (polynomial_ring){.graph = g};
    fmpq_mpoly_ctx_init(ring->ctx, MOST_ATOMS, ORD_LEX);
}

void polynomial_ring_clear(polynomial_ring *ring)
{
    fmpq_mpoly_ctx_clear(ring->ctx);
}

/* The operation that takes a node apart, with its operands; OP_UNDEFINED for an atom. */
static operation take_apart(node_id operands[2], graph *g, node_id id)
{
    const node n = g->nodes[id];
    slong exponent = 0;
    operands[0] = n.arg[0];
    operands[1] = n.op == OP_NEG || n.op == OP_POW ? NODE_ONE : n.arg[1];
    if (n.op == OP_DIV && n.arg[0] != NODE_ONE) {
        operands[1] = graph_binary(g, OP_DIV, NODE_ONE, n.arg[1]);
        return OP_MUL;
    }
    const bool is_power =
        graph_whole_power(g, id, &exponent) && exponent > 0 && exponent <= HIGHEST_DEGREE;
    return is_power || (operation_is_arithmetic(n.op) && n.op != OP_DIV) ? n.op : OP_UNDEFINED;
}

static bool collect_atoms(polynomial_ring *ring, node_id id, slong *visits)
{
    node_id operands[2];
    if (++*visits > MOST_VISITS)
        return false;
    if (graph_value(ring->graph, id) != NULL)
        return true;
    if (take_apart(operands, ring->graph, id) != OP_UNDEFINED)
        return collect_atoms(ring, operands[0], visits) && collect_atoms(ring, operands[1], visits);
    slong place = 0;
    while (place < ring->atom_count && ring->atoms[place] < id)
        place++;
    if (place < ring->atom_count && ring->atoms[place] == id)
        return true;
    if (ring->atom_count == MOST_ATOMS)
        return false;
    memmove(ring->atoms + place + 1, ring->atoms + place,
            (size_t)(ring->atom_count++ - place) * sizeof(node_id));
    ring->atoms[place] = id;
    return true;
}

static bool is_small(const fmpq_mpoly_t p, const polynomial_ring *ring)
{
    return fmpq_mpoly_length(p, ring->ctx) <= MOST_TERMS &&
           fmpq_mpoly_total_degree_si(p, ring->ctx) <= HIGHEST_DEGREE &&
           FLINT_ABS(fmpz_mpoly_max_bits(p->zpoly)) + (slong)fmpq_height_bits(p->content) <=
               MOST_COEFFICIENT_BITS;
}

static bool convert(fmpq_mpoly_t out, polynomial_ring *ring, node_id id)
{
    if (graph_value(ring->graph, id) != NULL) {
        fmpq_mpoly_set_fmpq(out, graph_value(ring->graph, id), ring->ctx);
        return true;
    }
    node_id operands[2];
    const operation op = take_apart(operands, ring->graph, id);
    if (op == OP_UNDEFINED) {
        slong place = 0;
        while (ring->atoms[place] != id)
            place++;
        fmpq_mpoly_gen(out, place, ring->ctx);
        return true;
    }
    fmpq_mpoly_t other;
    fmpq_mpoly_init(other, ring->ctx);
    bool ok = convert(out, ring, operands[0]) && convert(other, ring, operands[1]);
    slong exponent = 0;
    if (ok && graph_whole_power(ring->graph, id, &exponent)) {
        fmpq_mpoly_set(other, out, ring->ctx);
        while (--exponent > 0 && (ok = is_small(out, ring)))
            fmpq_mpoly_mul(out, out, other, ring->ctx);
    } else if (ok && op == OP_NEG) {
        fmpq_mpoly_neg(out, out, ring->ctx);
    } else if (ok) {
        (op == OP_ADD   ? fmpq_mpoly_add
         : op == OP_SUB ? fmpq_mpoly_sub
                        : fmpq_mpoly_mul)(out, out, other, ring->ctx);
    }
    fmpq_mpoly_clear(other, ring->ctx);
    return ok && is_small(out, ring);
}

bool polynomials_of(fmpq_mpoly_struct *out, polynomial_ring *ring, const node_id *ids, slong count)
{
    ring->atom_count = 0;
    bool ok = true;
    for (slong i = 0, visits = 0; ok && i < count; i++)
        ok = collect_atoms(ring, ids[i], &visits);
    for (slong i = 0; ok && i < count; i++)
        ok = convert(out + i, ring, ids[i]);
    return ok;
}

node_id polynomial_node(polynomial_ring *ring, const fmpq_mpoly_t p)
{
    graph *g = ring->graph;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    node_id sum = NODE_ZERO;
    for (slong k = 0; k < fmpq_mpoly_length(p, ring->ctx); k++) {
        slong exponents[MOST_ATOMS];
        fmpq_mpoly_get_term_exp_si(exponents, p, k, ring->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, k, ring->ctx);
        node_id term = graph_rational(g, coefficient);
        for (slong i = 0; i < ring->atom_count; i++) {
            const node_id exponent = graph_integer(g, exponents[i]);
            term = graph_binary(g, OP_MUL, term, graph_binary(g, OP_POW, ring->atoms[i], exponent));
        }
        sum = graph_binary(g, OP_ADD, sum, term);
    }
    fmpq_clear(coefficient);
    return sum;
}
