/* States that are constant. */
#ifndef MODEL_STRUCTURE_STATIONARY_H
#define MODEL_STRUCTURE_STATIONARY_H

#include "model/graph/system.h"

/* Marks the states that provably never leave their initial values. */
void system_find_stationary(bool *stationary, const ode_system *system);

#endif
