#include "analysis/accuracy/certificate.h"

#include "numeric/taylor/stages.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <math.h>

enum { BOUND_DIGITS = 3 };       /* so that rounding a bound up adds at most 1% */
enum { SPARE_BITS = 64 };        /* past the printed digits, as enclosures widen along the way */
enum { MOST_SPARE_BITS = 4000 }; /* ends the doubling of the bits */

void certifier_init(certifier *c, const problem *s)
{
    *c = (certifier){.problem = s, .truths = balls_new(s->states)};
}

void certifier_clear(certifier *c)
{
    if (c->truths == NULL)
        return;
    validated_run_clear(c->runs);
    validated_run_clear(c->runs + 1);
    balls_free(c->truths, c->problem->states);
}

static void enclose_initial(const certifier *c, slong first, slong count, slong digits)
{
    const ode_system *system = &c->problem->model->system;
    graph_enclose_constants(c->truths + first, &system->graph, system->initial + first, count,
                            digits_to_bits(digits) + SPARE_BITS);
}

/* Whether each enclosure is narrow beside the error or beside the last printed digit. */
static bool is_tight(const certifier *c, arb_srcptr values, slong digits)
{
    enum { MARGIN_BITS = 8 }; /* so that the width hardly shows in a bound's three digits */
    arb_t error;
    arb_init(error);
    bool tight = true;
    for (slong i = 0; tight && i < c->problem->states; i++) {
        arb_srcptr truth = c->truths + i;
        arb_sub(error, truth, values + i, FLINT_BITS);
        const double size = arb_contains_zero(values + i)
                                ? c->problem->log2_size - (double)digits_to_bits(digits)
                                : ball_log2(values + i);
        const double allowed = fmax(ball_log2(error), size - (double)digits_to_bits(digits));
        tight = arb_is_finite(truth) &&
                (arb_is_exact(truth) ||
                 mag_get_d_log2_approx(arb_radref(truth)) < allowed - MARGIN_BITS);
    }
    arb_clear(error);
    return tight;
}

static double reach_of(const validated_run *run)
{
    return run->count > 0 ? rational_to_double(&run->steps[run->count - 1].end) : 0;
}

/* Replaces a side's run by one with twice the bits, if that gets any further. */
static bool try_more_bits(certifier *c, int direction, const fmpq_t distance, slong digits)
{
    job *j = c->problem->job;
    validated_run *run = c->runs + side_of(direction);
    const bool first = run->system == NULL;
    validated_run fresh;
    const job_limits saved = budget_enter(j, first ? BUDGET_WHOLE : BUDGET_TIGHTER_PROOF);
    const slong bits = first ? digits_to_bits(digits) + SPARE_BITS : 2 * run->bits;
    const bool ok = validated_run_init(&fresh, &c->problem->model->system, direction, bits, j) &&
                    validated_enclose(&fresh, c->truths, distance, j);
    budget_leave(j, saved);
    /* A singularity stops every precision at the same place. */
    c->exhausted[side_of(direction)] =
        !ok || bits > digits_to_bits(digits) + MOST_SPARE_BITS ||
        (!first && fresh.stuck && reach_of(&fresh) <= 1.001 * reach_of(run));
    fresh.stuck = fresh.stuck || !ok;
    const bool better =
        first || reach_of(&fresh) >= fmin(reach_of(run), rational_to_double(distance));
    validated_run_clear(better ? run : &fresh);
    if (better)
        *run = fresh;
    return ok || job_recover(j);
}

static bool enclose_truth(certifier *c, arb_srcptr values, const fmpq_t offset, slong digits)
{
    const problem *s = c->problem;
    const int direction = fmpq_sgn(offset);
    if (direction == 0) {
        enclose_initial(c, 0, s->states, digits);
        return true;
    }
    validated_run *run = c->runs + side_of(direction);
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_abs(distance, offset);
    bool ok = run->system != NULL || try_more_bits(c, direction, distance, digits);
    while (ok) {
        if (!validated_enclose(run, c->truths, distance, s->job)) {
            ok = job_recover(s->job);
            run->stuck = c->exhausted[side_of(direction)] = true;
        } else if (is_tight(c, values, digits) || c->exhausted[side_of(direction)]) {
            break;
        } else {
            ok = try_more_bits(c, direction, distance, digits);
        }
    }
    fmpq_clear(distance);
    return ok;
}

static numeral error_bound(const arb_t value, const arb_t truth, slong digits)
{
    if (ball_is_too_large(truth))
        return (numeral){.kind = NUMERAL_INFINITY};
    const slong prec = digits_to_bits(digits) + SPARE_BITS;
    decimal d = {0};
    arb_t printed;
    arb_t bound;
    arb_init(printed);
    arb_init(bound);
    decimal_round(&d, value, digits);
    decimal_to_ball(printed, &d, prec);
    arb_sub(printed, printed, truth, prec);
    arb_sub(bound, value, truth, prec);
    arb_get_abs_ubound_arf(arb_midref(printed), printed, MAG_BITS);
    arb_get_abs_ubound_arf(arb_midref(bound), bound, MAG_BITS);
    arf_max(arb_midref(bound), arb_midref(bound), arb_midref(printed));
    mag_zero(arb_radref(bound));
    decimal_round_up(&d, bound, BOUND_DIGITS);
    arb_clear(bound);
    arb_clear(printed);
    return numeral_from_decimal(d, NOTATION_SCIENTIFIC);
}

bool certifier_add_bounds(certifier *c, numeral_list *out, arb_srcptr values, const fmpq_t time,
                          slong digits)
{
    const problem *s = c->problem;
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, time, s->t0);
    const bool ok = enclose_truth(c, values, offset, digits);
    for (slong i = 0; ok && i < s->states; i++) {
        if (arb_is_finite(c->truths + i)) {
            /* The proof shows that the solution is unique, so a stationary state does rest. */
            if (s->stationary[i])
                enclose_initial(c, i, 1, digits);
            numeral_list_add(out, error_bound(values + i, c->truths + i, digits));
            continue;
        }
        numeral_list_add(out, (numeral){.kind = NUMERAL_INFINITY});
        if (!c->unproven ||
            fabs(rational_to_double(offset)) < fabs(c->first_unproven - rational_to_double(s->t0)))
            c->first_unproven = rational_to_double(time);
        c->unproven = true;
    }
    fmpq_clear(offset);
    return ok;
}
