/* Arithmetic with inf, which models use for a switch that never comes or a bound never met. */
#ifndef MODEL_INFINITY_H
#define MODEL_INFINITY_H

#include "model/expand.h"

/* The limit of an operation of which some operand is not finite. It sets `value` and `size`. */
expansion infinite_operation(graph *g, operation op, const expansion args[3]);

#endif
