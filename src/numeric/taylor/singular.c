#include "numeric/taylor/singular.h"

#include "numeric/switching/leap.h"
#include "numeric/tape/taylor_polynomial.h"
#include "support/rational.h"

/* A point that this many tiny steps do not get clear of is taken to end the solution. */
enum { MOST_ROUGH_STEPS = 40, MOST_LEAPS = 8 };

step_result singular_rough_step(integrator *in, segment *record)
{
    if (!(in->on_branch <= (double)in->rough_steps * in->time_unit) ||
        in->rough_steps >= MOST_ROUGH_STEPS)
        return stepping_failure(in);
    kernel *k = in->kernel;
    const double time = fabs(rational_to_double(stepping_time_at(in, in->position)));
    const double length = fmax(in->first_time_unit, time) * exp2(-RESOLVED_SHARE * (double)k->bits);
    in->time_unit = power_of_two_near(fmax(length, 0x1p60 * SHORTEST_STEP));
    stepping_aim(in, in->time_unit, stepping_distance_to_stop(in));
    k->order = 1;
    stepping_expand_at(in, in->next);
    bool ok = stepping_try_step(in, STEP_ROUGH) && !k->out_of_range;
    for (slong i = 0; i < k->tape->state_count; i++) {
        const double log2_size = k->methods->log2_size(k, i, 0);
        k->emerging[i] = k->emerging[i] || log2_size == -INFINITY;
        ok = ok && k->methods->log2_size(k, i, 1) <
                       fmax(log2_size, in->task->log2_initial_size) - (double)k->bits / 8;
    }
    in->rough_steps++;
    in->elapsed = in->on_branch; /* the steps grow from here as they do from t0 */
    const step_result result = ok ? stepping_accept(in, record, NULL) : stepping_failure(in);
    k->order = k->highest_order;
    return result;
}

/* The shadows take the edge of each ball. */
static void write_polynomials(integrator *in, arb_srcptr coefficients, slong prec)
{
    kernel *k = in->kernel;
    arb_ptr lanes = balls_new(k->lanes);
    for (slong i = 0; i < k->tape->state_count; i++)
        for (slong power = 1; power <= k->order; power++) {
            arb_mul_2exp_si(lanes, coefficients + i * (k->order + 1) + power,
                            power * ilogb(in->time_unit));
            if (in->direction < 0 && power % 2 == 1)
                arb_neg(lanes, lanes);
            for (int lane = 1; lane < k->lanes; lane++)
                arb_get_ubound_arf(arb_midref(lanes + lane), lanes, prec);
            k->methods->write(k, i, power, lanes);
        }
    balls_free(lanes, k->lanes);
}

step_result singular_expand_start(integrator *in)
{
    const kernel *k = in->kernel;
    if (k->level < LEVEL_BALL) /* only an expansion shows whether doubles have the range */
        return OUT_OF_RANGE;
    const branch_point at = {in->task->t0, in->direction, NULL, k->bits + FLINT_BITS};
    job own; /* the integration reports a failure in its own words */
    job_init(&own);
    own.max_work = own.max_bytes = INFINITY; /* it has allowed for steps of this order */
    tape t;
    arb_ptr coefficients = NULL;
    if (taylor_polynomial_tape(&t, in->task->singular_start, in->task->stationary, &at, k->order,
                               &own)) {
        coefficients = taylor_polynomial_balls(&t, at.time, NULL, k->order, at.prec, &own);
        tape_clear(&t);
    }
    job_clear(&own);
    if (coefficients == NULL)
        return SINGULAR;
    write_polynomials(in, coefficients, at.prec);
    balls_free(coefficients, k->tape->state_count * (k->order + 1));
    return STEPPED;
}

/* The stop, or else the time asked for, if it is within this length; or NULL. */
static const fmpq *target_within(integrator *in, double length)
{
    if (stepping_distance_to_stop(in) <= length)
        return in->stop;
    return stepping_distance_to(in, in->goal) <= length ? in->goal : NULL;
}

static bool can_leap_over(arb_ptr changes, integrator *in, double length)
{
    if (in->switching == NULL)
        return false;
    stepping_aim(in, length, stepping_distance_to_stop(in));
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, in->next, in->position);
    fmpq_mul_si(step, step, in->direction);
    const bool found = leap_over(changes, in->kernel, in->task->branching,
                                 stepping_time_at(in, in->position), step);
    fmpq_clear(step);
    return found;
}

bool singular_may_close_in(integrator *in)
{
    const double nearby = NEARBY * stepping_collapsed_length(in);
    arb_ptr changes = balls_new(in->kernel->tape->state_count);
    const bool worth = target_within(in, nearby) != NULL || can_leap_over(changes, in, nearby);
    balls_free(changes, in->kernel->tape->state_count);
    return worth;
}

/* Numbers with few digits that differ at all differ by more than this precision resolves. So a
 * singular point that cannot be told from the target is at the target. */
static bool resolves_numbers(const integrator *in, const fmpq_t target)
{
    const graph *g = &in->kernel->tape->graph;
    slong bits = 0;
    for (slong i = 0; i < g->rational_count; i++)
        bits = FLINT_MAX(bits, rational_bits(g->rationals + i));
    bits += rational_bits(target) + rational_bits(in->task->t0) + COLLAPSE_BITS;
    return in->kernel->level >= LEVEL_BALL &&
           stepping_least_length(in) <=
               fmax(ldexp(rational_to_double(target), -(int)FLINT_MIN(bits, 2000)), SHORTEST_STEP);
}

step_result singular_leap(integrator *in, segment *record)
{
    kernel *k = in->kernel;
    const double nearby = NEARBY * stepping_least_length(in);
    arb_ptr changes = balls_new(k->tape->state_count);
    step_result result = STEPPED;
    if (++in->leaps > MOST_LEAPS || !can_leap_over(changes, in, nearby)) {
        const fmpq *target = target_within(in, nearby);
        if (target != NULL)
            stepping_aim_at(in, target);
        result = target == NULL                      ? SINGULAR
                 : !resolves_numbers(in, target)     ? UNRESOLVED
                 : leap_onto(changes, k, in->extent) ? STEPPED
                                                     : SINGULAR;
        in->has_ended = result == STEPPED && target != in->stop;
    }
    if (result == STEPPED) {
        stepping_begin_record(in, record);
        leap_accept(k, record, in->task->outputs, changes);
        in->time_unit = power_of_two_near(nearby);
        stepping_advance(in, AFTER_LEAP);
    }
    balls_free(changes, k->tape->state_count);
    return result;
}
