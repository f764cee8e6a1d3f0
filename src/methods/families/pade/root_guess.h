/* Starting points for Arb's root finder, which needs hundreds of rounds from its own. */
#ifndef METHODS_FAMILIES_PADE_ROOT_GUESS_H
#define METHODS_FAMILIES_PADE_ROOT_GUESS_H

#include "support/algebraic.h"

#include <stdbool.h>

/* One for each root, with no promise: they may not even be finite. Returns whether they have
 * settled, and then their radii are estimates. */
bool guess_roots(acb_ptr out, const arb_poly_t p);

#endif
