#include "analysis/commands/traces.h"

#include "analysis/accuracy/deviation.h"
#include "analysis/commands/comparison.h"
#include "analysis/staging/staged.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { VALUE_DIGITS = 8 };     /* still smooth when a curve varies little beside its size */
enum { ERROR_DIGITS = 4 };     /* ample on a logarithmic axis */
enum { MOST_POINTS = 100000 }; /* far more than a figure resolves */
enum { MOST_TRACES = 24 };     /* more could not be told apart */

static trace *add_trace(trace_set *set, approximant c, slong count, slong states)
{
    set->traces[set->count] = (trace){c, count, NEW(double, count), NEW(double, count *states)};
    return set->traces + set->count++;
}

/* Only figures that have all their digits are drawn, but a value near zero is drawn as zero. */
static double drawn_value(const arb_t ball, slong digits, bool logarithmic)
{
    if (ball_has_digits(ball, digits))
        return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    return logarithmic ? NAN : 0;
}

typedef struct {
    figures figures;
    evaluator *values, *solution; /* with a solution, the figures are errors */
    arb_ptr truths;
    fmpq_t time;
} sampler;

static bool compute(figures *f, arb_ptr out, int level)
{
    sampler *s = (sampler *)f;
    if (!evaluator_enclose(s->values, out, s->time, level) ||
        (s->solution != NULL && !evaluator_enclose(s->solution, s->truths, s->time, level)))
        return false;
    for (slong i = 0; i < f->count && s->solution != NULL; i++) {
        arb_sub(out + i, out + i, s->truths + i, level_bits(level) + FLINT_BITS);
        arb_abs(out + i, out + i);
    }
    return true;
}

/* A curve that has a pole, or grows past what can be computed, is drawn as far as it goes. */
static bool sample_trace(trace *t, sampler *s, const grid *g)
{
    const problem *st = s->figures.problem;
    job *j = st->job;
    double ends[2] = {INFINITY, INFINITY};
    for (slong p = 0; p < g->count; p++) {
        grid_time(s->time, g, p);
        t->positions[p] = rational_to_double(s->time);
        const double offset = t->positions[p] - rational_to_double(st->t0);
        double *end = ends + (offset < 0);
        if (fabs(offset) < *end && !figures_refine(&s->figures)) {
            if (j->status == VARIT_CANCELLED)
                return false;
            job_note(j, "a curve stops early: %s", text_string(&j->message));
            job_forget_failure(j);
            *end = fabs(offset);
        }
        for (slong i = 0; i < st->states; i++)
            t->values[p * st->states + i] =
                fabs(offset) >= *end || (s->solution != NULL && offset == 0)
                    ? NAN
                    : drawn_value(s->figures.values + i, s->figures.digits, s->solution != NULL);
        job_describe(j, "sampling %s", t->approximant.method->label);
        if (!job_progress(j, (double)p / (double)g->count))
            return false;
    }
    return true;
}

/* A line must not join the two sides of a pole, so the point after it is left out. */
static void break_at_poles(trace *t, const pole_list *list, const problem *s)
{
    for (slong k = 0; k < list->count; k++) {
        const pole *p = list->poles + k;
        const double time = arf_get_d(arb_midref(&p->time), ARF_RND_NEAR);
        for (slong at = 1; at < t->count; at++)
            if ((t->positions[at - 1] - time) * (t->positions[at] - time) < 0)
                for (slong i = 0; i < system_order(&s->model->system, p->state); i++)
                    t->values[at * s->states + p->state + i] = NAN;
    }
}

static bool trace_approximant(trace_set *set, const problem *st, approximant c, evaluator *solution,
                              const grid *g)
{
    enum { CHASE_BITS = 200 }; /* errors down to about 1e-60; smaller ones add little to a plot */
    const bool errors = set->kind == TRACE_ERRORS;
    fmpq *range = rationals_new(2);
    grid_extent(range, range + 1, g);
    set->low = rational_to_double(range);
    set->high = rational_to_double(range + 1);
    sampler s = {.values = evaluator_open(st, c, range, range + 1),
                 .solution = errors ? solution : NULL,
                 .truths = balls_new(st->states)};
    pole_list poles = {0};
    const bool opened =
        s.values != NULL && evaluator_report_defects(&poles, s.values, range, range + 1);
    rationals_free(range, 2);
    figures_init(&s.figures, st, st->states, errors ? ERROR_DIGITS : VALUE_DIGITS);
    s.figures.compute = compute;
    s.figures.chase_bits = errors ? CHASE_BITS : 0;
    fmpq_init(s.time);
    const job_limits saved = budget_enter(st->job, BUDGET_PLOTTED_CURVE);
    const bool ok = opened && sample_trace(add_trace(set, c, g->count, st->states), &s, g);
    budget_leave(st->job, saved);
    if (ok)
        break_at_poles(set->traces + set->count - 1, &poles, st);
    pole_list_clear(&poles);
    fmpq_clear(s.time);
    figures_clear(&s.figures);
    balls_free(s.truths, st->states);
    evaluator_free(s.values);
    return ok;
}

static bool trace_in_time(trace_set *set, const problem *s, const grid *g)
{
    if (s->approximant_count > MOST_TRACES)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "that is over the limit of %d curves; name fewer, or use `convergence`",
                        MOST_TRACES);
    evaluator *solution = evaluator_of_solution(s);
    bool ok = solution != NULL && (set->kind == TRACE_ERRORS ||
                                   trace_approximant(set, s, solution->approximant, NULL, g));
    for (slong c = 0; ok && c < s->approximant_count; c++)
        if (!s->approximants[c].method->family->is_solution)
            ok = trace_approximant(set, s, s->approximants[c], solution, g);
    evaluator_free(solution);
    return ok && (set->count > 0 || job_fail(s->job, VARIT_BAD_INPUT,
                                             "the reference has no error to draw; name a method"));
}

static void trace_methods(trace_set *set, const comparison *c)
{
    const problem *s = c->problem;
    const slong iterates = s->request->iterate_count;
    for (slong first = 0; first < s->approximant_count;) {
        const bool has_n = s->approximants[first].method->family->takes_n;
        trace *t = add_trace(set, s->approximants[first], iterates, s->states);
        for (slong k = 0; k < iterates; k++) {
            t->positions[k] = (double)s->request->iterates[k];
            set->low = fmin(set->low, t->positions[k]);
            set->high = fmax(set->high, t->positions[k]);
            for (slong i = 0; i < s->states; i++)
                t->values[k * s->states + i] = drawn_value(
                    comparison_error(c, 0, first + (has_n ? k : 0), i), c->digits, true);
        }
        first += has_n ? iterates : 1;
    }
}

/* As with a pole in a plot against t, what exists is drawn. */
static bool report_losses(const comparison *c)
{
    const problem *s = c->problem;
    if (c->loss == VARIT_OK)
        return true;
    for (slong k = 0; k < s->approximant_count; k++)
        if (arb_is_finite(comparison_error(c, 0, k, 0))) {
            job_note(s->job, "some errors are not drawn:%s", c->reasons);
            return true;
        }
    return job_fail(s->job, c->loss, "there is no error to draw:%s", c->reasons);
}

/* The largest error over the interval from t0 to the far end of the grid, for each n. */
static bool trace_convergence(trace_set *set, const problem *s, const grid *g)
{
    enum { USUAL_LAST_ITERATE = 10 }; /* enough to show the rate */
    enum { POINTS = 65 };             /* 64 parts, so that the times stay short fractions */
    fmpq_t low;
    fmpq_init(low);
    grid_extent(low, set->until, g);
    if (fmpq_cmp(set->until, s->t0) <= 0)
        fmpq_set(set->until, low);
    fmpq_clear(low);
    slong usual[USUAL_LAST_ITERATE];
    for (slong k = 0; k < USUAL_LAST_ITERATE; k++)
        usual[k] = k + 1;
    request asked = *s->request;
    asked.until = (grid_spec){set->until, 1, false};
    asked.metric = METRIC_MAX;
    asked.points = POINTS;
    asked.digits = ERROR_DIGITS;
    if (asked.has_degrees)
        return job_fail(s->job, VARIT_BAD_INPUT, "`convergence` varies the degrees; drop `pade`");
    if (asked.iterate_count == 0) {
        asked.iterates = usual;
        asked.iterate_count = USUAL_LAST_ITERATE;
    }
    if (asked.iterate_count < 2)
        return job_fail(s->job, VARIT_BAD_INPUT, "`convergence` needs several n, as in `n` 1:10");
    problem all;
    comparison c = {.problem = &all};
    const bool ok = problem_init(&all, s->model, &asked, MANY_APPROXIMANTS, s->job) &&
                    comparison_run(&c, &all) && report_losses(&c);
    if (ok)
        trace_methods(set, &c);
    comparison_clear(&c);
    problem_clear(&all);
    return ok;
}

/* A step that the user did not choose gives way to one that draws smooth curves. */
static bool plot_grid(grid *g, const problem *s)
{
    enum { FEWEST_POINTS = 60 }; /* fewer would show corners */
    enum { USUAL_POINTS = 400 }; /* smooth at the size of a panel */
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

bool traces_make(trace_set *set, const problem *s)
{
    const request *r = s->request;
    *set = (trace_set){.kind = r->convergence ? TRACE_CONVERGENCE
                               : r->error     ? TRACE_ERRORS
                                              : TRACE_VALUES,
                       .traces = NEW(trace, s->approximant_count + 1),
                       .low = INFINITY,
                       .high = -INFINITY};
    fmpq_init(set->until);
    grid g;
    const bool ok =
        plot_grid(&g, s) &&
        job_allow_bytes(s->job, 8 * (double)(g.count * s->states) * MOST_TRACES, "the plot") &&
        (r->convergence ? trace_convergence : trace_in_time)(set, s, &g);
    grid_clear(&g);
    return ok;
}

void traces_clear(trace_set *set)
{
    for (slong i = 0; i < set->count; i++) {
        flint_free(set->traces[i].positions);
        flint_free(set->traces[i].values);
    }
    flint_free(set->traces);
    fmpq_clear(set->until);
}
