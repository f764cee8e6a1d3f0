#include "emit/symbolic/layout.h"

enum { PAGE_COLUMNS = 100 };

void add_variable_name(text *out, const symbolic_variable *v, bool ascii)
{
    const char *name = ascii ? v->state->ascii : v->state->name;
    const slong stem = (slong)strcspn(name, "'");
    text_append(out, name, stem);
    if (v->component >= 0)
        text_format(out, "_%ld", v->component);
    text_add(out, name + stem);
}

void add_symbolic_sum(sink *out, const symbol_notation *n, const symbolic_sum *sum, slong indent,
                      const char *separator)
{
    enum { HANGING = 4, CLOSING = 3 }; /* of a term's later lines, and room for what ends a sum */
    text term = {0};
    for (slong k = 0; k < sum->count; k++) {
        if (k > 0) {
            text_format(&out->text, "%s\n", separator);
            sink_drain(out);
            text_repeat(&out->text, ' ', indent);
        }
        text_truncate(&term, 0);
        text_add(&term, sign_of_term(sum, k));
        add_symbolic_term(&term, n, sum->terms + k, (const char *[3]){NULL});
        text_add_wrapped(&out->text, text_string(&term), PAGE_COLUMNS - CLOSING, indent + HANGING);
    }
    text_add(&out->text, sum->count > 0 ? "" : n->kind == SYNTAX_SYMPY ? "Integer(0)" : "0");
    text_clear(&term);
}

bool has_divisor(const symbolic_variable *v)
{
    return v->bottom.count > 1;
}

void add_conditions(text *out, const symbol_notation *n, const symbolic_formula *f,
                    const char *open, const char *close)
{
    if (f->divisors.count == 0)
        return;
    text marked = {0};
    text lines = {0};
    text_add(&marked, "These must not be zero: ");
    for (slong k = 0; k < f->divisors.count; k++) {
        text_add(&marked, SOFT_BREAK);
        add_polynomial(&marked, n, &f->divisors.factors[k].base);
        text_add(&marked, k + 1 < f->divisors.count ? ", " : ".");
    }
    text_add_wrapped(&lines, text_string(&marked),
                     PAGE_COLUMNS - (slong)(strlen(open) + strlen(close)), 2);
    text_add(&lines, "\nWhere one is, --set gives the formula for that case.\n");
    for (const char *line = text_string(&lines); *line != '\0'; line += strcspn(line, "\n") + 1)
        text_format(out, "%s%.*s%s\n", open, (int)strcspn(line, "\n"), line, close);
    text_clear(&lines);
    text_clear(&marked);
}
