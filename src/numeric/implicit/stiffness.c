#include "numeric/implicit/stiffness.h"

#include "numeric/taylor/step_control.h"
#include "support/rational.h"

/* Of a first implicit step, so that one cut does not end the try. */
static const double LEAST_GAIN = 2;

/* Steps are then about a quarter of the distance to the nearest singular point. More nodes cost
 * their square, and lengthen a step little. */
static slong node_count(const kernel *k)
{
    return k->bits / 4 + 1;
}

/* Whole words, with enough to spare for terms that cancel. */
static slong precision_of(const kernel *k)
{
    enum { GUARD_BITS = 32 };
    return (k->bits + GUARD_BITS + FLINT_BITS - 1) / FLINT_BITS * FLINT_BITS;
}

static double table_work(const kernel *k)
{
    return 2 * pow((double)node_count(k), 3) * ball_product_work(precision_of(k));
}

void stiffness_init(stiffness *s, const kernel *k)
{
    *s = (stiffness){.next_look = table_work(k)};
}

static void drop_stepper(stiffness *s)
{
    implicit_stepper_free(s->stepper);
    s->stepper = NULL;
}

void stiffness_clear(stiffness *s)
{
    drop_stepper(s);
    if (s->radau.count > 0)
        radau_clear(&s->radau);
}

static bool prepare(stiffness *s, integrator *in)
{
    enum { MATRICES = 8 };                 /* as many as radau_init holds at once */
    static const double WITH_BOUNDS = 1.5; /* the defects, the shadows and the record */
    const kernel *k = in->kernel;
    const slong nodes = node_count(k);
    if (s->radau.count == 0 &&
        MATRICES * (double)(nodes * nodes) * (64 + (double)precision_of(k) / 8) < s->most_bytes) {
        radau_init(&s->radau, nodes, precision_of(k));
        in->work += table_work(k);
        s->hopeful_since = in->work;
    }
    if (s->stepper == NULL && s->radau.count > 0)
        s->stepper = implicit_stepper_new(k, &s->radau, s->most_bytes);
    s->is_too_dense = s->stepper == NULL;
    s->step_work = s->is_too_dense ? 0 : WITH_BOUNDS * collocation_work(&s->stepper->collocation);
    return !s->is_too_dense;
}

/* A switch replaces the tape, so a stepper lasts only while no explicit step can cross one. */
static void rest_stepper(stiffness *s, const integrator *in)
{
    if (in->switching != NULL)
        drop_stepper(s);
}

/* The length of a first implicit step, or 0. A solution seldom allows one that is longer than its
 * own past. */
static double first_length(const stiffness *s, integrator *in)
{
    const double length =
        LEAST_GAIN * in->last_step * s->step_work / in->kernel->methods->step_work(in->kernel);
    return length <= fmin(in->on_branch, stepping_distance_to_stop(in)) ? length : 0;
}

void stiffness_look(stiffness *s, integrator *in)
{
    enum { STEPS_BETWEEN_LOOKS = 32 }; /* a look costs less than one step */
    const kernel *k = in->kernel;
    s->next_look = in->work + STEPS_BETWEEN_LOOKS * k->methods->step_work(k);
    if (s->is_too_dense || in->closing_in || k->order < k->highest_order ||
        !looks_stiff(k, log2(in->last_step / in->time_unit)) ||
        (s->step_work > 0 && first_length(s, in) == 0) || !prepare(s, in))
        return;
    s->length = first_length(s, in);
    s->break_even = s->length / LEAST_GAIN;
    s->rate = s->saved_work = s->stepper->past_length = 0;
    if (s->length == 0)
        rest_stepper(s, in);
}

/* Each try that saves nothing doubles the wait, so that all of them cost a small share. */
static void turn_explicit(stiffness *s, integrator *in)
{
    const double explicit_work = in->kernel->methods->step_work(in->kernel);
    s->failures = s->saved_work > 0 ? 0 : s->failures + 1;
    s->hopeful_since = s->saved_work > 0 ? in->work : s->hopeful_since;
    s->has_paid = s->has_paid || s->saved_work > 0;
    s->length = 0;
    s->next_look = in->work + (s->failures > 0 ? ldexp(s->step_work, s->failures - 1) : 0);
    in->time_unit = power_of_two_near(s->break_even * explicit_work / s->step_work);
    in->kernel->likely_length = INFINITY;
    rest_stepper(s, in);
}

/* Explicit steps shrink as the fastest rate grows. */
static void follow_rate(stiffness *s)
{
    const collocation *c = &s->stepper->collocation;
    const jacobian_point end = collocation_node(c, c->radau->count - 1);
    const double rate = fmax(tape_jacobian_fastest_rate(&c->jacobian, &end), 1 / s->length);
    s->break_even *= s->rate > 0 ? s->rate / rate : 1;
    s->rate = rate;
}

static step_result try_length(stiffness *s, integrator *in, segment *record, double length,
                              double *factor)
{
    const double rest = stepping_distance_to_stop(in);
    const double time_unit = in->time_unit;
    const double work = in->work;
    in->time_unit = power_of_two_near(fmin(length, rest));
    stepping_aim(in, length, rest);
    const step_result result = implicit_step(s->stepper, in, record, factor);
    in->time_unit = time_unit;
    s->saved_work -= in->work - work;
    return result;
}

/* A mode that rings as it decays, as around an endemic equilibrium, bars the lengths that neither
 * follow it nor see it die. Steps that grow never get past those, so each time that the past has
 * doubled, one step as long as that is tried. It has to pass every test that the others do. */
static bool leap(stiffness *s, integrator *in, segment *record, double *factor)
{
    enum { STALLED_STEPS = 64 }; /* steps that keep growing cover their past in fewer */
    const double length = fmin(in->on_branch, stepping_distance_to_stop(in));
    if (length < STALLED_STEPS * s->length ||
        (in->on_branch >= s->last_leap && in->on_branch < 2 * s->last_leap))
        return false;
    s->last_leap = in->on_branch;
    const double past_length = s->stepper->past_length;
    s->stepper->past_length = 0; /* so short a step predicts nothing */
    if (try_length(s, in, record, length, factor) == STEPPED)
        return true;
    s->stepper->past_length = past_length;
    return false;
}

step_result stiffness_step(stiffness *s, integrator *in, segment *record)
{
    /* A step aims a little short. One that could be only a little longer keeps its length, and so
     * for linear equations its factors. */
    static const double SAFETY = 0.9, LEAST_GROWTH = 1.1, MOST_GROWTH = 4;
    for (int cuts = 0; in->origin != AFTER_RESTART; cuts++) {
        const double rest = stepping_distance_to_stop(in);
        if (fmin(s->length, rest) < fmax(s->break_even, stepping_collapsed_length(in)))
            break;
        double factor = 1;
        const step_result result =
            leap(s, in, record, &factor) ? STEPPED : try_length(s, in, record, s->length, &factor);
        if (result == SINGULAR) {
            /* A transient that has not died out looks nearly right at any length. */
            s->length = in->last_step * fmin(SAFETY * factor, ldexp(1, -cuts));
            if (s->rate == 0)
                break;
            continue;
        }
        if (result != STEPPED)
            return result;
        s->saved_work += s->step_work * in->last_step / s->break_even;
        follow_rate(s);
        factor = fmin(SAFETY * factor, cuts > 0 ? 1 : MOST_GROWTH);
        s->length = in->last_step * (factor >= 1 && factor < LEAST_GROWTH ? 1 : factor);
        in->steps++;
        return STEPPED;
    }
    turn_explicit(s, in);
    return SINGULAR;
}

bool stiffness_may_speed_up(const stiffness *s, const integrator *in)
{
    /* In implicit steps. Steps that keep growing cover the whole past in far fewer than the first,
     * and the second is the work of several tries. After the third, any pace is an average. */
    enum { STEADY_STEPS = 256, HOPEFUL_STEPS = 64, MANY_STEPS = 4096 };
    if (in->work >= MANY_STEPS * s->step_work + s->fading_since)
        return false;
    return s->length > 0 ? rational_to_double(in->position) < STEADY_STEPS * s->length
                         : in->work < s->hopeful_since + HOPEFUL_STEPS * s->step_work;
}

void stiffness_allow_fading(stiffness *s, integrator *in)
{
    in->may_fade = true;
    s->failures = 0;
    s->next_look = s->hopeful_since = s->fading_since = in->work;
}
