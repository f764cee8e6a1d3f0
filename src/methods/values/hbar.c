#include "methods/values/hbar.h"

#include "methods/values/residual.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <math.h>

enum {
    UNITS = 10000,    /* of ħ in 1; the minimum is flat, so more would gain nothing */
    FARTHEST = 20000, /* the components shrink like (1 + ħ)^k at best */
    NODES = 96,       /* of the quadrature, which is exact up to that degree */
};

/* Fejér's first rule on 0..1. Its nodes avoid the start, which may be singular. */
static double quadrature_weight(double *place, int k)
{
    const double angle = M_PI * (k + 0.5) / NODES;
    double sum = 1;
    for (int j = 1; j <= NODES / 2; j++)
        sum -= 2 * cos(2 * j * angle) / (4 * j * j - 1);
    *place = (1 - cos(angle)) / 2;
    return sum / NODES;
}

/* Over the equations. */
static double sum_of_squares(arb_srcptr residuals, const problem *s)
{
    double sum = 0;
    for (slong i = 0; i < s->states; i += system_order(&s->model->system, i)) {
        const double residual =
            arb_is_finite(residuals + i) ? ball_to_double(residuals + i) : INFINITY;
        sum += residual * residual;
    }
    return sum;
}

static bool integrate_square(double *mean, residual_gauge *gauge, const problem *s,
                             const fmpq_t end)
{
    arb_ptr residuals = balls_new(s->states);
    fmpq *times = rationals_new(2);
    fmpq_sub(times, end, s->t0);
    bool ok = true;
    *mean = 0;
    for (int k = 0; ok && k < NODES; k++) {
        double place = 0;
        const double weight = quadrature_weight(&place, k);
        rational_from_double(times + 1, place);
        fmpq_mul(times + 1, times + 1, times);
        fmpq_add(times + 1, times + 1, s->t0);
        ok = residual_enclose(gauge, residuals, times + 1, LEVEL_DOUBLE_DOUBLE);
        *mean += weight * sum_of_squares(residuals, s);
    }
    rationals_free(times, 2);
    balls_free(residuals, s->states);
    return ok;
}

/* An approximation that ends before `end` has an infinite mean. */
static bool mean_square_at(double *mean, problem *s, approximant a, slong units, const fmpq_t end)
{
    fmpq_set_si(s->hbar, units, UNITS);
    evaluator *values = evaluator_new(s, &a, 1, NULL);
    if (values == NULL)
        return false;
    residual_gauge *gauge = residual_gauge_new(values, &a);
    bool ok = integrate_square(mean, gauge, s, end);
    if (!ok && s->job->status == VARIT_CANNOT_COMPUTE) {
        job_forget_failure(s->job);
        *mean = INFINITY;
        ok = true;
    }
    residual_gauge_free(gauge);
    evaluator_free(values);
    return ok;
}

bool hbar_choose(double *mean_square, problem *s, approximant a, const fmpq_t end)
{
    /* The mean has several minima, so it is scanned, ever more finely around the least so far. */
    static const slong STEPS[] = {500, 100, 25, 5, 1};
    slong best = -UNITS;
    bool ok = mean_square_at(mean_square, s, a, best, end);
    for (slong level = 0; ok && level < COUNT_OF(STEPS); level++) {
        const slong middle = best;
        const slong reach = level == 0 ? FARTHEST / 2 + 1 : STEPS[level - 1];
        for (slong k = -((reach - 1) / STEPS[level]); ok && k * STEPS[level] < reach; k++) {
            const slong units = middle + k * STEPS[level];
            double mean = INFINITY;
            ok = k == 0 || units >= 0 || units < -FARTHEST ||
                 mean_square_at(&mean, s, a, units, end);
            if (ok && mean < *mean_square) {
                *mean_square = mean;
                best = units;
            }
        }
    }
    fmpq_set_si(s->hbar, best, UNITS);
    return ok && (isfinite(*mean_square) ||
                  job_fail(s->job, VARIT_CANNOT_COMPUTE,
                           "`hbar` auto: no value from -2 to 0 gives a finite residual over the "
                           "span; shorten it with `set` total=..."));
}
