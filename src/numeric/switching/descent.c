/* From each point, Q is shifted there, and stays positive as long as its negative terms sum to less
 * than its value. That step skips no root, and converges on a simple one as fast as Newton's. */
#include "numeric/switching/descent.h"

#include "numeric/tape/wide.h"
#include "support/decimal.h"

/* The sum of the negative terms at d, over the value; `steepness` gets its logarithmic slope. */
static wide negative_share(double *steepness, const wide *shares, slong length, wide d)
{
    wide sum = wide_scaled(0, 0);
    wide slope = sum;
    for (slong k = length - 1; k > 0; k--) {
        sum = wide_mul(wide_add(sum, shares[k]), d);
        slope = wide_mul(wide_add(slope, wide_mul(shares[k], wide_scaled((double)k, 0))), d);
    }
    *steepness = exp2(wide_log2(slope) - wide_log2(sum));
    return sum;
}

/* False if no term is negative. */
static bool safe_step(arf_t step, arb_srcptr shifted, wide *shares, slong length)
{
    enum { NEWTON_ROUNDS = 6 }; /* too few would only make the step shorter */
    /* Well above that of doubles, so the step falls short. */
    static const double ROUNDING = 0x1p-40;
    const wide value = wide_from_ball(shifted);
    double reach = INFINITY; /* log2 of where one term alone is enough */
    for (slong k = 1; k < length; k++) {
        const wide term = wide_from_ball(shifted + k);
        shares[k] = term.mantissa < 0 ? wide_div(wide_neg(term), value) : wide_scaled(0, 0);
        reach = fmin(reach, -wide_log2(shares[k]) / (double)k);
    }
    if (reach == INFINITY)
        return false;
    wide d = wide_scaled(exp2(reach - floor(reach)), floor(reach));
    double steepness = 1;
    for (int round = 0; round <= NEWTON_ROUNDS; round++) {
        const double excess = wide_log2(negative_share(&steepness, shares, length, d));
        /* The sum rises at least in proportion to d, so the last round lands on the safe side. */
        const double change =
            round < NEWTON_ROUNDS ? exp2(-excess / steepness) : exp2(-fmax(excess, 0)) - ROUNDING;
        d = wide_mul(d, wide_scaled(change, 0));
    }
    arf_set_d(step, d.mantissa);
    arf_mul_2exp_si(step, step, (slong)fmax(fmin(d.exponent, 1e15), -1e15));
    return true;
}

static void slack_at(mag_t slack, arb_srcptr terms, slong length, const arf_t s)
{
    mag_t at;
    mag_init(at);
    arf_get_mag(at, s);
    mag_zero(slack);
    for (slong k = length - 1; k >= 0; k--) {
        mag_mul(slack, slack, at);
        mag_add(slack, slack, arb_radref(terms + k));
    }
    mag_clear(at);
}

/* How many terms are not far below the slack within `reach`. */
static slong significant_length(arb_srcptr shifted, slong length, const arb_t reach,
                                const mag_t slack)
{
    enum { FAR_BELOW_BITS = 24 }; /* so that even many dropped terms sum to little of the slack */
    const double least =
        mag_is_zero(slack) ? -INFINITY : mag_get_d_log2_approx(slack) - FAR_BELOW_BITS;
    while (length > 1 &&
           ball_log2(shifted + length - 1) + (double)(length - 1) * ball_log2(reach) < least)
        length--;
    return length;
}

/* Stopping short is always safe. So a search that creeps, as toward a double root, is confined to a
 * few more of its steps, where fewer and fewer terms matter. */
bool first_descent(arf_t s, arb_srcptr terms, slong length, const arf_t end, slong prec)
{
    enum { QUICK_ROUNDS = 8 };     /* a search that needs more is taken to creep */
    enum { CONFINEMENT_BITS = 5 }; /* room for 32 steps like the last; more would keep more terms */
    arb_ptr shifted = balls_new(length + 3);
    arb_ptr step = shifted + length;
    arb_ptr limit = step + 1;
    arb_ptr reach = step + 2;
    wide *shares = NEW(wide, length);
    mag_t slack;
    mag_init(slack);
    for (slong k = 0; k < length; k++)
        arb_get_mid_arb(shifted + k, terms + k);
    arb_set_arf(limit, end);
    arf_zero(s);
    for (slong round = 0, kept = length; round < prec; round++) {
        slack_at(slack, terms, length, s);
        if (arf_sgn(arb_midref(shifted)) <= 0 || arf_cmpabs_mag(arb_midref(shifted), slack) <= 0)
            break;
        if (round >= QUICK_ROUNDS) {
            arb_mul_2exp_si(reach, step, CONFINEMENT_BITS);
            kept = significant_length(shifted, kept, reach, slack);
            arf_add(arb_midref(reach), arb_midref(reach), s, prec, ARF_RND_DOWN);
            arf_min(arb_midref(limit), arb_midref(limit), arb_midref(reach));
        }
        const bool falls = safe_step(arb_midref(step), shifted, shares, kept);
        arf_add(s, s, arb_midref(step), prec, ARF_RND_DOWN);
        if (!falls || arf_cmp(s, arb_midref(limit)) >= 0) {
            arf_set(s, arb_midref(limit));
            break;
        }
        _arb_poly_taylor_shift(shifted, step, kept, prec);
    }
    mag_clear(slack);
    flint_free(shares);
    balls_free(shifted, length + 3);
    return arf_cmp(s, end) < 0;
}
