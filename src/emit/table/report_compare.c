#include "emit/table/report.h"

#include "analysis/commands/comparison.h"

enum { RATIO_DIGITS = 3 }; /* enough to rank two methods */
enum { TIME_DIGITS = 12 }; /* as eval shows a time */
enum { NO_APPROXIMANT = -1 };
static const char RATIO[] = "ratio";

static void add_error(result_table *out, const comparison *c, const arb_t error, bool readable)
{
    table_add_cell(out, report_ball_cell(error, c->digits, NOTATION_SCIENTIFIC, readable));
}

static void lay_figure_by_figure(result_table *out, const comparison *c)
{
    const problem *s = c->problem;
    table_add_column(out, ALIGN_RIGHT, NULL, "until");
    report_add_approximant_columns(out);
    table_add_column(out, ALIGN_LEFT, NULL, "variable");
    table_add_column(out, ALIGN_RIGHT, NULL, "error");
    for (slong row = 0; row < c->rows; row++)
        for (slong k = 0; k < s->approximant_count; k++)
            for (slong i = 0; i < s->states; i++) {
                table_add_cell(out, cell_number(numeral_from_rational(c->ends + row, TIME_DIGITS)));
                report_add_approximant_cells(out, s->approximants[k], false);
                table_add_cell(out, cell_name(s->model->variables + i));
                add_error(out, c, comparison_error(c, row, k, i), false);
            }
}

/* If its method shows its gain: the first approximant of another method with the same n, or with no
 * n. */
static slong rival_of(const problem *s, slong k)
{
    for (slong other = 0; other < s->approximant_count && s->approximants[k].method->shows_gain;
         other++) {
        const approximant rival = s->approximants[other];
        if (rival.method != s->approximants[k].method && !rival.method->family->is_solution &&
            (!rival.method->family->takes_n || rival.n == s->approximants[k].n))
            return other;
    }
    return NO_APPROXIMANT;
}

static void add_ratio(result_table *out, const comparison *c, slong interval, slong k, slong rival,
                      slong state)
{
    enum { DIGIT_BITS = 4 }; /* more than this settles a first digit */
    arb_t ratio;
    arb_init(ratio);
    arb_div(ratio, comparison_error(c, interval, rival, state),
            comparison_error(c, interval, k, state), FLINT_BITS);
    if (arb_is_zero(ratio) ||
        (ball_is_printable(ratio) && arb_rel_accuracy_bits(ratio) > DIGIT_BITS))
        table_add_cell(out, cell_number(numeral_from_ball(ratio, RATIO_DIGITS, NOTATION_GENERAL)));
    else if (arb_is_finite(comparison_error(c, interval, rival, state)) &&
             arb_is_finite(comparison_error(c, interval, k, state)))
        table_add_cell(out, (cell){.kind = CELL_NONE});
    else
        table_add_cell(out, cell_number((numeral){.kind = NUMERAL_NAN}));
    arb_clear(ratio);
}

static void add_interval(result_table *out, const comparison *c, slong interval)
{
    const fmpq *ends[] = {c->problem->t0, c->ends + interval};
    const int first = fmpq_cmp(ends[0], ends[1]) > 0;
    table_add_cell(out, cell_interval(numeral_from_rational(ends[first], TIME_DIGITS),
                                      numeral_from_rational(ends[1 - first], TIME_DIGITS)));
}

/* As in the papers: an interval to a row, and under each variable the methods side by side. */
static void lay_side_by_side(result_table *out, const comparison *c)
{
    const problem *s = c->problem;
    out->keys = 1;
    table_add_column(out, ALIGN_LEFT, NULL, "interval");
    for (slong i = 0; i < s->states; i++)
        for (slong k = 0; k < 2 * s->approximant_count; k++) {
            const bool ratio = k >= s->approximant_count;
            if (!ratio || rival_of(s, k - s->approximant_count) != NO_APPROXIMANT)
                table_add_column(out, ALIGN_RIGHT, NULL,
                                 ratio ? RATIO : s->approximants[k].method->label)
                    ->group = cell_name(s->model->variables + i);
        }
    for (slong row = 0; row < c->rows; row++) {
        add_interval(out, c, row);
        for (slong i = 0; i < s->states; i++) {
            for (slong k = 0; k < s->approximant_count; k++)
                add_error(out, c, comparison_error(c, row, k, i), true);
            for (slong k = 0; k < s->approximant_count; k++)
                if (rival_of(s, k) != NO_APPROXIMANT)
                    add_ratio(out, c, row, k, rival_of(s, k), i);
        }
    }
}

static void lay_approximant_by_approximant(result_table *out, const comparison *c)
{
    const problem *s = c->problem;
    out->keys = 3;
    table_add_column(out, ALIGN_LEFT, NULL, "interval");
    report_add_approximant_columns(out);
    for (slong i = 0; i < s->states; i++)
        table_add_column(out, ALIGN_RIGHT, s->model->variables + i, "");
    for (slong row = 0; row < c->rows; row++) {
        for (slong k = 0; k < s->approximant_count; k++) {
            add_interval(out, c, row);
            report_add_approximant_cells(out, s->approximants[k], true);
            for (slong i = 0; i < s->states; i++)
                add_error(out, c, comparison_error(c, row, k, i), true);
        }
        for (slong k = 0; k < s->approximant_count; k++) {
            const slong rival = rival_of(s, k);
            if (rival == NO_APPROXIMANT)
                continue;
            add_interval(out, c, row);
            table_add_cell(out, cell_word(RATIO));
            table_add_cell(out, report_n_cell(s->approximants[k]));
            for (slong i = 0; i < s->states; i++)
                add_ratio(out, c, row, k, rival, i);
        }
    }
}

static cell reference_error_cell(const comparison *c)
{
    if (c->reference_error == -INFINITY)
        return cell_number(numeral_from_integer(0));
    return (cell){CELL_POWER_OF_TEN, .exponent = ceil(c->reference_error * log10(2))};
}

/* The absolute estimate is that of the longest interval, and may exceed the errors of a shorter
 * one, so the relative one is given too. */
static void add_reference_share(text *out, const comparison *c)
{
    slong bits = WORD_MAX;
    for (slong i = 0; i < c->rows * c->problem->approximant_count * c->problem->states; i++)
        if (arb_is_finite(c->errors + i))
            bits = FLINT_MIN(bits, arb_rel_accuracy_bits(c->errors + i));
    if (!c->unresolved && bits < ARF_PREC_EXACT)
        text_format(out, ", and under 1e-%ld of each figure",
                    (slong)((double)(bits - 1) * log10(2)));
}

static void describe(result_table *out, const comparison *c, bool side_by_side)
{
    const problem *s = c->problem;
    const bool mean = s->request->metric == METRIC_MEAN;
    text_format(&out->title, "%s absolute error at %ld points of each interval, for ",
                mean ? "Mean" : "Largest", c->points);
    report_add_setting(&out->title, s);
    for (slong k = 0; k < s->approximant_count && side_by_side; k++)
        if (s->approximants[k].method->family->takes_n &&
            !problem_sets_degrees(s, s->approximants[k].method)) {
            text_format(&out->title, ", n = %ld", s->approximants[k].n);
            break;
        }
    for (slong k = 0; k < s->approximant_count && out->notes.length == 0; k++)
        if (rival_of(s, k) != NO_APPROXIMANT)
            text_format(&out->notes, "%s: how many times smaller %s's error is than %s's.\n", RATIO,
                        s->approximants[k].method->label,
                        s->approximants[rival_of(s, k)].method->label);
    if (c->by_rk4 && c->reference_step == 0)
        text_add(&out->notes, "Reference: RK4");
    else if (c->by_rk4)
        text_format(&out->notes, "Reference: RK4, with steps of at most %s",
                    rough(c->reference_step).string);
    else
        text_add(&out->notes, "Reference: Taylor series, at the precision that each row needs");
    text_add(&out->notes, "; estimated error at most ");
    const cell reference_error = reference_error_cell(c);
    text_add_cell(&out->notes, &reference_error);
    add_reference_share(&out->notes, c);
    text_add(&out->notes, ".\n");

    table_add_fact(out, "metric", cell_word(mean ? "mean" : "max"));
    table_add_fact(out, "points", cell_number(numeral_from_integer(c->points)));
    table_add_fact(out, "reference", cell_word(c->by_rk4 ? "rk4" : "taylor"));
    table_add_fact(out, "reference_error", reference_error);
}

bool report_compare(receiver *to, const problem *s)
{
    enum { MOST_SIDE_BY_SIDE = 8 }; /* columns of errors that fit a wide terminal */
    comparison c;
    result_table out;
    report_begin(&out, s);
    bool ok = comparison_run(&c, s);
    if (ok) {
        const bool side_by_side = s->request->iterate_count <= 1 && s->approximant_count > 1 &&
                                  s->approximant_count * s->states <= MOST_SIDE_BY_SIDE;
        (!to->readable  ? lay_figure_by_figure
         : side_by_side ? lay_side_by_side
                        : lay_approximant_by_approximant)(&out, &c);
        describe(&out, &c, side_by_side);
        if (c.unresolved && to->readable)
            text_add(&out.notes, "A figure that the reference cannot resolve has only its sure "
                                 "digits, or a bound after <.\n");
        if (c.loss != VARIT_OK)
            text_add(&out.notes, "nan: the method or the solution cannot be followed to the end of "
                                 "that interval.\n");
        ok = to->take(to, &out, true);
    }
    if (ok && c.unresolved && !to->readable)
        job_note(s->job,
                 "the reference cannot resolve some figures: they show the sure digits only, "
                 "and 0e-16 means below 1e-16");
    if (ok && c.loss != VARIT_OK)
        ok = job_fail(s->job, c.loss, "some figures cannot be had:%s", c.reasons);
    comparison_clear(&c);
    table_clear(&out);
    return ok;
}
