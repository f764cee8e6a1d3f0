/* Sums of products from the leading doubles alone, for lanes_kernel_template.h.
 *
 * In doubles that is the whole sum. Pairs of doubles need no more for a late term of a series, or
 * where the factors have lost their other bits, as small differences do. The shadows are disturbed
 * for this rounding, so a wrong guess of where it is harmless costs precision, and never safety. */

#include <float.h>

/* Long sums wait on memory, so one pass over the factors serves this many orders. */
enum { ORDERS_AT_ONCE = 3 };
static const bool DROPS_BITS = sizeof(number) > sizeof(lanes);

typedef struct {
    lanes sum;
    double size; /* of the solution's terms, if bits are dropped */
} leading_sum;

/* For the orders from `first` on: the terms whose factors were both known at `first`. */
struct sums_ahead {
    leading_sum known[ORDERS_AT_ONCE];
    slong first;
};

ALWAYS_INLINE void add_term(leading_sum *s, lanes term)
{
    s->sum += term;
    if (DROPS_BITS)
        s->size += fabs(term[0]);
}

ALWAYS_INLINE void sum_ahead(sums_ahead *ahead, const jets *j, const instruction *in, slong k)
{
    sums_ahead total = {.first = k};
    const fused_product *products = j->tape->products + in->first_product;
    for (const fused_product *p = products; p < products + in->product_count; p++) {
        const number *a = j->series + p->factor[0] * j->stride;
        const number *b = j->series + p->factor[1] * j->stride + k;
        leading_sum parts[ORDERS_AT_ONCE] = {0};
        lanes recent[ORDERS_AT_ONCE] = {0};
        for (slong i = 0; i <= k; i++) {
            for (int d = ORDERS_AT_ONCE - 1; d > 0; d--)
                recent[d] = recent[d - 1];
            recent[0] = leading(b - i);
            for (int d = 0; d < ORDERS_AT_ONCE; d++)
                add_term(parts + d, leading(a + i) * recent[d]);
        }
        for (int d = 0; d < ORDERS_AT_ONCE; d++) {
            total.known[d].sum += parts[d].sum;
            total.known[d].size += parts[d].size;
        }
    }
    *ahead = total;
}

/* Adds the terms that have a factor of an order past `first`. None has two, as k <= 2 first + 1. */
ALWAYS_INLINE leading_sum complete_sum(const sums_ahead *ahead, const jets *j,
                                       const instruction *in, slong k)
{
    _Static_assert(ORDERS_AT_ONCE <= 3, "the first pass is at order 1");
    leading_sum newer = {0};
    const fused_product *products = j->tape->products + in->first_product;
    for (slong i = 0; i < k - ahead->first; i++)
        for (const fused_product *p = products; p < products + in->product_count; p++) {
            const number *a = j->series + p->factor[0] * j->stride;
            const number *b = j->series + p->factor[1] * j->stride;
            const lanes left = leading(a + i) * leading(b + k - i);
            const lanes right = leading(a + k - i) * leading(b + i);
            newer.sum += left + right;
            if (DROPS_BITS)
                newer.size += fabs(left[0]) + fabs(right[0]);
        }
    const leading_sum *known = ahead->known + (k - ahead->first);
    return (leading_sum){known->sum + newer.sum, known->size + newer.size};
}

/* Whether the noise for rounding a coefficient's terms is below the drift that it has already, or
 * over the likely step below the drift of the value. */
ALWAYS_INLINE bool hides_rounding(const jets *j, double size, double drift, const number *value)
{
    const double noise = size * (DBL_EPSILON * (1 << NOISE_BITS));
    return noise <= drift || noise * j->likely_power <= spread(value);
}

/* Sets coefficient k > 0 of an instruction with products, or returns false. */
ALWAYS_INLINE bool sum_leading_products(jets *j, number *out, const instruction *in, slong k)
{
    if (j->ahead == NULL)
        return false;
    sums_ahead *ahead = j->ahead + (in - j->tape->code);
    if (k == 1)
        ahead->first = -ORDERS_AT_ONCE;
    /* The coefficient before tells whether it is worth a try. */
    if (j->scales != NULL ||
        (DROPS_BITS && !hides_rounding(j, fabs(leading(out - 1)[0]), spread(out - 1), out - k)))
        return false;
    if (k >= ahead->first + ORDERS_AT_ONCE)
        sum_ahead(ahead, j, in, k);
    const leading_sum total = complete_sum(ahead, j, in, k);
    if (DROPS_BITS && !hides_rounding(j, total.size, lanes_norm(total.sum - total.sum[0]), out - k))
        return false;
    *out = j->series[in->arg[0] * j->stride + k];
    nudge(out, total.sum);
    if (DROPS_BITS)
        nudge(out, next_noise(j) * (DBL_EPSILON / j->tolerance) * total.size);
    return true;
}
