/* A linear operator with constant coefficients, L U = U' + M U, where M is block diagonal.
 * At a singular start, the last row of a block also has (k/t) times its own state. */
#ifndef MODEL_STRUCTURE_LINEAR_OPERATOR_H
#define MODEL_STRUCTURE_LINEAR_OPERATOR_H

#include "model/graph/graph.h"

typedef struct {
    slong first, size; /* its states */
    slong entries;     /* where its matrix starts, row by row */
    node_id singular;  /* that k, or NODE_ZERO */
} operator_block;

/* The entries are constant nodes of some graph. A zeroed operator has no states. */
typedef struct {
    operator_block *blocks;
    node_id *entries;
    slong block_count, block_capacity, entry_count, entry_capacity;
} linear_operator;

/* Adds a block on the next `size` states, and returns its matrix, which starts as zero. The pointer
 * dies when the operator grows. */
node_id *operator_add_block(linear_operator *l, slong size);
/* Adds u^(m) + rates[m-1] u^(m-1) + ... + rates[0] u, on the states u, u', ..., u^(m-1). `rates`
 * may be NULL for zeros. */
void operator_add_companion(linear_operator *l, graph *g, slong order, const node_id *rates);
bool operator_is_singular(const linear_operator *l);
void operator_clear(linear_operator *l);

static inline node_id operator_entry(const linear_operator *l, const operator_block *b, slong row,
                                     slong column)
{
    return l->entries[b->entries + row * b->size + column];
}

#endif
