#include "analysis/crossing.h"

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

enum { HISTORY = 3, NOW = HISTORY - 1 };

typedef struct {
    const crossing_task *task;
    gap *gap;
    slong states;
    fmpq *distances;           /* of the latest samples */
    double (*shares)[HISTORY]; /* by state: its error over its tolerance, at those */
    bool *negative;            /* by state, at the latest */
    arb_t ratio;
} scan;

static bool is_watched(const scan *s, slong state)
{
    return s->task->crossings[state].kind == EVENT_NONE &&
           arb_is_finite(s->task->tolerances + state);
}

/* Whether the gap tells on which side of its tolerance a state is; leaves the ratio in s->ratio. */
static bool is_decided(scan *s, slong state)
{
    gap *g = s->gap;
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
    return gap_raise_level(s->gap, ball_log2(s->task->tolerances + state) -
                                       (double)digits_to_bits(s->task->digits));
}

static bool error_share(double *share, scan *s, slong state, const fmpq_t distance)
{
    const int level = s->gap->level;
    bool ok = true;
    do
        ok = gap_enclose(s->gap, distance);
    while (ok && !is_decided(s, state) && raise_level(s, state));
    *share = share_of(s);
    s->gap->level = FLINT_MIN(s->gap->level, FLINT_MAX(level, LEVEL_TWOFOLD));
    return ok;
}

static bool is_wrongly_negative(const gap *g, slong state)
{
    return arb_is_negative(g->values + state) && arb_is_nonnegative(g->truths + state);
}

static bool negative_share(double *share, scan *s, slong state, const fmpq_t distance)
{
    const int level = s->gap->level;
    s->gap->level = FLINT_MAX(level, level_for_bits(digits_to_bits(s->task->digits) + 30));
    const bool ok = gap_enclose(s->gap, distance);
    s->gap->level = level;
    *share = ok && is_wrongly_negative(s->gap, state) ? 2 : 0;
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
        ok = share_at(&share, s, state, &found->distance) && job_progress(s->gap->study->job, 1);
        fmpq_set(at + (share > 1), &found->distance);
    }
    rationals_free(at, 3);
    found->kind = ok ? EVENT_FOUND : EVENT_NONE;
    return ok;
}

/* The error may pass the tolerance and come back between two samples. */
static bool search_peak(scan *s, slong state)
{
    enum { ROUNDS = 50 };
    double low = rational_to_double(s->distances);
    double high = rational_to_double(s->distances + NOW);
    fmpq_t at;
    fmpq_init(at);
    bool ok = true;
    double best = s->shares[state][1];
    double best_at = rational_to_double(s->distances + 1);
    /* Each round brings the peak nearer by more than it halves the rise that is left. */
    for (int round = 0; ok && best <= 1 && round < ROUNDS && 1 - best < exp2(-0.5 * round);
         round++) {
        const double tried =
            best_at + 0.382 * (high - best_at > best_at - low ? high - best_at : low - best_at);
        double share = 0;
        rational_from_double(at, tried);
        ok = error_share(&share, s, state, at);
        const double worse_at = share > best ? best_at : tried;
        best_at = share > best ? tried : best_at;
        best = fmax(best, share);
        *(worse_at < best_at ? &low : &high) = worse_at;
    }
    if (ok && best > 1)
        ok = bisect(s->task->crossings + state, s, state, error_share, s->distances, at);
    fmpq_clear(at);
    return ok;
}

static bool take_sample(scan *s)
{
    for (slong undecided = 0; undecided >= 0;) {
        if (!gap_enclose(s->gap, s->distances + NOW))
            return false;
        undecided = -1;
        for (slong i = 0; i < s->states; i++) {
            s->negative[i] = is_wrongly_negative(s->gap, i);
            if (!is_watched(s, i))
                continue;
            undecided = is_decided(s, i) ? undecided : i;
            s->shares[i][NOW] = share_of(s);
        }
        if (undecided >= 0 && !raise_level(s, undecided))
            break;
    }
    return true;
}

static bool look_for_events(scan *s)
{
    const crossing_task *task = s->task;
    const fmpq *before = s->distances + NOW - 1;
    const fmpq *now = s->distances + NOW;
    bool ok = true;
    for (slong i = 0; ok && i < s->states; i++) {
        double *shares = s->shares[i];
        if (is_watched(s, i) && shares[NOW] > 1)
            ok = bisect(task->crossings + i, s, i, error_share, before, now);
        else if (is_watched(s, i) && shares[1] > 0.5 && shares[1] > fmax(shares[0], shares[NOW]))
            ok = search_peak(s, i);
        if (ok && task->negatives != NULL && task->negatives[i].kind == EVENT_NONE &&
            s->negative[i])
            ok = bisect(task->negatives + i, s, i, negative_share, before, now);
        shares[0] = shares[1];
        shares[1] = shares[NOW];
    }
    return ok;
}

static bool awaits_crossings(const scan *s)
{
    bool awaits = false;
    for (slong i = 0; i < s->states; i++) {
        if (s->task->first_only && s->task->crossings[i].kind == EVENT_FOUND)
            return false;
        awaits = awaits || is_watched(s, i);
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
            fmpq_set(&events[i].distance, s->distances + NOW - 1);
        }
}

static double next_step(const scan *s, double reached, double limit)
{
    enum { FEWEST_SAMPLES = 256, SAMPLES_PER_STEP = 16, MOST_SAMPLES_PER_DOUBLING = 20000 };
    const source *approximation = s->gap->approximation;
    const bool has_kinks =
        approximation->stages != NULL || !method_has_n(approximation->curve.method);
    const double step = fmin(source_step_length(s->gap->solution) / SAMPLES_PER_STEP,
                             source_step_length(approximation) / (has_kinks ? 2 : 4));
    return fmax(fmin(step, limit / FEWEST_SAMPLES), reached / MOST_SAMPLES_PER_DOUBLING);
}

/* Returns how the scan ended. It closes in on a time past which there are no values. */
static event_kind run_scan(scan *s)
{
    job *j = s->gap->study->job;
    const double limit = rational_to_double(s->task->limit);
    const double finest = fmax(pow(10, -(double)s->task->digits - 3), 0x1p-44);
    double reached = 0;
    double barrier = INFINITY;
    event_kind ending = EVENT_NONE;
    for (double step = fmin(limit, 1) * 0x1p-12; reached < limit;) {
        const bool needed = awaits_crossings(s);
        if (!needed && !awaits_negatives(s))
            break;
        if (barrier < INFINITY && barrier - reached <= finest * fmax(barrier, limit * finest))
            return ending;
        const double next = fmin(fmin(reached + step, (reached + barrier) / 2), limit);
        rational_from_double(s->distances + NOW, next);
        if (next == limit)
            fmpq_set(s->distances + NOW, s->task->limit);
        const job_limits saved =
            job_tighten(j, needed ? INFINITY : job_spare_work(j) / 8, INFINITY);
        bool ok = take_sample(s);
        step = ok ? next_step(s, next, limit) : step;
        job_describe(j, "searching for the horizon");
        ok = ok && look_for_events(s) && job_progress(j, next / limit);
        job_restore(j, saved);
        if (ok) {
            fmpq_swap(s->distances, s->distances + 1);
            fmpq_swap(s->distances + 1, s->distances + NOW);
            reached = next;
        } else if (needed && j->status == VARIT_CANNOT_COMPUTE) {
            ending = s->gap->solution_failed ? EVENT_SOLUTION_ENDS : EVENT_APPROXIMATION_ENDS;
            barrier = next;
            job_forget_failure(j);
        } else {
            if (!needed)
                job_recover(j);
            break;
        }
    }
    return EVENT_NONE;
}

bool find_crossings(const crossing_task *task, gap *g)
{
    const slong states = g->study->states;
    scan s = {.task = task,
              .gap = g,
              .states = states,
              .distances = rationals_new(HISTORY),
              .shares = flint_calloc((size_t)states, sizeof *s.shares),
              .negative = NEW(bool, states)};
    arb_init(s.ratio);
    close_events(task->crossings, &s, run_scan(&s));
    close_events(task->negatives, &s, EVENT_NONE);
    arb_clear(s.ratio);
    rationals_free(s.distances, HISTORY);
    flint_free(s.shares);
    flint_free(s.negative);
    return g->study->job->status == VARIT_OK;
}
