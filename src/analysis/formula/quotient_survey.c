/* Relative changes of ε in the coefficients change u = p/q by at most ε (|p| + |u| |q|) / |q(t)|,
 * to first order, where |p| and |q| are the sums of the sizes of the terms. */
#include "analysis/formula/quotient_survey.h"

#include "support/decimal.h"

typedef struct {
    arb_poly_t polys[2], sizes[2]; /* of the top and the bottom */
    slong prec;
} quotient;

/* All are log2. The first is NaN where the bottom may be zero. */
typedef struct {
    double value, change, bottom_loss;
} sample;

static sample sample_at(const quotient *q, double time)
{
    arb_ptr t = balls_new(2);
    arb_ptr y = t + 1;
    double values[2];
    double sizes[2];
    for (int k = 0; k < 2; k++) {
        arb_set_d(t, fabs(time));
        arb_poly_evaluate(y, q->sizes[k], t, FLINT_BITS);
        sizes[k] = ball_log2(y);
        arb_set_d(t, time);
        arb_poly_evaluate(y, q->polys[k], t, q->prec);
        values[k] = !arb_contains_zero(y) ? ball_log2(y) : k == 0 ? -INFINITY : NAN;
    }
    balls_free(t, 2);
    const double value = values[0] - values[1];
    return (sample){value, 1 + fmax(sizes[0], value + sizes[1]) - values[1], sizes[1] - values[1]};
}

/* A pair of poles near the real line makes a dip in the bottom that is narrower than the samples.
 */
static sample sample_dip(const quotient *q, double low, double high)
{
    enum { ROUNDS = 60 }; /* to 3e-11 of the distance between samples */
    for (int k = 0; k < ROUNDS; k++) {
        const double third = (high - low) / 3;
        if (sample_at(q, low + third).bottom_loss > sample_at(q, high - third).bottom_loss)
            high -= third;
        else
            low += third;
    }
    return sample_at(q, low);
}

static int compare_values(const void *left, const void *right)
{
    const double a = ((const sample *)left)->value;
    const double b = ((const sample *)right)->value;
    return (a > b) - (a < b);
}

static double worst_change(const quotient *q, double low, double high, bool has_poles)
{
    enum { POINTS = 64 };
    sample samples[2 * (POINTS + 1)];
    const double step = (high - low) / POINTS;
    slong count = 0;
    for (int k = 0; k <= POINTS; k++) {
        samples[count] = sample_at(q, low + step * k);
        count += !isnan(samples[count].value);
    }
    if (count == 0 || (count <= POINTS && !has_poles))
        return INFINITY;
    for (int k = 1; k < POINTS && !has_poles; k++)
        if (samples[k].bottom_loss > fmax(samples[k - 1].bottom_loss, samples[k + 1].bottom_loss)) {
            samples[count] = sample_dip(q, low + step * (k - 1), low + step * (k + 1));
            if (isnan(samples[count++].value))
                return INFINITY;
        }
    qsort(samples, (size_t)count, sizeof *samples, compare_values);
    const double size = samples[has_poles ? count / 2 : count - 1].value;
    double worst = 0;
    for (slong k = 0; k < count; k++)
        worst = fmax(worst, samples[k].change - fmax(size, samples[k].value));
    return worst;
}

double survey_quotient(const expoly *top, const expoly *bottom, const expoly_ctx *ctx, double low,
                       double high, bool has_poles, slong prec)
{
    quotient q = {.prec = prec};
    arb_t room;
    arb_init(room);
    bool vanishes = true;
    for (int k = 0; k < 2; k++) {
        const expoly *e = k == 0 ? top : bottom;
        arb_poly_init(q.polys[k]);
        arb_poly_init(q.sizes[k]);
        for (slong p = 0; e->count > 0 && p < expoly_group_length(e, 0, ctx); p++) {
            arb_set(room, expoly_coefficient(room, e, 0, p, prec, ctx));
            vanishes = vanishes && (k > 0 || arb_contains_zero(room));
            arb_poly_set_coeff_arb(q.polys[k], p, room);
            arb_abs(room, room);
            arb_poly_set_coeff_arb(q.sizes[k], p, room);
        }
    }
    const double worst = vanishes ? 0 : worst_change(&q, low, high, has_poles);
    for (int k = 0; k < 2; k++) {
        arb_poly_clear(q.polys[k]);
        arb_poly_clear(q.sizes[k]);
    }
    arb_clear(room);
    return worst;
}
