/* From each point, Q is shifted there, and stays positive as long as its negative terms sum to less
 * than its value. That step skips no root, and converges on a simple one as fast as Newton's. */
#include "numeric/descent.h"

#include "numeric/wide.h"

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
    enum { NEWTON_ROUNDS = 6 };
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

static bool is_within_slack(const arb_t value, arb_srcptr terms, slong length, const arf_t s)
{
    mag_t at;
    mag_t slack;
    mag_init(at);
    mag_init(slack);
    arf_get_mag(at, s);
    for (slong k = length - 1; k >= 0; k--) {
        mag_mul(slack, slack, at);
        mag_add(slack, slack, arb_radref(terms + k));
    }
    const bool within =
        arf_sgn(arb_midref(value)) <= 0 || arf_cmpabs_mag(arb_midref(value), slack) <= 0;
    mag_clear(slack);
    mag_clear(at);
    return within;
}

bool first_descent(arf_t s, arb_srcptr terms, slong length, const arf_t end, slong prec)
{
    arb_ptr shifted = balls_new(length + 1);
    arb_ptr step = shifted + length;
    wide *shares = NEW(wide, length);
    for (slong k = 0; k < length; k++)
        arb_get_mid_arb(shifted + k, terms + k);
    arf_zero(s);
    bool found = true;
    /* Stopping short is always safe, and ends the search where rounding stalls it. */
    for (slong round = 0; found && round < prec && !is_within_slack(shifted, terms, length, s);
         round++) {
        found = safe_step(arb_midref(step), shifted, shares, length);
        arf_add(s, s, arb_midref(step), prec, ARF_RND_DOWN);
        found = found && arf_cmp(s, end) < 0;
        if (found)
            _arb_poly_taylor_shift_horner(shifted, step, length, prec);
    }
    flint_free(shares);
    balls_free(shifted, length + 1);
    return found;
}
