#include "numeric/taylor/integration.h"

#include "numeric/taylor/integration_messages.h"
#include "numeric/taylor/integrator.h"
#include "numeric/taylor/kernels/choice.h"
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
    reset(t, t->context, t->level, t->direction, t->watch.earlier_work + t->integrator.work);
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
    const integration_task *task = t->context->task;
    const slong order = integration_order(task, t->level);
    const double share_per_segment = (double)task->output_count / (double)task->tape->slot_count;
    t->held =
        kernel_bytes(t->level, task->tape, order) * (1 + WINDOW_LEAST_COUNT * share_per_segment);
    if (!job_allow_bytes(j, t->held, "the integration"))
        return false;
    j->held_bytes += t->held;
    integrator_init(&t->integrator, task, t->level, t->direction, distance);
    t->started = j;
    return true;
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
            reported = in->work;
            job_describe(j, "integrating with %ld bits", in->kernel->bits);
            if (!job_progress(j, added.rough_end / target))
                return INTEGRATION_FAILED;
        }
    }
    return report_stop(t->context, in, t->stopped, j);
}
