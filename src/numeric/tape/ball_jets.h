/* Taylor coefficients of a solution in Arb. */
#ifndef NUMERIC_TAPE_BALL_JETS_H
#define NUMERIC_TAPE_BALL_JETS_H

#include "numeric/tape/tape.h"
#include "support/decimal.h"

typedef struct ball_jets {
    const tape *tape;
    arb_ptr series, scratch;
    slong stride, prec;
    /* If set, radii mean nothing, which is faster. If not, every coefficient is enclosed, and is
     * not finite unless the right-hand side is analytic on the given balls. */
    bool approximate;
    /* If not 0, values are disturbed by a relative 2^-noise_bits; see kernel.h. */
    slong noise_bits;
    uint64_t random;
} ball_jets;

/* The states start at their initial values. */
void ball_jets_init(ball_jets *j, const tape *t, slong order, slong prec);
void ball_jets_clear(ball_jets *j);

static inline arb_ptr ball_jets_slot(const ball_jets *j, slong slot)
{
    return j->series + slot * j->stride;
}

/* The series will be in s, for the times time + time_unit * s. */
void ball_jets_set_time(ball_jets *j, const arb_t time, double time_unit);
/* Gives the states their coefficient k + 1. Call it for k = 0, 1, ... in turn. */
void ball_jets_raise(ball_jets *j, slong k);
void ball_jets_expand(ball_jets *j, slong order);

/* Adds a random share, between 2^-(noise_bits + 1) and 2^-noise_bits, of `size`. */
void ball_jets_disturb(ball_jets *j, arb_t value, const arb_t size);

double ball_product_work(slong prec);
double ball_jets_work(const tape *t, slong order, slong prec);
double ball_jets_bytes(const tape *t, slong order, slong prec);

#endif
