#include "numeric/taylor/stepping.h"

#include "support/rational.h"

#include <float.h>

double power_of_two_near(double length)
{
    static const uint64_t EXPONENT_BITS = UINT64_C(0x7ff) << (DBL_MANT_DIG - 1);
    if (!isnormal(length))
        return ldexp(1, ilogb(length));
    uint64_t bits;
    memcpy(&bits, &length, sizeof bits);
    bits &= EXPONENT_BITS;
    memcpy(&length, &bits, sizeof bits);
    return length;
}

/* Each stage of an iteration carries the nonzero states only a few links down a chain, and a state
 * can be zero until a switch. A new stage's states are those of the last `block`. */
static void find_zeros(integrator *in, slong block)
{
    kernel *k = in->kernel;
    const slong count = k->tape->state_count;
    in->has_zeros = false;
    for (slong i = 0; i < count; i++) {
        k->zero[i] =
            k->zero[count - block + i % block] && k->methods->log2_size(k, i, 0) == -INFINITY;
        in->has_zeros = in->has_zeros || k->zero[i];
    }
    if (in->has_zeros)
        tape_follow_zeros(k->tape, k->zero);
}

/* Where the stage or the branch ends, whichever is first. */
static void find_stop(integrator *in)
{
    in->has_stop = in->task->stages != NULL;
    if (in->has_stop)
        fmpq_set(in->stop, in->stage_end);
    if (in->switching == NULL || !in->switching->branch.has_end ||
        in->task->fixed_order != ADAPTIVE_ORDER)
        return;
    fmpq_sub(in->extent, in->switching->branch.end, in->task->t0);
    fmpq_abs(in->extent, in->extent);
    if (!in->has_stop || fmpq_cmp(in->extent, in->stop) < 0)
        fmpq_set(in->stop, in->extent);
    in->has_stop = true;
}

void stepping_begin_branch(integrator *in, slong block)
{
    if (in->has_zeros)
        find_zeros(in, block);
    in->on_branch = 0;
    in->rough_steps = 0;
    find_stop(in);
}

void stepping_begin_stage(integrator *in, slong block)
{
    in->elapsed = 0;
    if (in->task->stages != NULL)
        stage_start(in->stage_end, in->task->stages->sides + side_of(in->direction), in->stage + 1);
    stepping_begin_branch(in, block);
}

const fmpq *stepping_time_at(integrator *in, const fmpq_t distance)
{
    if (in->switching != NULL || in->task->tape->uses_time)
        time_at_distance(in->time, in->task->t0, in->direction, distance);
    return in->time;
}

void stepping_expand_at(integrator *in, const fmpq_t distance)
{
    in->kernel->methods->expand(in->kernel, stepping_time_at(in, distance),
                                in->direction * in->time_unit);
    in->work += in->kernel->methods->step_work(in->kernel);
}

double stepping_distance_to(integrator *in, const fmpq_t distance)
{
    fmpq_sub(in->extent, distance, in->position);
    return rational_to_double(in->extent);
}

double stepping_distance_to_stop(integrator *in)
{
    return in->has_stop ? stepping_distance_to(in, in->stop) : INFINITY;
}

void stepping_mul_by_unit(fmpq_t out, const fmpq_t value, const integrator *in, int power)
{
    const int exponent = ilogb(in->time_unit) * power;
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(out, value, (ulong)abs(exponent));
}

void stepping_aim_at(integrator *in, const fmpq_t distance)
{
    fmpq_set(in->next, distance);
    in->last_step = stepping_distance_to(in, distance);
    stepping_mul_by_unit(in->extent, in->extent, in, -1);
}

/* Doubles hold every whole number below this. */
static const double WHOLE_LIMIT = 0x1p53;

/* Sets count / per_unit, a whole number over a power of two, with no greatest common divisor. */
static void set_binary_fraction(fmpq_t out, double count, double per_unit)
{
    const ulong numerator = (ulong)(slong)count;
    const ulong denominator = (ulong)(slong)per_unit;
    const int common = __builtin_ctzl(numerator | denominator);
    fmpz_set_ui(fmpq_numref(out), numerator >> common);
    fmpz_set_ui(fmpq_denref(out), denominator >> common);
}

/* Aims at the end of last_step, a multiple of `grain`, if doubles can do that exactly. */
static bool aim_in_doubles(integrator *in, double grain)
{
    const fmpz numerator = *fmpq_numref(in->position);
    const fmpz denominator = *fmpq_denref(in->position);
    if (COEFF_IS_MPZ(numerator) || COEFF_IS_MPZ(denominator) ||
        (denominator & (denominator - 1)) != 0)
        return false;
    const double per_unit = FLINT_MAX((double)denominator, 1 / grain);
    const double count =
        (double)numerator * (per_unit / (double)denominator) + in->last_step * per_unit;
    const double grains_per_unit = in->time_unit / grain;
    if (!(per_unit < WHOLE_LIMIT && count < WHOLE_LIMIT && grains_per_unit >= 1 &&
          grains_per_unit < WHOLE_LIMIT))
        return false;
    set_binary_fraction(in->next, count, per_unit);
    set_binary_fraction(in->extent, in->last_step / grain, grains_per_unit);
    return true;
}

void stepping_aim(integrator *in, double length, double rest)
{
    /* A step that falls short of the stop leaves no sliver before it. */
    static const double MOST_OF_REST = 0.75;
    /* Rounding down to this many bits loses under half a percent of a step. */
    enum { LENGTH_BITS = 8 };
    if (length >= rest) {
        stepping_aim_at(in, in->stop);
        return;
    }
    length = fmin(length, MOST_OF_REST * rest);
    const double grain = power_of_two_near(length) / (1 << LENGTH_BITS);
    in->last_step = floor(length / grain) * grain;
    if (aim_in_doubles(in, grain))
        return;
    rational_from_double(in->extent, in->last_step);
    fmpq_add(in->next, in->position, in->extent);
    stepping_mul_by_unit(in->extent, in->extent, in, -1);
}

bool stepping_try_step(integrator *in, step_kind kind)
{
    return in->kernel->methods->try_step(in->kernel, kind, in->extent,
                                         stepping_time_at(in, in->next));
}

bool stepping_reaches_stop(const integrator *in)
{
    return in->has_stop && fmpq_equal(in->next, in->stop);
}

void stepping_begin_record(const integrator *in, segment *record)
{
    *record = (segment){.start = {0, 1},
                        .end = {0, 1},
                        .rough_end = rational_to_double(in->next),
                        .time_unit = in->time_unit,
                        .extent = in->last_step / in->time_unit,
                        .order = in->kernel->order,
                        .count = in->task->output_count};
    fmpq_set(&record->start, in->position);
    fmpq_set(&record->end, in->next);
}

step_result stepping_advance(integrator *in, step_origin origin)
{
    const integration_task *task = in->task;
    in->at_stop = stepping_reaches_stop(in);
    fmpq_swap(in->position, in->next);
    in->elapsed += in->last_step;
    in->on_branch += in->last_step;
    in->since_switch += in->last_step;
    if (in->switching != NULL)
        switching_advance(in->switching);
    in->origin = origin;
    if (in->at_stop && task->stages != NULL && fmpq_equal(in->position, in->stage_end)) {
        in->origin = AFTER_RESTART;
        const slong last_block = task->tape->state_count - task->block;
        for (slong first = 0; first < last_block; first += task->block)
            for (slong i = 0; i < task->block; i++)
                in->kernel->methods->copy_state(in->kernel, first + i, last_block + i);
        in->stage++;
        stepping_begin_stage(in, task->block);
    }
    return STEPPED;
}

step_result stepping_accept(integrator *in, segment *record, const doubt *d)
{
    stepping_begin_record(in, record);
    if (in->in_passing && in->kernel->level < LEVEL_BALL &&
        record->rough_end < rational_to_double(in->goal))
        record->count = 0;
    in->kernel->methods->accept(in->kernel, record, in->task->outputs);
    if (d != NULL)
        doubt_apply(d, in->kernel, record, in->task->outputs);
    return stepping_advance(in, AFTER_STEP);
}

step_result stepping_failure(const integrator *in)
{
    return in->kernel->out_of_range ? OUT_OF_RANGE : SINGULAR;
}

double stepping_collapsed_length(const integrator *in)
{
    const double length = in->elapsed / (double)(WORD(1) << COLLAPSE_BITS);
    return length > SHORTEST_STEP ? length : SHORTEST_STEP;
}

double stepping_least_length(const integrator *in)
{
    if (!in->closing_in)
        return stepping_collapsed_length(in);
    const double time = fabs(rational_to_double(in->task->t0)) + rational_to_double(in->position);
    const double resolved = time * exp2(-RESOLVED_SHARE * (double)in->kernel->bits);
    return fmax(fmin(resolved, stepping_collapsed_length(in)), SHORTEST_STEP);
}
