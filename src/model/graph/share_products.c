#include "model/graph/share_products.h"

enum { MOST_SORTED_FACTORS = 8 }; /* bounds the work on each node of a long product */

/* A node of the new graph as constant * core. */
typedef struct {
    node_id constant, core;
} factored;

static int list_factors(node_id *factors, int count, const graph *g, node_id id)
{
    /* Each pending product adds one factor, so the array bounds the work. */
    const int first = count;
    factors[count++] = id;
    for (int i = first; i < count && count - first < MOST_SORTED_FACTORS;) {
        const node *n = g->nodes + factors[i];
        if (n->op == OP_MUL) {
            factors[i] = n->arg[0];
            factors[count++] = n->arg[1];
        } else {
            i++;
        }
    }
    return count;
}

static node_id sorted_product(graph *g, node_id a, node_id b)
{
    node_id factors[2 * MOST_SORTED_FACTORS];
    const int count = list_factors(factors, list_factors(factors, 0, g, a), g, b);
    if (count >= MOST_SORTED_FACTORS)
        return graph_binary(g, OP_MUL, a, b);
    node_id product = NODE_ONE;
    for (int done = 0; done < count; done++) {
        int least = done;
        for (int i = done + 1; i < count; i++)
            if (factors[i] < factors[least])
                least = i;
        product = graph_binary(g, OP_MUL, product, factors[least]);
        factors[least] = factors[done];
    }
    return product;
}

static factored factor(graph *to, const graph *from, node_id id, const factored *known,
                       const node_id *whole)
{
    const node *n = from->nodes + id;
    to->position = n->position;
    if (graph_is_constant(from, id))
        return (factored){graph_rebuild(to, from, id, whole), NODE_ONE};
    if (n->op != OP_NEG && n->op != OP_MUL && n->op != OP_DIV)
        return (factored){NODE_ONE, graph_rebuild(to, from, id, whole)};
    const factored a = known[n->arg[0]];
    if (n->op == OP_NEG)
        return (factored){graph_unary(to, OP_NEG, a.constant), a.core};
    const factored b = known[n->arg[1]];
    const node_id constant = graph_binary(to, n->op, a.constant, b.constant);
    if (n->op == OP_MUL)
        return (factored){constant, sorted_product(to, a.core, b.core)};
    return (factored){constant, graph_binary(to, OP_DIV, a.core, b.core)};
}

void graph_share_products(graph *to, node_id *images, const graph *from, const node_id *roots,
                          slong count)
{
    node_list used = {0};
    graph_reach(&used, from, roots, count);
    factored *known = NEW(factored, from->count);
    node_id *whole = NEW(node_id, from->count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        known[id] = factor(to, from, id, known, whole);
        whole[id] = graph_binary(to, OP_MUL, known[id].constant, known[id].core);
    }
    for (slong i = 0; i < count; i++)
        images[i] = whole[roots[i]];
    flint_free(whole);
    flint_free(known);
    node_list_clear(&used);
}
