/* Arithmetic with inf, which models use for a switch that never comes or a bound never met. */
#ifndef MODEL_INFINITY_H
#define MODEL_INFINITY_H

#include "model/model.h"

/* value + slope * D, where D is the highest derivative of the equation in hand, with the terms that
 * a zero removed from it; see ode_system. */
typedef struct {
    node_id value, hidden, slope;
    extent size; /* unless it is FINITE, `value` is zero */
} expansion;

/* The limit of an operation of which some operand is not finite. It sets `value` and `size`. */
expansion infinite_operation(graph *g, operation op, const expansion args[3]);

#endif
