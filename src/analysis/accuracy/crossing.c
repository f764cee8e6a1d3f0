#include "analysis/accuracy/crossing.h"

#include "analysis/accuracy/stretch.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

event *events_new(slong count)
{
    event *events = NEW(event, count);
    for (slong i = 0; i < count; i++)
        fmpq_init(&events[i].distance);
    return events;
}

void events_free(event *events, slong count)
{
    for (slong i = 0; i < count && events != NULL; i++)
        fmpq_clear(&events[i].distance);
    flint_free(events);
}

typedef struct {
    const crossing_task *task;
    deviation *deviation;
    slong states;
    stretch stretch; /* the scan has got to where it starts */
    /* Signs are sampled: the distance of the last sample, and how far on the next one is. */
    double sampled, sample_step;
    int *signs; /* by state, at that sample */
    arb_t ratio;
} scan;

/* Whether the deviation tells on which side of its tolerance a state is; leaves the ratio in
 * s->ratio. */
static bool is_decided(scan *s, slong state)
{
    deviation *g = s->deviation;
    arb_div(s->ratio, g->errors + state, s->task->tolerances + state, level_bits(g->level));
    return arb_is_finite(s->ratio) && !arb_contains_si(s->ratio, 1) &&
           (arf_cmp_si(arb_midref(s->ratio), 1) > 0 ||
            mag_cmp_2exp_si(arb_radref(s->ratio), -6) < 0);
}

/* Above 1 exactly if the error is past the tolerance. */
static double share_of(const scan *s)
{
    return arf_get_d(arb_midref(s->ratio), ARF_RND_UP);
}

static bool raise_level(scan *s, slong state)
{
    return deviation_raise_level(s->deviation, ball_log2(s->task->tolerances + state) -
                                                   (double)digits_to_bits(s->task->digits));
}

static bool error_share(double *share, scan *s, slong state, const fmpq_t distance)
{
    const int level = s->deviation->level;
    bool ok = true;
    do
        ok = deviation_enclose(s->deviation, distance);
    while (ok && !is_decided(s, state) && raise_level(s, state));
    *share = share_of(s);
    s->deviation->level = FLINT_MIN(s->deviation->level, FLINT_MAX(level, LEVEL_DOUBLE_DOUBLE));
    return ok;
}

static bool is_wrongly_negative(const deviation *g, slong state)
{
    return arb_is_negative(g->values + state) && arb_is_nonnegative(g->truths + state);
}

/* The sign that both sides surely have, or 0. */
static int shared_sign(const deviation *g, slong state)
{
    const int sign = arb_sgn_nonzero(g->values + state);
    return sign == arb_sgn_nonzero(g->truths + state) ? sign : 0;
}

static bool negative_share(double *share, scan *s, slong state, const fmpq_t distance)
{
    const int level = s->deviation->level;
    s->deviation->level = FLINT_MAX(level, level_for_bits(digits_to_bits(s->task->digits) + 30));
    const bool ok = deviation_enclose(s->deviation, distance);
    s->deviation->level = level;
    *share = ok && is_wrongly_negative(s->deviation, state) ? 2 : 0;
    return ok;
}

typedef bool (*share_function)(double *share, scan *s, slong state, const fmpq_t distance);

static bool bisect(event *found, scan *s, slong state, share_function share_at, const fmpq_t before,
                   const fmpq_t after)
{
    /* A state that starts at zero can go negative at once. */
    const int most_halvings_to_start = share_at == negative_share ? 40 : 4000;
    fmpq *at = rationals_new(3);
    fmpq_set(at, before);
    fmpq_set(at + 1, after);
    bool ok = true;
    for (int halvings = 0; ok; halvings++) {
        fmpq_add(&found->distance, at, at + 1);
        fmpq_div_2exp(&found->distance, &found->distance, 1);
        fmpq_sub(at + 2, at + 1, at);
        fmpq_mul_2exp(at + 2, at + 2, (ulong)digits_to_bits(s->task->digits) + 12);
        if (fmpq_cmp(at + 2, at) <= 0)
            break;
        if (fmpq_is_zero(at) && halvings >= most_halvings_to_start) {
            fmpq_zero(&found->distance);
            break;
        }
        double share = 0;
        ok = share_at(&share, s, state, &found->distance) &&
             job_progress(s->deviation->problem->job, 1);
        fmpq_set(at + (share > 1), &found->distance);
    }
    rationals_free(at, 3);
    found->kind = ok ? EVENT_FOUND : EVENT_NONE;
    return ok;
}

/* Goes from left to right through the parts where the bound allows a crossing. On a plain part the
 * error is largest at an end, and the left one is known to be within the tolerance. */
static bool search_part(scan *s, slong state, const bernstein *part)
{
    const double slack = s->stretch.approximants[state].slack;
    event *crossing = s->task->crossings + state;
    if (crossing->kind == EVENT_FOUND || bernstein_bound(part) + slack < 1)
        return true;
    if (!bernstein_is_plain(part, slack)) {
        bernstein halves[2];
        bernstein_halve(halves, part);
        return search_part(s, state, halves) && search_part(s, state, halves + 1);
    }
    fmpq *ends = rationals_new(2);
    stretch_distance(ends, &s->stretch, part->from);
    stretch_distance(ends + 1, &s->stretch, part->to);
    double share = 0;
    const bool ok = error_share(&share, s, state, ends + 1) &&
                    (!(share > 1) || bisect(crossing, s, state, error_share, ends, ends + 1));
    rationals_free(ends, 2);
    return ok;
}

static bool may_cross(const scan *s, slong state, double accuracy)
{
    const error_fit *fit = s->stretch.approximants + state;
    return s->stretch.watched[state] &&
           !(polynomial_peak(&fit->polynomial, 1 - 2 * accuracy, accuracy) + fit->slack < 1 &&
             isfinite(polynomial_norm(&fit->polynomial)));
}

/* Searches the next stretch, which ends by `limit`. */
static bool search_stretch(scan *s, const fmpq_t limit)
{
    static const double ROUGH = 0x1p-6; /* of the tolerance: enough to clear most stretches */
    stretch *next = &s->stretch;
    if (!stretch_pass_nodes(next, limit))
        return false;
    if (!fmpq_equal(next->to, next->from))
        return true;
    if (!stretch_fit(next, limit, ROUGH))
        return false;
    bool doubtful = false;
    for (slong i = 0; i < s->states && !doubtful; i++)
        doubtful = may_cross(s, i, ROUGH);
    bool ok = !doubtful || stretch_sharpen(next);
    for (slong i = 0; ok && doubtful && i < s->states; i++) {
        if (!next->watched[i])
            continue;
        bernstein whole;
        bernstein_init(&whole, &next->approximants[i].polynomial);
        ok = search_part(s, i, &whole);
        next->watched[i] = s->task->crossings[i].kind == EVENT_NONE;
    }
    return ok;
}

static bool awaits_crossings(const scan *s)
{
    bool awaits = false;
    for (slong i = 0; i < s->states; i++) {
        if (s->task->first_only && s->task->crossings[i].kind == EVENT_FOUND)
            return false;
        awaits = awaits || s->stretch.watched[i];
    }
    return awaits;
}

static bool awaits_negatives(const scan *s)
{
    for (slong i = 0; i < s->states && s->task->negatives != NULL; i++)
        if (s->task->negatives[i].kind == EVENT_NONE)
            return true;
    return false;
}

static void close_events(event *events, const scan *s, event_kind kind)
{
    for (slong i = 0; i < s->states && events != NULL; i++)
        if (events[i].kind == EVENT_NONE) {
            events[i].kind = kind;
            fmpq_set(&events[i].distance, s->stretch.from);
        }
}

static double next_sample_step(const scan *s, double reached, double limit)
{
    enum { FEWEST_SAMPLES = 256 };  /* for where the steps are long */
    enum { SAMPLES_PER_STEP = 16 }; /* of the solution, which can change sign within one */
    enum { MOST_SAMPLES_PER_DOUBLING = 20000 }; /* caps the work where the steps are tiny */
    const evaluator *approximation = s->deviation->approximation;
    const bool has_kinks =
        approximation->stages != NULL || !approximation->approximant.method->family->takes_n;
    const double step = fmin(evaluator_step_length(s->deviation->solution) / SAMPLES_PER_STEP,
                             evaluator_step_length(approximation) / (has_kinks ? 2 : 4));
    return fmax(fmin(step, limit / FEWEST_SAMPLES), reached / MOST_SAMPLES_PER_DOUBLING);
}

/* Both sides changed sign between the ends. Moves the later end to where the approximation alone
 * is negative, if there is such a time where they part. */
static bool find_parting(bool *found, scan *s, slong state, fmpq *ends)
{
    enum { MOST_HALVINGS = 50 }; /* about the bits of a double */
    const deviation *g = s->deviation;
    fmpq_t middle;
    fmpq_init(middle);
    bool ok = true;
    for (int halvings = 0; ok && !*found && halvings < MOST_HALVINGS; halvings++) {
        fmpq_add(middle, ends, ends + 1);
        fmpq_div_2exp(middle, middle, 1);
        ok = deviation_enclose(s->deviation, middle);
        *found = ok && is_wrongly_negative(g, state);
        const int sign = shared_sign(g, state);
        if (sign == 0 && !*found)
            break;
        fmpq_set(ends + (*found || sign != s->signs[state]), middle);
    }
    fmpq_clear(middle);
    return ok;
}

static bool sample_signs(scan *s, double next)
{
    enum { WRONG = 2 };
    const double limit = rational_to_double(s->task->limit);
    fmpq *ends = rationals_new(3);
    fmpq *now = ends + 2;
    rational_from_double(now, next);
    if (next == limit)
        fmpq_set(now, s->task->limit);
    bool ok = deviation_enclose(s->deviation, now);
    const double step = next_sample_step(s, next, limit);
    int *signs = NEW(int, s->states);
    for (slong i = 0; ok && i < s->states; i++)
        signs[i] = is_wrongly_negative(s->deviation, i) ? WRONG : shared_sign(s->deviation, i);
    for (slong i = 0; ok && i < s->states; i++) {
        bool found = signs[i] == WRONG;
        if (s->task->negatives[i].kind != EVENT_NONE || (!found && signs[i] * s->signs[i] >= 0))
            continue;
        rational_from_double(ends, s->sampled);
        fmpq_set(ends + 1, now);
        ok = find_parting(&found, s, i, ends) &&
             (!found || bisect(s->task->negatives + i, s, i, negative_share, ends, ends + 1));
    }
    if (ok) {
        memcpy(s->signs, signs, (size_t)s->states * sizeof *signs);
        s->sampled = next;
        s->sample_step = step;
    }
    flint_free(signs);
    rationals_free(ends, 3);
    return ok;
}

/* Samples the signs up to the end of the stretch, and there too if it is near where values end. */
static bool search_negatives(scan *s, bool is_closing_in)
{
    const double end = rational_to_double(s->stretch.to);
    const double last = is_closing_in ? end : rational_to_double(s->task->limit);
    const int level = s->deviation->level;
    s->deviation->level = FLINT_MIN(level, LEVEL_DOUBLE_DOUBLE);
    bool ok = true;
    while (ok && s->sampled < last && fmin(s->sampled + s->sample_step, last) <= end &&
           awaits_negatives(s))
        ok = sample_signs(s, fmin(s->sampled + s->sample_step, last));
    s->deviation->level = level;
    return ok;
}

/* Searches on from the start of the stretch, no further than `farthest`. */
static bool advance(scan *s, bool for_crossings, double farthest)
{
    job *j = s->deviation->problem->job;
    const double limit = rational_to_double(s->task->limit);
    const bool is_closing_in = farthest < INFINITY;
    if (!for_crossings)
        farthest = fmin(farthest, s->sampled + s->sample_step);
    fmpq_t end;
    fmpq_init(end);
    if (farthest < limit)
        rational_from_double(end, farthest);
    else
        fmpq_set(end, s->task->limit);
    fmpq_set(s->stretch.to, end);
    const job_limits saved = budget_enter(j, for_crossings ? BUDGET_WHOLE : BUDGET_NEGATIVES);
    bool ok = (!for_crossings || search_stretch(s, end)) && search_negatives(s, is_closing_in);
    budget_leave(j, saved);
    fmpq_clear(end);
    job_describe(j, "searching for the horizon");
    ok = ok && job_progress(j, rational_to_double(s->stretch.to) / limit);
    if (ok)
        fmpq_set(s->stretch.from, s->stretch.to);
    return ok;
}

/* Returns how the scan ended. It closes in on a time past which there are no values. */
static event_kind run_scan(scan *s)
{
    job *j = s->deviation->problem->job;
    const double limit = rational_to_double(s->task->limit);
    const double finest = fmax(pow(10, -(double)s->task->digits - 3), 0x1p-44);
    double barrier = INFINITY;
    event_kind ending = EVENT_NONE;
    while (fmpq_cmp(s->stretch.from, s->task->limit) < 0) {
        const double reached = rational_to_double(s->stretch.from);
        const bool needed = awaits_crossings(s);
        if (!needed && !awaits_negatives(s))
            break;
        if (barrier < INFINITY && barrier - reached <= finest * fmax(barrier, limit * finest)) {
            fmpq_set(s->stretch.to, s->stretch.from);
            if (!search_negatives(s, true))
                job_recover(j);
            return ending;
        }
        if (advance(s, needed, (reached + barrier) / 2))
            continue;
        if (!needed || j->status != VARIT_CANNOT_COMPUTE) {
            if (!needed)
                job_recover(j);
            break;
        }
        ending = s->deviation->solution_failed ? EVENT_SOLUTION_ENDS : EVENT_APPROXIMATION_ENDS;
        barrier = rational_to_double(s->stretch.to);
        job_forget_failure(j);
    }
    return EVENT_NONE;
}

bool find_crossings(const crossing_task *task, deviation *g)
{
    scan s = {.task = task,
              .deviation = g,
              .states = g->problem->states,
              .signs = NEW(int, g->problem->states),
              .sample_step = fmin(rational_to_double(task->limit), 1) * 0x1p-12};
    stretch_init(&s.stretch, g, task->tolerances);
    arb_init(s.ratio);
    close_events(task->crossings, &s, run_scan(&s));
    close_events(task->negatives, &s, EVENT_NONE);
    arb_clear(s.ratio);
    flint_free(s.signs);
    stretch_clear(&s.stretch);
    return g->problem->job->status == VARIT_OK;
}
