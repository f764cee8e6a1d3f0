#include "analysis/commands/evaluation.h"

#include "analysis/staging/staged.h"
#include "support/budget.h"
#include "support/decimal.h"

#include <float.h>

enum { USUAL_DIGITS = 12 }; /* leaves doubles a few to spare */

static bool compute(figures *f, arb_ptr out, int level)
{
    evaluation *e = (evaluation *)f;
    const problem *s = e->problem;
    if (!evaluator_enclose(e->evaluator, out, e->time, level))
        return false;
    const approximant a = e->evaluator->approximant;
    const bool at_start = fmpq_equal(e->time, s->t0) && !a.method->family->takes_step &&
                          !approximant_misses_start(s, a);
    aux_outputs_enclose(&e->aux, out + s->states, e->time, out, at_start,
                        level > LEVEL_DOUBLE_DOUBLE, level_bits(level) + FLINT_BITS);
    return true;
}

bool evaluation_init(evaluation *e, const problem *s)
{
    /* A block is all that is held, so these bound the memory. Bytes are those of its text. */
    enum { MOST_ROWS = 4096, BYTES_PER_BLOCK = 4000000, BYTES_BESIDE_DIGITS = 8 };
    const slong count = s->states + s->model->aux_count;
    const slong digits = problem_digits(s, USUAL_DIGITS);
    *e = (evaluation){.problem = s, .columns = 1 + count + (s->request->certify ? s->states : 0)};
    printed_samples_init(&e->printed, s->states);
    e->block = FLINT_MAX(
        FLINT_MIN(BYTES_PER_BLOCK / (e->columns * (digits + BYTES_BESIDE_DIGITS)), MOST_ROWS), 1);
    figures_init(&e->figures, s, count, digits);
    e->figures.compute = compute;
    e->figures.required = s->states;
    aux_outputs_init(&e->aux, s->model);
    fmpq_init(e->time);
    if (s->request->certify)
        certifier_init(&e->certifier, s);
    if (!problem_grid(&e->grid, s))
        return false;

    fmpq *ends = rationals_new(2);
    grid_extent(ends, ends + 1, &e->grid);
    e->evaluator = evaluator_open(s, s->approximants[0], ends, ends + 1);
    bool ok = e->evaluator != NULL && evaluator_report_defects(NULL, e->evaluator, ends, ends + 1);
    /* A pole or a limit should show before the first block is written, not after. */
    for (int end = 0; ok && end < 2 && e->grid.count > e->block; end++)
        ok = evaluator_enclose(e->evaluator, e->figures.values, ends + end, LEVEL_DOUBLE);
    rationals_free(ends, 2);
    return ok;
}

void evaluation_clear(evaluation *e)
{
    figures_clear(&e->figures);
    grid_clear(&e->grid);
    evaluator_free(e->evaluator);
    aux_outputs_clear(&e->aux);
    certifier_clear(&e->certifier);
    fmpq_clear(e->time);
    printed_samples_clear(&e->printed);
}

static bool is_sample(const evaluation *e, slong row)
{
    return printed_samples_want(&e->printed, row, e->grid.count);
}

static bool is_exact_double(const arb_t value)
{
    enum { EXPONENT_BITS = 9 }; /* well inside the range of doubles */
    return arb_is_exact(value) && arf_bits(arb_midref(value)) <= DBL_MANT_DIG &&
           (arb_is_zero(value) || fmpz_bits(ARF_EXPREF(arb_midref(value))) <= EXPONENT_BITS);
}

static numeral round_value(const arb_t value, slong digits)
{
    fixed_point quick;
    if (is_exact_double(value) && fixed_point_round(&quick, ball_to_double(value), 0, digits))
        return numeral_from_fixed_point(quick, NOTATION_GENERAL);
    return numeral_from_ball(value, digits, NOTATION_GENERAL);
}

static bool add_figures(evaluation *e, numeral_list *out, slong row)
{
    const problem *s = e->problem;
    figures *f = &e->figures;
    grid_time(e->time, &e->grid, row);
    if (!figures_refine(f))
        return false;
    for (slong i = 0; i < f->count; i++) {
        numeral_list_add(out, round_value(f->values + i, f->digits));
        e->undefined = e->undefined || !arb_is_finite(f->values + i);
        e->huge_output = e->huge_output || ball_is_too_large(f->values + i);
    }
    if (is_sample(e, row)) {
        for (slong i = 0; i < s->states; i++)
            e->printed.values[e->printed.count * s->states + i] = ball_to_double(f->values + i);
        fmpq_set(e->printed.times + e->printed.count++, e->time);
    }
    if (!s->request->certify)
        return true;
    const bool ok = certifier_add_bounds(&e->certifier, out, f->values, e->time, f->digits);
    for (slong i = 0; i < s->states; i++)
        e->huge_bound = e->huge_bound || ball_is_too_large(e->certifier.truths + i);
    return ok;
}

/* A block of rows in doubles, where the dense output of a Taylor integration gives them. */
typedef struct {
    double *values, *radii; /* by state, then row */
    double_double *offsets;
    slong rows, sampled;
} quick_rows;

static void quick_rows_init(quick_rows *q, const evaluation *e)
{
    enum { FEWEST_ROWS = 300 }; /* a shorter table is quick enough in balls */
    const problem *s = e->problem;
    *q = (quick_rows){.rows = FLINT_MIN(e->block, e->grid.count - e->next_row)};
    if (e->evaluator->trajectory == NULL || e->columns > 1 + s->states ||
        e->figures.digits > QUICK_DIGITS || e->grid.count < FEWEST_ROWS)
        return;
    q->values = NEW(double, q->rows * s->states);
    q->radii = NEW(double, q->rows * s->states);
    for (slong i = 0; i < q->rows * s->states; i++)
        q->radii[i] = INFINITY;
    q->offsets = NEW(double_double, q->rows);
    grid_offsets(q->offsets, &e->grid, s->t0, e->next_row, q->rows);
}

/* One step at a time, so that a row that must be redone in balls finds its step still in memory. */
static bool sample_from(quick_rows *q, const evaluation *e, slong index)
{
    job *j = e->problem->job;
    if (index < q->sampled || e->evaluator->trajectory == NULL)
        return true;
    /* If integration is costly, stop early: the route in balls may choose a closed form. */
    const bool has_other_route = e->evaluator->methods->has_routes && e->grid.count <= e->block;
    const job_limits saved = budget_enter(j, has_other_route ? BUDGET_DENSE_OUTPUT : BUDGET_WHOLE);
    const slong taken =
        trajectory_sample(e->evaluator->trajectory, segment_sample, q->values + index,
                          q->radii + index, q->rows, q->offsets + index, q->rows - index, j);
    budget_leave(j, saved);
    q->sampled = taken > 0 ? index + taken : q->rows;
    return taken > 0 || job_recover(j);
}

/* Adds nothing unless every state's digits are sure. */
static bool add_quickly(const evaluation *e, numeral_list *out, const quick_rows *q, slong index)
{
    const slong count = out->count;
    for (slong i = 0; i < e->problem->states; i++) {
        fixed_point value;
        if (!fixed_point_round(&value, q->values[i * q->rows + index],
                               q->radii[i * q->rows + index], e->figures.digits)) {
            numeral_list_truncate(out, count);
            return false;
        }
        numeral_list_add_fixed_point(out, value, NOTATION_GENERAL);
    }
    return true;
}

numeral evaluation_time(const evaluation *e, slong row)
{
    return grid_numeral(&e->grid, row, FLINT_MAX(e->figures.digits, USUAL_DIGITS));
}

bool evaluation_add_block(evaluation *e, numeral_list *out)
{
    /* Progress is reported every few rows in balls, or at every row if each is slow. */
    enum { ROWS_PER_REPORT = 16, SLOW_DIGITS = 100 };
    job *j = e->problem->job;
    quick_rows q;
    quick_rows_init(&q, e);
    bool ok = true;
    for (slong index = 0; ok && index < q.rows; index++) {
        const slong row = e->next_row++;
        numeral_list_add(out, evaluation_time(e, row));
        ok = q.values == NULL || sample_from(&q, e, index);
        const bool quick = q.values != NULL && !is_sample(e, row) && add_quickly(e, out, &q, index);
        ok = ok && (quick || add_figures(e, out, row));
        if (ok && (index == 0 ||
                   (!quick && (index % ROWS_PER_REPORT == 0 || e->figures.digits > SLOW_DIGITS)))) {
            job_describe(j, "evaluating at %ld times", e->grid.count);
            ok = job_progress(j, (double)row / (double)e->grid.count);
        }
    }
    flint_free(q.values);
    flint_free(q.radii);
    flint_free(q.offsets);
    return ok;
}

bool evaluation_finish(evaluation *e)
{
    const problem *s = e->problem;
    if (e->figures.gave_up)
        job_note(s->job,
                 "some values are too near zero for all their digits to be found: they show "
                 "the sure digits only, and 0e-40 means a size below 1e-40");
    if (e->undefined)
        job_note(s->job, "an aux output is undefined at some times, and is shown there as nan");
    if (e->huge_output)
        job_note(s->job, "an aux output's exponent is past the limit of 10^13 at some times, and "
                         "it is shown there as nan");
    if (e->huge_bound)
        job_note(s->job, "a bound's exponent is past the limit of 10^13 at some times, and it is "
                         "shown there as inf");
    if (e->certifier.unproven)
        job_note(s->job, "no proof was reached from %s = %s on, so the bound there is inf",
                 s->model->time_name, rounded(e->certifier.first_unproven, USUAL_DIGITS).string);
    return s->request->quiet || !departure_is_of_interest(e->evaluator) ||
           note_departure(e->evaluator, &e->printed);
}
