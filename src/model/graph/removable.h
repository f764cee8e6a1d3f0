/* Removable singularities, such as that of u/(exp(u) - 1) or sin(u)/u at u = 0. */
#ifndef MODEL_GRAPH_REMOVABLE_H
#define MODEL_GRAPH_REMOVABLE_H

#include "model/graph/graph.h"

/* Replaces each root by an equal expression, in which the zeros that a numerator shares with its
 * denominator are cancelled. It may use OP_EXPREL and OP_SINC. */
void graph_remove_singularities(graph *g, node_id *roots, slong count);

#endif
