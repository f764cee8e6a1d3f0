#include "numeric/taylor/integrator.h"

#include "numeric/implicit/stiffness.h"
#include "numeric/taylor/branch_steps.h"
#include "numeric/taylor/kernels/choice.h"
#include "numeric/taylor/singular.h"
#include "numeric/taylor/step_control.h"

#include <float.h>

/* The step control compares the last two terms with earlier ones, so it needs a few of those. */
enum { LOWEST_ORDER = 5 };
/* A series that happens to end early would otherwise propose a step of any length. */
enum { MOST_GROWTH_BITS = 4 };

slong integration_order(const integration_task *task, int level)
{
    return task->fixed_order != ADAPTIVE_ORDER ? task->fixed_order : best_order(level_bits(level));
}

void integrator_init(integrator *in, const integration_task *task, int level, int direction,
                     double distance)
{
    /* A first time very near t0 says little about the steps that later ones need. */
    static const double LEAST_FIRST_UNIT = 0x1p-20;
    *in = (integrator){.task = task,
                       .direction = direction,
                       .time_unit = power_of_two_near(fmin(fmax(distance, LEAST_FIRST_UNIT), 1))};
    in->first_time_unit = in->time_unit;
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
    k->log2_emerging_tolerance = task->log2_initial_size - 2 * (double)k->bits;
    in->stiffness = NEW(stiffness, 1);
    stiffness_init(in->stiffness, k);
    fmpq_init(in->position);
    fmpq_init(in->stage_end);
    fmpq_init(in->stop);
    fmpq_init(in->time);
    fmpq_init(in->extent);
    fmpq_init(in->next);
    stepping_begin_stage(in, t->state_count);
}

void integrator_clear(integrator *in)
{
    stiffness_clear(in->stiffness);
    flint_free(in->stiffness);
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

/* The polynomial of u' is the derivative of that of u, and so has one term less. */
static void shorten_derivatives(integrator *in)
{
    kernel *k = in->kernel;
    arb_ptr zeros = balls_new(k->lanes);
    for (slong i = 0, derivative = 0; i < k->tape->state_count; i++) {
        derivative = in->task->orders[i] > 0 ? 0 : derivative + 1;
        for (slong power = k->order - derivative + 1; power <= k->order; power++)
            k->methods->write(k, i, power, zeros);
    }
    balls_free(zeros, k->lanes);
}

static step_result expand_on_branch(integrator *in)
{
    const switching *sw = in->switching;
    for (bool changed = true; changed;) {
        stepping_expand_at(in, in->position);
        changed = false;
        const step_result result =
            sw != NULL && in->kernel->order > 1 ? branch_steps_review(in, &changed) : STEPPED;
        if (result != STEPPED || (sw != NULL && sw->branch.undefined))
            return result != STEPPED ? result : UNDEFINED;
    }
    return STEPPED;
}

/* The polynomial of the branch on which the stage starts. */
static step_result polynomial_step(integrator *in, segment *record)
{
    const switching *sw = in->switching;
    if (sw != NULL && in->origin == AFTER_RESTART &&
        (sw->branch.has_end || sw->tape->watched_count > 0))
        branch_steps_renew(in, true);
    in->origin = AFTER_STEP;
    if (sw != NULL && sw->branch.unsure && in->kernel->level < LEVEL_TRUSTED)
        return UNRESOLVED;
    if (sw != NULL && sw->branch.unsure)
        branch_steps_note_tangency(in);
    in->time_unit = power_of_two_near(stepping_distance_to_stop(in));
    const step_result result = in->stage == 0 && in->task->singular_start != NULL
                                   ? singular_expand_start(in)
                                   : expand_on_branch(in);
    if (result != STEPPED)
        return result;
    if (in->task->orders != NULL)
        shorten_derivatives(in);
    stepping_aim_at(in, in->stop);
    return stepping_try_step(in, STEP_POLYNOMIAL) && !in->kernel->out_of_range
               ? stepping_accept(in, record, NULL)
               : stepping_failure(in);
}

/* Expands at a unit of time that the coefficients can bear. Returns the longest step, or NaN. */
static double longest_step(integrator *in)
{
    /* Each try shortens the unit enough to bring the last terms down by hundreds of bits. */
    enum { RESCALINGS = 12, RESCALING_BITS = 16 };
    kernel *k = in->kernel;
    const double time_unit = in->time_unit;
    k->lowered = 3 * k->order <= k->highest_order;
    for (int tries = 0;
         tries == 0 || (tries < RESCALINGS && in->time_unit >= stepping_least_length(in));
         tries++) {
        stepping_expand_at(in, in->position);
        const double step = log2_allowed_step(k, in->was_cut ? 1 : MOST_GROWTH_BITS);
        if (!isnan(step))
            return in->time_unit * exp2(step);
        if (k->log2_least_tolerance == -INFINITY) /* Arb does not overflow */
            break;
        in->time_unit = ldexp(in->time_unit, -RESCALING_BITS);
    }
    in->time_unit = time_unit;
    return NAN;
}

/* What the expansion at the start of a step allows. */
typedef struct {
    double longest, rest; /* to the stop */
    double excess_bits;   /* of the step to the stop, if the series allow that */
} step_plan;

/* Aims at a step, and returns by how many bits the bounds on its remainders are too large. */
static double aim_and_bound(integrator *in, double length, double rest)
{
    stepping_aim(in, length, rest);
    const double s = fmax(in->last_step / in->time_unit, DBL_MIN);
    const double excess_bits = in->kernel->methods->bound_defects(in->kernel, s);
    return in->switching != NULL
               ? fmax(excess_bits, switching_excess_bits(in->switching, in->kernel, s))
               : excess_bits;
}

/* Expands on the right branch. The order is lowered only while one step reaches the stop. */
static step_result plan_step(step_plan *plan, integrator *in)
{
    /* Keeps the unit of time finite where there is no stop. */
    static const double LARGEST_UNIT = 0x1p900;
    for (;;) {
        plan->rest = stepping_distance_to_stop(in);
        const double useful = fmax(plan->rest, NEARBY * stepping_collapsed_length(in));
        in->time_unit = fmin(in->time_unit, power_of_two_near(fmin(useful, LARGEST_UNIT)));
        plan->longest = longest_step(in);
        bool changed = false;
        const step_result result =
            in->switching != NULL ? branch_steps_review(in, &changed) : STEPPED;
        if (result != STEPPED)
            return in->kernel->out_of_range && result == SLIDING ? OUT_OF_RANGE : result;
        if (changed)
            continue;
        kernel *k = in->kernel;
        plan->excess_bits =
            plan->longest >= plan->rest ? aim_and_bound(in, plan->longest, plan->rest) : INFINITY;
        if (plan->excess_bits <= 0 || k->order == k->highest_order)
            return STEPPED;
        k->order = FLINT_MIN(k->order + 1 + k->order / 8, k->highest_order);
    }
}

/* A short stage needs fewer terms than a step as long as accuracy allows. */
static void adapt_order(integrator *in, const step_plan *plan)
{
    /* Over the bits that one term is worth, so that the order does not go up and down. */
    static const double MARGIN = 1.3;
    kernel *k = in->kernel;
    const double spare_bits =
        fmin((double)k->order * log2(plan->longest / plan->rest), -plan->excess_bits);
    if (k->order > LOWEST_ORDER && spare_bits > MARGIN * (double)k->bits / (double)(k->order - 1))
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

/* Takes the step that is aimed at. SINGULAR tells that it is too long. */
static step_result take_step(integrator *in, segment *record, double longest)
{
    doubt d = {0};
    step_result result =
        in->switching != NULL ? branch_steps_heed_switches(in, &d, longest) : STEPPED;
    if (result == STEPPED)
        result = stepping_try_step(in, is_plainly_short(in) ? STEP_SHORT : STEP_CHECKED)
                     ? stepping_accept(in, record, &d)
                     : SINGULAR;
    doubt_clear(&d);
    return result;
}

static step_result series_step(integrator *in, segment *record, step_plan *plan)
{
    /* A new try aims a little short, and trusts a bound no further than a halving. */
    static const double SAFETY = 0.9, DEEPEST_CUT = 0.5;
    const kernel *k = in->kernel;
    in->was_cut = false;
    while (!k->out_of_range) {
        if (plan->longest < plan->rest) {
            if (plan->longest < stepping_least_length(in) && !in->closing_in)
                in->closing_in = singular_may_close_in(in);
            if (plan->longest < stepping_least_length(in))
                return in->closing_in ? singular_leap(in, record) : SINGULAR;
            plan->excess_bits = aim_and_bound(in, plan->longest, plan->rest);
        }
        const step_result result =
            plan->excess_bits <= 0 ? take_step(in, record, plan->longest) : SINGULAR;
        if (result != SINGULAR)
            return result;
        /* A bound falls at least as the order-th power of the length. */
        const double share = SAFETY * exp2(-plan->excess_bits / (double)k->order);
        plan->longest =
            in->last_step * (plan->excess_bits > 0 ? fmax(share, DEEPEST_CUT) : DEEPEST_CUT);
        in->was_cut = true;
    }
    return OUT_OF_RANGE;
}

/* Steps change slowly while the series alone limit them. */
static double likely_length(const integrator *in, const step_plan *plan)
{
    static const double USUAL_GROWTH = 1.25;
    /* One that outgrew its unit this much may have met the limit on growth instead. */
    const bool is_steady =
        !in->was_cut && plan->longest < ldexp(in->time_unit, MOST_GROWTH_BITS - 1);
    return is_steady ? USUAL_GROWTH * plan->longest : INFINITY;
}

step_result integrator_step(integrator *in, segment *record, const fmpq_t goal)
{
    if (in->has_ended)
        return SINGULAR;
    in->goal = goal;
    if (in->task->fixed_order != ADAPTIVE_ORDER)
        return polynomial_step(in, record);
    step_result result =
        in->stiffness->length > 0 ? stiffness_step(in->stiffness, in, record) : SINGULAR;
    if (result != SINGULAR)
        return result;
    if (in->has_stop && fmpq_equal(in->position, in->stop))
        branch_steps_renew(in, false);
    step_plan plan;
    result = plan_step(&plan, in);
    if (result != STEPPED)
        return result;
    if (isnan(plan.longest))
        return singular_rough_step(in, record);
    const slong leaps = in->leaps;
    result = series_step(in, record, &plan);
    if (result != STEPPED || in->leaps > leaps)
        return result;
    in->steps++;
    in->cut_steps += in->was_cut;
    if (in->work >= in->stiffness->next_look && !in->at_stop)
        stiffness_look(in->stiffness, in);
    in->kernel->likely_length = likely_length(in, &plan);
    in->time_unit = power_of_two_near(plan.longest);
    if (in->origin == AFTER_RESTART && plan.longest > plan.rest)
        adapt_order(in, &plan);
    if (plan.longest > NEARBY * stepping_collapsed_length(in)) {
        in->closing_in = false;
        in->leaps = 0;
    }
    return STEPPED;
}

bool integrator_is_near(integrator *in, const fmpq_t goal)
{
    return stepping_distance_to(in, goal) <= NEARBY * stepping_collapsed_length(in);
}
