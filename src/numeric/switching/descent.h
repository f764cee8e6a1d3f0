/* Where a polynomial first comes down to zero. */
#ifndef NUMERIC_SWITCHING_DESCENT_H
#define NUMERIC_SWITCHING_DESCENT_H

#include "support/memory.h"

/* Finds an s below `end` with Q positive before it, and as a rule with Q(s) at most the slack at s.
 * Returns false if Q stays positive up to `end`. Q has the midpoints of `terms` as its
 * coefficients, and the slack has their radii. */
bool first_descent(arf_t s, arb_srcptr terms, slong length, const arf_t end, slong prec);

#endif
