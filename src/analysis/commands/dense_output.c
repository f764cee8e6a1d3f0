#include "analysis/commands/dense_output.h"

#include "analysis/staging/staged.h"
#include "numeric/taylor/last_bits.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <float.h>

static bool compute(figures *f, arb_ptr out, int level)
{
    dense_output *s = (dense_output *)f;
    return evaluator_enclose(s->evaluator, out, s->time, level);
}

static bool open_evaluator(dense_output *s)
{
    const problem *p = s->figures.problem;
    s->trusts_steps = false;
    s->evaluator =
        evaluator_open(p, p->approximants[0], s->caveats.planned, s->caveats.planned + 1);
    return s->evaluator != NULL;
}

bool dense_output_init(dense_output *s, const problem *p)
{
    *s = (dense_output){.t0 = double_double_from_rational(p->t0)};
    fmpq_init(s->time);
    figures_init(&s->figures, p, p->states, DBL_DECIMAL_DIG);
    s->figures.compute = compute;
    return caveats_init(&s->caveats, p) && open_evaluator(s);
}

void dense_output_clear(dense_output *s)
{
    if (s->figures.problem == NULL)
        return;
    evaluator_free(s->evaluator);
    caveats_clear(&s->caveats);
    figures_clear(&s->figures);
    fmpq_clear(s->time);
}

typedef struct {
    double time;
    slong place;
} ranked_time;

/* The work of one call. Times are taken outward from t0, as the integrations go. */
typedef struct {
    dense_output *output;
    double *values;
    const double *times;
    slong count;
    ranked_time *sorted;    /* NULL if the times rise */
    slong before;           /* how many lie before t0 */
    slong room;             /* for so many times, in the arrays below */
    double *quick, *radii;  /* by state, then time */
    double_double *offsets; /* from t0 */
    bool overflows, underflows;
} filling;

static int compare_times(const void *left, const void *right)
{
    const double a = ((const ranked_time *)left)->time;
    const double b = ((const ranked_time *)right)->time;
    return (a > b) - (a < b);
}

static bool rank_times(filling *f)
{
    static const double LARGEST_TIME = 1e50; /* as for the option `t` */
    job *j = f->output->figures.problem->job;
    bool rising = true;
    for (slong p = 0; p < f->count; p++) {
        if (!(fabs(f->times[p]) <= LARGEST_TIME))
            return job_fail(j, VARIT_BAD_INPUT,
                            "a time must be a number of at most 1e50 in size, not %s",
                            rounded(f->times[p], 3).string);
        rising = rising && (p == 0 || f->times[p - 1] <= f->times[p]);
        f->before += f->times[p] < f->output->t0.high;
    }
    if (rising)
        return true;
    /* Twice, since the sort takes a copy. */
    if (!job_allow_bytes(j, 2 * (double)f->count * sizeof(ranked_time), "sorting the times"))
        return false;
    f->sorted = NEW(ranked_time, f->count);
    for (slong p = 0; p < f->count; p++)
        f->sorted[p] = (ranked_time){f->times[p], p};
    qsort(f->sorted, (size_t)f->count, sizeof *f->sorted, compare_times);
    return true;
}

static ranked_time time_of_rank(const filling *f, slong rank)
{
    const slong index = rank < f->before ? f->before - 1 - rank : rank;
    return f->sorted != NULL ? f->sorted[index] : (ranked_time){f->times[index], index};
}

static void read_time(fmpq_t out, const dense_output *s, double time)
{
    if (time == s->t0.high)
        fmpq_set(out, s->figures.problem->t0);
    else
        rational_from_double(out, time);
}

/* 0, which the steps leave alone, where the rounding of t0 would show. */
static double_double offset_of(const dense_output *s, double time)
{
    const double_double offset = double_double_sub((double_double){time, 0}, s->t0);
    return s->t0.low != 0 && fabs(offset.high) < 0x1p-20 * fabs(time) ? (double_double){0, 0}
                                                                      : offset;
}

static bool fill_in_balls(filling *f, ranked_time at)
{
    figures *sure = &f->output->figures;
    read_time(f->output->time, f->output, at.time);
    if (!figures_refine(sure))
        return false;
    for (slong i = 0; i < sure->count; i++) {
        const bool may_be_zero = arb_contains_zero(sure->values + i);
        const double value = may_be_zero ? 0 : ball_to_double(sure->values + i);
        f->values[i * f->count + at.place] = value;
        f->overflows = f->overflows || isinf(value);
        f->underflows = f->underflows || (!may_be_zero && fabs(value) < DBL_MIN);
    }
    return true;
}

/* Leaves something to be redone unless every state is sure. */
static bool fill_quickly(const filling *f, slong index, slong place)
{
    bool sure = true;
    for (slong i = 0; i < f->output->figures.count; i++) {
        const double value = f->quick[i * f->room + index];
        f->values[i * f->count + place] = value;
        sure = sure && f->radii[i * f->room + index] <= DBL_EPSILON / 2 * fabs(value);
    }
    return sure;
}

/* Samples the step that holds a time. Returns how many times that deals with, or 0 on failure. */
static slong sample_step(const filling *f, slong index, slong rest)
{
    dense_output *s = f->output;
    job *j = s->figures.problem->job;
    if (s->evaluator->trajectory == NULL)
        return rest;
    /* If integration is costly, stop early: the route in balls may choose a closed form. */
    const bool has_other_route = s->evaluator->methods->has_routes && !s->trusts_steps;
    const job_limits saved = budget_enter(j, has_other_route ? BUDGET_DENSE_OUTPUT : BUDGET_WHOLE);
    const slong taken =
        trajectory_sample(s->evaluator->trajectory, sample_last_bits, f->quick + index,
                          f->radii + index, f->room, f->offsets + index, rest, j);
    budget_leave(j, saved);
    s->trusts_steps = s->trusts_steps || (taken == 0 && j->status == VARIT_OVER_LIMIT);
    return taken > 0 ? taken : job_recover(j);
}

static bool fill_batch(filling *f, slong first, slong count)
{
    enum { TIMES_PER_REPORT = 16 }; /* of those in balls */
    job *j = f->output->figures.problem->job;
    for (slong index = 0; index < count; index++)
        f->offsets[index] = offset_of(f->output, time_of_rank(f, first + index).time);
    for (slong i = 0; i < f->room * f->output->figures.count; i++)
        f->radii[i] = INFINITY;
    for (slong index = 0, sampled = 0; index < count; index++) {
        if (index == sampled)
            sampled += sample_step(f, index, count - index);
        if (index == sampled)
            return false;
        const ranked_time at = time_of_rank(f, first + index);
        const bool quick = fill_quickly(f, index, at.place);
        if (!quick && !fill_in_balls(f, at))
            return false;
        if (index == 0 || (!quick && index % TIMES_PER_REPORT == 0)) {
            job_describe(j, "evaluating at %ld times", f->count);
            if (!job_progress(j, (double)(first + index) / (double)f->count))
                return false;
        }
    }
    return true;
}

static bool fill_all(filling *f)
{
    /* A batch fits the second cache, unless the states are very many. */
    enum { VALUES_IN_A_BATCH = 8192, FEWEST_TIMES = 16 };
    const slong states = f->output->figures.count;
    f->room = FLINT_MIN(FLINT_MAX(VALUES_IN_A_BATCH / states, FEWEST_TIMES), f->count);
    f->quick = NEW(double, f->room *states);
    f->radii = NEW(double, f->room *states);
    f->offsets = NEW(double_double, f->room);
    bool ok = true;
    for (slong first = 0; ok && first < f->count; first += f->room)
        ok = fill_batch(f, first, FLINT_MIN(f->room, f->count - first));
    flint_free(f->quick);
    flint_free(f->radii);
    flint_free(f->offsets);
    return ok;
}

static void note_losses(const filling *f)
{
    const job *j = f->output->figures.problem->job;
    if (f->overflows)
        job_note(j, "warning: some values are too large for a double, and are given as inf; eval "
                    "has them as text");
    if (f->underflows)
        job_note(j, "warning: some values are too small for a double, and have lost digits or are "
                    "given as 0; eval has them as text");
    if (f->output->figures.gave_up)
        job_note(j, "some values are too near zero for all their digits to be found, and are 0 if "
                    "none is sure; eval has bounds on them");
}

static bool check_departure(const filling *f)
{
    dense_output *s = f->output;
    const slong states = s->figures.count;
    printed_samples printed;
    printed_samples_init(&printed, states);
    for (slong rank = 0; rank < f->count; rank++) {
        if (!printed_samples_want(&printed, rank, f->count))
            continue;
        const ranked_time at = time_of_rank(f, rank);
        for (slong i = 0; i < states; i++)
            printed.values[printed.count * states + i] = f->values[i * f->count + at.place];
        read_time(printed.times + printed.count++, s, at.time);
    }
    const bool ok = note_departure(s->evaluator, &printed);
    s->caveats.has_departed = printed.has_departed;
    printed_samples_clear(&printed);
    return ok;
}

bool dense_output_fill(dense_output *s, double *values, const double *times, slong count,
                       bool quiet)
{
    filling f = {.output = s, .times = times, .count = count};
    f.values = values;
    if (count == 0 || !rank_times(&f))
        return count == 0;
    figures_start_afresh(&s->figures);
    const double ends[2] = {f.sorted != NULL ? f.sorted->time : *times,
                            f.sorted != NULL ? f.sorted[count - 1].time : times[count - 1]};
    bool is_new = false;
    bool ok = (s->evaluator != NULL || open_evaluator(s)) &&
              caveats_reach(&is_new, &s->caveats, s->evaluator, ends) && fill_all(&f);
    if (ok)
        note_losses(&f);
    ok = ok && (!is_new || quiet || s->caveats.has_departed ||
                !departure_is_of_interest(s->evaluator) || check_departure(&f));
    flint_free(f.sorted);
    if (ok) {
        caveats_keep_reach(&s->caveats);
    } else { /* it may have given up a route for want of work that a later call has */
        evaluator_free(s->evaluator);
        s->evaluator = NULL;
    }
    return ok;
}
