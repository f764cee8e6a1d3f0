#include "analysis/accuracy/refine.h"

#include "numeric/taylor/kernel.h"
#include "support/budget.h"
#include "support/decimal.h"

void figures_init(figures *f, const problem *s, slong count, slong digits)
{
    enum { USUAL_CHASE_BITS = 600 }; /* down to about 1e-200 of the initial values */
    *f = (figures){.problem = s,
                   .values = balls_new(count),
                   .trial = balls_new(count),
                   .count = count,
                   .digits = digits,
                   .required = count,
                   .chase_bits = USUAL_CHASE_BITS,
                   .chase_budget = BUDGET_CHASE,
                   .too_costly = LEVEL_COUNT};
}

void figures_clear(figures *f)
{
    balls_free(f->values, f->count);
    balls_free(f->trial, f->count);
}

void figures_start_afresh(figures *f)
{
    f->wasted_work = 0;
    f->too_costly = LEVEL_COUNT;
    f->gave_up = false;
}

typedef struct {
    bool settled, chasing;
    slong missing_bits; /* as far as that can be told */
} verdict;

static bool may_be_zero(const figures *f, const arb_t value)
{
    enum { FAR_BELOW_BITS = 100 }; /* below the rounding of a double-double */
    if (!arb_is_finite(value))
        return false;
    if (!arb_contains_zero(value))
        return ball_log2(value) < f->problem->log2_size - FAR_BELOW_BITS;
    return mag_get_d_log2_approx(arb_radref(value)) <=
           f->problem->log2_size - (double)digits_to_bits(f->digits);
}

/* Also makes bounds of the figures that are too small to write. */
static verdict judge(figures *f, int level)
{
    const slong bits = digits_to_bits(f->digits);
    verdict v = {true, true, 0};
    for (slong i = 0; i < f->count; i++) {
        arb_ptr value = f->values + i;
        if (ball_widen_if_tiny(value)) {
            f->gave_up = true;
            continue;
        }
        /* A last digit in doubt is worth one more cheap level, and no more. */
        if ((level <= LEVEL_DOUBLE_DOUBLE ? ball_rounds_right : ball_has_digits)(value, f->digits))
            continue;
        v.settled = false;
        if (i < f->required && !may_be_zero(f, value))
            v.chasing = false;
        if (arb_is_finite(value) && !arb_contains_zero(value))
            v.missing_bits = FLINT_MAX(v.missing_bits, bits - arb_rel_accuracy_bits(value));
    }
    return v;
}

static bool compute(figures *f, int level)
{
    job *j = f->problem->job;
    const slong outer_bits = j->wanted_bits;
    j->wanted_bits = digits_to_bits(f->digits);
    const bool ok = f->compute(f, f->trial, level);
    j->wanted_bits = outer_bits;
    if (!ok)
        return false;
    arb_ptr computed = f->trial;
    f->trial = f->values;
    f->values = computed;
    return true;
}

/* Computes at a higher level only to tell tiny figures from zero, which may never succeed. So each
 * try has a budget, and none starts once the fruitless ones together have cost that much. */
static bool chase(figures *f, int level)
{
    /* Rough seconds, so that a try with no integration counts too. */
    static const double WORK_PER_FIGURE_AND_BIT = 3e-8;
    job *j = f->problem->job;
    if (f->wasted_work > budget_work(j, f->chase_budget))
        return false;
    const double before = j->integration_work;
    const job_limits saved = budget_enter(j, f->chase_budget);
    const bool ok = compute(f, level);
    budget_leave(j, saved);
    f->chase_work += j->integration_work - before +
                     WORK_PER_FIGURE_AND_BIT * (double)(f->count * level_bits(level));
    f->too_costly = ok ? f->too_costly : level;
    return ok;
}

static bool accept_as_they_are(figures *f)
{
    f->wasted_work += f->chase_work;
    for (slong i = 0; i < f->count; i++)
        f->gave_up = f->gave_up || (ball_is_printable(f->values + i) &&
                                    !ball_has_digits(f->values + i, f->digits));
    return true;
}

static bool check_exponents(const figures *f)
{
    for (slong i = 0; i < f->required; i++)
        if (ball_is_too_large(f->values + i) && arb_rel_accuracy_bits(f->values + i) > 0)
            return job_fail(f->problem->job, VARIT_CANNOT_COMPUTE,
                            "a value's exponent is past the limit of 10^13; ask for earlier times");
    return true;
}

bool figures_refine(figures *f)
{
    /* Past these digits a level with no bits to spare seldom suffices, so the first has some. */
    enum { SAFE_DIGITS = 12, LOSS_BITS = 6 };
    /* The missing bits already count the noise in the shadows, which level_for_bits adds again. */
    enum { MARGIN_BITS = 24 };
    job *j = f->problem->job;
    const slong bits = digits_to_bits(f->digits);
    f->chase_work = 0;
    int level = level_for_bits(bits + (f->digits > SAFE_DIGITS ? LOSS_BITS : 0));
    if (!compute(f, level))
        return false;
    for (verdict v = judge(f, level); !v.settled; v = judge(f, level)) {
        if (!check_exponents(f))
            return false;
        const int next =
            FLINT_MAX(level + 1, level_for_bits(level_bits(level) + v.missing_bits - MARGIN_BITS));
        if (v.chasing && (next >= f->too_costly || level_bits(level) > bits + f->chase_bits))
            return accept_as_they_are(f);
        if (next >= LEVEL_COUNT)
            return job_fail(j, VARIT_CANNOT_COMPUTE,
                            "%ld digits are not sure even at the limit of %ld bits; ask for "
                            "earlier times",
                            f->digits, level_bits(level));
        const bool optional = v.chasing && next >= LEVEL_BALL;
        if (!(optional ? chase : compute)(f, next))
            return optional && (j->status == VARIT_OK || job_recover(j)) && accept_as_they_are(f);
        level = next;
    }
    return true;
}
