#include "numeric/taylor/integration.h"

#include "numeric/implicit/stiffness.h"
#include "numeric/taylor/integration_messages.h"
#include "numeric/taylor/integrator.h"
#include "numeric/taylor/kernels/choice.h"
#include "numeric/taylor/step_control.h"
#include "numeric/taylor/window.h"
#include "numeric/taylor/work_watch.h"
#include "support/rational.h"

struct integration {
    integration_context *context;
    int level, direction;
    job *started; /* the job that is charged with `held` bytes, or NULL */
    double held;
    integrator integrator;
    step_result stopped;
    segment_window window;
    work_watch watch;
    bool compensated;  /* see kernel_compensate; this outlasts a rewind */
    int losing_checks; /* in a row, at which the bits that are wanted were lost */
};

/* Puts an integration at t0, with nothing computed. */
static void reset(integration *t, integration_context *context, int level, int direction,
                  double earlier_work)
{
    *t = (integration){
        .context = context,
        .level = level,
        .direction = direction,
        .watch = {.context = context, .integrator = &t->integrator, .earlier_work = earlier_work}};
}

integration *integration_new(integration_context *context, int level, int direction)
{
    integration *t = NEW(integration, 1);
    reset(t, context, level, direction, 0);
    return t;
}

static void rewind_integration(integration *t)
{
    window_clear(&t->window);
    if (t->started != NULL) {
        t->started->held_bytes -= t->held;
        integrator_clear(&t->integrator);
    }
    const bool compensated = t->compensated;
    reset(t, t->context, t->level, t->direction, t->watch.earlier_work + t->integrator.work);
    t->compensated = compensated;
}

void integration_free(integration *t)
{
    if (t != NULL)
        rewind_integration(t);
    flint_free(t);
}

bool integration_holds(const integration *t, const fmpq_t distance)
{
    return t != NULL && window_holds(&t->window, distance);
}

const segment *integration_find(const integration *t, const fmpq_t distance)
{
    return window_find(&t->window, distance);
}

static bool start(integration *t, double distance, job *j)
{
    /* Of the memory, for an implicit step. Several levels and methods may hold one. */
    static const double FACTORS_SHARE = 0.125;
    const integration_task *task = t->context->task;
    const slong order = t->compensated ? long_run_order(task->tape, COMPENSATED_BITS)
                                       : integration_order(task, t->level);
    const double share_per_segment = (double)task->output_count / (double)task->tape->slot_count;
    t->held = kernel_bytes(t->level + t->compensated, task->tape, order) *
              (1 + WINDOW_LEAST_COUNT * share_per_segment);
    if (!job_allow_bytes(j, t->held, "the integration"))
        return false;
    j->held_bytes += t->held;
    integrator_init(&t->integrator, task, t->level, t->direction, distance);
    if (t->compensated)
        t->integrator.kernel = kernel_compensate(t->integrator.kernel, order);
    t->integrator.stiffness->most_bytes = FACTORS_SHARE * job_memory_allowance(j);
    t->started = j;
    return true;
}

/* Fits a long, smooth run in doubles to the bits that are wanted, taking its errors to grow with
 * the distance. With bits to spare it takes longer steps. Once they are lost it starts again with
 * compensated doubles, or leaves the rest to the next level. */
static bool fit_long_run(integration *t, double reached, double target, job *j)
{
    enum { LASTING_CHECKS = 3 }; /* an error also swells for a moment, as in a sharp turn */
    enum { CANCELLED_BITS = 3 }; /* by the larger terms of longer steps */
    enum { MARGIN_BITS = 6 };    /* for those, and for the louder shadows of pairs */
    const integration_task *task = t->context->task;
    if (t->level != LEVEL_DOUBLE || j->wanted_bits == 0 ||
        level_for_bits(j->wanted_bits) != LEVEL_DOUBLE || task->stages != NULL ||
        task->branching != NULL || t->context->cascade_of != NULL)
        return true;
    kernel *k = t->integrator.kernel;
    const double spare = sure_bits(k) - (double)j->wanted_bits;
    const double spare_at_target = spare + log2(reached / target);
    const slong order = long_run_order(k->tape, k->bits);
    if (spare_at_target >= CANCELLED_BITS && k->highest_order < order) {
        k->highest_order = order;
        t->integrator.kernel = kernel_move(k, k->tape);
    }
    t->losing_checks = spare < 0 ? t->losing_checks + 1 : 0;
    if (t->losing_checks < LASTING_CHECKS)
        return true;
    if (spare_at_target + (double)(COMPENSATED_BITS - k->bits) < MARGIN_BITS) {
        t->stopped = UNRESOLVED;
        return true;
    }
    t->compensated = true;
    rewind_integration(t);
    return start(t, target, j);
}

integration_result integration_reach(integration *t, const fmpq_t distance, job *j)
{
    /* A rewind doubles the window, but every direction, level and method has one. */
    enum { WINDOWS_IN_MEMORY = 32 };
    /* Often enough that cancelling feels immediate. */
    static const double WORK_BETWEEN_REPORTS = 0.01;
    if (window_has_dropped(&t->window, distance)) {
        rewind_integration(t);
        t->context->window =
            fmax(t->context->window,
                 fmin(2 * t->context->window, job_memory_allowance(j) / WINDOWS_IN_MEMORY));
    }
    if (integration_holds(t, distance))
        return INTEGRATION_REACHED;
    const double target = rational_to_double(distance);
    if (t->started == NULL && !start(t, target, j))
        return INTEGRATION_FAILED;
    integrator *in = &t->integrator;
    if (!job_allow_work(j, in->kernel->methods->step_work(in->kernel),
                        "one step at this precision") ||
        (target >= t->watch.forecast_distance && t->stopped == STEPPED &&
         !watch_allows(&t->watch, j)))
        return INTEGRATION_FAILED;
    if (t->stopped == SINGULAR && integrator_is_near(in, distance))
        t->stopped = STEPPED;
    double reported = in->work;
    in->in_passing = false;
    while (t->stopped == STEPPED) {
        if (watch_is_futile(&t->watch, j))
            return level_for_bits(j->wanted_bits) < LEVEL_BALL ? INTEGRATION_IMPRECISE
                                                               : INTEGRATION_OUT_OF_RANGE;
        segment added;
        j->integration_work -= in->work;
        t->stopped = integrator_step(in, &added, distance);
        j->integration_work += in->work;
        if (t->stopped != STEPPED)
            break;
        window_add(&t->window, added, t->context->window);
        report_tangency(t->context, in, j);
        if (added.rough_end >= target && fmpq_cmp(&added.end, distance) >= 0)
            return INTEGRATION_REACHED;
        in->in_passing = window_would_drop(&t->window, (target - added.rough_end) / in->last_step,
                                           t->context->window);
        if (!watch_step(&t->watch, &added, target, j))
            return INTEGRATION_FAILED;
        if (in->work > reported + WORK_BETWEEN_REPORTS) {
            if (!fit_long_run(t, added.rough_end, target, j))
                return INTEGRATION_FAILED;
            reported = in->work;
            job_describe(j, "integrating with %ld bits", in->kernel->bits);
            if (!job_progress(j, added.rough_end / target))
                return INTEGRATION_FAILED;
        }
    }
    return report_stop(t->context, in, t->stopped, j);
}
