/* Singular starts of Lane-Emden type: v' = -(k/t) v + g, with t0 = 0, v(0) = 0 and k > 0. */
#ifndef MODEL_STRUCTURE_SINGULAR_START_H
#define MODEL_STRUCTURE_SINGULAR_START_H

#include "model/graph/system.h"

/* If the state's equation is of that type, gives g in `rest` and returns k. Otherwise returns
 * NODE_ZERO. Both are nodes of `g`, which is a copy of the system's graph. */
node_id take_singular_term(node_id *rest, graph *g, const ode_system *system, slong state);

#endif
