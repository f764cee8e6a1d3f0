#include "numeric/implicit/implicit_step.h"

#include "support/clenshaw.h"
#include "support/decimal.h"
#include "support/rational.h"

/* Beyond its step a polynomial of higher degree predicts no better. */
enum { PAST_LENGTH = 9 };

implicit_stepper *implicit_stepper_new(const kernel *k, const radau *r, double most_bytes)
{
    implicit_stepper *s = NEW(implicit_stepper, 1);
    if (!collocation_init(&s->collocation, k->tape, r, k->bits, most_bytes)) {
        collocation_clear(&s->collocation);
        flint_free(s);
        return NULL;
    }
    defects_init(&s->defects, &s->collocation);
    drift_init(&s->drift, k);
    s->collocation.exact = s->exact = NEW(bool, k->tape->state_count);
    s->past = NEW(double, k->tape->state_count *PAST_LENGTH);
    return s;
}

void implicit_stepper_free(implicit_stepper *s)
{
    if (s == NULL)
        return;
    drift_clear(&s->drift);
    defects_clear(&s->defects);
    collocation_clear(&s->collocation);
    flint_free(s->exact);
    flint_free(s->past);
    flint_free(s);
}

static void predict(const implicit_stepper *s, slong state, double length)
{
    const radau *r = s->collocation.radau;
    const double *past = s->past + state * PAST_LENGTH;
    const double start = clenshaw_sum(0, past, PAST_LENGTH, 1);
    for (slong k = 0; k < r->count; k++)
        s->collocation.guess[state * r->count + k] =
            s->past_length == 0 || s->exact[state]
                ? 0
                : clenshaw_sum(0, past, PAST_LENGTH,
                               1 + 2 * r->nodes[k] * length / s->past_length) -
                      start;
}

static double log2_floor(const integrator *in, slong state)
{
    enum { FADED_BITS = 600 }; /* as far below its rounding as the kernels in doubles reach */
    const kernel *k = in->kernel;
    const double faded =
        in->may_fade ? in->task->log2_initial_size - (double)(k->bits + FADED_BITS) : -INFINITY;
    return fmax(fmax(k->log2_least_tolerance, faded),
                k->emerging[state] ? k->log2_emerging_tolerance : -INFINITY);
}

/* False if a state is too large for a segment in doubles. */
static bool pose(implicit_stepper *s, integrator *in)
{
    enum { LARGEST_BITS = 300 }; /* below the range of the kernels in doubles */
    collocation *c = &s->collocation;
    kernel *k = in->kernel;
    const slong prec = c->radau->prec;
    arb_set_fmpq(c->time, stepping_time_at(in, in->position), prec);
    arb_set_fmpq(c->length, in->extent, prec);
    arb_mul_2exp_si(c->length, c->length, ilogb(in->time_unit));
    arb_mul_si(c->length, c->length, in->direction, prec);
    for (slong i = 0; i < c->tape->state_count; i++) {
        k->methods->read(k, c->starts + i, i, 0, 0);
        if (ball_log2(c->starts + i) > LARGEST_BITS)
            return false;
        k->emerging[i] = k->emerging[i] &&
                         ball_log2(c->starts + i) < k->log2_emerging_tolerance + (double)k->bits;
        s->exact[i] = c->tape->flat[i] || k->zero[i];
        mag_set_log2(c->sizes[i].floor, log2_floor(in, i));
        predict(s, i, in->last_step);
    }
    return true;
}

/* The factor on the step that keeps it clear of every switch: below 0 if it is not clear now.
 * Steps close in on a switch, and an explicit one crosses it. */
static double clearance_factor(implicit_stepper *s, const integrator *in)
{
    /* Of the step that would reach the switch at the present pace. */
    static const double MOST_SHARE = 0.9;
    enum { MARGIN_BITS = 2 }; /* as in kernel_enclose */
    const tape *t = in->kernel->tape;
    if (t->watched_count == 0)
        return INFINITY;
    arb_ptr watched = balls_new(t->watched_count);
    mag_ptr drifts = _mag_vec_init(t->state_count);
    for (slong i = 0; i < t->state_count; i++)
        mag_mul_2exp_si(drifts + i, s->drift.greatest + i, MARGIN_BITS);
    defects_enclose_watched(watched, &s->defects, drifts);
    double factor = INFINITY;
    for (slong i = 0; i < t->watched_count && factor >= 0; i++) {
        const int side = in->switching->branch.conditions[i].side;
        arb_ptr range = watched + i;
        if (arb_is_zero(range))
            continue;
        if (side == 0 || !(side > 0 ? arb_is_positive : arb_is_negative)(range)) {
            factor = -1;
            continue;
        }
        arb_get_mag_lower(drifts, range);
        mag_div(drifts, drifts, arb_radref(range));
        factor = fmin(factor, MOST_SHARE * mag_get_d(drifts) / 2);
    }
    _mag_vec_clear(drifts, t->state_count);
    balls_free(watched, t->watched_count);
    return factor;
}

/* The order + 2 terms of a segment, as balls. `powers` are those of 1 / extent. */
static void find_terms(arb_ptr terms, const implicit_stepper *s, slong state, arb_srcptr powers)
{
    const collocation *c = &s->collocation;
    const slong degree = s->defects.degrees[state];
    const slong order = c->radau->count;
    arb_srcptr coefficients = s->defects.coefficients + state * (order + 1);
    _arb_vec_zero(terms, order + 2);
    for (slong p = 0; p <= degree; p++) {
        arb_approx_dot(terms + p, NULL, 0, arb_mat_entry(c->radau->monomials, p, p), 1,
                       coefficients + p, 1, degree + 1 - p, c->radau->prec);
        arb_mul(terms + p, terms + p, powers + p, c->radau->prec);
        arf_get_mag(arb_radref(terms + p), arb_midref(terms + p));
        mag_mul_2exp_si(arb_radref(terms + p), arb_radref(terms + p), 1 - c->bits);
    }
    mag_ptr error = arb_radref(terms + order + 1);
    mag_add(error, s->drift.greatest + state, s->defects.errors + state);
    mag_mul_2exp_si(error, error, 1);
    arb_add_error_mag(terms, error);
    /* The last term gives the slope its error, which by Markov's inequality is this much more. */
    mag_mul_ui(error, s->defects.errors + state, (ulong)(2 * order));
    mag_add(error, error, s->drift.greatest + state);
}

static void record_step(segment *record, const implicit_stepper *s, const integrator *in)
{
    const radau *r = s->collocation.radau;
    const slong length = r->count + 2;
    stepping_begin_record(in, record);
    record->order = r->count;
    arb_ptr powers = balls_new(2 * length);
    arb_ptr terms = powers + length;
    arb_set_fmpq(terms, in->extent, r->prec);
    arb_inv(terms, terms, r->prec);
    _arb_vec_set_powers(powers, terms, length, r->prec);
    if (in->kernel->level >= LEVEL_BALL) {
        record->prec = r->prec;
        record->balls = balls_new(record->count * length);
    } else {
        record->terms = NEW(segment_term, record->count * length);
    }
    for (slong i = 0; i < record->count; i++) {
        find_terms(record->terms == NULL ? record->balls + i * length : terms, s,
                   in->task->outputs[i], powers);
        for (slong p = 0; p < length && record->terms != NULL; p++) {
            const mag_srcptr error = arb_radref(terms + p);
            record->terms[i * length + p] = (segment_term){
                double_double_from_ball(terms + p), mag_is_zero(error) ? 0 : mag_get_d(error)};
        }
    }
    balls_free(powers, 2 * length);
}

static void move_kernel(implicit_stepper *s, kernel *k)
{
    const collocation *c = &s->collocation;
    const slong nodes = c->radau->count;
    arb_ptr values = balls_new(k->lanes);
    for (slong i = 0; i < c->tape->state_count; i++) {
        if (s->exact[i])
            continue;
        arb_add(values, c->starts + i, c->changes + (i + 1) * nodes - 1, c->radau->prec);
        for (int lane = 1; lane < k->lanes; lane++)
            arb_add(values + lane, values, s->drift.ends + i * k->lanes + lane, c->radau->prec);
        k->methods->write(k, i, 0, values);
        for (slong p = 0; p < PAST_LENGTH; p++)
            s->past[i * PAST_LENGTH + p] =
                p > s->defects.degrees[i]
                    ? 0
                    : ball_to_double(s->defects.coefficients + i * (nodes + 1) + p);
    }
    balls_free(values, k->lanes);
}

step_result implicit_step(implicit_stepper *s, integrator *in, segment *record, double *factor)
{
    /* Where nothing tells by how much a step is too long. */
    static const double BLIND_CUT = 0.4;
    collocation *c = &s->collocation;
    const bool solved = pose(s, in) && collocation_solve(c);
    in->work += c->work + (solved ? collocation_work(c) / 2 : 0);
    c->work = 0;
    *factor = solved ? defects_bound(&s->defects) : 0;
    if (!(*factor >= 1)) {
        *factor = *factor > 0 ? *factor : BLIND_CUT;
        return SINGULAR;
    }
    const bool linear = drift_follow(&s->drift, &s->defects, in->kernel);
    if (!linear && in->kernel->level < LEVEL_TRUSTED)
        return UNRESOLVED;
    *factor = linear ? fmin(*factor, clearance_factor(s, in)) : -1;
    if (*factor < 0) {
        *factor = BLIND_CUT;
        return SINGULAR;
    }
    record_step(record, s, in);
    move_kernel(s, in->kernel);
    s->past_length = in->last_step;
    return stepping_advance(in, AFTER_STEP);
}
