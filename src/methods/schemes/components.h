/* Adomian's decomposition and He's homotopy perturbation: L u_0 = r, the forcing, and L u_(k+1) is
 * the coefficient of p^k in g - r. */
#ifndef METHODS_SCHEMES_COMPONENTS_H
#define METHODS_SCHEMES_COMPONENTS_H

#include "methods/recurrence.h"

extern const scheme COMPONENTS;

#endif
