#include "methods/schemes/homotopy.h"

#include "methods/schemes/expansion.h"

/* L u_0. The guess solves an operator of its own, and the difference of the two makes up the rest.
 * Only an operator's last row can differ. */
static node_id image_of_guess(recurrence *r, const operator_block *b)
{
    graph *g = &r->forcing.graph;
    node_id sum = r->forcing.rhs[b->first + b->size - 1];
    for (slong column = 0; column < b->size; column++) {
        const node_id excess = graph_binary(
            g, OP_SUB, r->images[operator_entry(&r->split.linear, b, b->size - 1, column)],
            operator_entry(&r->linear, b, b->size - 1, column));
        const node_id term =
            graph_binary(g, OP_MUL, excess, recurrence_unknown(r, b->first + column));
        sum = graph_binary(g, OP_ADD, sum, term);
    }
    return sum;
}

/* With S_k = L (u_0 + ... + u_k), summing the equations up to order k gives
 * S_k = (1 + ħ) S_(k-1) - ħ (the coefficients of g up to p^(k-1)). */
static void add_order(recurrence *r)
{
    if (r->count == 0) {
        recurrence_add_guess(r);
        return;
    }
    const node_id *sums_of_g = expansion_next(r);
    graph *g = &r->forcing.graph;
    const node_id hbar = r->hbar_symbol != NULL
                             ? graph_unary(g, OP_SYMBOL, graph_rational(g, r->hbar_symbol))
                             : graph_rational(g, r->hbar);
    const node_id kept = graph_binary(g, OP_ADD, NODE_ONE, hbar);
    const linear_operator *l = &r->split.linear;
    const slong layer = recurrence_add_layer(r, l);
    memcpy(r->forcing.initial + layer, r->forcing.initial, (size_t)r->width * sizeof(node_id));
    for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++) {
        const slong last = b->first + b->size - 1;
        const node_id before =
            r->count == 1 ? image_of_guess(r, b) : r->forcing.rhs[layer - r->width + last];
        const node_id old = graph_binary(g, OP_MUL, kept, before);
        r->forcing.rhs[layer + last] =
            graph_binary(g, OP_SUB, old, graph_binary(g, OP_MUL, hbar, sums_of_g[last]));
    }
    if (r->count == 1)
        recurrence_require_defined_first(r);
}

const scheme HOMOTOPY = {add_order, .clear = expansion_clear, .has_components = true,
                         .takes_guess = true, .takes_hbar = true};
