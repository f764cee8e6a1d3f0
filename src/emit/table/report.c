#include "emit/table/report.h"

#include "emit/quote.h"
#include "support/rational.h"
#include "support/unicode.h"

void report_add_number_fact(result_table *out, const char *name, const fmpq_t value)
{
    enum { DIGITS = 17 };
    text_format(&out->facts, " \"%s\": ", name);
    text_add_rational_decimal(&out->facts, value, DIGITS);
    text_add(&out->facts, ",");
}

void report_begin(result_table *out, const problem *s)
{
    *out = (result_table){0};
    text name = {0};
    text_add_model_name(&name, s->model);
    text_add(&out->facts, "\"model\": ");
    text_add_json_string(&out->facts, text_string(&name));
    text_add(&out->facts, ",");
    text_clear(&name);
}

void report_add_approximant_columns(result_table *out)
{
    table_add_column(out, CELL_WORD, NULL, "method");
    table_add_column(out, CELL_NUMBER, NULL, "n");
}

void report_add_approximant_cells(text *row, approximant c, bool readable)
{
    text_format(row, "%s,", readable ? c.method->label : c.method->name);
    if (c.method->family->takes_n)
        text_format(row, "%ld", c.n);
    text_add(row, ",");
}

void report_add_setting(text *title, const problem *s)
{
    text name = {0};
    text_add_model_name(&name, s->model);
    utf8_append_printable(title, text_string(&name), name.length);
    text_clear(&name);
    bool stepped = false;
    for (slong c = 0; c < s->approximant_count; c++)
        stepped = stepped || s->approximants[c].method->family->takes_step;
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
