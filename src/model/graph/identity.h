/* Proves that an expression is zero as a rational function of its states, t and function calls. */
#ifndef MODEL_GRAPH_IDENTITY_H
#define MODEL_GRAPH_IDENTITY_H

#include "model/graph/graph.h"

/* False if it is not, or if the proof takes more than `*steps`, which is lowered by those taken. */
bool graph_prove_zero(const graph *g, node_id id, slong *steps);

#endif
