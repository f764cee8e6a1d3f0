#include "analysis/formula/survey.h"

#include "support/decimal.h"
#include "support/rational.h"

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

/* The rate and the frequency of a group. Their logarithms hold what a double cannot. */
typedef struct {
    wave_kind wave;
    double growth, log2_frequency;
    double log2_rounded; /* of the sum of the sizes of those that are irrational */
    bool printable;
} group_rates;

static group_rates rates_of(const expoly *e, slong group, const expoly_ctx *ctx)
{
    group_rates r = {expoly_wave(e, group, ctx), 0, -INFINITY, -INFINITY, true};
    fmpq_t exact;
    fmpq_t shift;
    fmpq_init(exact);
    fmpq_init(shift);
    const bool exact_rate = expoly_rational_exponent(exact, shift, e, group, ctx);
    r.growth = exact_rate ? rational_to_double(exact) : expoly_growth(e, group, ctx);
    if (!exact_rate || r.wave != WAVE_NONE) {
        arb_ptr balls = balls_new(2);
        expoly_enclose_rates(balls, balls + 1, e, group, FLINT_BITS, ctx);
        r.log2_frequency = ball_log2(balls + 1);
        r.log2_rounded = log2_sum(
            exact_rate ? -INFINITY : ball_log2(balls),
            expoly_rational_frequency(exact, e, group, ctx) ? -INFINITY : r.log2_frequency);
        r.printable = ball_is_printable(balls) && ball_is_printable(balls + 1);
        balls_free(balls, 2);
    }
    fmpq_clear(exact);
    fmpq_clear(shift);
    return r;
}

/* log2 of an s with |t f(t)| <= s max |f| on low..high, for f = t^power e^(growth t). */
static double log2_reach(slong power, double growth, double low, double high)
{
    const double t = fabs(peak_time(power + 1, growth, low, high));
    return log2(t > 0 ? t : fmax(fabs(low), fabs(high)));
}

/* What a wave and irrational rates do to a term. */
typedef struct {
    double log2_wave; /* of the factor by which the wave shrinks it */
    double roundings; /* from the wave's argument, in units of the last place of the term's size */
    double log2_leverage;
} rate_effects;

/* |sin x| <= |x|, and a change in x changes a wave by no more than itself. */
static rate_effects effects_of(const group_rates *r, slong power, double low, double high,
                               double origin)
{
    rate_effects effects = {0, 0, -INFINITY};
    if (r->wave == WAVE_NONE && r->log2_rounded == -INFINITY)
        return effects;
    const double reach = log2_reach(power, r->growth, low, high);
    if (r->wave == WAVE_SIN)
        effects.log2_wave = fmin(r->log2_frequency + reach, 0);
    if (r->wave != WAVE_NONE)
        effects.roundings =
            3 + exp2(r->log2_frequency - effects.log2_wave) * (4 * exp2(reach) + origin);
    /* A slow sine is proportional to its frequency, so its leverage is 1. */
    if (r->log2_rounded > -INFINITY)
        effects.log2_leverage = log2_sum(r->log2_rounded + reach, 0);
    return effects;
}

term_survey survey_terms(const expoly *e, const expoly_ctx *ctx, double low, double high,
                         double origin)
{
    /* A term whose factors span more bits than the first might overflow on the way. */
    enum { DOUBLE_RANGE_BITS = 900, DOUBLE_BITS = 53 };
    term_survey survey = {-INFINITY, -INFINITY, WORD_MAX, -INFINITY, -INFINITY, false};
    const double count = (double)expoly_length(e, ctx);
    const double time_bits = fabs(log2(fmax(fabs(low), fabs(high))));
    double worst_roundings = 0;
    arb_t ball;
    arb_init(ball);
    for (slong group = 0; group < e->count; group++) {
        const group_rates rates = rates_of(e, group, ctx);
        const double growth = rates.growth;
        const slong length = expoly_group_length(e, group, ctx);
        for (slong k = 0; k < length; k++) {
            arb_srcptr c = expoly_coefficient(ball, e, group, k, FLINT_BITS, ctx);
            if (arb_is_zero(c))
                continue;
            const double t = peak_time(k, growth, low, high);
            const rate_effects effects = effects_of(&rates, k, low, high, origin);
            const double log2_factor =
                effects.log2_wave + (k > 0 ? (double)k * log2(fabs(t)) : 0) + growth * t * M_LOG2E;
            if (arb_contains_zero(c)) {
                survey.log2_doubtful = fmax(survey.log2_doubtful,
                                            log2_factor + 1 + mag_get_d_log2_approx(arb_radref(c)));
                continue;
            }
            survey.unprintable = survey.unprintable || !ball_is_printable(c) || !rates.printable;
            survey.log2_leverage = fmax(survey.log2_leverage, effects.log2_leverage);
            const double log2_size = ball_log2(c);
            survey.log2_spread = log2_sum(survey.log2_spread, log2_size + log2_factor);
            if (!ctx->ring->exact)
                survey.accuracy = FLINT_MIN(survey.accuracy, arb_rel_accuracy_bits(c));
            const double log2_range =
                fabs(log2_size) + (double)k * time_bits + fabs(growth * t) * M_LOG2E +
                (rates.wave != WAVE_NONE ? fabs(rates.log2_frequency) - effects.log2_wave : 0);
            /* In units of the last place: the coefficient and the products, the power, the
             * exponential, the wave, and the error of t - origin carried through them. */
            worst_roundings =
                fmax(worst_roundings,
                     !(log2_range <= DOUBLE_RANGE_BITS) /* an infinite rate makes it NaN */
                         ? INFINITY
                         : 6 + effects.roundings + 2 * (double)k + 3 * fabs(growth * t) +
                               origin * (fabs(growth) + (k > 0 ? (double)k / fabs(t) : 0)));
        }
    }
    survey.log2_double_loss =
        isinf(worst_roundings) ? INFINITY
                               : survey.log2_spread + log2(worst_roundings + count) - DOUBLE_BITS;
    arb_clear(ball);
    return survey;
}
