#include "emit/table/report.h"

#include "emit/quote.h"
#include "support/rational.h"
#include "support/unicode.h"

#include <float.h>

void report_add_number_fact(result_table *out, const char *name, const fmpq_t value)
{
    table_add_fact(out, name, cell_number(numeral_from_rational(value, DBL_DECIMAL_DIG)));
}

void report_begin(result_table *out, const problem *s)
{
    *out = (result_table){0};
    text_add_model_name(&out->model_name, s->model);
}

void report_add_approximant_columns(result_table *out)
{
    table_add_column(out, ALIGN_LEFT, NULL, "method");
    table_add_column(out, ALIGN_RIGHT, NULL, "n");
}

cell report_n_cell(approximant c)
{
    return c.method->family->takes_n ? cell_number(numeral_from_integer(c.n))
                                     : (cell){.kind = CELL_EMPTY};
}

void report_add_approximant_cells(result_table *out, approximant c, bool readable)
{
    table_add_cell(out, cell_word(readable ? c.method->label : c.method->name));
    table_add_cell(out, report_n_cell(c));
}

cell report_ball_cell(const arb_t figure, slong digits, notation style, bool readable)
{
    cell value = cell_number(numeral_from_ball(figure, digits, style));
    slong exponent = 0;
    if (!readable || !numeral_is_unresolved(&value.number, &exponent))
        return value;
    cell_clear(&value);
    return (cell){CELL_UNDER, .number = numeral_from_fixed_point((fixed_point){1, -exponent},
                                                                 NOTATION_SCIENTIFIC)};
}

static void add_guess(text *title, const guess_request *guess)
{
    for (slong i = 0; i < guess->count; i++) {
        text_add(title, i == 0 ? ", from the guess " : " and ");
        utf8_append_printable(title, guess->assignments[i], (slong)strlen(guess->assignments[i]));
    }
    if (guess->is_linear)
        text_add(title,
                 guess->count > 0 ? " and otherwise the linear one" : ", from the linear guess");
}

void report_add_setting(text *title, const problem *s)
{
    text name = {0};
    text_add_model_name(&name, s->model);
    utf8_append_printable(title, text_string(&name), name.length);
    text_clear(&name);
    add_guess(title, &s->request->guess);
    bool stepped = false;
    bool has_hbar = false;
    for (slong c = 0; c < s->approximant_count; c++) {
        stepped = stepped || s->approximants[c].method->family->takes_step;
        has_hbar = has_hbar || method_takes_hbar(s->approximants[c].method);
    }
    if (has_hbar && s->model->hbar == NODE_ZERO) {
        text_add(title, ", with hbar ");
        text_add_rational(title, s->hbar);
    }
    if (s->degrees != NULL)
        text_format(title, ", with degrees %ld/%ld", s->degrees->numerator,
                    s->degrees->denominator);
    if (stepped) {
        text_add(title, ", with step ");
        text_add_rational(title, s->step);
    }
    if (request_has_stages(s->request)) {
        text_add(title, s->request->auto_stage ? ", in stages chosen for an error under "
                                               : ", in stages of ");
        text_add_rational(title,
                          s->request->auto_stage ? &s->request->tolerance : &s->request->stage);
    }
}

void text_add_subject(text *out, const problem *s)
{
    if (s->degrees != NULL) /* the setting has them */
        text_format(out, "%s%s", s->approximants->method->label,
                    s->approximants->method->family->noun);
    else
        text_add_approximant(out, s->approximants[0]);
    text_format(out, " %s ", s->approximants->method->family->preposition);
    report_add_setting(out, s);
}

void text_add_subject_comment(text *out, const problem *s)
{
    text subject = {0};
    text_add_subject(&subject, s);
    text_add_comment(out, text_string(&subject));
    text_clear(&subject);
}
