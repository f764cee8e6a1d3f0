/* Relative changes of ε in the coefficients change u = p/q by at most ε (|p| + |u| |q|) / |q(t)|,
 * to first order, where |p| and |q| are the sums of the sizes of the terms. */
#include "analysis/formula/quotient_survey.h"

#include "support/decimal.h"

#include <math.h>

typedef struct {
    arb_poly_t polys[2], sizes[2]; /* of the top and the bottom */
    slong prec;
} quotient;

static double log2_at(const arb_poly_t p, const arb_t time, slong prec)
{
    arb_t value;
    arb_init(value);
    arb_poly_evaluate(value, p, time, prec);
    const double size = arb_contains_zero(value) ? -INFINITY : ball_log2(value);
    arb_clear(value);
    return size;
}

/* log2 of |p| / size + |q|, for times up to `time` in size. */
static double log2_terms(const quotient *q, const arb_t time, double log2_size)
{
    arb_t far;
    arb_init(far);
    arb_get_abs_ubound_arf(arb_midref(far), time, FLINT_BITS);
    const double top = log2_at(q->sizes[0], far, FLINT_BITS) - log2_size;
    const double bottom = log2_at(q->sizes[1], far, FLINT_BITS);
    arb_clear(far);
    return 1 + fmax(top, bottom);
}

/* log2 of a lower bound of the bottom on a ball, if that stays within half of its middle value. */
static bool bound_bottom(double *least, const quotient *q, const arb_t times)
{
    arb_poly_t shifted;
    arb_ptr t = balls_new(2);
    arb_poly_init(shifted);
    arb_get_mid_arb(t, times);
    arb_poly_taylor_shift(shifted, q->polys[1], t, q->prec);
    *least = log2_at(shifted, t + 1, q->prec);
    mag_set(arb_radref(t + 1), arb_radref(times));
    arb_poly_evaluate_horner(t, shifted, t + 1, q->prec);
    const bool steady = arb_rel_accuracy_bits(t) >= 1;
    *least -= 1;
    arb_poly_clear(shifted);
    balls_free(t, 2);
    return steady;
}

/* Poles near the real line make dips in the bottom, which the halving closes in on. */
static double bound_change(const quotient *q, const arb_t times, double log2_size, slong halvings)
{
    double least = 0;
    if (bound_bottom(&least, q, times) || isinf(least))
        return log2_terms(q, times, log2_size) - least;
    double worst = halvings > 0 ? 0 : INFINITY;
    arb_t half;
    arb_init(half);
    for (int side = 0; side < 2 && worst < INFINITY; side++) {
        mag_mul_2exp_si(arb_radref(half), arb_radref(times), -1);
        arf_set_mag(arb_midref(half), arb_radref(half));
        (side == 0 ? arf_sub : arf_add)(arb_midref(half), arb_midref(times), arb_midref(half),
                                        ARF_PREC_EXACT, ARF_RND_NEAR);
        worst = fmax(worst, bound_change(q, half, log2_size, halvings - 1));
    }
    arb_clear(half);
    return worst;
}

static int compare_doubles(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Samples can only understate the size, which is safe. With poles no bound holds, and the samples
 * stand for the change too. */
static double worst_change(const quotient *q, double low, double high, bool has_poles)
{
    enum { POINTS = 64 };           /* a size needs no more than its order */
    enum { MOST_HALVINGS = 10000 }; /* keeps the recursion within a thread's stack */
    double values[POINTS + 1];
    double bottoms[POINTS + 1];
    arb_ptr times = balls_new(POINTS + 1);
    slong count = 0;
    for (int k = 0; k <= POINTS; k++) {
        arb_set_d(times + count, low + (high - low) * k / POINTS);
        bottoms[count] = log2_at(q->polys[1], times + count, q->prec);
        values[count] = log2_at(q->polys[0], times + count, q->prec) - bottoms[count];
        count += !isinf(bottoms[count]);
    }
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    const double size = count > 0 ? values[has_poles ? count / 2 : count - 1] : -INFINITY;
    double worst = isinf(size) ? INFINITY : 0;
    for (slong k = 0; has_poles && k < count; k++)
        worst = fmax(worst, log2_terms(q, times + k, size) - bottoms[k]);
    if (!has_poles && worst < INFINITY) {
        arb_set_d(times, low);
        arb_set_d(times + 1, high);
        arb_union(times, times, times + 1, q->prec);
        worst = bound_change(q, times, size, FLINT_MIN(q->prec, MOST_HALVINGS));
    }
    balls_free(times, POINTS + 1);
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
