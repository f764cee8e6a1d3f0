#include "numeric/tape/fused_sums.h"

/* A shorter sum saves too few slots to pay for its loop. */
enum { LEAST_PRODUCTS = 3 };

static bool is_lone_product(const fused_sums *s, const graph *g, node_id id)
{
    const node *n = g->nodes + id;
    return n->op == OP_MUL && s->readers[id] == 1 && !graph_is_constant(g, n->arg[0]) &&
           !graph_is_constant(g, n->arg[1]);
}

node_id fused_sums_peel(node_id *sum, const fused_sums *s, const graph *g)
{
    const node *n = g->nodes + *sum;
    for (int k = 1; k >= 0 && n->op == OP_ADD; k--)
        if (is_lone_product(s, g, n->arg[k])) {
            *sum = n->arg[1 - k];
            return n->arg[k];
        }
    return NO_NODE;
}

void fused_sums_find(fused_sums *s, const graph *g, const node_list *used, const node_id *roots,
                     slong root_count)
{
    *s = (fused_sums){NEW(int32_t, g->count), NEW(int32_t, g->count), NEW(bool, g->count), 0};
    for (slong i = 0; i < root_count; i++)
        s->readers[roots[i]]++;
    for (slong i = 0; i < used->count; i++) {
        const node *n = g->nodes + used->ids[i];
        for (int k = 0; k < OPERATIONS[n->op].operands; k++)
            s->readers[n->arg[k]]++;
    }
    for (slong i = 0; i < used->count; i++) {
        node_id rest = used->ids[i];
        if (fused_sums_peel(&rest, s, g) != NO_NODE)
            s->lengths[used->ids[i]] = 1 + (s->readers[rest] == 1 ? s->lengths[rest] : 0);
    }
    for (slong i = used->count - 1; i >= 0; i--) {
        node_id rest = used->ids[i];
        const int32_t length = s->absorbed[rest] ? 0 : fused_sums_length(s, rest);
        s->product_count += length;
        for (int32_t p = 0; p < length; p++) {
            s->absorbed[rest] = p > 0;
            s->absorbed[fused_sums_peel(&rest, s, g)] = true;
        }
    }
}

void fused_sums_clear(fused_sums *s)
{
    flint_free(s->readers);
    flint_free(s->lengths);
    flint_free(s->absorbed);
}

bool fused_sums_absorb(const fused_sums *s, node_id id)
{
    return s->absorbed != NULL && s->absorbed[id];
}

int32_t fused_sums_length(const fused_sums *s, node_id id)
{
    return s->lengths != NULL && s->lengths[id] >= LEAST_PRODUCTS ? s->lengths[id] : 0;
}
