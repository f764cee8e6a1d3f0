/* Liao's homotopy analysis: L (u_k - χ_k u_(k-1)) is ħ times the coefficient of p^(k-1) in L u - g.
 */
#ifndef METHODS_SCHEMES_HOMOTOPY_H
#define METHODS_SCHEMES_HOMOTOPY_H

#include "methods/recurrence.h"

extern const scheme HOMOTOPY;

#endif
