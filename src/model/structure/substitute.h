/* Copies of an expression, with others in place of t and of the states. */
#ifndef MODEL_STRUCTURE_SUBSTITUTE_H
#define MODEL_STRUCTURE_SUBSTITUTE_H

#include "model/graph/graph.h"

/* Makes the `roots` of `from` in `to`, which may be the same graph. `time` and `states` are nodes
 * of `to`; with `states` NULL they stay as they are. `out` may be `roots`. */
void graph_substitute(graph *to, node_id *out, const graph *from, const node_id *roots, slong count,
                      node_id time, const node_id *states);

static inline node_id graph_import(graph *to, const graph *from, node_id root)
{
    graph_substitute(to, &root, from, &root, 1, NODE_TIME, NULL);
    return root;
}

#endif
