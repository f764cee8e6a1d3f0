/* Degrees, multiple roots and rational rates all turn on whether a ball stands for zero. A ball
 * that holds zero is taken for it, and the result stands only if every number that the work divided
 * by was known to `sure_bits`. */
#ifndef METHODS_FAMILIES_PADE_ZERO_TESTS_H
#define METHODS_FAMILIES_PADE_ZERO_TESTS_H

#include "support/memory.h"

#include <math.h>

typedef struct {
    slong prec, sure_bits;
    slong accuracy; /* the fewest sure bits of a number that was not zero */
    bool assumed;   /* some ball with a radius was taken for an exact number */
    bool failed;    /* the precision was too low to go on */
} zero_tests;

static inline bool seems_zero(zero_tests *z, const arb_t x)
{
    z->failed = z->failed || !arb_is_finite(x);
    if (!arb_contains_zero(x)) {
        z->accuracy = FLINT_MIN(z->accuracy, arb_rel_accuracy_bits(x));
        return false;
    }
    z->assumed = z->assumed || !arb_is_zero(x);
    return true;
}

static inline void drop_leading_zeros(zero_tests *z, arb_poly_t p)
{
    while (p->length > 0 && seems_zero(z, p->coeffs + p->length - 1))
        arb_poly_truncate(p, p->length - 1);
}

static inline bool zero_tests_hold(const zero_tests *z)
{
    return !z->failed && (!z->assumed || z->accuracy >= z->sure_bits);
}

/* In the job's units, for so many products of balls. */
static inline double ball_work(double products, slong prec)
{
    return products * (1e-7 + 4e-9 * pow((double)prec / FLINT_BITS, 1.6));
}

#endif
