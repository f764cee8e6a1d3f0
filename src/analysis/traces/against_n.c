#include "analysis/traces/against_n.h"

#include "analysis/commands/comparison.h"
#include "analysis/traces/against_time.h"

static void trace_methods(trace_set *set, const comparison *c)
{
    const problem *s = c->problem;
    const slong iterates = s->request->iterate_count;
    for (slong first = 0; first < s->approximant_count;) {
        const bool has_n = s->approximants[first].method->family->takes_n;
        trace *t = trace_set_add(set, s->approximants[first], iterates);
        for (slong k = 0; k < iterates; k++) {
            t->positions[k] = (double)s->request->iterates[k];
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

static bool trace_convergence(trace_set *set, const problem *s, const grid *g)
{
    enum { USUAL_LAST_ITERATE = 10 }; /* enough to show the rate */
    enum { POINTS = 65 };             /* 64 parts, so that the times stay short fractions */
    fmpq_t low;
    fmpq_init(low);
    grid_extent(low, set->time, g);
    if (fmpq_cmp(set->time, s->t0) <= 0)
        fmpq_set(set->time, low);
    fmpq_clear(low);
    slong usual[USUAL_LAST_ITERATE];
    for (slong k = 0; k < USUAL_LAST_ITERATE; k++)
        usual[k] = k + 1;
    request asked = *s->request;
    asked.until = (grid_spec){set->time, 1, false};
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

bool trace_against_n(trace_set *set, const problem *s)
{
    grid g;
    const bool ok = plot_grid(&g, s) && trace_convergence(set, s, &g);
    grid_clear(&g);
    return ok;
}
