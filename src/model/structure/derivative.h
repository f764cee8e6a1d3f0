/* Derivatives of expressions, as expressions. */
#ifndef MODEL_STRUCTURE_DERIVATIVE_H
#define MODEL_STRUCTURE_DERIVATIVE_H

#include "model/graph/graph.h"

/* Of the node `r`, a smooth function or a power, by one of its operands. */
node_id graph_partial_derivative(graph *g, node_id r, int operand);
/* The same for any operation but `if`, between its switches. `n` is the operation on some operands,
 * and `r` its result there, which the graph may have folded. */
node_id graph_slope(graph *g, node n, node_id r, int operand);
/* Of an expression in t alone, between its switches. */
node_id graph_time_derivative(graph *g, node_id root);

#endif
