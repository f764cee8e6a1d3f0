#include "numeric/integrator.h"

#include "numeric/step_control.h"
#include "support/rational.h"

enum { LOWEST_ORDER = 5, MOST_GROWTH_BITS = 4, COLLAPSE_BITS = 46, MOST_ROUGH_STEPS = 40 };
static const double SHORTEST_STEP = 0x1p-960;

slong integration_order(const integration *task, int level)
{
    return task->fixed_order != ADAPTIVE_ORDER ? task->fixed_order : best_order(level_bits(level));
}

static double power_of_two_near(double length)
{
    return ldexp(1, ilogb(length));
}

/* Each stage of an iteration carries the nonzero states only a few links down a chain. */
static void find_zeros(integrator *in)
{
    kernel *k = in->kernel;
    in->has_zeros = false;
    for (slong i = 0; i < k->tape->state_count; i++) {
        k->zero[i] = (in->stage == 0 ||
                      k->zero[k->tape->state_count - in->task->block + i % in->task->block]) &&
                     k->methods->size(k, i, 0) == -INFINITY;
        in->has_zeros = in->has_zeros || k->zero[i];
    }
    if (in->has_zeros)
        tape_follow_zeros(k->tape, k->zero);
}

static void begin_stage(integrator *in)
{
    if (in->has_zeros)
        find_zeros(in);
    in->elapsed = 0;
    in->rough_steps = 0;
    if (in->task->stages != NULL)
        stage_start(in->stage_end, in->task->stages->sides + side_of(in->direction), in->stage + 1);
}

void integrator_init(integrator *in, const integration *task, int level, int direction,
                     double distance)
{
    *in = (integrator){.task = task,
                       .direction = direction,
                       .highest_order = integration_order(task, level),
                       .scale = power_of_two_near(fmin(fmax(distance, 0x1p-20), 1))};
    in->first_scale = in->scale;
    kernel *k = in->kernel = kernel_new(level, task->tape, in->highest_order);
    k->order = in->highest_order;
    k->emerging = NEW(bool, task->tape->state_count);
    k->zero = NEW(bool, task->tape->slot_count);
    in->has_zeros = task->stages != NULL && task->fixed_order == ADAPTIVE_ORDER;
    k->emerging_tolerance = task->scale - 2 * (double)k->bits;
    fmpq_init(in->position);
    fmpq_init(in->stage_end);
    fmpq_init(in->time);
    fmpq_init(in->extent);
    fmpq_init(in->next);
    begin_stage(in);
}

void integrator_clear(integrator *in)
{
    flint_free(in->kernel->emerging);
    flint_free(in->kernel->zero);
    in->kernel->methods->free(in->kernel);
    fmpq_clear(in->position);
    fmpq_clear(in->stage_end);
    fmpq_clear(in->time);
    fmpq_clear(in->extent);
    fmpq_clear(in->next);
}

static const fmpq *time_at(integrator *in, const fmpq_t distance)
{
    if (in->task->tape->uses_time)
        time_at_distance(in->time, in->task->t0, in->direction, distance);
    return in->time;
}

static void expand_at(integrator *in, const fmpq_t distance)
{
    in->kernel->methods->expand(in->kernel, time_at(in, distance), in->direction * in->scale);
    in->work += in->kernel->methods->step_work(in->kernel);
}

static double rest_of_stage(integrator *in)
{
    if (in->task->stages == NULL)
        return INFINITY;
    fmpq_sub(in->extent, in->stage_end, in->position);
    return rational_to_double(in->extent);
}

/* Sets where the step ends. Short binary lengths keep the positions exact and small. */
static void aim(integrator *in, double length, double rest)
{
    enum { LENGTH_BITS = 8 };
    if (length >= rest) {
        in->last_step = rest;
        fmpq_set(in->next, in->stage_end);
        fmpq_sub(in->extent, in->next, in->position);
    } else {
        length = fmin(length, 0.75 * rest); /* leaves no sliver */
        const double grain = ldexp(power_of_two_near(length), -LENGTH_BITS);
        in->last_step = floor(length / grain) * grain;
        rational_from_double(in->extent, in->last_step);
        fmpq_add(in->next, in->position, in->extent);
    }
    const int exponent = ilogb(in->scale);
    (exponent < 0 ? fmpq_mul_2exp : fmpq_div_2exp)(in->extent, in->extent, (ulong)abs(exponent));
}

static bool try_step(integrator *in, step_kind kind)
{
    return in->kernel->methods->try_step(in->kernel, kind, in->extent, time_at(in, in->next));
}

static step_result accept(integrator *in, segment *record)
{
    const integration *task = in->task;
    kernel *k = in->kernel;
    *record = (segment){.start = {0, 1},
                        .end = {0, 1},
                        .rough_end = rational_to_double(in->next),
                        .scale = in->scale,
                        .order = k->order,
                        .count = task->output_count};
    fmpq_set(&record->start, in->position);
    fmpq_set(&record->end, in->next);
    k->methods->accept(k, record, task->outputs);
    fmpq_swap(in->position, in->next);
    in->elapsed += in->last_step;
    if (task->stages != NULL && fmpq_equal(in->position, in->stage_end)) {
        const slong last_block = task->tape->state_count - task->block;
        for (slong first = 0; first < last_block; first += task->block)
            for (slong i = 0; i < task->block; i++)
                k->methods->copy_state(k, first + i, last_block + i);
        in->stage++;
        begin_stage(in);
    }
    return STEPPED;
}

static step_result failure(const integrator *in)
{
    return in->kernel->out_of_range ? OUT_OF_RANGE : SINGULAR;
}

static step_result polynomial_step(integrator *in, segment *record)
{
    const double rest = rest_of_stage(in);
    in->scale = power_of_two_near(rest);
    expand_at(in, in->position);
    aim(in, rest, rest);
    return try_step(in, STEP_POLYNOMIAL) && !in->kernel->out_of_range ? accept(in, record)
                                                                      : failure(in);
}

/* Leaves a start where no series exists, such as the root of a state that is zero, by an Euler
 * step so short that its whole effect can count as error. */
static step_result rough_step(integrator *in, segment *record)
{
    kernel *k = in->kernel;
    const double time = fabs(rational_to_double(time_at(in, in->position)));
    const double length = fmax(in->first_scale, time) * exp2(-0.7 * (double)k->bits);
    in->scale = power_of_two_near(fmax(length, 0x1p60 * SHORTEST_STEP));
    aim(in, in->scale, rest_of_stage(in));
    k->order = 1;
    expand_at(in, in->next);
    bool ok = try_step(in, STEP_ROUGH) && !k->out_of_range;
    for (slong i = 0; i < k->tape->state_count; i++) {
        const double size = k->methods->size(k, i, 0);
        k->emerging[i] = k->emerging[i] || size == -INFINITY;
        ok = ok && k->methods->size(k, i, 1) < fmax(size, in->task->scale) - (double)k->bits / 8;
    }
    in->rough_steps++;
    const step_result result = ok ? accept(in, record) : failure(in);
    k->order = in->highest_order;
    return result;
}

static bool has_collapsed(const integrator *in, double length)
{
    return length < fmax(ldexp(in->elapsed, -COLLAPSE_BITS), SHORTEST_STEP);
}

/* Expands at a scale that the coefficients can bear. Returns the longest step, or NaN. */
static double longest_step(integrator *in)
{
    enum { RESCALINGS = 12, RESCALING_BITS = 16 };
    const double scale = in->scale;
    in->kernel->lowered = 3 * in->kernel->order <= in->highest_order;
    for (int tries = 0; tries < RESCALINGS && !has_collapsed(in, in->scale); tries++) {
        expand_at(in, in->position);
        const double step = allowed_step(in->kernel, MOST_GROWTH_BITS);
        if (!isnan(step))
            return in->scale * exp2(step);
        if (in->kernel->least_tolerance == -INFINITY) /* Arb does not overflow */
            break;
        in->scale = ldexp(in->scale, -RESCALING_BITS);
    }
    in->scale = scale;
    return NAN;
}

/* A short stage needs fewer terms than a step as long as accuracy allows. */
static void adapt_order(integrator *in, double longest, double rest)
{
    kernel *k = in->kernel;
    const double spare_bits = (double)k->order * log2(longest / rest);
    if (k->order > LOWEST_ORDER && spare_bits > 1.3 * (double)k->bits / (double)(k->order - 1))
        k->order--;
}

/* The order falls only while the last terms keep proving negligible. In a polynomial system with no
 * forcing and no state at zero, nothing can hide behind those terms. */
static bool is_plainly_short(const integrator *in)
{
    const kernel *k = in->kernel;
    const tape *t = k->tape;
    if (!k->lowered || t->uses_time || t->guard_count > 0 || t->functions > 0)
        return false;
    return memchr(k->emerging, true, (size_t)t->state_count) == NULL;
}

step_result integrator_step(integrator *in, segment *record)
{
    if (in->task->fixed_order != ADAPTIVE_ORDER)
        return polynomial_step(in, record);
    kernel *k = in->kernel;
    const double rest = rest_of_stage(in);
    in->scale = fmin(in->scale, power_of_two_near(fmin(rest, 0x1p900)));
    double longest = longest_step(in);
    while (!(longest >= rest) && k->order < in->highest_order) {
        k->order = FLINT_MIN(k->order + 1 + k->order / 8, in->highest_order);
        longest = longest_step(in);
    }
    if (isnan(longest) && in->elapsed <= (double)in->rough_steps * in->scale &&
        in->rough_steps < MOST_ROUGH_STEPS)
        return rough_step(in, record);
    while (!k->out_of_range && !isnan(longest) &&
           (longest >= rest || !has_collapsed(in, longest))) {
        aim(in, longest, rest);
        if (try_step(in, is_plainly_short(in) ? STEP_SHORT : STEP_CHECKED)) {
            accept(in, record);
            in->scale = power_of_two_near(longest);
            if (longest > rest)
                adapt_order(in, longest, rest);
            return STEPPED;
        }
        longest = in->last_step / 2;
    }
    return failure(in);
}
