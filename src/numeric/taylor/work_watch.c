#include "numeric/taylor/work_watch.h"

#include "numeric/implicit/stiffness.h"
#include "numeric/taylor/integration_messages.h"
#include "numeric/taylor/step_control.h"
#include "support/budget.h"
#include "support/decimal.h"

/* A shorter wait needs no explanation. */
static const double NOTICEABLE_WORK = 1;

/* Without stages an iterate grows at last like a polynomial, unless an exponential drives it. */
static bool may_speed_up(const work_watch *w)
{
    const kernel *k = w->integrator->kernel;
    if (w->context->cascade_of == NULL || w->context->task->stages != NULL)
        return true;
    for (slong i = 0; i < k->tape->length; i++) {
        const operation op = k->tape->code[i].op;
        if ((op == OP_EXP || op == OP_SINH || op == OP_COSH || op == OP_POW) &&
            k->methods->log2_size(k, k->tape->first_result + i, 0) > w->growth.marks[0].bits)
            return true;
    }
    return false;
}

static bool allow_growth(const work_watch *w, job *j)
{
    const integration_context *c = w->context;
    const kernel *k = w->integrator->kernel;
    if (c->farthest == 0 || growth_forecast(&w->growth, c->farthest, k->methods->step_work(k),
                                            may_speed_up(w)) <= c->runaway_work)
        return true;
    report_runaway(c, w->integrator, j);
    return false;
}

bool watch_is_futile(const work_watch *w, const job *j)
{
    enum { IMPLICIT_DOUBLE_BITS = 32 }; /* the most that a run of such steps keeps sure */
    if (w->integrator->kernel->level == LEVEL_DOUBLE && w->integrator->stiffness->length > 0)
        return j->wanted_bits > IMPLICIT_DOUBLE_BITS;
    return w->runs_away && w->integrator->kernel->level < LEVEL_BALL &&
           w->sure_bits < (double)j->wanted_bits;
}

bool watch_allows(work_watch *w, job *j)
{
    if (!allow_growth(w, j))
        return false;
    const double limit = budget_work(j, w->stiff ? BUDGET_STIFF : BUDGET_WHOLE);
    const double work = w->earlier_work + fmax(w->forecast, w->integrator->work);
    if (work <= limit) {
        if (w->stiff && work > NOTICEABLE_WORK && !w->context->called_stiff)
            job_note(j, "the model is stiff: steps stay near %s, so this will take a while",
                     rough(w->integrator->last_step).string);
        w->context->called_stiff |= w->stiff && work > NOTICEABLE_WORK;
        if (!w->context->called_stiff && !watch_is_futile(w, j))
            job_expect_work(j, work, "the integration");
        return true;
    }
    report_too_long(w->context, w->integrator, w->stiff, work, limit, j);
    return false;
}

/* Chatter that takes its time: the switches double again and again within the same distance. */
static bool watch_switches(work_watch *w, double reached, double target, job *j)
{
    /* At a steady rate of switches, twice the work would cover twice the distance. */
    static const double SAME_STRETCH = 1.2;
    /* Fewer switches, or one doubling, may be a burst that passes. */
    enum { MANY_SWITCHES = 300, STEADY_DOUBLINGS = 2 };
    const slong crossings = w->integrator->switching->crossings;
    const double stretch = reached - w->checked_distance;
    const bool doubled = crossings > MANY_SWITCHES && 2 * crossings > 3 * w->checked_crossings &&
                         stretch < SAME_STRETCH * w->checked_stretch;
    w->doublings = doubled ? w->doublings + 1 : 0;
    w->checked_crossings = crossings;
    w->checked_stretch = stretch;
    if (w->doublings < STEADY_DOUBLINGS ||
        w->integrator->work * exp2((target - reached) / stretch) <= j->max_work)
        return true;
    report_chatter(w->context, w->integrator, j);
    return false;
}

static bool is_budgeted(const job *j)
{
    return j->max_work < j->whole_work;
}

/* A state that decays fast is followed to its last digit, however small it gets, until that would
 * take too long. Work under a budget, such as a search for those digits, gives up instead. */
static bool may_turn_implicit(const work_watch *w, const job *j)
{
    integrator *in = w->integrator;
    if (in->stiffness->step_work > 0 && !in->may_fade && !is_budgeted(j) &&
        w->forecast > budget_work(j, BUDGET_STIFF))
        stiffness_allow_fading(in->stiffness, in);
    return stiffness_may_speed_up(in->stiffness, in);
}

bool watch_step(work_watch *w, const segment *last, double target, job *j)
{
    /* Short steps mean stiffness only once a branch has lasted for many of them. */
    enum { STIFF_STEPS = 1000 };
    /* A pace needs a few steps, and work that is worth a forecast. */
    enum { LEAST_STEPS = 4 };
    static const double FIRST_CHECK_WORK = 0.1;
    static const double FIRST_CHECK_SHARE = 0.125; /* so that a low limit gets a forecast too */
    /* Progress by less than this share is taken for a narrow passage, up to this much work. */
    static const double NARROW_SHARE = 1e-3, NARROW_WORK = 2;
    const integrator *in = w->integrator;
    const double reached = last->rough_end;
    const double step_work = in->kernel->methods->step_work(in->kernel);
    const double first_check =
        fmax(fmin(FIRST_CHECK_WORK, FIRST_CHECK_SHARE * j->max_work), LEAST_STEPS * step_work);
    if (in->work < fmax(2 * w->checked_work, first_check) && in->work <= j->max_work)
        return true;
    const double pace = (in->work - w->checked_work) / (reached - w->checked_distance);
    /* While the steps still grow from a tiny start, the pace says nothing. */
    bool settled = w->checked_work > 0 && reached < 4 * w->checked_distance;
    /* Nor does it in a pulse, where the bounds on defects cut the steps, or at a singular point,
     * unless it stays that slow for long. Under a budget, a stiff decay gets no such patience. */
    const bool bounded = 4 * (in->cut_steps - w->checked_cuts) > in->steps - w->checked_steps &&
                         !(is_budgeted(j) && in->stiffness->failures > 1);
    w->checked_steps = in->steps;
    w->checked_cuts = in->cut_steps;
    if (bounded || reached - w->checked_distance < NARROW_SHARE * reached)
        settled = settled && !in->closing_in && in->work > NARROW_WORK;
    if (in->switching != NULL && settled && !watch_switches(w, reached, target, j))
        return false;
    w->forecast = in->work + (settled ? fmax(target - reached, 0) * pace : 0);
    const bool awaits_implicit = may_turn_implicit(w, j);
    w->forecast = awaits_implicit ? in->work : w->forecast;
    w->forecast_distance = target;
    w->checked_work = in->work;
    w->checked_distance = reached;
    const slong largest = largest_state(in->kernel);
    const double log2_size = in->kernel->methods->log2_size(in->kernel, largest, 0);
    growth_add(&w->growth,
               (growth_mark){reached, in->work, log2_size - in->task->log2_initial_size});
    w->runs_away = growth_is_runaway(&w->growth) && w->forecast > in->work + NOTICEABLE_WORK;
    w->sure_bits = log2_size - in->kernel->methods->log2_error(in->kernel, largest, 0);
    w->stiff = !bounded && !awaits_implicit && in->stiffness->length == 0 &&
               !in->stiffness->has_paid && in->kernel->order == in->kernel->highest_order &&
               in->task->fixed_order == ADAPTIVE_ORDER &&
               in->on_branch > STIFF_STEPS * in->last_step &&
               4 * in->last_step * pace > step_work && /* its steps are steady */
               looks_stiff(in->kernel, log2(in->last_step / last->time_unit));
    return watch_allows(w, j);
}
