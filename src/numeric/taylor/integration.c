#include "numeric/taylor/integration.h"

#include "numeric/taylor/kernels/choice.h"
#include "numeric/taylor/runaway.h"
#include "numeric/taylor/step_control.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { ALWAYS_KEPT = 3 };

struct integration {
    integration_context *context;
    int level, direction;
    job *started; /* the job that is charged with `held` bytes, or NULL */
    double held;
    integrator integrator;
    step_result stopped;
    segment *segments;
    slong first, count, capacity; /* the window is first..count-1 */
    double bytes;
    double earlier_work;                   /* before the last restart */
    double checked_work, checked_distance; /* at the last forecast */
    double forecast, forecast_distance;    /* the work that it gave, and for how far */
    slong checked_steps, checked_cuts;
    double checked_stretch;
    slong checked_crossings, doublings; /* see watch_switches */
    bool stiff;
    growth growth;
};

integration *integration_new(integration_context *context, int level, int direction)
{
    integration *t = NEW(integration, 1);
    *t = (integration){.context = context, .level = level, .direction = direction};
    return t;
}

static void rewind_integration(integration *t)
{
    for (slong i = t->first; i < t->count; i++)
        segment_clear(t->segments + i);
    flint_free(t->segments);
    if (t->started != NULL) {
        t->started->held_bytes -= t->held;
        integrator_clear(&t->integrator);
    }
    *t = (integration){.context = t->context,
                       .level = t->level,
                       .direction = t->direction,
                       .earlier_work = t->earlier_work + t->integrator.work};
}

void integration_free(integration *t)
{
    if (t != NULL)
        rewind_integration(t);
    flint_free(t);
}

bool integration_holds(const integration *t, const fmpq_t distance)
{
    return t != NULL && t->count > t->first &&
           fmpq_cmp(distance, &t->segments[t->count - 1].end) <= 0 &&
           fmpq_cmp(distance, &t->segments[t->first].start) >= 0;
}

const segment *integration_find(const integration *t, const fmpq_t distance)
{
    const double rough_distance = rational_to_double(distance);
    slong low = t->first;
    for (slong high = t->count - 1; low < high;) {
        const slong middle = (low + high) / 2;
        const segment *s = t->segments + middle;
        if (s->rough_end != rough_distance ? s->rough_end < rough_distance
                                           : fmpq_cmp(&s->end, distance) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return t->segments + low;
}

static void keep(integration *t, segment added)
{
    while (t->bytes > t->context->window && t->count - t->first >= ALWAYS_KEPT) {
        t->bytes -= segment_bytes(t->segments + t->first);
        segment_clear(t->segments + t->first++);
    }
    if (t->first > t->count / 2) {
        memmove(t->segments, t->segments + t->first, (size_t)(t->count - t->first) * sizeof added);
        t->count -= t->first;
        t->first = 0;
    }
    RESERVE(t->segments, t->capacity, t->count + 1);
    t->segments[t->count++] = added;
    t->bytes += segment_bytes(&added);
}

static short_text time_at(const integration *t, double distance)
{
    const double time = rational_to_double(t->context->task->t0) + t->direction * distance;
    const double shared_digits = distance > 0 && time != 0 ? log10(fabs(time) / distance) : 12;
    return rounded(time, 3 + (slong)fmin(fmax(ceil(shared_digits - 0.1), 0), 12));
}

static short_text current_time(const integration *t)
{
    return time_at(t, rational_to_double(t->integrator.position));
}

static const char *whole_subject(const integration *t)
{
    return t->context->cascade_of != NULL ? "an iterate" : "the solution";
}

static void note_tangency(const integration *t, const job *j)
{
    if (!t->integrator.has_tangency || t->context->noted_tangency)
        return;
    t->context->noted_tangency = true;
    job_note(j,
             "at t ≈ %s %s touches a switch, and %ld bits cannot tell whether it crosses; it is "
             "taken to keep its side, or to lie on the switch if it starts there",
             time_at(t, t->integrator.first_tangency).string, whole_subject(t),
             t->integrator.kernel->bits);
}

static void add_subject(text *out, const integration *t, slong state)
{
    const slong d = t->context->task->block;
    text_add(out, t->context->model->variables[state % d].name);
    if (t->context->cascade_of != NULL)
        text_format(out, " of %s iterate %ld", t->context->cascade_of, state / d);
}

/* Whether the shadows agree well enough for a failure to belong to the problem. A state that ends
 * at a switch may well end at zero, so there the initial values count as its size. */
static bool is_trusted(const integration *t, slong state)
{
    enum { AGREEING_BITS = 8 };
    const kernel *k = t->integrator.kernel;
    const bool singular = t->stopped == SINGULAR;
    bool agree = t->level > LEVEL_DOUBLE;
    for (slong i = singular ? state : 0; i < (singular ? state + 1 : k->tape->state_count); i++) {
        const double size =
            fmax(k->methods->size(k, i, 0), singular ? -INFINITY : t->context->task->scale);
        agree = agree && !(k->methods->error(k, i, 0) > size - AGREEING_BITS);
    }
    return agree || t->level >= LEVEL_TRUSTED;
}

/* Each equation of a cascade is linear in its own state, so an iterate can end only where the
 * right-hand side is singular. The other such functions bring a quotient in their slope. */
static bool can_be_singular(const tape *t)
{
    for (const instruction *in = t->code; in < t->code + t->length; in++)
        if (in->op == OP_TAN || operation_is_singular_at_zero(in->op))
            return true;
    return false;
}

static integration_result report_stop(const integration *t, job *j)
{
    if (t->stopped == OUT_OF_RANGE)
        return INTEGRATION_OUT_OF_RANGE;
    const slong state = most_singular_state(t->integrator.kernel);
    if (t->stopped == UNRESOLVED ? t->level + 1 < LEVEL_COUNT : !is_trusted(t, state))
        return INTEGRATION_IMPRECISE;
    const char *advice = t->context->task->stages != NULL ? "try shorter stages, or earlier times"
                         : t->context->cascade_of != NULL
                             ? "the solution itself may go on: try `stage`, or earlier times"
                             : "ask for earlier times";
    text subject = {0};
    add_subject(&subject, t, state);
    t->context->slides = t->stopped == SLIDING;
    if (t->stopped == SLIDING)
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "at t ≈ %s %s slides along a switch or chatters: each side sends it to the "
                   "other; ask for earlier times, or smooth the switch, as with tanh",
                   current_time(t).string, whole_subject(t));
    else if (t->stopped == UNDEFINED)
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "%s ends at t ≈ %s: a term of its equations leaves a function's domain there, "
                   "and a factor of zero does not make it defined; remove the term, or put it "
                   "in an if",
                   whole_subject(t), current_time(t).string);
    else if (t->context->cascade_of != NULL && !can_be_singular(t->integrator.kernel->tape))
        job_record(j, VARIT_CANNOT_COMPUTE, "%s grows too fast to be followed past t ≈ %s; %s",
                   text_string(&subject), current_time(t).string, advice);
    else
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "%s ends at t ≈ %s: it blows up there, or its equation has a pole or leaves a "
                   "function's domain; %s",
                   text_string(&subject), current_time(t).string, advice);
    text_clear(&subject);
    return INTEGRATION_FAILED;
}

static slong largest_state(const kernel *k)
{
    slong state = 0;
    for (slong i = 1; i < k->tape->state_count; i++)
        state = k->methods->size(k, i, 0) > k->methods->size(k, state, 0) ? i : state;
    return state;
}

/* An unstaged iterate's burst of growth levels off at its degree, unless an exponential drives it.
 */
static bool may_speed_up(const integration *t)
{
    const kernel *k = t->integrator.kernel;
    if (t->context->cascade_of == NULL || t->context->task->stages != NULL)
        return true;
    for (slong i = 0; i < k->tape->length; i++) {
        const operation op = k->tape->code[i].op;
        if ((op == OP_EXP || op == OP_SINH || op == OP_COSH || op == OP_POW) &&
            k->methods->size(k, k->tape->first_result + i, 0) > t->growth.marks[0].bits)
            return true;
    }
    return false;
}

static bool allow_growth(const integration *t, job *j)
{
    const integration_context *c = t->context;
    const kernel *k = t->integrator.kernel;
    if (c->farthest == 0 || growth_forecast(&t->growth, c->farthest, k->methods->step_work(k),
                                            may_speed_up(t)) <= c->runaway_work)
        return true;
    const slong state = largest_state(k);
    text subject = {0};
    add_subject(&subject, t, state);
    job_record(j, VARIT_OVER_LIMIT,
               "%s runs away: it has grown to 1e%s at t ≈ %s, too fast to be followed to the "
               "last time; ask for earlier times%s",
               text_string(&subject),
               rounded(floor(k->methods->size(k, state, 0) * log10(2)), 15).string,
               current_time(t).string,
               c->task->stages == NULL && c->cascade_of != NULL ? ", or use `stage`" : "");
    text_clear(&subject);
    return false;
}

static bool allow_forecast(integration *t, job *j)
{
    if (!allow_growth(t, j))
        return false;
    const double limit = budget_work(j, t->stiff ? BUDGET_STIFF : BUDGET_WHOLE);
    const double work = t->earlier_work + fmax(t->forecast, t->integrator.work);
    if (work <= limit) {
        if (t->stiff && work > 1 && !t->context->called_stiff)
            job_note(j, "the model is stiff: steps stay near %s, so this will take a while",
                     rough(t->integrator.last_step).string);
        t->context->called_stiff |= t->stiff && work > 1;
        return true;
    }
    text subject = {0};
    const kernel *k = t->integrator.kernel;
    const slong state = largest_state(k);
    const double digits = k->methods->size(k, state, 0) * log10(2);
    if (t->stiff) {
        text_add(&subject, "the model is stiff");
    } else if (digits > 30 && isfinite(digits)) {
        add_subject(&subject, t, state);
        text_format(&subject, " has grown to 1e%s", rounded(floor(digits), 15).string);
    } else {
        text_add(&subject, "the integration is too long");
    }
    job_record(j, VARIT_OVER_LIMIT,
               "%s: at t ≈ %s its steps are %s long, and going on would need about %s seconds of "
               "work, over the limit of %s (`max-work` raises it); ask for %s",
               text_string(&subject), current_time(t).string, rough(t->integrator.last_step).string,
               rounded(work, 2).string, rough(limit).string,
               t->stiff ? "earlier times, or use a solver for stiff equations"
               : t->context->task->stages == NULL && t->context->cascade_of != NULL
                   ? "earlier times, or use `stage`"
                   : "earlier times or fewer digits");
    text_clear(&subject);
    return false;
}

/* Chatter that takes its time: the switches double again and again within the same distance. */
static bool watch_switches(integration *t, double reached, double target, job *j)
{
    enum { MANY_SWITCHES = 300, STEADY_DOUBLINGS = 2 };
    const slong crossings = t->integrator.switching->crossings;
    const double stretch = reached - t->checked_distance;
    const bool doubled = crossings > MANY_SWITCHES && 2 * crossings > 3 * t->checked_crossings &&
                         stretch < 1.2 * t->checked_stretch;
    t->doublings = doubled ? t->doublings + 1 : 0;
    t->checked_crossings = crossings;
    t->checked_stretch = stretch;
    if (t->doublings < STEADY_DOUBLINGS ||
        t->integrator.work * exp2((target - reached) / stretch) <= j->max_work)
        return true;
    return job_fail(j, VARIT_OVER_LIMIT,
                    "at t ≈ %s %s chatters: it has crossed a switch %ld times, ever faster, and "
                    "going on would pass the limit on work; ask for earlier times, or smooth the "
                    "switch, as with tanh",
                    current_time(t).string, whole_subject(t), crossings);
}

/* Each time the work doubles, forecasts the rest from the pace since the last time. */
static bool watch_work(integration *t, double target, job *j)
{
    enum { LEAST_STEPS = 4 };
    static const double NARROW_SHARE = 1e-3, NARROW_WORK = 2;
    const integrator *in = &t->integrator;
    const double reached = t->segments[t->count - 1].rough_end;
    const double step_work = in->kernel->methods->step_work(in->kernel);
    const double first_check = fmax(fmin(0.1, j->max_work / 8), LEAST_STEPS * step_work);
    if (in->work < fmax(2 * t->checked_work, first_check) && in->work <= j->max_work)
        return true;
    const double pace = (in->work - t->checked_work) / (reached - t->checked_distance);
    /* While the steps still grow from a tiny start, the pace says nothing. */
    bool settled = t->checked_work > 0 && reached < 4 * t->checked_distance;
    /* Nor does it in a pulse, where the bounds on defects cut the steps, or at a singular point,
     * unless it stays that slow for long. */
    const bool bounded = 4 * (in->cut_steps - t->checked_cuts) > in->steps - t->checked_steps;
    t->checked_steps = in->steps;
    t->checked_cuts = in->cut_steps;
    if (bounded || reached - t->checked_distance < NARROW_SHARE * reached)
        settled = settled && !in->closing_in && in->work > NARROW_WORK;
    if (in->switching != NULL && settled && !watch_switches(t, reached, target, j))
        return false;
    t->forecast = in->work + (settled ? fmax(target - reached, 0) * pace : 0);
    t->forecast_distance = target;
    t->checked_work = in->work;
    t->checked_distance = reached;
    const double size = in->kernel->methods->size(in->kernel, largest_state(in->kernel), 0);
    growth_add(&t->growth, (growth_mark){reached, in->work, size - in->task->scale});
    t->stiff = !bounded && in->kernel->order == in->kernel->highest_order &&
               in->task->fixed_order == ADAPTIVE_ORDER && in->on_branch > 1000 * in->last_step &&
               4 * in->last_step * pace > step_work && /* its steps are steady */
               looks_stiff(in->kernel, log2(in->last_step / t->segments[t->count - 1].scale));
    return allow_forecast(t, j);
}

static bool start(integration *t, double distance, job *j)
{
    const integration_task *task = t->context->task;
    const slong order = integration_order(task, t->level);
    const double share_per_segment = (double)task->output_count / (double)task->tape->slot_count;
    t->held = kernel_bytes(t->level, task->tape, order) * (1 + ALWAYS_KEPT * share_per_segment);
    if (!job_allow_bytes(j, t->held, "the integration"))
        return false;
    j->held_bytes += t->held;
    integrator_init(&t->integrator, task, t->level, t->direction, distance);
    t->started = j;
    return true;
}

integration_result integration_reach(integration *t, const fmpq_t distance, job *j)
{
    if (t->count > t->first && fmpq_cmp(distance, &t->segments[t->first].start) < 0) {
        rewind_integration(t);
        t->context->window =
            fmax(t->context->window, fmin(2 * t->context->window, job_memory_allowance(j) / 32));
    }
    if (integration_holds(t, distance))
        return INTEGRATION_REACHED;
    const double target = rational_to_double(distance);
    if (t->started == NULL && !start(t, target, j))
        return INTEGRATION_FAILED;
    integrator *in = &t->integrator;
    if (!job_allow_work(j, in->kernel->methods->step_work(in->kernel),
                        "one step at this precision") ||
        (target >= t->forecast_distance && t->stopped == STEPPED && !allow_forecast(t, j)))
        return INTEGRATION_FAILED;
    if (t->stopped == SINGULAR && integrator_is_near(in, distance))
        t->stopped = STEPPED;
    double reported = in->work;
    while (t->stopped == STEPPED) {
        segment added;
        j->integration_work -= in->work;
        t->stopped = integrator_step(in, &added, distance);
        j->integration_work += in->work;
        if (t->stopped != STEPPED)
            break;
        keep(t, added);
        note_tangency(t, j);
        if (added.rough_end >= target && fmpq_cmp(&added.end, distance) >= 0)
            return INTEGRATION_REACHED;
        if (!watch_work(t, target, j))
            return INTEGRATION_FAILED;
        if (in->work > reported + 0.01) {
            reported = in->work;
            job_describe(j, "integrating with %ld bits", in->kernel->bits);
            if (!job_progress(j, added.rough_end / target))
                return INTEGRATION_FAILED;
        }
    }
    return report_stop(t, j);
}
