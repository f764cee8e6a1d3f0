#include "numeric/taylor/integration_messages.h"

#include "numeric/taylor/step_control.h"
#include "support/decimal.h"
#include "support/rational.h"

static short_text time_at(const integrator *in, double distance)
{
    const double time = rational_to_double(in->task->t0) + in->direction * distance;
    const double shared_digits = distance > 0 && time != 0 ? log10(fabs(time) / distance) : 12;
    return rounded(time, 3 + (slong)fmin(fmax(ceil(shared_digits - 0.1), 0), 12));
}

static short_text current_time(const integrator *in)
{
    return time_at(in, rational_to_double(in->position));
}

static const char *whole_subject(const integration_context *c)
{
    return c->cascade_of != NULL ? "an iterate" : "the solution";
}

void report_tangency(integration_context *c, const integrator *in, const job *j)
{
    if (!in->has_tangency || c->noted_tangency)
        return;
    c->noted_tangency = true;
    job_note(j,
             "at %s ≈ %s %s touches a switch, and %ld bits cannot tell whether it crosses; it is "
             "taken to keep its side, or to lie on the switch if it starts there",
             c->model->time_name, time_at(in, in->first_tangency).string, whole_subject(c),
             in->kernel->bits);
}

static void add_subject(text *out, const integration_context *c, slong state)
{
    const slong d = c->task->block;
    text_add(out, c->model->variables[state % d].name);
    if (c->cascade_of != NULL)
        text_format(out, " of %s iterate %ld", c->cascade_of,
                    FLINT_MAX(state / d - c->leading_layers, 0));
}

/* Whether the shadows agree well enough for a failure to belong to the problem. A state that ends
 * at a switch may well end at zero, so there the initial values count as its size. */
static bool is_trusted(const integrator *in, step_result stopped, slong state)
{
    /* Two or three digits: enough to tell a failure of the problem from one of rounding. */
    enum { AGREEING_BITS = 8 };
    const kernel *k = in->kernel;
    const bool singular = stopped == SINGULAR;
    bool agree = in->kernel->level > LEVEL_DOUBLE;
    for (slong i = singular ? state : 0; i < (singular ? state + 1 : k->tape->state_count); i++) {
        const double log2_size = fmax(k->methods->log2_size(k, i, 0),
                                      singular ? -INFINITY : in->task->log2_initial_size);
        agree = agree && !(k->methods->log2_error(k, i, 0) > log2_size - AGREEING_BITS);
    }
    return agree || in->kernel->level >= LEVEL_TRUSTED;
}

/* Each equation of a cascade is linear in its own state, so an iterate can end only where the
 * right-hand side is singular. The other such functions bring a quotient in their slope. */
static bool can_be_singular(const tape *t)
{
    for (slong i = 0; i < t->length; i++)
        if (t->code[i].op == OP_TAN || operation_is_singular_at_zero(t->code[i].op))
            return true;
    return false;
}

integration_result report_stop(integration_context *c, const integrator *in, step_result stopped,
                               job *j)
{
    if (stopped == OUT_OF_RANGE)
        return INTEGRATION_OUT_OF_RANGE;
    const slong state = most_singular_state(in->kernel);
    if (stopped == UNRESOLVED ? in->kernel->level + 1 < LEVEL_COUNT
                              : !is_trusted(in, stopped, state))
        return INTEGRATION_IMPRECISE;
    const char *advice = c->task->stages != NULL ? "try shorter stages, or earlier times"
                         : c->cascade_of != NULL
                             ? "the solution itself may go on: try `stage`, or earlier times"
                             : "ask for earlier times";
    text subject = {0};
    add_subject(&subject, c, state);
    c->slides = stopped == SLIDING;
    if (stopped == SLIDING)
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "at %s ≈ %s %s slides along a switch or chatters: each side sends it to the "
                   "other; ask for earlier times, or smooth the switch, as with tanh",
                   c->model->time_name, current_time(in).string, whole_subject(c));
    else if (stopped == UNDEFINED)
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "%s ends at %s ≈ %s: a term of its equations leaves a function's domain there, "
                   "and a factor of zero does not make it defined; remove the term, or put it "
                   "in an if",
                   whole_subject(c), c->model->time_name, current_time(in).string);
    else if (c->cascade_of != NULL && !can_be_singular(in->kernel->tape))
        job_record(j, VARIT_CANNOT_COMPUTE, "%s grows too fast to be followed past %s ≈ %s; %s",
                   text_string(&subject), c->model->time_name, current_time(in).string, advice);
    else
        job_record(j, VARIT_CANNOT_COMPUTE,
                   "%s ends at %s ≈ %s: it blows up there, or its equation has a pole or leaves a "
                   "function's domain; %s",
                   text_string(&subject), c->model->time_name, current_time(in).string, advice);
    text_clear(&subject);
    return INTEGRATION_FAILED;
}

void report_runaway(const integration_context *c, const integrator *in, job *j)
{
    const kernel *k = in->kernel;
    const slong state = largest_state(k);
    text subject = {0};
    add_subject(&subject, c, state);
    job_record(j, VARIT_OVER_LIMIT,
               "%s runs away: it has grown to 1e%s at %s ≈ %s, too fast to be followed to the "
               "last time; ask for earlier times%s",
               text_string(&subject),
               rounded(floor(k->methods->log2_size(k, state, 0) * log10(2)), 15).string,
               c->model->time_name, current_time(in).string,
               c->task->stages == NULL && c->cascade_of != NULL ? ", or use `stage`" : "");
    text_clear(&subject);
}

void report_too_long(const integration_context *c, const integrator *in, bool stiff, double work,
                     double limit, job *j)
{
    /* No quantity of a model is so large, so its growth is the likely cause. */
    enum { HUGE_DIGITS = 30 };
    text subject = {0};
    const kernel *k = in->kernel;
    const slong state = largest_state(k);
    const double digits = k->methods->log2_size(k, state, 0) * log10(2);
    if (stiff) {
        text_add(&subject, "the model is stiff in a way that implicit steps cannot help, as when a "
                           "fast mode rings");
    } else if (digits > HUGE_DIGITS && isfinite(digits)) {
        add_subject(&subject, c, state);
        text_format(&subject, " has grown to 1e%s", rounded(floor(digits), 15).string);
    } else {
        text_add(&subject, "the integration is too long");
    }
    job_record(j, VARIT_OVER_LIMIT,
               "%s: at %s ≈ %s its steps are %s long, and going on would need about %s seconds of "
               "work, over the limit of %s (`max-work` raises it); ask for %s",
               text_string(&subject), c->model->time_name, current_time(in).string,
               rough(in->last_step).string, rounded(work, 2).string, rough(limit).string,
               !stiff && c->task->stages == NULL && c->cascade_of != NULL
                   ? "earlier times, or use `stage`"
                   : "earlier times or fewer digits");
    text_clear(&subject);
}

void report_chatter(const integration_context *c, const integrator *in, job *j)
{
    job_record(j, VARIT_OVER_LIMIT,
               "at %s ≈ %s %s chatters: it has crossed a switch %ld times, ever faster, and "
               "going on would pass the limit on work; ask for earlier times, or smooth the "
               "switch, as with tanh",
               c->model->time_name, current_time(in).string, whole_subject(c),
               in->switching->crossings);
}
