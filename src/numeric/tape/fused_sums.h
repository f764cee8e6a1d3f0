/* Finds the sums s + a b + c d + ... whose products and partial sums nothing else reads. Each is
 * one instruction, so a Cauchy product of n terms has one series in memory, and not 2n. */
#ifndef NUMERIC_TAPE_FUSED_SUMS_H
#define NUMERIC_TAPE_FUSED_SUMS_H

#include "model/graph/graph.h"

/* Zeroed, it has none. */
typedef struct {
    /* By node. A length counts the products in a row at the end of a sum. */
    int32_t *readers, *lengths;
    bool *absorbed;
    slong product_count;
} fused_sums;

/* `used` lists what the roots reach. */
void fused_sums_find(fused_sums *s, const graph *g, const node_list *used, const node_id *roots,
                     slong root_count);
void fused_sums_clear(fused_sums *s);

/* Whether the node is computed inside a later sum. */
bool fused_sums_absorb(const fused_sums *s, node_id id);
/* For a node that is not absorbed: how many products it takes in. */
int32_t fused_sums_length(const fused_sums *s, node_id id);
/* Returns the last product of a sum, and leaves the rest in its place. */
node_id fused_sums_peel(node_id *sum, const fused_sums *s, const graph *g);

#endif
