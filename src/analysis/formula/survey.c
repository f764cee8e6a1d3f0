#include "analysis/formula/survey.h"

#include "support/decimal.h"

#include <math.h>

static double log2_sum(double a, double b)
{
    enum { NEGLIGIBLE_BITS = 24 }; /* far finer than any use of the sum */
    const double larger = a > b ? a : b;
    const double distance = fabs(a - b);
    return distance < NEGLIGIBLE_BITS ? larger + log2(1 + exp2(-distance)) : larger;
}

/* The time in low..high at which |t^power e^(growth t)| is largest. */
static double peak_time(slong power, double growth, double low, double high)
{
    const double turn = growth != 0 ? -(double)power / growth : high;
    const double candidates[] = {low, high, turn > low && turn < high ? turn : high};
    if (low == 0 && growth != 0)
        return growth > 0 || turn >= high ? high : turn;
    double best = high;
    double largest = -INFINITY;
    for (slong i = 0; i < COUNT_OF(candidates); i++) {
        const double t = candidates[i];
        const double log_size = (power > 0 ? (double)power * log(fabs(t)) : 0) + growth * t;
        best = log_size > largest ? t : best;
        largest = fmax(largest, log_size);
    }
    return best;
}

term_survey survey_terms(const expoly *e, const expoly_ctx *ctx, double low, double high,
                         double origin)
{
    /* A term whose factors span more bits than the first might overflow on the way. */
    enum { DOUBLE_RANGE_BITS = 900, DOUBLE_BITS = 53 };
    term_survey survey = {-INFINITY, -INFINITY, WORD_MAX, -INFINITY, false};
    const double count = (double)expoly_length(e, ctx);
    const double time_bits = fabs(log2(fmax(fabs(low), fabs(high))));
    double worst_roundings = 0;
    arb_t ball;
    arb_init(ball);
    for (slong group = 0; group < e->count; group++) {
        const double growth = expoly_growth(e, group, ctx);
        const slong length = expoly_group_length(e, group, ctx);
        for (slong k = 0; k < length; k++) {
            arb_srcptr c = expoly_coefficient(ball, e, group, k, FLINT_BITS, ctx);
            if (arb_is_zero(c))
                continue;
            const double t = peak_time(k, growth, low, high);
            const double log2_factor =
                (k > 0 ? (double)k * log2(fabs(t)) : 0) + growth * t * M_LOG2E;
            if (arb_contains_zero(c)) {
                survey.log2_doubtful = fmax(survey.log2_doubtful,
                                            log2_factor + 1 + mag_get_d_log2_approx(arb_radref(c)));
                continue;
            }
            survey.unprintable = survey.unprintable || !ball_is_printable(c);
            const double log2_size = ball_log2(c);
            survey.log2_spread = log2_sum(survey.log2_spread, log2_size + log2_factor);
            if (!ctx->ring->exact)
                survey.accuracy = FLINT_MIN(survey.accuracy, arb_rel_accuracy_bits(c));
            const double log2_range =
                fabs(log2_size) + (double)k * time_bits + fabs(growth * t) * M_LOG2E;
            /* In units of the last place: the coefficient and the products, the power, the
             * exponential, and the error of t - origin carried through both. */
            worst_roundings =
                fmax(worst_roundings,
                     !(log2_range <= DOUBLE_RANGE_BITS) /* an infinite rate makes it NaN */
                         ? INFINITY
                         : 6 + 2 * (double)k + 3 * fabs(growth * t) +
                               origin * (fabs(growth) + (k > 0 ? (double)k / fabs(t) : 0)));
        }
    }
    survey.log2_double_loss =
        isinf(worst_roundings) ? INFINITY
                               : survey.log2_spread + log2(worst_roundings + count) - DOUBLE_BITS;
    arb_clear(ball);
    return survey;
}
