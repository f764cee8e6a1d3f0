#include "analysis/commands/comparison.h"

#include "analysis/accuracy/refine_rk4.h"
#include "analysis/commands/evaluator_set.h"
#include "support/bounds.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { USUAL_DIGITS = 4 }; /* an error is read for its size */
enum { USUAL_POINTS = 5 }; /* the ends and the quarters of an interval */
enum { USUAL_ROWS = 8 };   /* each doubles the interval, from 1/128 of the span */

typedef struct {
    figures figures;
    comparison *result;
    evaluator_set evaluator_set;
    evaluator *solution; /* NULL if RK4 stands alone */
    rk4_reference rk4;
    arb_ptr truths, checks;
    slong row, done;
    bool solution_failed;        /* in the latest pass */
    double log2_reference_error; /* of the latest pass */
    fmpq_t time;
} comparer;

/* RK4's estimate is only as good as its asymptotics, so it is widened to cover the Taylor engine's
 * value where there is one. */
static bool rk4_truths(comparer *c)
{
    job *j = c->result->problem->job;
    if (!rk4_reference_advance(&c->rk4, c->truths, c->time, j))
        return false;
    if (c->solution == NULL)
        return true;
    if (!evaluator_set_enclose_solution(&c->evaluator_set, c->solution, c->checks, c->time,
                                        LEVEL_DOUBLE_DOUBLE))
        return false;
    mag_t distance;
    mag_init(distance);
    for (slong i = 0; i < c->solution->count; i++) {
        arb_sub_arf(c->checks + i, c->checks + i, arb_midref(c->truths + i), FLINT_BITS);
        arb_get_mag(distance, c->checks + i);
        mag_max(arb_radref(c->truths + i), arb_radref(c->truths + i), distance);
    }
    mag_clear(distance);
    return true;
}

/* One pass over the points of a row. */
static bool compute(figures *f, arb_ptr out, int level)
{
    comparer *c = (comparer *)f;
    const comparison *r = c->result;
    const problem *s = r->problem;
    const slong prec = level_bits(level) + FLINT_BITS;
    _arb_vec_zero(out, f->count);
    double log2_error = -INFINITY;
    /* At t0 only a fixed-step method has an error, from rounding; the papers count it as none. */
    for (slong p = 1; p < r->points; p++) {
        fmpq_sub(c->time, r->ends + c->row, s->t0);
        fmpq_mul_si(c->time, c->time, p);
        fmpq_div_fmpz(c->time, c->time, (fmpz_t){r->points - 1});
        fmpq_add(c->time, c->time, s->t0);
        c->solution_failed =
            !(r->by_rk4 ? rk4_truths(c)
                        : evaluator_set_enclose_solution(&c->evaluator_set, c->solution, c->truths,
                                                         c->time, level));
        if (c->solution_failed ||
            !evaluator_set_errors(&c->evaluator_set, c->truths, c->time, level))
            return false;
        for (slong i = 0; i < f->count; i++)
            (s->request->metric == METRIC_MAX ? arb_max : arb_add)(
                out + i, out + i, c->evaluator_set.values + i, prec);
        for (slong i = 0; i < s->states; i++)
            if (!arb_is_exact(c->truths + i) && arb_is_finite(c->truths + i))
                log2_error = fmax(log2_error, mag_get_d_log2_approx(arb_radref(c->truths + i)));
        job_describe(s->job, "comparing");
        if (!job_progress(s->job,
                          ((double)c->done + (double)p / (double)r->points) / (double)r->rows))
            return false;
    }
    for (slong i = 0; i < f->count && s->request->metric == METRIC_MEAN; i++)
        arb_div_si(out + i, out + i, r->points, prec);
    if (!r->by_rk4)
        evaluator_set_settle(&c->evaluator_set, out, f->digits, level);
    c->log2_reference_error = log2_error;
    return true;
}

static bool row_by_rk4(comparer *c, bool *resolved, double allowed_work)
{
    comparison *r = c->result;
    const problem *s = r->problem;
    fmpq_sub(c->time, r->ends + c->row, s->t0);
    const double length = fabs(rational_to_double(c->time));
    double step = fmin(rational_to_double(s->step), length / (double)(r->points - 1)) / 4;
    step = fmax(step, fmin(length * rk4_reference_work(&c->rk4, 1) / allowed_work * 8,
                           length / (double)r->points));
    if (!figures_refine_by_rk4(&c->figures, resolved, &c->rk4, &step, length, allowed_work))
        return false;
    r->reference_step = fmax(r->reference_step, step);
    return true;
}

static bool check_finite(comparer *c)
{
    const problem *s = c->result->problem;
    for (slong i = 0; i < c->figures.count; i++) {
        if (ball_is_printable(c->figures.values + i))
            continue;
        c->solution_failed = !ball_is_printable(c->truths + i % s->states);
        if (!c->solution_failed)
            return job_fail(s->job, VARIT_CANNOT_COMPUTE,
                            "a value's exponent is past the limit of 10^13; ask for earlier times");
        return job_fail(s->job, VARIT_CANNOT_COMPUTE,
                        "the RK4 reference overflows before %s = %s at every step that the limit "
                        "on work allows: the solution blows up, or the model is stiff; ask for "
                        "earlier times with `until`",
                        s->model->time_name,
                        rounded(rational_to_double(c->result->ends + c->row), 12).string);
    }
    return true;
}

/* The figure that no precision could settle: one that cannot be printed, or else the least sure. */
static slong worst_figure(const comparer *c)
{
    arb_srcptr values = c->figures.values;
    slong worst = 0;
    for (slong i = 0; i < c->figures.count; i++) {
        if (!ball_is_printable(values + i))
            return i;
        if (arb_rel_accuracy_bits(values + i) < arb_rel_accuracy_bits(values + worst))
            worst = i;
    }
    return worst;
}

/* After a row failed at c->time: gives up on what is to blame, from there on. */
static bool drop_culprit(comparer *c)
{
    const problem *s = c->result->problem;
    evaluator_set *l = &c->evaluator_set;
    if (c->solution_failed) {
        for (slong k = 0; k < s->approximant_count; k++)
            losses_add(&l->losses, k, c->time);
        return losses_explain(&l->losses, NULL, false);
    }
    if (l->failed != NULL)
        return evaluator_set_drop_failed(l, c->time);
    const slong k = worst_figure(c) / s->states;
    return evaluator_set_has(l, k) && evaluator_set_drop(l, k, c->time);
}

/* Leaves NaN for the approximants that are lost. Sets result->unresolved if a figure is left open.
 */
static bool fill_row(comparer *c, bool may_give_way)
{
    comparison *r = c->result;
    const problem *s = r->problem;
    const double allowed_work =
        budget_work(s->job, may_give_way ? BUDGET_QUICK_RK4 : BUDGET_RK4_ALONE);
    _arb_vec_indeterminate(comparison_error(r, c->row, 0, 0), c->figures.count);
    slong left = 0;
    for (slong k = 0; k < s->approximant_count; k++)
        left += evaluator_set_has(&c->evaluator_set, k);
    if (left == 0)
        return true;
    bool resolved = true;
    if (!(r->by_rk4 ? row_by_rk4(c, &resolved, allowed_work) : figures_refine(&c->figures)))
        return false;
    const bool open = !resolved || c->figures.gave_up;
    if (!(open && may_give_way) && !check_finite(c))
        return false;
    r->unresolved = r->unresolved || open;
    for (slong k = 0; k < s->approximant_count; k++)
        if (evaluator_set_has(&c->evaluator_set, k))
            _arb_vec_set(comparison_error(r, c->row, k, 0), c->figures.values + k * s->states,
                         s->states);
    r->reference_error = fmax(r->reference_error, c->log2_reference_error);
    return true;
}

/* Stops early, with result->unresolved set, if `may_give_way` and RK4 leaves a figure open. */
static bool fill_rows(comparer *c, bool may_give_way)
{
    comparison *r = c->result;
    r->unresolved = false;
    r->reference_error = -INFINITY;
    /* The first rows usually have the smallest errors: the likeliest to defeat RK4, and the
     * costliest to chase. But where something ends, going outward meets each end only once. */
    bool outward = r->by_rk4 || c->evaluator_set.losses.status != VARIT_OK;
    slong first = 0;
    for (c->done = 0; c->done < r->rows && !(r->unresolved && may_give_way);) {
        c->row = outward ? first : r->rows - 1 - c->done;
        if (!evaluator_set_select(&c->evaluator_set, r->ends + c->row))
            return false;
        if (fill_row(c, may_give_way)) {
            c->done++;
            first += outward;
        } else if (outward || c->done == r->rows - 1 ? drop_culprit(c)
                                                     : job_recover(r->problem->job)) {
            outward = true;
        } else {
            return false;
        }
    }
    return true;
}

/* Runge-Kutta methods go on where the solution slides along a switch. Three runs of RK4 are then
 * the only reference, though they can all miss what happens between their steps. */
static bool leave_to_rk4(comparer *c)
{
    const comparison *r = c->result;
    const problem *s = r->problem;
    for (slong k = 0; k < s->approximant_count; k++)
        if (!s->approximants[k].method->family->takes_step)
            return true;
    slong row = 0;
    while (row < r->rows && evaluator_enclose(c->solution, c->truths, r->ends + row, LEVEL_DOUBLE))
        row++;
    if (row == r->rows)
        return true;
    if (s->job->status != VARIT_CANCELLED)
        job_note(s->job, "warning: the reference is RK4 alone, and its digits are not sure: %s",
                 text_string(&s->job->message));
    evaluator_free(c->solution);
    c->solution = NULL;
    return job_recover(s->job);
}

static bool compare(comparer *c)
{
    comparison *r = c->result;
    const problem *s = r->problem;
    const reference_choice choice = s->request->reference;
    c->solution = evaluator_of_solution(s);
    if (c->solution == NULL || (!c->rk4.smooth && choice != REFERENCE_TAYLOR && !leave_to_rk4(c)))
        return false;
    /* At a switch RK4 loses its order, and with it the point of trying it first. */
    const bool may_give_way = choice == REFERENCE_AUTO && c->rk4.smooth;
    r->by_rk4 = choice == REFERENCE_RK4 || may_give_way || c->solution == NULL;
    if (!fill_rows(c, may_give_way))
        return false;
    if (!may_give_way || !r->unresolved)
        return true;
    r->by_rk4 = false;
    return fill_rows(c, false);
}

static bool list_ends(comparison *c)
{
    const problem *s = c->problem;
    const grid_spec *until = &s->request->until;
    grid g = {.count = USUAL_ROWS};
    bool ok = until->count == 0 || grid_init(&g, until, (fmpq_t){{1, 1}}, "`until`", s->job);
    if (ok && g.count > MAX_LIST_LENGTH)
        ok = job_fail(s->job, VARIT_OVER_LIMIT, "`until`: that is over the limit of %d intervals",
                      MAX_LIST_LENGTH);
    c->rows = ok ? g.count : 0;
    c->ends = rationals_new(c->rows);
    for (slong row = 0; ok && row < c->rows; row++) {
        fmpq *end = c->ends + row;
        if (until->count > 0) {
            grid_time(end, &g, row);
        } else {
            fmpq_sub(end, s->model->end, s->t0);
            fmpq_div_2exp(end, end, (ulong)(USUAL_ROWS - 1 - row));
            fmpq_add(end, end, s->t0);
        }
        if (fmpq_equal(end, s->t0))
            ok = job_fail(s->job, VARIT_BAD_INPUT,
                          "`until`: an interval from t0 to t0 is empty; give other ends");
    }
    grid_clear(&g);
    return ok;
}

bool comparison_run(comparison *r, const problem *s)
{
    /* Errors are chased down to about 1e-600: those of a high iterate near t0 are that small. */
    enum { CHASE_BITS = 2000, FEW_STATES = 50, BYTES_PER_FIGURE = 200 };
    /* Rough seconds at each point, to refuse a huge table at once. */
    static const double WORK_PER_FIGURE = 5e-7;
    *r = (comparison){.problem = s,
                      .points = s->request->points > 0 ? s->request->points : USUAL_POINTS,
                      .digits = problem_digits(s, USUAL_DIGITS)};
    const slong count = s->approximant_count * s->states;
    if (!list_ends(r))
        return false;
    const double figure_count = (double)r->rows * (double)count;
    if (!job_allow_bytes(s->job, figure_count * BYTES_PER_FIGURE, "so large a table") ||
        !job_allow_work(s->job, figure_count * (double)r->points * WORK_PER_FIGURE,
                        "so large a table"))
        return false;
    r->errors = balls_new(r->rows * count);

    comparer c = {.result = r, .truths = balls_new(s->states), .checks = balls_new(s->states)};
    figures_init(&c.figures, s, count, r->digits);
    c.figures.compute = compute;
    c.figures.chase_bits = CHASE_BITS;
    /* The far end of a long chain of states has errors too tiny to be of interest. */
    c.figures.chase_budget = s->states <= FEW_STATES ? BUDGET_PATIENT_CHASE : BUDGET_CHASE;
    rk4_reference_init(&c.rk4, &s->model->system);
    fmpq_init(c.time);
    fmpq *range = rationals_new(2);
    grid_extent(range, range + 1, &(grid){.count = r->rows, .list = r->ends});
    const bool ok = evaluator_set_init(&c.evaluator_set, s, range, range + 1) && compare(&c);
    rationals_free(range, 2);
    fmpq_clear(c.time);
    r->loss = c.evaluator_set.losses.status;
    r->reasons = string_copy(text_string(&c.evaluator_set.losses.reasons));
    evaluator_set_clear(&c.evaluator_set);
    evaluator_free(c.solution);
    rk4_reference_clear(&c.rk4);
    figures_clear(&c.figures);
    balls_free(c.truths, s->states);
    balls_free(c.checks, s->states);
    return ok;
}

void comparison_clear(comparison *c)
{
    balls_free(c->errors, c->rows * c->problem->approximant_count * c->problem->states);
    rationals_free(c->ends, c->rows);
    flint_free(c->reasons);
}
