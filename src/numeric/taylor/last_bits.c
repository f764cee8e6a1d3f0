/* Dense output to the last bit of a double. Horner's rule drops the terms that are negligible, runs
 * in doubles through those whose rounding is, and takes only the first few in pairs. */
#include "numeric/taylor/last_bits.h"

#include "support/rational.h"

enum { BATCH = 16 }; /* fills several vector registers, and wastes little on a single time */

/* How to sum one output anywhere in its segment. */
typedef struct {
    slong paired, kept; /* how many terms are in pairs, and how many count at all */
    double radius;
} horner_plan;

/* `time_error` bounds that of the variable. Term k has the size |c_k| extent^k. */
static horner_plan plan_sum(const segment_term *terms, const segment *s, double time_error)
{
    /* Of the output's least size: for the terms left out, and for the roundings in doubles. */
    static const double DROPPED_SHARE = 0x1p-57, ROUNDED_SHARE = 0x1p-55;
    /* Near a zero of the output, times are left to a slower route. */
    static const double LEAST_SHARE = 0x1p-10;
    const double extent = s->extent;
    double total = 0;
    double speed = 0;
    double end = 0;
    double noise = 0;
    for (slong k = s->order; k >= 0; k--) {
        speed = speed * extent + total;
        total = total * extent + fabs(terms[k].value.high);
        end = end * extent + terms[k].value.high;
        noise = noise * extent + terms[k].error;
    }
    noise += terms[s->order + 1].error;
    const double start = terms->value.high;
    const double least = start * end > 0 ? fmin(fabs(start), fabs(end)) : LEAST_SHARE * total;
    horner_plan plan = {.kept = s->order + 1};
    double weight = pow(extent, (double)s->order);
    if (!(weight > 0x1p-900 && weight < 0x1p900)) /* the sizes of the terms cannot be had */
        return (horner_plan){plan.kept, plan.kept, INFINITY};
    double dropped = 0;
    for (; plan.kept > 1; plan.kept--) {
        const double more = dropped + fabs(terms[plan.kept - 1].value.high) * weight;
        if (more > DROPPED_SHARE * least)
            break;
        dropped = more;
        weight /= extent;
    }
    /* A step in doubles rounds the term and the sum, and for the later terms also the variable and
     * the product. */
    double later = 0;
    double rounding = 0;
    for (plan.paired = plan.kept; plan.paired > 1; plan.paired--) {
        const double size = fabs(terms[plan.paired - 1].value.high) * weight;
        const double more = rounding + 0x1p-53 * (2 * size + 3 * later);
        if (more > ROUNDED_SHARE * least)
            break;
        rounding = more;
        later += size;
        weight /= extent;
    }
    /* A step in pairs errs by under 2^-102 of the total. The factor covers the roundings here, and
     * the last term any underflow. */
    plan.radius = (1 + 0x1p-30) * (noise + dropped + rounding + speed * time_error +
                                   0x1p-102 * (double)plan.paired * total) +
                  (noise > 0 ? 0x1p-900 : 0);
    return plan;
}

VECTORISED static void sum_batch(double *restrict high, const segment_term *terms, horner_plan plan,
                                 const double *restrict at_high, const double *restrict at_low)
{
    double low[BATCH];
    for (int p = 0; p < BATCH; p++)
        high[p] = low[p] = 0;
    for (slong k = plan.kept - 1; k >= plan.paired; k--)
        for (int p = 0; p < BATCH; p++)
            high[p] = high[p] * at_high[p] + terms[k].value.high;
    for (slong k = plan.paired - 1; k >= 0; k--) {
        const double_double term = terms[k].value;
        for (int p = 0; p < BATCH; p++) {
            const double_double sum =
                double_double_add(double_double_raw_product((double_double){high[p], low[p]},
                                                            (double_double){at_high[p], at_low[p]}),
                                  term);
            high[p] = sum.high;
            low[p] = sum.low;
        }
    }
}

void sample_last_bits(double *values, double *radii, slong stride, const segment *s,
                      const double_double *offsets, int direction, slong count)
{
    const double_double distance = double_double_from_rational(&s->start);
    const double_double start = {direction * distance.high, direction * distance.low};
    const double scale = direction / s->time_unit;
    const double reach = s->rough_end / s->time_unit;
    /* A time this near an end may belong to the next step, where the slope can be another. */
    const double margin = 0x1p-50 * reach;
    horner_plan *plans = NEW(horner_plan, s->count);
    for (slong i = 0; i < s->count; i++)
        plans[i] = plan_sum(s->terms + i * (s->order + 2), s, 0x1p-79 * reach);
    for (slong first = 0; first < count; first += BATCH) {
        const slong taken = FLINT_MIN(BATCH, count - first);
        double at_high[BATCH] = {0};
        double at_low[BATCH] = {0};
        double sums[BATCH];
        for (slong p = 0; p < taken; p++) {
            const double_double at = double_double_sub(offsets[first + p], start);
            at_high[p] = at.high * scale;
            at_low[p] = at.low * scale;
        }
        for (slong i = 0; i < s->count; i++) {
            sum_batch(sums, s->terms + i * (s->order + 2), plans[i], at_high, at_low);
            for (slong p = 0; p < taken; p++) {
                values[i * stride + first + p] = sums[p];
                radii[i * stride + first + p] =
                    at_high[p] > margin && at_high[p] < s->extent - margin ? plans[i].radius
                                                                           : INFINITY;
            }
        }
    }
    flint_free(plans);
}
