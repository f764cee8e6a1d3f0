#include "emit/table/report.h"

#include "analysis/commands/tabulation.h"
#include "methods/values/residual.h"

enum { DATA_DIGITS = 12 }; /* as eval has */
/* With these, two methods usually fit across a typeset page. */
enum { READABLE_VALUE_DIGITS = 6, READABLE_ERROR_DIGITS = 3 };

static cell time_cell(const tabulation *t, slong row)
{
    return cell_number(grid_numeral(&t->times, row, FLINT_MAX(t->plan.value_digits, DATA_DIGITS)));
}

static cell value_cell(const tabulation *t, const arb_t value, bool readable)
{
    return report_ball_cell(value, t->plan.value_digits, NOTATION_GENERAL, readable);
}

static cell figure_cell(const tabulation *t, slong row, slong k, figure_kind kind, slong state,
                        bool readable)
{
    arb_srcptr figure = tabulation_figures(t, row, k, kind) + state;
    if (kind == FIGURE_VALUE)
        return value_cell(t, figure, readable);
    if (kind == FIGURE_RESIDUAL && !method_has_residual(t->problem->approximants[k].method))
        return (cell){.kind = CELL_EMPTY};
    return report_ball_cell(figure, t->plan.error_digits, NOTATION_SCIENTIFIC, readable);
}

static bool give_data(receiver *to, const tabulation *t)
{
    static const char *const FIGURES[] = {"value", "reference", "error", "residual"};
    const problem *s = t->problem;
    result_table out;
    report_begin(&out, s);
    table_add_column(&out, ALIGN_RIGHT, NULL, "t");
    table_add_column(&out, ALIGN_LEFT, NULL, "variable");
    report_add_approximant_columns(&out);
    for (slong c = 0; c < COUNT_OF(FIGURES); c++)
        table_add_column(&out, ALIGN_RIGHT, NULL, FIGURES[c]);
    bool ok = true;
    for (slong row = 0; ok && row < t->rows; row++) {
        for (slong i = 0; i < s->states; i++)
            for (slong k = 0; k < s->approximant_count; k++) {
                table_add_cell(&out, time_cell(t, row));
                table_add_cell(&out, cell_name(s->model->variables + i));
                report_add_approximant_cells(&out, s->approximants[k], false);
                table_add_cell(&out, figure_cell(t, row, k, FIGURE_VALUE, i, false));
                table_add_cell(&out, value_cell(t, tabulation_references(t, row) + i, false));
                table_add_cell(&out, figure_cell(t, row, k, FIGURE_ERROR, i, false));
                table_add_cell(&out, figure_cell(t, row, k, FIGURE_RESIDUAL, i, false));
            }
        ok = to->take(to, &out, row == t->rows - 1);
        table_end_batch(&out);
    }
    table_clear(&out);
    return ok;
}

static bool has_own_n(const problem *s, approximant a)
{
    return a.method->family->takes_n && !problem_sets_degrees(s, a.method);
}

static void add_title(text *out, const tabulation *t)
{
    const problem *s = t->problem;
    text_add(out, t->plan.has_residuals ? "Values, absolute errors and residuals, for "
                                        : "Values and absolute errors, for ");
    report_add_setting(out, s);
    for (slong k = 0; k < s->approximant_count && s->request->iterate_count <= 1; k++)
        if (has_own_n(s, s->approximants[k])) {
            text_format(out, ", n = %ld", s->approximants[k].n);
            break;
        }
}

static void add_notes(text *out, const tabulation *t)
{
    text_add(out, "Reference: Taylor series, at the precision that each figure needs.\n");
    if (t->unresolved)
        text_add(out, "A figure too near zero has only its sure digits, or a bound on its size "
                      "after <.\n");
    if (t->loss != VARIT_OK)
        text_add(out, "nan: the method or the solution has no value at that time.\n");
    if (t->undefined)
        text_add(out, "A residual is nan where the right-hand side may be undefined, or jumps.\n");
}

/* A residual belongs to an equation, so it is shown with u and not again with u'. */
static int kinds_shown(const tabulation *t, slong k, slong state)
{
    const problem *s = t->problem;
    const bool has_residual = t->plan.has_residuals &&
                              method_has_residual(s->approximants[k].method) &&
                              s->model->variables[state].derivative == 0;
    return has_residual ? FIGURE_KINDS : FIGURE_RESIDUAL;
}

static void lay_state(result_table *out, const tabulation *t, const text *labels, slong state)
{
    static const char *const HEADINGS[FIGURE_KINDS] = {"", "error", "residual"};
    /* Where a typeset table is cut, a reference that is no longer leaves room to repeat it. */
    enum { MOST_REPEATED_DIGITS = 16 };
    const problem *s = t->problem;
    out->keys = t->plan.value_digits <= MOST_REPEATED_DIGITS ? 2 : 1;
    table_add_column(out, ALIGN_RIGHT, NULL, s->model->time_name);
    table_add_column(out, ALIGN_RIGHT, NULL, "reference");
    for (slong k = 0; k < s->approximant_count; k++)
        for (int kind = 0; kind < kinds_shown(t, k, state); kind++)
            table_add_column(out, ALIGN_RIGHT,
                             kind == FIGURE_VALUE ? s->model->variables + state : NULL,
                             HEADINGS[kind])
                ->group = cell_word(text_string(labels + k));
    for (slong row = 0; row < t->rows; row++) {
        table_add_cell(out, time_cell(t, row));
        table_add_cell(out, value_cell(t, tabulation_references(t, row) + state, true));
        for (slong k = 0; k < s->approximant_count; k++)
            for (int kind = 0; kind < kinds_shown(t, k, state); kind++)
                table_add_cell(out, figure_cell(t, row, k, (figure_kind)kind, state, true));
    }
}

/* As in the papers: a section for each state, with the times down and the methods across. */
static bool give_sections(receiver *to, const tabulation *t)
{
    const problem *s = t->problem;
    text *labels = NEW(text, s->approximant_count);
    for (slong k = 0; k < s->approximant_count; k++) {
        text_add(labels + k, s->approximants[k].method->label);
        if (s->request->iterate_count > 1 && has_own_n(s, s->approximants[k]))
            text_format(labels + k, ", n = %ld", s->approximants[k].n);
    }
    result_table out;
    report_begin(&out, s);
    add_title(&out.title, t);
    add_notes(&out.notes, t);
    bool ok = true;
    for (slong i = 0; ok && i < s->states; i++) {
        table_begin_section(&out);
        lay_state(&out, t, labels, i);
        ok = to->take(to, &out, i == s->states - 1);
        table_end_batch(&out);
    }
    table_clear(&out);
    for (slong k = 0; k < s->approximant_count; k++)
        text_clear(labels + k);
    flint_free(labels);
    return ok;
}

bool report_table(receiver *to, const problem *s)
{
    const tabulation_plan plan = {
        .value_digits = problem_digits(s, to->readable ? READABLE_VALUE_DIGITS : DATA_DIGITS),
        .error_digits = problem_digits(s, to->readable ? READABLE_ERROR_DIGITS : DATA_DIGITS),
        .has_residuals = s->request->residual || !to->readable};
    tabulation t;
    bool ok = tabulation_run(&t, s, plan) && (to->readable ? give_sections : give_data)(to, &t);
    if (ok && t.unresolved && !to->readable)
        job_note(s->job, "some figures are too near zero for all their digits to be found: they "
                         "show the sure digits only, and 0e-40 means a size below 1e-40");
    if (ok && t.undefined && !to->readable)
        job_note(s->job, "a residual is nan where the right-hand side may be undefined, or jumps");
    if (ok && t.loss != VARIT_OK)
        ok = job_fail(s->job, t.loss, "some figures cannot be had:%s", text_string(&t.reasons));
    tabulation_clear(&t);
    return ok;
}
