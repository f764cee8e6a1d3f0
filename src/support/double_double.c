#include "support/double_double.h"

#include "support/decimal.h"

double_double double_double_from_rational(const fmpq_t value)
{
    const fmpz *numerator = fmpq_numref(value);
    const fmpz *denominator = fmpq_denref(value);
    if (fmpz_bits(numerator) <= 53 && fmpz_bits(denominator) <= 53) {
        const double divisor = (double)*denominator;
        const double high = (double)*numerator / divisor;
        return (double_double){high, fma(-high, divisor, (double)*numerator) / divisor};
    }
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, value, 128);
    const double_double result = double_double_from_ball(ball);
    arb_clear(ball);
    return result;
}

double_double double_double_from_ball(const arb_t ball)
{
    if (!arb_is_finite(ball))
        return (double_double){NAN, NAN};
    double_double result = {ball_to_double(ball), 0};
    if (isfinite(result.high)) {
        arf_t rest;
        arf_init(rest);
        arf_set_d(rest, result.high);
        arf_sub(rest, arb_midref(ball), rest, 64, ARF_RND_NEAR);
        result.low = arf_get_d(rest, ARF_RND_NEAR);
        arf_clear(rest);
    }
    return result;
}

void double_double_to_ball(arb_t ball, double_double value)
{
    arb_set_d(ball, value.high);
    if (value.low == 0)
        return;
    arf_t low;
    arf_init(low);
    arf_set_d(low, value.low);
    arf_add(arb_midref(ball), arb_midref(ball), low, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_clear(low);
}
