#include "numeric/tape/wide.h"

#include "support/memory.h"

wide wide_from_ball(const arb_t ball)
{
    const arf_struct *mid = arb_midref(ball);
    if (arf_is_special(mid))
        return wide_scaled(arf_is_zero(mid) ? 0 : NAN, 0);
    const mp_limb_t *limbs = NULL;
    slong count = 0;
    ARF_GET_MPN_READONLY(limbs, count, mid);
    const double top = (double)limbs[count - 1] * (ARF_SGNBIT(mid) ? -0x1p-64 : 0x1p-64);
    return wide_scaled(top, fmpz_get_d(ARF_EXPREF(mid)));
}

static void wide_to_ball(arb_t ball, wide a)
{
    arb_set_d(ball, a.mantissa);
    if (!isfinite(a.exponent))
        return;
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_set_d(exponent, a.exponent);
    arb_mul_2exp_fmpz(ball, ball, exponent);
    fmpz_clear(exponent);
}

wide wide_apply(operation op, wide a, wide b)
{
    /* An exponential needs all the whole bits of its operand; past this many, no exponent fits. */
    enum { MOST_WHOLE_BITS = 1024 };
    arb_ptr balls = balls_new(3);
    wide_to_ball(balls + 1, a);
    wide_to_ball(balls + 2, b);
    operation_ball(balls, op, balls + 1, balls + 2, balls + 2,
                   FLINT_BITS + (slong)fmin(fmax(a.exponent, 0), MOST_WHOLE_BITS));
    const wide result = arb_is_finite(balls) ? wide_from_ball(balls) : wide_scaled(NAN, 0);
    balls_free(balls, 3);
    return result;
}
