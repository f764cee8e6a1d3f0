#include "analysis/traces/against_time.h"

#include "analysis/traces/sampler.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { MOST_POINTS = 100000 }; /* far more than a figure resolves */
enum { USUAL_POINTS = 400 };   /* smooth at the size of a panel */

/* A step that the user did not choose gives way to one that draws smooth curves. */
bool plot_grid(grid *g, const problem *s)
{
    enum { FEWEST_POINTS = 60 }; /* fewer would show corners */
    enum { MANY_POINTS = 2001 }; /* more would only enlarge the file */
    const grid_spec *times = &s->request->times;
    if (times->count > 0 && !(times->range && times->count == 2))
        return problem_grid(g, s) &&
               ((g->count >= 2 && g->count <= MOST_POINTS) || s->request->convergence ||
                job_fail(s->job, VARIT_BAD_INPUT,
                         "`t`: a plot takes from 2 times to the limit of %d; write start:end",
                         MOST_POINTS));
    const fmpq *start = times->count > 0 ? times->numbers : s->t0;
    const fmpq *end = times->count > 0 ? times->numbers + 1 : s->model->end;
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, end, start);
    fmpq_div(step, step, s->step);
    const double steps = rational_to_double(step);
    const bool fits =
        fmpz_is_one(fmpq_denref(step)) && steps >= FEWEST_POINTS && steps <= MANY_POINTS;
    fmpq_sub(step, end, start);
    fmpq_div_fmpz(step, step,
                  (fmpz_t){fits                  ? (slong)steps
                           : steps > MANY_POINTS ? MANY_POINTS - 1
                                                 : USUAL_POINTS});
    const bool ok = grid_init_range(g, start, step, end, "`t`", s->job);
    fmpq_clear(step);
    return ok;
}

/* Where and why a curve first stopped. */
typedef struct {
    slong point;
    varit_status status;
    text reasons[2]; /* after t0, and before it */
} stop;

static void stop_clear(stop *end)
{
    text_clear(end->reasons);
    text_clear(end->reasons + 1);
    *end = (stop){0};
}

static void note_stop(const stop *end, const job *j)
{
    for (slong side = 0; side < COUNT_OF(end->reasons); side++)
        if (end->reasons[side].length > 0)
            job_note(j, "a curve stops early: %s", text_string(end->reasons + side));
}

/* A curve that has a pole, or grows past what can be computed, is drawn as far as it goes. */
static bool sample_trace(trace *t, stop *end, sampler *s, const grid *g)
{
    const problem *st = s->figures.problem;
    job *j = st->job;
    double reach[2] = {INFINITY, INFINITY};
    fmpq_t time;
    fmpq_init(time);
    bool ok = true;
    for (slong p = 0; ok && p < g->count; p++) {
        grid_time(time, g, p);
        t->positions[p] = rational_to_double(time);
        const double offset = t->positions[p] - rational_to_double(st->t0);
        const int side = offset < 0;
        if (fabs(offset) < reach[side] && !sampler_read(t->values + p * st->states, s, time)) {
            if (j->status == VARIT_CANCELLED)
                break;
            end->point = t->stops_early ? end->point : p;
            end->status = j->status;
            text_truncate(end->reasons + side, 0);
            text_add(end->reasons + side, text_string(&j->message));
            job_forget_failure(j);
            reach[side] = fabs(offset);
            t->stops_early = true;
        }
        job_describe(j, "sampling %s", t->approximant.method->label);
        ok = job_progress(j, (double)p / (double)g->count);
    }
    fmpq_clear(time);
    return j->status == VARIT_OK;
}

/* A line must not join the two sides of a pole, so the point after it is left out. */
static void break_at_poles(trace *t, const pole_list *list, const problem *s)
{
    for (slong k = 0; k < list->count; k++) {
        const pole *p = list->poles + k;
        const double time = ball_to_double(&p->time);
        for (slong at = 1; at < t->count; at++)
            if ((t->positions[at - 1] - time) * (t->positions[at] - time) < 0)
                for (slong i = 0; i < system_order(&s->model->system, p->state); i++)
                    t->values[at * s->states + p->state + i] = NAN;
    }
}

static bool trace_approximant(trace_set *set, stop *end, const problem *st, approximant a,
                              evaluator *solution, const grid *g)
{
    const trace_quantity quantity = a.method->family->is_solution ? TRACE_VALUES : set->quantity;
    fmpq *range = rationals_new(2);
    grid_extent(range, range + 1, g);
    sampler s;
    pole_list poles = {0};
    bool ok = sampler_init(&s, st, a, quantity, solution, range, range + 1) &&
              evaluator_report_defects(&poles, s.values, range, range + 1);
    rationals_free(range, 2);
    const job_limits saved = budget_enter(st->job, BUDGET_PLOTTED_CURVE);
    ok = ok && sample_trace(trace_set_add(set, a, g->count), end, &s, g);
    budget_leave(st->job, saved);
    if (ok)
        break_at_poles(set->traces + set->count - 1, &poles, st);
    pole_list_clear(&poles);
    sampler_clear(&s);
    return ok;
}

static bool cut_grid(grid *g, slong last_point, const problem *s)
{
    fmpq *numbers = rationals_new(2);
    fmpq *end = numbers;
    fmpq *step = numbers + 1;
    grid_time(end, g, last_point);
    fmpq_sub(step, end, s->t0);
    fmpq_div_fmpz(step, step, (fmpz_t){USUAL_POINTS});
    grid_clear(g);
    const bool ok = grid_init_range(g, s->t0, step, end, "`t`", s->job);
    rationals_free(numbers, 2);
    return ok;
}

/* Unless the user chose the times, they are cut back to where the solution ends. The point at which
 * it then ends goes to `noted_end`, or 0. */
static bool trace_solution(trace_set *set, grid *g, slong *noted_end, const problem *s)
{
    enum { MOST_CUTS = 6 }; /* each can shorten the times 400-fold, which makes 1e15 in all */
    const bool may_cut = s->request->times.count == 0;
    const bool is_drawn = set->quantity == TRACE_VALUES;
    const slong before = set->count;
    stop end = {0};
    bool ok = true;
    int cuts = 0;
    for (; ok && (may_cut || is_drawn); cuts++) {
        ok = trace_approximant(set, &end, s, (approximant){reference_method(), 0}, NULL, g);
        const bool fills_the_frame = cuts > 0 && 10 * end.point >= 9 * g->count;
        if (!ok || !may_cut || end.point == 0 || end.status == VARIT_OVER_LIMIT ||
            fills_the_frame || cuts == MOST_CUTS)
            break;
        ok = cut_grid(g, end.point, s);
        trace_set_truncate(set, before);
        stop_clear(&end);
    }
    const char *reason = text_string(end.reasons);
    *noted_end = cuts > 0 ? end.point : 0;
    if (ok && *noted_end > 0) /* its advice, after the semicolon, has been taken */
        job_note(s->job, "the curves end with the solution: %.*s", (int)strcspn(reason, ";"),
                 reason);
    else if (ok && is_drawn)
        note_stop(&end, s->job);
    if (!is_drawn)
        trace_set_truncate(set, before);
    stop_clear(&end);
    return ok;
}

bool trace_against_time(trace_set *set, const problem *s)
{
    grid g;
    evaluator *solution = NULL;
    slong noted_end = 0;
    bool ok =
        plot_grid(&g, s) &&
        job_allow_bytes(s->job, 8 * (double)(g.count * s->states) * MOST_TRACES, "the plot") &&
        trace_solution(set, &g, &noted_end, s);
    if (ok && set->quantity == TRACE_ERRORS) {
        solution = evaluator_of_solution(s);
        ok = solution != NULL;
    }
    for (slong k = 0; ok && k < s->approximant_count; k++) {
        stop end = {0};
        if (!s->approximants[k].method->family->is_solution)
            ok = trace_approximant(set, &end, s, s->approximants[k], solution, &g);
        if (noted_end == 0 || end.point != noted_end)
            note_stop(&end, s->job);
        stop_clear(&end);
    }
    evaluator_free(solution);
    grid_clear(&g);
    return ok;
}
