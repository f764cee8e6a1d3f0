/* The forcing of an equation: its terms that hold no state once products are multiplied out. A
 * function of the states, or a quotient by them, is one factor that holds a state. */
#ifndef MODEL_STRUCTURE_FORCING_H
#define MODEL_STRUCTURE_FORCING_H

#include "model/graph/system.h"

/* Gives that of each right-hand side. Returns false if a switch stands inside such a factor, so
 * that on one of its branches the factor may become forcing. */
bool system_find_forcing(node_id *forcing, ode_system *system);

/* The first node in the source that switches on the states, or that is a function of them which no
 * model can spell. NO_NODE if there is none. */
node_id system_first_state_switch(const ode_system *system);

#endif
