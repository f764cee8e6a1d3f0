#include "numeric/taylor/integrator.h"

#include "numeric/switching/doubt.h"
#include "numeric/switching/leap.h"
#include "numeric/taylor/kernels/choice.h"
#include "numeric/taylor/step_control.h"
#include "support/rational.h"

#include <float.h>

enum { LOWEST_ORDER = 5, MOST_GROWTH_BITS = 4, MOST_ROUGH_STEPS = 40, MOST_LEAPS = 8 };
/* Steps have collapsed at 2^-COLLAPSE_BITS of the time covered. A singular point that they run
 * into is then within NEARBY such steps. */
enum { COLLAPSE_BITS = 46, NEARBY = 256 };
/* A step of 2^-(this share of the bits) of the time still moves it by far more than its noise. */
static const double RESOLVED_SHARE = 0.7;
static const double SHORTEST_STEP = 0x1p-960;

slong integration_order(const integration_task *task, int level)
{
    return task->fixed_order != ADAPTIVE_ORDER ? task->fixed_order : best_order(level_bits(level));
}

static double power_of_two_near(double length)
{
    return ldexp(1, ilogb(length));
}

/* Each stage of an iteration carries the nonzero states only a few links down a chain, and a state
 * can be zero until a switch. A new stage's states are those of the last `block`. */
static void find_zeros(integrator *in, slong block)
{
    kernel *k = in->kernel;
    const slong count = k->tape->state_count;
    in->has_zeros = false;
    for (slong i = 0; i < count; i++) {
        k->zero[i] = k->zero[count - block + i % block] && k->methods->size(k, i, 0) == -INFINITY;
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

static void begin_branch(integrator *in, slong block)
{
    if (in->has_zeros)
        find_zeros(in, block);
    in->on_branch = 0;
    in->rough_steps = 0;
    find_stop(in);
}

static void begin_stage(integrator *in, slong block)
{
    in->elapsed = 0;
    if (in->task->stages != NULL)
        stage_start(in->stage_end, in->task->stages->sides + side_of(in->direction), in->stage + 1);
    begin_branch(in, block);
}

void integrator_init(integrator *in, const integration_task *task, int level, int direction,
                     double distance)
{
    *in = (integrator){.task = task,
                       .direction = direction,
                       .scale = power_of_two_near(fmin(fmax(distance, 0x1p-20), 1))};
    in->first_scale = in->scale;
    const bool adaptive = task->fixed_order == ADAPTIVE_ORDER;
    const tape *t = task->tape;
    if (task->branching != NULL) {
        in->switching = NEW(switching, 1);
        switching_init(in->switching, task->branching, task->stationary, direction,
                       level_bits(level), adaptive ? 0 : task->fixed_order);
        t = in->switching->tape;
    }
    kernel *k = in->kernel = kernel_new(level, t, integration_order(task, level));
    in->has_zeros = (task->stages != NULL || task->branching != NULL) && adaptive;
    memset(k->zero, in->has_zeros, (size_t)t->state_count);
    k->emerging_tolerance = task->scale - 2 * (double)k->bits;
    fmpq_init(in->position);
    fmpq_init(in->stage_end);
    fmpq_init(in->stop);
    fmpq_init(in->time);
    fmpq_init(in->extent);
    fmpq_init(in->next);
    begin_stage(in, t->state_count);
}

void integrator_clear(integrator *in)
{
    kernel_free(in->kernel);
    if (in->switching != NULL)
        switching_clear(in->switching);
    flint_free(in->switching);
    fmpq_clear(in->position);
    fmpq_clear(in->stage_end);
    fmpq_clear(in->stop);
    fmpq_clear(in->time);
    fmpq_clear(in->extent);
    fmpq_clear(in->next);
}

static const fmpq *time_at(integrator *in, const fmpq_t distance)
{
    if (in->switching != NULL || in->task->tape->uses_time)
        time_at_distance(in->time, in->task->t0, in->direction, distance);
    return in->time;
}

static void expand_at(integrator *in, const fmpq_t distance)
{
    in->kernel->methods->expand(in->kernel, time_at(in, distance), in->direction * in->scale);
    in->work += in->kernel->methods->step_work(in->kernel);
}

static double distance_to(integrator *in, const fmpq_t distance)
{
    fmpq_sub(in->extent, distance, in->position);
    return rational_to_double(in->extent);
}

static double distance_to_stop(integrator *in)
{
    return in->has_stop ? distance_to(in, in->stop) : INFINITY;
}

/* Multiplies by scale^power. */
static void rescale(fmpq_t out, const fmpq_t value, const integrator *in, int power)
{
    const int exponent = ilogb(in->scale) * power;
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(out, value, (ulong)abs(exponent));
}

static void aim_at(integrator *in, const fmpq_t distance)
{
    fmpq_set(in->next, distance);
    in->last_step = distance_to(in, distance);
    rescale(in->extent, in->extent, in, -1);
}

/* Sets where the step ends. Short binary lengths keep the positions exact and small. */
static void aim(integrator *in, double length, double rest)
{
    enum { LENGTH_BITS = 8 };
    if (length >= rest) {
        aim_at(in, in->stop);
        return;
    }
    length = fmin(length, 0.75 * rest); /* leaves no sliver */
    const double grain = ldexp(power_of_two_near(length), -LENGTH_BITS);
    in->last_step = floor(length / grain) * grain;
    rational_from_double(in->extent, in->last_step);
    fmpq_add(in->next, in->position, in->extent);
    rescale(in->extent, in->extent, in, -1);
}

static bool try_step(integrator *in, step_kind kind)
{
    return in->kernel->methods->try_step(in->kernel, kind, in->extent, time_at(in, in->next));
}

static bool reaches_stop(const integrator *in)
{
    return in->has_stop && fmpq_equal(in->next, in->stop);
}

static void begin_record(const integrator *in, segment *record)
{
    *record = (segment){.start = {0, 1},
                        .end = {0, 1},
                        .rough_end = rational_to_double(in->next),
                        .scale = in->scale,
                        .extent = in->last_step / in->scale,
                        .order = in->kernel->order,
                        .count = in->task->output_count};
    fmpq_set(&record->start, in->position);
    fmpq_set(&record->end, in->next);
}

/* Moves to the end of the step that the kernel has taken. */
static step_result advance(integrator *in, step_origin origin)
{
    const integration_task *task = in->task;
    in->at_stop = reaches_stop(in);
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
        begin_stage(in, task->block);
    }
    return STEPPED;
}

static step_result accept(integrator *in, segment *record, const doubt *d)
{
    begin_record(in, record);
    in->kernel->methods->accept(in->kernel, record, in->task->outputs);
    if (d != NULL)
        doubt_apply(d, in->kernel, record, in->task->outputs);
    return advance(in, AFTER_STEP);
}

static step_result failure(const integrator *in)
{
    return in->kernel->out_of_range ? OUT_OF_RANGE : SINGULAR;
}

static double collapsed_length(const integrator *in)
{
    const double length = in->elapsed / (double)(WORD(1) << COLLAPSE_BITS);
    return length > SHORTEST_STEP ? length : SHORTEST_STEP;
}

/* The shortest step that is taken now. */
static double least_length(const integrator *in)
{
    if (!in->closing_in)
        return collapsed_length(in);
    const double time = fabs(rational_to_double(in->task->t0)) + rational_to_double(in->position);
    const double resolved = time * exp2(-RESOLVED_SHARE * (double)in->kernel->bits);
    return fmax(fmin(resolved, collapsed_length(in)), SHORTEST_STEP);
}

/* Returns STEPPED if the branch is right, or has been changed. Switches that follow one another
 * faster than steps can are chatter, once there are more of them than one moment can hold. */
static step_result review_branch(integrator *in, bool *changed)
{
    enum { CHATTER = 64 };
    switching *sw = in->switching;
    const branch_review review =
        switching_review(sw, &in->kernel, time_at(in, in->position), in->scale, in->origin);
    in->work += sw->work;
    sw->work = 0;
    *changed = review == BRANCH_CHANGED;
    if (*changed) {
        in->quick_switches = in->since_switch < collapsed_length(in) ? in->quick_switches + 1 : 0;
        in->since_switch = 0;
        in->origin = AFTER_STEP;
        begin_branch(in, sw->tape->state_count);
    }
    if (review == BRANCH_SLIDES || in->quick_switches > CHATTER + 2 * sw->tape->watched_count)
        return SLIDING;
    return review == BRANCH_UNDEFINED ? UNDEFINED : STEPPED;
}

static void renew_branch(integrator *in, bool afresh)
{
    switching_renew(in->switching, &in->kernel, time_at(in, in->position), afresh);
    begin_branch(in, in->kernel->tape->state_count);
}

static bool is_trusted(const integrator *in)
{
    return in->kernel->level >= LEVEL_TRUSTED;
}

static void note_tangency(integrator *in)
{
    in->first_tangency = in->has_tangency ? in->first_tangency : rational_to_double(in->position);
    in->has_tangency = true;
}

/* The polynomial of the branch on which the stage starts. */
static step_result polynomial_step(integrator *in, segment *record)
{
    const switching *sw = in->switching;
    if (sw != NULL && in->origin == AFTER_RESTART &&
        (sw->branch.has_end || sw->tape->watched_count > 0))
        renew_branch(in, true);
    in->origin = AFTER_STEP;
    if (sw != NULL && sw->branch.unsure && !is_trusted(in))
        return UNRESOLVED;
    if (sw != NULL && sw->branch.unsure)
        note_tangency(in);
    in->scale = power_of_two_near(distance_to_stop(in));
    for (bool changed = true; changed;) {
        expand_at(in, in->position);
        changed = false;
        const step_result result =
            sw != NULL && in->kernel->order > 1 ? review_branch(in, &changed) : STEPPED;
        if (result != STEPPED || (sw != NULL && sw->branch.undefined))
            return result != STEPPED ? result : UNDEFINED;
    }
    aim_at(in, in->stop);
    return try_step(in, STEP_POLYNOMIAL) && !in->kernel->out_of_range ? accept(in, record, NULL)
                                                                      : failure(in);
}

/* Leaves a start where no series exists, such as the root of a state that is zero, by an Euler
 * step so short that its whole effect can count as error. */
static step_result rough_step(integrator *in, segment *record)
{
    kernel *k = in->kernel;
    const double time = fabs(rational_to_double(time_at(in, in->position)));
    const double length = fmax(in->first_scale, time) * exp2(-RESOLVED_SHARE * (double)k->bits);
    in->scale = power_of_two_near(fmax(length, 0x1p60 * SHORTEST_STEP));
    aim(in, in->scale, distance_to_stop(in));
    k->order = 1;
    expand_at(in, in->next);
    bool ok = try_step(in, STEP_ROUGH) && !k->out_of_range;
    for (slong i = 0; i < k->tape->state_count; i++) {
        const double size = k->methods->size(k, i, 0);
        k->emerging[i] = k->emerging[i] || size == -INFINITY;
        ok = ok && k->methods->size(k, i, 1) < fmax(size, in->task->scale) - (double)k->bits / 8;
    }
    in->rough_steps++;
    in->elapsed = in->on_branch; /* the steps grow from here as they do from t0 */
    const step_result result = ok ? accept(in, record, NULL) : failure(in);
    k->order = k->highest_order;
    return result;
}

/* The stop, or else the time asked for, if it is within this length; or NULL. */
static const fmpq *target_within(integrator *in, double length)
{
    if (distance_to_stop(in) <= length)
        return in->stop;
    return distance_to(in, in->goal) <= length ? in->goal : NULL;
}

static bool can_leap_over(arb_ptr changes, integrator *in, double length)
{
    if (in->switching == NULL)
        return false;
    aim(in, length, distance_to_stop(in));
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, in->next, in->position);
    fmpq_mul_si(step, step, in->direction);
    const bool found =
        leap_over(changes, in->kernel, in->task->branching, time_at(in, in->position), step);
    fmpq_clear(step);
    return found;
}

/* Whether it is worth following collapsed steps further. */
static bool may_close_in(integrator *in)
{
    const double nearby = NEARBY * collapsed_length(in);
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
           least_length(in) <=
               fmax(ldexp(rational_to_double(target), -(int)FLINT_MIN(bits, 2000)), SHORTEST_STEP);
}

/* Passes the singular point that the steps have closed in on, or lands on it. */
static step_result leap(integrator *in, segment *record)
{
    kernel *k = in->kernel;
    const double nearby = NEARBY * least_length(in);
    arb_ptr changes = balls_new(k->tape->state_count);
    step_result result = STEPPED;
    if (++in->leaps > MOST_LEAPS || !can_leap_over(changes, in, nearby)) {
        const fmpq *target = target_within(in, nearby);
        if (target != NULL)
            aim_at(in, target);
        result = target == NULL                      ? SINGULAR
                 : !resolves_numbers(in, target)     ? UNRESOLVED
                 : leap_onto(changes, k, in->extent) ? STEPPED
                                                     : SINGULAR;
        in->has_ended = result == STEPPED && target != in->stop;
    }
    if (result == STEPPED) {
        begin_record(in, record);
        leap_accept(k, record, in->task->outputs, changes);
        in->scale = power_of_two_near(nearby);
        advance(in, AFTER_LEAP);
    }
    balls_free(changes, k->tape->state_count);
    return result;
}

/* Expands at a scale that the coefficients can bear. Returns the longest step, or NaN. */
static double longest_step(integrator *in)
{
    enum { RESCALINGS = 12, RESCALING_BITS = 16 };
    kernel *k = in->kernel;
    const double scale = in->scale;
    k->lowered = 3 * k->order <= k->highest_order;
    for (int tries = 0; tries == 0 || (tries < RESCALINGS && in->scale >= least_length(in));
         tries++) {
        expand_at(in, in->position);
        const double step = allowed_step(k, in->was_cut ? 1 : MOST_GROWTH_BITS);
        if (!isnan(step))
            return in->scale * exp2(step);
        if (k->least_tolerance == -INFINITY) /* Arb does not overflow */
            break;
        in->scale = ldexp(in->scale, -RESCALING_BITS);
    }
    in->scale = scale;
    return NAN;
}

/* What the expansion at the start of a step allows. */
typedef struct {
    double longest, rest; /* to the stop */
    double excess;        /* of the step to the stop, if the series allow that */
} step_plan;

/* Aims at a step, and returns by how many bits the bounds on its remainders are too large. */
static double aim_and_bound(integrator *in, double length, double rest)
{
    aim(in, length, rest);
    const double s = fmax(in->last_step / in->scale, DBL_MIN);
    const double excess = in->kernel->methods->bound_defects(in->kernel, s);
    return in->switching != NULL ? fmax(excess, switching_excess(in->switching, in->kernel, s))
                                 : excess;
}

/* Expands on the right branch. The order is lowered only while one step reaches the stop. */
static step_result plan_step(step_plan *plan, integrator *in)
{
    for (;;) {
        plan->rest = distance_to_stop(in);
        const double useful = fmax(plan->rest, NEARBY * collapsed_length(in));
        in->scale = fmin(in->scale, power_of_two_near(fmin(useful, 0x1p900)));
        plan->longest = longest_step(in);
        bool changed = false;
        const step_result result = in->switching != NULL ? review_branch(in, &changed) : STEPPED;
        if (result != STEPPED)
            return in->kernel->out_of_range && result == SLIDING ? OUT_OF_RANGE : result;
        if (changed)
            continue;
        kernel *k = in->kernel;
        plan->excess =
            plan->longest >= plan->rest ? aim_and_bound(in, plan->longest, plan->rest) : INFINITY;
        if (plan->excess <= 0 || k->order == k->highest_order)
            return STEPPED;
        k->order = FLINT_MIN(k->order + 1 + k->order / 8, k->highest_order);
    }
}

/* A short stage needs fewer terms than a step as long as accuracy allows. */
static void adapt_order(integrator *in, const step_plan *plan)
{
    kernel *k = in->kernel;
    const double spare_bits =
        fmin((double)k->order * log2(plan->longest / plan->rest), -plan->excess);
    if (k->order > LOWEST_ORDER && spare_bits > 1.3 * (double)k->bits / (double)(k->order - 1))
        k->order--;
}

/* The order falls only while the last terms keep proving negligible. In a polynomial system with no
 * forcing and no state at zero, the defect at the end then adds nothing to the error estimate. */
static bool is_plainly_short(const integrator *in)
{
    const kernel *k = in->kernel;
    const tape *t = k->tape;
    if (!k->lowered || t->uses_time || t->has_ranges)
        return false;
    return memchr(k->emerging, true, (size_t)t->state_count) == NULL;
}

/* About eight shifts of a polynomial in Arb, and as much again for the doubt. */
static double cut_work(const kernel *k)
{
    const double product = 5e-8 + 1.3e-9 * pow((double)k->bits / FLINT_BITS, 1.7);
    return 4 * (double)(k->order * k->order) * product;
}

/* Ends the step where a switch needs it, and finds what an open switch can cost. A tangency that
 * matters asks for more precision. One that lasts even at the trusted level keeps its side. */
static step_result heed_switches(integrator *in, doubt *d, double longest)
{
    /* A crossing is open for 2^-bits of a step, and a tangency of order m for 2^-(bits/m). */
    static const double BRIEF_SHARE = 0.125, HARMLESS_SHARE = 0.75;
    const kernel *k = in->kernel;
    const switching *sw = in->switching;
    const double bits = (double)k->bits;
    if (switching_cut(in->extent, sw, k, fmax(in->last_step / in->scale, DBL_MIN))) {
        rescale(in->next, in->extent, in, 1);
        fmpq_add(in->next, in->next, in->position);
        aim_at(in, in->next);
        in->work += cut_work(k);
    }
    const doubt_kind kind = doubt_kind_of(sw, k);
    if (kind == DOUBT_NONE)
        return STEPPED;
    doubt_init(d, sw, k, time_at(in, in->position), in->scale, in->extent,
               in->at_stop || reaches_stop(in));
    const double share = doubt_share(d, k, in->task->scale);
    if (share < (kind == DOUBT_CROSSING ? INFINITY : -HARMLESS_SHARE * bits))
        return STEPPED;
    const bool brief = share < INFINITY && log2(in->last_step / longest) < -BRIEF_SHARE * bits;
    if (k->level < (brief ? LEVEL_BALL : LEVEL_TRUSTED))
        return UNRESOLVED;
    if (!brief) {
        doubt_clear(d);
        *d = (doubt){0};
    }
    note_tangency(in);
    return STEPPED;
}

/* Takes the step that is aimed at. SINGULAR tells that it is too long. */
static step_result take_step(integrator *in, segment *record, double longest)
{
    doubt d = {0};
    step_result result = in->switching != NULL ? heed_switches(in, &d, longest) : STEPPED;
    if (result == STEPPED)
        result = try_step(in, is_plainly_short(in) ? STEP_SHORT : STEP_CHECKED)
                     ? accept(in, record, &d)
                     : SINGULAR;
    doubt_clear(&d);
    return result;
}

static step_result series_step(integrator *in, segment *record, step_plan *plan)
{
    const kernel *k = in->kernel;
    in->was_cut = false;
    while (!k->out_of_range) {
        if (plan->longest < plan->rest) {
            if (plan->longest < least_length(in) && !in->closing_in)
                in->closing_in = may_close_in(in);
            if (plan->longest < least_length(in))
                return in->closing_in ? leap(in, record) : SINGULAR;
            plan->excess = aim_and_bound(in, plan->longest, plan->rest);
        }
        const step_result result =
            plan->excess <= 0 ? take_step(in, record, plan->longest) : SINGULAR;
        if (result != SINGULAR)
            return result;
        /* A bound falls at least as the order-th power of the length. */
        const double share = 0.9 * exp2(-plan->excess / (double)k->order);
        plan->longest = in->last_step * (plan->excess > 0 ? fmax(share, 0.5) : 0.5);
        in->was_cut = true;
    }
    return OUT_OF_RANGE;
}

step_result integrator_step(integrator *in, segment *record, const fmpq_t goal)
{
    if (in->has_ended)
        return SINGULAR;
    in->goal = goal;
    if (in->task->fixed_order != ADAPTIVE_ORDER)
        return polynomial_step(in, record);
    if (in->has_stop && fmpq_equal(in->position, in->stop))
        renew_branch(in, false);
    step_plan plan;
    step_result result = plan_step(&plan, in);
    if (result != STEPPED)
        return result;
    if (isnan(plan.longest))
        return in->on_branch <= (double)in->rough_steps * in->scale &&
                       in->rough_steps < MOST_ROUGH_STEPS
                   ? rough_step(in, record)
                   : failure(in);
    const slong leaps = in->leaps;
    result = series_step(in, record, &plan);
    if (result != STEPPED || in->leaps > leaps)
        return result;
    in->steps++;
    in->cut_steps += in->was_cut;
    in->scale = power_of_two_near(plan.longest);
    if (in->origin == AFTER_RESTART && plan.longest > plan.rest)
        adapt_order(in, &plan);
    if (plan.longest > NEARBY * collapsed_length(in)) {
        in->closing_in = false;
        in->leaps = 0;
    }
    return STEPPED;
}

bool integrator_is_near(integrator *in, const fmpq_t goal)
{
    return distance_to(in, goal) <= NEARBY * collapsed_length(in);
}
