#include "emit/table/report.h"

#include "analysis/commands/comparison.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { RATIO_DIGITS = 3, TIME_DIGITS = 12, NO_APPROXIMANT = -1 };

static void add_error(text *row, const comparison *c, const arb_t error, bool readable)
{
    const slong start = row->length;
    text_add_ball(row, error, c->digits, NOTATION_SCIENTIFIC);
    if (readable && strncmp(row->bytes + start, "0e", 2) == 0) {
        text_add_byte(row, ' ');
        memmove(row->bytes + start + 1, row->bytes + start, (size_t)(row->length - start - 1));
        memcpy(row->bytes + start, "<1", 2);
    }
    text_add(row, ",");
}

static void end_row(text *rows)
{
    rows->bytes[rows->length - 1] = '\n';
}

static void lay_figure_by_figure(result_table *out, const comparison *c)
{
    const problem *s = c->problem;
    table_add_column(out, CELL_NUMBER, NULL, "until");
    report_add_approximant_columns(out);
    table_add_column(out, CELL_NAME, NULL, "variable");
    table_add_column(out, CELL_NUMBER, NULL, "error");
    for (slong row = 0; row < c->rows; row++)
        for (slong k = 0; k < s->approximant_count; k++)
            for (slong i = 0; i < s->states; i++) {
                text_add_rational_decimal(&out->rows, c->ends + row, TIME_DIGITS);
                text_add(&out->rows, ",");
                report_add_approximant_cells(&out->rows, s->approximants[k], false);
                text_format(&out->rows, "%s,", s->model->variables[i].name);
                add_error(&out->rows, c, comparison_error(c, row, k, i), false);
                end_row(&out->rows);
            }
}

/* For an IRVIM approximant: the first other approximant with the same n, or with none. */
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

static void add_ratio(text *row, const comparison *c, slong interval, slong k, slong rival,
                      slong state)
{
    arb_t ratio;
    arb_init(ratio);
    arb_div(ratio, comparison_error(c, interval, rival, state),
            comparison_error(c, interval, k, state), FLINT_BITS);
    if (arb_is_zero(ratio) || (ball_is_printable(ratio) && arb_rel_accuracy_bits(ratio) > 4))
        text_add_ball(row, ratio, RATIO_DIGITS, NOTATION_GENERAL);
    else if (arb_is_finite(comparison_error(c, interval, rival, state)) &&
             arb_is_finite(comparison_error(c, interval, k, state)))
        text_add(row, "-");
    else
        text_add(row, "nan");
    text_add(row, ",");
    arb_clear(ratio);
}

static void add_interval(text *row, const comparison *c, slong interval)
{
    const fmpq *ends[] = {c->problem->t0, c->ends + interval};
    const int first = fmpq_cmp(ends[0], ends[1]) > 0;
    text_add(row, "[");
    text_add_rational_decimal(row, ends[first], TIME_DIGITS);
    text_add(row, ";");
    text_add_rational_decimal(row, ends[1 - first], TIME_DIGITS);
    text_add(row, "],");
}

/* As in the papers: an interval to a row, and under each variable the methods side by side. */
static void lay_side_by_side(result_table *out, const comparison *c)
{
    const problem *s = c->problem;
    out->keys = 1;
    table_add_column(out, CELL_WORD, NULL, "interval");
    for (slong i = 0; i < s->states; i++)
        for (slong k = 0; k < 2 * s->approximant_count; k++) {
            const bool ratio = k >= s->approximant_count;
            if (!ratio || rival_of(s, k - s->approximant_count) != NO_APPROXIMANT)
                table_add_column(out, CELL_NUMBER, NULL,
                                 ratio ? "ratio" : s->approximants[k].method->label)
                    ->group = s->model->variables + i;
        }
    for (slong row = 0; row < c->rows; row++) {
        add_interval(&out->rows, c, row);
        for (slong i = 0; i < s->states; i++) {
            for (slong k = 0; k < s->approximant_count; k++)
                add_error(&out->rows, c, comparison_error(c, row, k, i), true);
            for (slong k = 0; k < s->approximant_count; k++)
                if (rival_of(s, k) != NO_APPROXIMANT)
                    add_ratio(&out->rows, c, row, k, rival_of(s, k), i);
        }
        end_row(&out->rows);
    }
}

static void lay_approximant_by_approximant(result_table *out, const comparison *c)
{
    static const method_family WITH_N = {.takes_n = true};
    static const method RATIO = {.label = "ratio", .family = &WITH_N};
    const problem *s = c->problem;
    out->keys = 3;
    table_add_column(out, CELL_WORD, NULL, "interval");
    report_add_approximant_columns(out);
    for (slong i = 0; i < s->states; i++)
        table_add_column(out, CELL_NUMBER, s->model->variables + i, "");
    for (slong row = 0; row < c->rows; row++)
        for (slong line = 0; line < 2 * s->approximant_count; line++) {
            const slong k = line % s->approximant_count;
            const slong rival = line < s->approximant_count ? NO_APPROXIMANT : rival_of(s, k);
            if (line >= s->approximant_count && rival == NO_APPROXIMANT)
                continue;
            add_interval(&out->rows, c, row);
            report_add_approximant_cells(&out->rows,
                                         rival == NO_APPROXIMANT
                                             ? s->approximants[k]
                                             : (approximant){&RATIO, s->approximants[k].n},
                                         true);
            for (slong i = 0; i < s->states; i++)
                if (rival == NO_APPROXIMANT)
                    add_error(&out->rows, c, comparison_error(c, row, k, i), true);
                else
                    add_ratio(&out->rows, c, row, k, rival, i);
            end_row(&out->rows);
        }
}

static void add_reference_error(text *out, const comparison *c)
{
    if (c->reference_error == -INFINITY)
        text_add(out, "0");
    else
        text_format(out, "1e%s", rounded(ceil(c->reference_error * log10(2)), 15).string);
}

/* The largest estimate belongs to the longest interval, and may pass the shortest one's figures. */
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
        if (s->approximants[k].method->family->takes_n) {
            text_format(&out->title, ", n = %ld", s->approximants[k].n);
            break;
        }
    for (slong k = 0; k < s->approximant_count && out->notes.length == 0; k++)
        if (rival_of(s, k) != NO_APPROXIMANT)
            text_format(&out->notes, "ratio: how many times smaller IRVIM's error is than %s's.\n",
                        s->approximants[rival_of(s, k)].method->label);
    if (c->by_rk4 && c->reference_step == 0)
        text_add(&out->notes, "Reference: RK4");
    else if (c->by_rk4)
        text_format(&out->notes, "Reference: RK4, with steps of at most %s",
                    rough(c->reference_step).string);
    else
        text_add(&out->notes, "Reference: Taylor series, at the precision that each row needs");
    text_add(&out->notes, "; estimated error at most ");
    add_reference_error(&out->notes, c);
    add_reference_share(&out->notes, c);
    text_add(&out->notes, ".\n");

    text_format(
        &out->facts,
        " \"metric\": \"%s\", \"points\": %ld, \"reference\": \"%s\", \"reference_error\": ",
        mean ? "mean" : "max", c->points, c->by_rk4 ? "rk4" : "taylor");
    add_reference_error(&out->facts, c);
    text_add(&out->facts, ",");
}

bool report_compare(receiver *to, const problem *s)
{
    enum { MOST_SIDE_BY_SIDE = 8 };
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
