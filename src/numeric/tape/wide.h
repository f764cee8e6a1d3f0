/* A double with an exponent of its own, for bounds on numbers that only Arb can hold. */
#ifndef NUMERIC_TAPE_WIDE_H
#define NUMERIC_TAPE_WIDE_H

#include "model/graph/operation.h"

#include <math.h>

/* mantissa * 2^exponent. The mantissa is from 1/2 to 1 in size, unless it is zero or not finite. */
typedef struct {
    double mantissa, exponent;
} wide;

static inline wide wide_scaled(double value, double exponent)
{
    int shift = 0;
    const double mantissa = frexp(value, &shift);
    if (mantissa == 0 || !isfinite(mantissa))
        return (wide){mantissa, mantissa == 0 ? -INFINITY : INFINITY};
    return isfinite(exponent) ? (wide){mantissa, exponent + shift}
                              : (wide){exponent < 0 ? 0 : mantissa * INFINITY, exponent};
}

static inline wide wide_add(wide a, wide b)
{
    enum { NEGLIGIBLE_BITS = 64 }; /* past the 53 bits of the mantissa */
    if (a.mantissa == 0 || b.mantissa == 0)
        return a.mantissa == 0 ? b : a;
    const wide larger = a.exponent < b.exponent ? b : a;
    const wide smaller = a.exponent < b.exponent ? a : b;
    if (!isfinite(larger.exponent))
        return (wide){a.mantissa + b.mantissa, larger.exponent};
    const double below = larger.exponent - smaller.exponent;
    if (below > NEGLIGIBLE_BITS)
        return larger;
    return wide_scaled(larger.mantissa + ldexp(smaller.mantissa, -(int)below), larger.exponent);
}

static inline wide wide_mul(wide a, wide b)
{
    return wide_scaled(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

static inline wide wide_div(wide a, wide b)
{
    return wide_scaled(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

static inline wide wide_neg(wide a)
{
    return (wide){-a.mantissa, a.exponent};
}

/* False if either is NaN. */
static inline bool wide_at_most(wide a, wide b)
{
    if (!isfinite(a.mantissa) || !isfinite(b.mantissa))
        return a.mantissa <= b.mantissa;
    return wide_add(a, wide_neg(b)).mantissa <= 0;
}

/* Of its size. */
static inline double wide_log2(wide a)
{
    return log2(fabs(a.mantissa)) + a.exponent;
}

/* The midpoint. */
wide wide_from_ball(const arb_t ball);
wide wide_apply(operation op, wide a, wide b);

#endif
