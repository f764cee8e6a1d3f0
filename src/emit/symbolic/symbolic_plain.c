/* Formulas in symbols as readable text and as JSON, both in the syntax of models. */
#include "emit/symbolic/symbolic_formats.h"

#include "emit/formula/formula_formats.h"
#include "emit/symbolic/layout.h"
#include "emit/table/report.h"
#include "support/unicode.h"

void write_symbolic_text(sink *out, const symbolic_formula *f)
{
    const char *time = f->problem->model->time_name;
    text *t = &out->text;
    symbol_notation n;
    notation_init(&n, SYNTAX_MODEL, &f->space, time);
    text_add(t, "# ");
    text_add_subject(t, f->problem);
    text_add(t, "\n");
    add_conditions(t, &n, f, "# ", "");
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        text_add(t, "\n");
        const slong start = t->length;
        add_variable_name(t, v, false);
        text_format(t, "(%s) = ", time);
        const slong indent = utf8_width(t->bytes + start, t->length - start);
        text_add(t, has_divisor(v) ? "(" : "");
        add_symbolic_sum(out, &n, &v->top, has_divisor(v) ? indent : indent - 2, "");
        if (has_divisor(v)) {
            text_format(t, ")\n%*s/ (", (int)indent - 2, "");
            add_symbolic_sum(out, &n, &v->bottom, indent, "");
            text_add(t, ")");
        }
        text_add(t, "\n");
    }
    notation_clear(&n);
}

static void add_member(text *out, const symbol_notation *n, const char *name, const factored *value)
{
    text marked = {0};
    add_signed(&marked, n, value);
    text_format(out, "\"%s\": \"", name);
    text_add_wrapped(out, text_string(&marked), WORD_MAX, 0);
    text_add(out, "\"");
    text_clear(&marked);
}

static void add_terms(sink *out, const symbol_notation *n, const symbolic_sum *sum)
{
    text *t = &out->text;
    for (slong k = 0; k < sum->count && sink_drain(out); k++) {
        const symbolic_term *term = sum->terms + k;
        text_add(t, k > 0 ? ",\n   {" : "\n   {");
        add_member(t, n, "coefficient", &term->coefficient);
        text_format(t, ", \"power\": %ld, ", term->power);
        add_member(t, n, "rate", &term->rate);
        if (term->wave != WAVE_NONE) {
            text_format(t, ", \"wave\": \"%s\", ", term->wave == WAVE_COS ? "cos" : "sin");
            add_member(t, n, "frequency", &term->frequency);
        }
        text_add(t, "}");
    }
}

void write_symbolic_json(sink *out, const symbolic_formula *f)
{
    text *t = &out->text;
    symbol_notation n;
    notation_init(&n, SYNTAX_MODEL, &f->space, "t");
    text_add_json_opening(t, f->problem, true);
    text_add(t, "\"symbols\": [");
    for (slong k = 0; k < f->problem->model->symbol_count; k++)
        text_format(t, "%s\"%s\"", k > 0 ? ", " : "", n.names[k]);
    text_add(t, "], \"nonzero\": [");
    for (slong k = 0; k < f->divisors.count; k++) {
        text marked = {0};
        add_polynomial(&marked, &n, &f->divisors.factors[k].base);
        text_add(t, k > 0 ? ", \"" : "\"");
        text_add_wrapped(t, text_string(&marked), WORD_MAX, 0);
        text_add(t, "\"");
        text_clear(&marked);
    }
    text_add(t, "], \"variables\": [");
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        text_format(t, "%s\n  {\"name\": \"", v > f->variables ? "," : "");
        add_variable_name(t, v, false);
        text_add(t, "\", \"terms\": [");
        add_terms(out, &n, &v->top);
        text_add(t, v->bottom.count > 0 ? "], \"denominator\": [" : "");
        add_terms(out, &n, &v->bottom);
        text_add(t, "]}");
    }
    text_add(t, "]}\n");
    notation_clear(&n);
}
