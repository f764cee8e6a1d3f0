#include "analysis/traces/against_hbar.h"

#include "analysis/traces/sampler.h"
#include "support/rational.h"

static bool hbar_grid(grid *g, const grid_spec *range, job *j)
{
    enum { USUAL_PARTS = 100 };  /* smooth, and each point costs an integration */
    enum { MOST_POINTS = 2001 }; /* more would only take longer */
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, range->numbers + range->count - 1, range->numbers);
    fmpq_div_fmpz(step, step, (fmpz_t){USUAL_PARTS});
    const bool ok = grid_init(g, range, step, "`hbar`", j);
    fmpq_clear(step);
    return ok && ((g->count >= 2 && g->count <= MOST_POINTS) ||
                  job_fail(j, VARIT_BAD_INPUT,
                           "`hbar`: a curve takes from 2 values to the limit of %d; write "
                           "start:end",
                           MOST_POINTS));
}

static bool choose_time(trace_set *set, const problem *s)
{
    const grid_spec *times = &s->request->times;
    fmpq_set(set->time, times->count > 0 ? times->numbers : s->model->end);
    return (times->count <= 1 && !fmpq_equal(set->time, s->t0)) ||
           job_fail(s->job, VARIT_BAD_INPUT,
                    "a range for `hbar` draws the figures at one time; give `t` one number, other "
                    "than the start");
}

static bool read_at(double *row, const problem *s, approximant a, trace_quantity quantity,
                    evaluator *solution, const fmpq_t time)
{
    sampler one;
    const bool ok =
        sampler_init(&one, s, a, quantity, solution, time, time) && sampler_read(row, &one, time);
    sampler_clear(&one);
    return ok;
}

/* What does not depend on ħ is a level line. A curve has a gap where it cannot be computed. */
static bool trace_approximant(trace_set *set, problem *s, approximant a, evaluator *solution,
                              const grid *g)
{
    job *j = s->job;
    trace *t = trace_set_add(set, a, g->count);
    for (slong p = 0; p < g->count; p++) {
        double *row = t->values + p * s->states;
        grid_time(s->hbar, g, p);
        t->positions[p] = rational_to_double(s->hbar);
        if (p > 0 && !method_takes_hbar(a.method)) {
            memcpy(row, t->values, (size_t)s->states * sizeof *row);
        } else if (!read_at(row, s, a, set->quantity, solution, set->time)) {
            if (j->status == VARIT_CANCELLED || j->status == VARIT_BAD_INPUT)
                return false;
            const bool is_costly = j->status == VARIT_OVER_LIMIT;
            if (!t->stops_early)
                job_note(j, "a curve has gaps: %s", text_string(&j->message));
            job_forget_failure(j);
            t->stops_early = true;
            if (is_costly && method_takes_hbar(a.method)) {
                t->count = p + 1;
                return true;
            }
        }
        job_describe(j, "sampling %s", a.method->label);
        if (!job_progress(j, (double)p / (double)g->count))
            return false;
    }
    return true;
}

/* This also finds out whether the solution reaches the time at all. */
static bool measure_travel(trace_set *set, const problem *s)
{
    const approximant solution = {reference_method(), 0};
    double *start = NEW(double, 2 * s->states);
    double *end = start + s->states;
    const bool ok = read_at(start, s, solution, TRACE_VALUES, NULL, s->t0) &&
                    read_at(end, s, solution, TRACE_VALUES, NULL, set->time);
    if (set->travel == NULL)
        set->travel = NEW(double, s->states);
    for (slong i = 0; ok && i < s->states; i++)
        set->travel[i] = fmax(set->travel[i], fabs(end[i] - start[i]));
    flint_free(start);
    if (!ok && s->job->status == VARIT_CANNOT_COMPUTE)
        text_add(&s->job->message, "\nA range for `hbar` needs a `t` that the solution reaches");
    return ok;
}

bool trace_against_hbar(trace_set *set, problem *s)
{
    grid g;
    bool ok = hbar_grid(&g, &set->request->hbar_range, s->job) && choose_time(set, s) &&
              measure_travel(set, s);
    evaluator *solution = ok ? evaluator_of_solution(s) : NULL;
    ok = solution != NULL && (set->quantity != TRACE_VALUES ||
                              trace_approximant(set, s, solution->approximant, NULL, &g));
    for (slong k = 0; ok && k < s->approximant_count; k++)
        if (!s->approximants[k].method->family->is_solution)
            ok = trace_approximant(set, s, s->approximants[k], solution, &g);
    evaluator_free(solution);
    grid_clear(&g);
    return ok;
}
