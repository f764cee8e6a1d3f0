#include "analysis/accuracy/sizes.h"

#include "support/budget.h"
#include "support/decimal.h"

enum { INTERVALS = 7 };   /* few, and prime, so that samples seldom all fall on zeros */
enum { ENOUGH_BITS = 4 }; /* a size need only be rough */

/* Sets the bounds, and raises the sizes that were not known, by samples at one level. */
static bool measure_at_level(double *sizes, double *bounds, evaluator *s, const fmpq_t low,
                             const fmpq_t high, int level)
{
    arb_ptr values = balls_new(s->count);
    double *found = NEW(double, s->count);
    fmpq *time = rationals_new(2);
    bool ok = true;
    for (slong p = 0; ok && p <= INTERVALS; p++) {
        fmpq_set_si(time + 1, p, INTERVALS);
        fmpq_sub(time, high, low);
        fmpq_mul(time, time, time + 1);
        fmpq_add(time, time, low);
        ok = evaluator_enclose(s, values, time, level);
        for (slong i = 0; ok && i < s->count; i++) {
            arb_srcptr value = values + i;
            if (arb_is_finite(value) && arb_rel_accuracy_bits(value) >= ENOUGH_BITS)
                sizes[i] = fmax(sizes[i], ball_log2(value));
            const double bound = arb_is_zero(value) ? -INFINITY
                                 : arb_is_finite(value)
                                     ? ENOUGH_BITS + 2 + mag_get_d_log2_approx(arb_radref(value))
                                     : INFINITY;
            found[i] = p == 0 ? bound : fmax(found[i], bound);
        }
    }
    if (ok)
        memcpy(bounds, found, (size_t)s->count * sizeof(double));
    rationals_free(time, 2);
    flint_free(found);
    balls_free(values, s->count);
    return ok;
}

static bool any_is_open(const double *sizes, const double *bounds, slong count, double least)
{
    for (slong i = 0; i < count; i++)
        if (sizes[i] == -INFINITY && bounds[i] > least)
            return true;
    return false;
}

bool sizes_measure(double *sizes, double *bounds, evaluator *s, const fmpq_t low, const fmpq_t high,
                   double least)
{
    job *j = s->problem->job;
    for (slong i = 0; i < s->count; i++) {
        sizes[i] = -INFINITY;
        bounds[i] = INFINITY;
    }
    if (!evaluator_measure(s, sizes, low, high))
        return false;
    bool ok = true;
    for (int level = LEVEL_DOUBLE_DOUBLE;
         ok && level < LEVEL_COUNT && any_is_open(sizes, bounds, s->count, least); level++) {
        const job_limits saved =
            budget_enter(j, level < LEVEL_BALL ? BUDGET_WHOLE : BUDGET_TINY_SIZES);
        ok = measure_at_level(sizes, bounds, s, low, high, level);
        budget_leave(j, saved);
    }
    return ok || job_recover(j);
}
