/* What the series of a watched slot says about its sign.
 *
 * The slot is known only to within its estimated error. It is in the band while that leaves its
 * sign open, and has crossed once it is out on the other side. Steps end where it enters and leaves
 * the band, so that one very short step holds the switch. */
#ifndef NUMERIC_SWITCHING_CONDITION_H
#define NUMERIC_SWITCHING_CONDITION_H

#include "numeric/taylor/kernel.h"

typedef enum {
    SIGN_HOLDS,
    SIGN_IN_BAND,
    SIGN_CROSSED, /* just now, and at a definite speed */
    SIGN_FAILS,
    SIGN_VANISHES, /* every coefficient is exactly zero */
    SIGN_UNDEFINED,
} sign_status;

typedef struct {
    slong slot;
    int side; /* the sign that the branch needs */
    sign_status status;
    slong lead; /* the power of the first term that counts */
    int sign;   /* of that term */
    bool transversal;
} sign_reading;

/* After an expansion. With `arrived`, the value is known to be zero but for rounding. */
sign_reading read_sign(const kernel *k, slong slot, int side, bool arrived);

/* These follow bound_defects(k, s). */

/* By how many bits the slot's remainder is too large to tell where it changes sign. */
double sign_excess_bits(const kernel *k, const sign_reading *r, double s);
/* Whether the sign is in doubt from the step's start on. */
bool sign_is_open(const kernel *k, const sign_reading *r);
/* Shortens `extent` to where the status changes, if it does. Without `minds_band`, only a crossing
 * counts. */
bool cut_at_change(fmpq_t extent, const kernel *k, const sign_reading *r, double s,
                   bool minds_band);

#endif
