/* The exponent of a term. This is the seam for other kinds of rate, such as complex ones. */
#ifndef EXPOLY_RATE_H
#define EXPOLY_RATE_H

#include "support/index_table.h"

/* e^((growth*t + shift)/unit), with the unit in the context, so that sums and comparisons are of
 * integers. The shift keeps exp(c*t) exact when time is counted from t0 ≠ 0. Zeroed means e^0. */
typedef struct {
    fmpz growth, shift;
} rate;

static inline void rate_clear(rate *r)
{
    fmpz_clear(&r->growth);
    fmpz_clear(&r->shift);
}

static inline void rate_set(rate *out, const rate *r)
{
    fmpz_set(&out->growth, &r->growth);
    fmpz_set(&out->shift, &r->shift);
}

static inline void rate_add(rate *out, const rate *a, const rate *b)
{
    fmpz_add(&out->growth, &a->growth, &b->growth);
    if (a->shift != 0 || b->shift != 0 || out->shift != 0)
        fmpz_add(&out->shift, &a->shift, &b->shift);
}

static inline bool rate_equal(const rate *a, const rate *b)
{
    return (a->growth == b->growth || fmpz_equal(&a->growth, &b->growth)) &&
           (a->shift == b->shift || fmpz_equal(&a->shift, &b->shift));
}

/* Faster growth comes first. Adding a rate to both sides keeps the order. */
static inline int rate_compare(const rate *a, const rate *b)
{
    const int order = fmpz_cmp(&b->growth, &a->growth);
    return order != 0 ? order : fmpz_cmp(&b->shift, &a->shift);
}

static inline uint64_t rate_hash(const rate *r)
{
    return hash_fmpz(r->shift == 0 ? 0 : hash_fmpz(0, &r->shift), &r->growth);
}

#endif
