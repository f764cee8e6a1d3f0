/* A system whose every choice of branch hangs on a switch: a node of OP_SIGN or of OP_CELL. With
 * the switches' values given, all else that is not smooth folds to a constant or picks an operand.
 */
#ifndef MODEL_STRUCTURE_SWITCHES_H
#define MODEL_STRUCTURE_SWITCHES_H

#include "model/graph/system.h"

typedef struct {
    /* Near zero, OP_EXPREL and OP_SINC are series that have this many bits, or with 0 only at zero
     * itself. They keep that accuracy in their Taylor coefficients up to `degree`. */
    slong bits, degree;
    bool keeps_angles; /* atan2 of a state stays as it is */
} switch_options;

/* Whether the system, with its hidden terms, can switch or leave a function's domain. */
bool system_has_branches(const ode_system *system);
/* Conditions that differ by a constant factor share one switch. */
void system_expose_switches(ode_system *out, const ode_system *system, switch_options options);

#endif
