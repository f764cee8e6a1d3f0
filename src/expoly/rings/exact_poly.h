/* The polynomials of EXACT_RING. */
#ifndef EXPOLY_RINGS_EXACT_POLY_H
#define EXPOLY_RINGS_EXACT_POLY_H

#include "expoly/ring.h"

_Static_assert(sizeof(fmpq_poly_struct) <= sizeof(ring_poly), "a ring_poly must hold an fmpq_poly");

static inline const fmpq_poly_struct *rationals_of(const ring_poly *p)
{
    return (const fmpq_poly_struct *)p;
}

static inline fmpq_poly_struct *rationals_in(ring_poly *p)
{
    return (fmpq_poly_struct *)p;
}

#endif
