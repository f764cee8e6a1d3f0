/* The time at which the current stage began, as an expression in t. Its switches are at rational
 * times, so within a stage the Taylor engine has it as an exact constant. */
#ifndef METHODS_VALUES_STAGE_CLOCK_H
#define METHODS_VALUES_STAGE_CLOCK_H

#include "model/graph/graph.h"
#include "numeric/taylor/stages.h"

node_id stage_clock(graph *g, const fmpq_t t0, const stage_plan *stages);

#endif
