/* The polynomials of BALL_RING. */
#ifndef EXPOLY_RINGS_BALL_POLY_H
#define EXPOLY_RINGS_BALL_POLY_H

#include "expoly/ring.h"

/* Each coefficient as a ball and as its exact value modulo a prime. A ball around zero cannot say
 * whether a term exists, and the residue can. This is a Schwartz-Zippel test: symbols get
 * pseudo-random residues, so a polynomial of degree d in them that is not zero has the residue 0
 * with a chance of at most d/prime. A coefficient is dropped only if its ball contains 0 too. */
typedef struct {
    arb_ptr balls; /* NULL at precision 0 */
    ulong *residues;
    slong length;
} ball_poly;

_Static_assert(sizeof(ball_poly) <= sizeof(ring_poly), "a ring_poly must hold a ball_poly");

static inline ball_poly balls_of(const ring_poly *p)
{
    return *(const ball_poly *)p;
}

ball_poly ball_poly_blank(slong length, const expoly_ctx *ctx);
void ball_poly_clear(ring_poly *p);
/* Clears the coefficients that are zero, and moves `fresh` into `out`. */
void ball_poly_adopt(ring_poly *out, ball_poly fresh);

#endif
