/* The times that initial values name. */
#ifndef MODEL_START_H
#define MODEL_START_H

#include "model/expand.h"

/* Checks that each state has at most one value, and that at t0. Unless `has_t0`, the time that all
 * initial values name becomes t0. */
bool settle_start(expander *e, bool has_t0);

#endif
