/* Expressions as a graph in which equal subexpressions are one node and rational constants are
 * folded. Operands come before their users, so a pass in index order needs no recursion. */
#ifndef MODEL_GRAPH_GRAPH_H
#define MODEL_GRAPH_GRAPH_H

#include "model/graph/operation.h"
#include "support/index_table.h"

typedef int32_t node_id;
enum { NO_NODE = -1, NODE_ZERO = 0, NODE_ONE = 1, NODE_TIME = 2 };

enum { HAS_STATE = 1, HAS_TIME = 2, NOT_AFFINE = 4, MAY_BE_UNDEFINED = 8 };

typedef struct {
    operation op;
    unsigned traits;
    /* Operands; for a leaf, the index of its rational or state, or its exact_outcome. */
    node_id arg[3];
    int32_t position; /* where in the source it first appears */
} node;

typedef struct {
    node *nodes;
    slong count, capacity;
    fmpq *rationals;
    slong rational_count, rational_capacity;
    index_table table;
    int32_t position; /* given to the nodes that are made next */
    /* While a user's text is read, a constant past the limits is OP_UNDEFINED. */
    bool guarded;
    slong large_constant_bits;
} graph;

/* A zeroed list is empty and ready. */
typedef struct {
    node_id *ids;
    slong count, capacity;
    int32_t *seen; /* by node: the last search that met it */
    slong seen_count;
    int32_t search;
} node_list;

void graph_init(graph *g);
void graph_clear(graph *g);
void graph_copy(graph *copy, const graph *g);

node_id graph_rational(graph *g, const fmpq_t value);
node_id graph_integer(graph *g, slong value);
node_id graph_state(graph *g, slong index);
/* Pass NO_NODE for operands that `op` does not have. An undefined operand is the result. */
node_id graph_apply(graph *g, operation op, node_id a, node_id b, node_id c);

static inline node_id graph_unary(graph *g, operation op, node_id a)
{
    return graph_apply(g, op, a, NO_NODE, NO_NODE);
}

static inline node_id graph_binary(graph *g, operation op, node_id a, node_id b)
{
    return graph_apply(g, op, a, b, NO_NODE);
}

static inline bool graph_is_constant(const graph *g, node_id id)
{
    return (g->nodes[id].traits & (HAS_STATE | HAS_TIME)) == 0;
}

/* NULL unless the node is a rational. The pointer dies when the graph grows. */
static inline const fmpq *graph_value(const graph *g, node_id id)
{
    return g->nodes[id].op == OP_RATIONAL ? g->rationals + g->nodes[id].arg[0] : NULL;
}

/* Whether the node is a power with a whole exponent, and which. */
bool graph_whole_power(const graph *g, node_id id, slong *exponent);

/* Whether the node's own operation has no real value for some range of its first operand. */
bool graph_has_domain(const graph *g, node_id id);
bool graph_has_poles(const graph *g, node_id id);

/* Makes node `id` of `from` in `to`, on the operands that `images` gives for its own. */
node_id graph_rebuild(graph *to, const graph *from, node_id id, const node_id *images);

/* Lists the nodes that the roots depend on, themselves included, in index order. */
void graph_reach(node_list *list, const graph *g, const node_id *roots, slong count);
void node_list_clear(node_list *list);

/* Encloses the listed nodes, in `values` indexed by node. `time` and `states` may be NULL when no
 * listed node needs them. */
void graph_enclose(arb_ptr values, const graph *g, const node_list *list, const arb_t time,
                   arb_srcptr states, slong prec);
/* Encloses constant nodes. */
void graph_enclose_constants(arb_ptr out, const graph *g, const node_id *ids, slong count,
                             slong prec);

#endif
