#include "analysis/accuracy/refine_rk4.h"

#include "numeric/taylor/kernel.h"
#include "support/decimal.h"

/* By how many bits RK4's error should fall; 0 if that is not needed or not possible. */
static double bits_to_gain(const figures *f, const rk4_reference *rk4, bool *resolved)
{
    enum {
        MARGIN_BITS = 5,   /* so that the last digit is likely to round right */
        UNKNOWN_GAIN = 12, /* three halvings, for a figure that has no sure bit yet */
    };
    double gain = 0;
    *resolved = true;
    for (slong i = 0; i < f->count; i++) {
        arb_srcptr error = f->values + i;
        const slong state = i % f->problem->states;
        const double missing = (double)digits_to_bits(f->digits) + MARGIN_BITS -
                               (double)FLINT_MAX(arb_rel_accuracy_bits(error), -1);
        if (missing <= 0 && ball_rounds_right(error, f->digits))
            continue;
        *resolved = *resolved && ball_has_digits(error, f->digits);
        if (!(rk4->truncation[state] <= rk4->rounding[state]))
            gain = fmax(gain, arb_contains_zero(error) ? UNKNOWN_GAIN : fmax(missing, 1));
    }
    return gain;
}

bool figures_refine_by_rk4(figures *f, bool *resolved, rk4_reference *rk4, double *step,
                           double length, double allowed_work)
{
    enum { BITS_PER_HALVING = 4 }; /* RK4's order */
    enum { MOST_HALVINGS = 4 };    /* at once, since a coarse step predicts the gain badly */
    for (;;) {
        rk4_reference_restart(rk4, *step);
        if (!f->compute(f, f->values, LEVEL_DOUBLE_DOUBLE))
            return false;
        const double gain = bits_to_gain(f, rk4, resolved);
        double halvings = fmin(ceil(gain / BITS_PER_HALVING), MOST_HALVINGS);
        while (halvings > 0 &&
               rk4_reference_work(rk4, exp2(halvings) * length / *step) > allowed_work)
            halvings--;
        if (halvings == 0)
            return true;
        *step /= exp2(halvings);
    }
}
