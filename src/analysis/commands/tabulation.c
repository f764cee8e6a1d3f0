/* Each kind of figure is refined apart, so that the loss of one leaves the others: an iterate has
 * values and residuals where the solution has ended. */
#include "analysis/commands/tabulation.h"

#include "analysis/accuracy/refine.h"
#include "analysis/commands/evaluator_set.h"
#include "methods/values/residual.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <stdlib.h>

enum { USUAL_INTERVALS = 10 }; /* tenths of the span, as papers have them */

typedef struct tabulator tabulator;

/* One kind of figure, for the states of one function at one time. */
typedef struct {
    figures figures;
    tabulator *owner;
    losses *losses;
    const char *name; /* in a reason, or NULL if it is the function itself that is lost */
} series;

struct tabulator {
    tabulation *result;
    evaluator_set set;
    evaluator *solution;
    residual_gauge **gauges; /* by approximant, made when first needed */
    series reference, kinds[FIGURE_KINDS];
    losses lost_solution, lost_errors, lost_residuals;
    arb_ptr truths;
    /* What is in hand. */
    fmpq_t time;
    slong index;     /* of the approximant */
    int value_level; /* that gave its values their digits */
    double *spreads; /* by state: log2 of the residual's radius at the level before */
    bool *undefined; /* by state: it has no residual */
};

static tabulator *owner_of(figures *f)
{
    return ((series *)f)->owner;
}

static bool compute_reference(figures *f, arb_ptr out, int level)
{
    const tabulator *t = owner_of(f);
    return evaluator_set_enclose_solution(&t->set, t->solution, out, t->time, level);
}

static bool compute_values(figures *f, arb_ptr out, int level)
{
    tabulator *t = owner_of(f);
    t->value_level = level;
    return evaluator_set_enclose(&t->set, t->index, out, t->time, level);
}

static bool compute_errors(figures *f, arb_ptr out, int level)
{
    const tabulator *t = owner_of(f);
    const problem *s = f->problem;
    const approximant a = s->approximants[t->index];
    if (fmpq_equal(t->time, s->t0) && !a.method->family->takes_step &&
        !approximant_misses_start(s, a)) {
        _arb_vec_zero(out, s->states);
        return true;
    }
    if (!compute_reference(f, t->truths, level) ||
        !evaluator_set_enclose(&t->set, t->index, out, t->time, level))
        return false;
    for (slong i = 0; i < s->states; i++) {
        arb_sub(out + i, out + i, t->truths + i, level_bits(level) + FLINT_BITS);
        arb_abs(out + i, out + i);
        if (t->set.exact[t->index * s->states + i])
            arb_zero(out + i);
    }
    return true;
}

/* Whether more bits than the values need have left it infinite, or wide and no narrower: f is then
 * undefined, or jumps, at those values. */
static bool is_undefined(const tabulator *t, const figures *f, const arb_t residual, slong state,
                         int level)
{
    if (level <= FLINT_MAX(t->value_level, LEVEL_BALL))
        return false;
    const double spread = mag_get_d_log2_approx(arb_radref(residual));
    return !arb_is_finite(residual) ||
           (!ball_has_digits(residual, f->digits) && spread >= t->spreads[state] - 1 &&
            spread > f->problem->log2_size - (double)level_bits(level) / 2);
}

/* An undefined one stands as 0, so that the others settle. */
static bool compute_residuals(figures *f, arb_ptr out, int level)
{
    tabulator *t = owner_of(f);
    residual_gauge **gauge = t->gauges + t->index;
    if (*gauge == NULL)
        *gauge = residual_gauge_new(t->set.groups[t->index].evaluator,
                                    f->problem->approximants + t->index);
    if (!residual_enclose(*gauge, out, t->time, level))
        return false;
    for (slong i = 0; i < f->count; i++) {
        t->undefined[i] = is_undefined(t, f, out + i, i, level);
        t->spreads[i] =
            arb_is_finite(out + i) ? mag_get_d_log2_approx(arb_radref(out + i)) : INFINITY;
        if (t->undefined[i])
            arb_zero(out + i);
    }
    return true;
}

/* Takes over the job's failure. A quotient has values again beyond a pole, unless a stage starts on
 * it; anything else is lost from here on. */
static bool record_loss(tabulator *t, const series *x)
{
    const problem *s = t->result->problem;
    const approximant *a = x == &t->reference ? NULL : s->approximants + t->index;
    const bool is_pole = a != NULL && a->method->family->has_quotients && !s->has_stages &&
                         s->job->status == VARIT_CANNOT_COMPUTE;
    if (!is_pole)
        losses_add(x->losses, t->index, t->time);
    if (x->name != NULL && s->job->status != VARIT_CANCELLED) {
        char *reason = text_release(&s->job->message);
        job_record(s->job, s->job->status, "for its %s, %s", x->name, reason);
        flint_free(reason);
    }
    return losses_explain(x->losses, a, false);
}

/* Leaves `out` as it is if the figures are lost. False only if the whole call must end. */
static bool fill(tabulator *t, series *x, arb_ptr out)
{
    if (losses_include(x->losses, t->index, t->time))
        return true;
    if (!figures_refine(&x->figures))
        return record_loss(t, x);
    _arb_vec_set(out, x->figures.values, x->figures.count);
    return true;
}

static bool fill_residuals(tabulator *t, arb_ptr out)
{
    const slong states = t->result->problem->states;
    for (slong i = 0; i < states; i++) {
        t->spreads[i] = INFINITY;
        t->undefined[i] = false;
    }
    if (!fill(t, t->kinds + FIGURE_RESIDUAL, out))
        return false;
    for (slong i = 0; i < states; i++)
        if (t->undefined[i]) {
            arb_indeterminate(out + i);
            t->result->undefined = true;
        }
    return true;
}

static bool fill_approximant(tabulator *t, slong row)
{
    const tabulation *r = t->result;
    arb_ptr values = tabulation_figures(r, row, t->index, FIGURE_VALUE);
    if (!fill(t, t->kinds + FIGURE_VALUE, values))
        return false;
    if (!arb_is_finite(values))
        return true;
    if (arb_is_finite(tabulation_references(r, row)) &&
        !fill(t, t->kinds + FIGURE_ERROR, tabulation_figures(r, row, t->index, FIGURE_ERROR)))
        return false;
    return !r->plan.has_residuals ||
           !method_has_residual(r->problem->approximants[t->index].method) ||
           fill_residuals(t, tabulation_figures(r, row, t->index, FIGURE_RESIDUAL));
}

static bool fill_row(tabulator *t, slong row)
{
    const tabulation *r = t->result;
    grid_time(t->time, &r->times, row);
    t->index = 0;
    bool ok = fill(t, &t->reference, tabulation_references(r, row));
    for (; ok && t->index < r->problem->approximant_count; t->index++)
        ok = fill_approximant(t, row);
    return ok;
}

typedef struct {
    fmpq offset; /* from t0 */
    slong row;
} visit;

static int compare_visits(const void *first, const void *second)
{
    const fmpq *a = &((const visit *)first)->offset;
    const fmpq *b = &((const visit *)second)->offset;
    return fmpq_sgn(a) < 0 || fmpq_sgn(b) < 0
               ? fmpq_cmp(b, a) /* the times before t0 come last, and go down */
               : fmpq_cmp(a, b);
}

/* Going outward from t0, each integration runs once and each end is met once. */
static bool fill_rows(tabulator *t)
{
    const tabulation *r = t->result;
    job *j = r->problem->job;
    visit *visits = NEW(visit, r->rows);
    for (slong row = 0; row < r->rows; row++) {
        visits[row].row = row;
        fmpq_init(&visits[row].offset);
        grid_time(&visits[row].offset, &r->times, row);
        fmpq_sub(&visits[row].offset, &visits[row].offset, r->problem->t0);
    }
    qsort(visits, (size_t)r->rows, sizeof *visits, compare_visits);
    bool ok = true;
    for (slong done = 0; done < r->rows; done++) {
        job_describe(j, "tabulating at %ld times", r->rows);
        ok = ok && job_progress(j, (double)done / (double)r->rows) && fill_row(t, visits[done].row);
        fmpq_clear(&visits[done].offset);
    }
    flint_free(visits);
    return ok;
}

static void series_init(series *x, tabulator *t, bool (*compute)(figures *, arb_ptr, int),
                        slong digits, losses *lost, const char *name)
{
    *x = (series){.owner = t, .losses = lost, .name = name};
    figures_init(&x->figures, t->result->problem, t->result->problem->states, digits);
    x->figures.compute = compute;
}

/* Hands what it has found over to the result. */
static void series_finish(series *x, tabulation *r)
{
    r->unresolved = r->unresolved || x->figures.gave_up;
    r->loss = r->loss != VARIT_OK ? r->loss : x->losses->status;
    text_add(&r->reasons, text_string(&x->losses->reasons));
    figures_clear(&x->figures);
}

static void tabulator_init(tabulator *t, tabulation *r)
{
    const problem *s = r->problem;
    *t = (tabulator){.result = r,
                     .gauges = NEW(residual_gauge *, s->approximant_count),
                     .truths = balls_new(s->states),
                     .spreads = NEW(double, s->states),
                     .undefined = NEW(bool, s->states)};
    fmpq_init(t->time);
    losses_init(&t->lost_solution, s);
    losses_init(&t->lost_errors, s);
    losses_init(&t->lost_residuals, s);
    const tabulation_plan plan = r->plan;
    series_init(&t->reference, t, compute_reference, plan.value_digits, &t->lost_solution, NULL);
    series_init(t->kinds + FIGURE_VALUE, t, compute_values, plan.value_digits, &t->set.losses,
                NULL);
    series_init(t->kinds + FIGURE_ERROR, t, compute_errors, plan.error_digits, &t->lost_errors,
                "error");
    series_init(t->kinds + FIGURE_RESIDUAL, t, compute_residuals, plan.error_digits,
                &t->lost_residuals, "residual");
}

static void tabulator_finish(tabulator *t)
{
    const problem *s = t->result->problem;
    series_finish(&t->reference, t->result);
    for (series *x = t->kinds; x < t->kinds + FIGURE_KINDS; x++)
        series_finish(x, t->result);
    for (slong k = 0; k < s->approximant_count; k++)
        residual_gauge_free(t->gauges[k]);
    flint_free((void *)t->gauges);
    evaluator_set_clear(&t->set);
    evaluator_free(t->solution);
    losses_clear(&t->lost_solution);
    losses_clear(&t->lost_errors);
    losses_clear(&t->lost_residuals);
    balls_free(t->truths, s->states);
    flint_free(t->spreads);
    flint_free(t->undefined);
    fmpq_clear(t->time);
}

static bool list_times(grid *g, const problem *s)
{
    if (s->request->times.count > 0)
        return problem_grid(g, s);
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, s->model->end, s->t0);
    fmpq_div_fmpz(step, step, (fmpz_t){USUAL_INTERVALS});
    const bool ok = grid_init_range(g, s->t0, step, s->model->end, "the model's span", s->job);
    fmpq_clear(step);
    return ok;
}

static slong figures_in_a_row(const problem *s)
{
    return s->approximant_count * FIGURE_KINDS * s->states;
}

static bool allow_size(const tabulation *r)
{
    /* As a ball, a numeral and text; each digit takes some bytes more. */
    enum { BYTES_PER_FIGURE = 300, BYTES_PER_DIGIT = 4 };
    static const double WORK_PER_FIGURE = 3e-6; /* rough seconds, to refuse a huge table at once */
    const double count = (double)r->times.count * (double)figures_in_a_row(r->problem);
    const slong bytes = BYTES_PER_FIGURE + BYTES_PER_DIGIT * r->plan.value_digits;
    return job_allow_bytes(r->problem->job, count * (double)bytes, "so large a table") &&
           job_allow_work(r->problem->job, count * WORK_PER_FIGURE, "so large a table");
}

bool tabulation_run(tabulation *r, const problem *s, tabulation_plan plan)
{
    *r = (tabulation){.problem = s, .plan = plan};
    if (!list_times(&r->times, s) || !allow_size(r))
        return false;
    r->rows = r->times.count;
    r->references = balls_new(r->rows * s->states);
    r->figures = balls_new(r->rows * figures_in_a_row(s));
    _arb_vec_indeterminate(r->references, r->rows * s->states);
    _arb_vec_indeterminate(r->figures, r->rows * figures_in_a_row(s));

    tabulator t;
    tabulator_init(&t, r);
    fmpq *range = rationals_new(2);
    grid_extent(range, range + 1, &r->times);
    bool ok = evaluator_set_init_apart(&t.set, s, range, range + 1);
    rationals_free(range, 2);
    t.solution = ok ? evaluator_of_solution(s) : NULL;
    ok = t.solution != NULL && fill_rows(&t);
    tabulator_finish(&t);
    return ok;
}

void tabulation_clear(tabulation *r)
{
    balls_free(r->references, r->rows * r->problem->states);
    balls_free(r->figures, r->rows * figures_in_a_row(r->problem));
    grid_clear(&r->times);
    text_clear(&r->reasons);
}
