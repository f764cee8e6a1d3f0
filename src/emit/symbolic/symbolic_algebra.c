/* Formulas in symbols for algebra systems, in the tables that other formulas have. Every sum is in
 * brackets, so that its lines may end anywhere. */
#include "emit/symbolic/symbolic_formats.h"

#include "emit/formula/formula_formats.h"
#include "emit/symbolic/layout.h"
#include "emit/table/report.h"

static void begin(symbol_notation *n, sink *out, const symbolic_formula *f, syntax_kind kind)
{
    const varit_model *model = f->problem->model;
    const char *open = kind == SYNTAX_MATHEMATICA ? "(* " : "# ";
    const char *close = kind == SYNTAX_MATHEMATICA ? " *)" : "";
    text *t = &out->text;
    notation_init(n, kind, &f->space, "t");
    text_add(t, open);
    text_add_subject_comment(t, f->problem);
    text_format(t, "%s\n", close);
    for (slong k = 0; kind != SYNTAX_SYMPY && k < model->symbol_count; k++)
        if (strcmp(n->names[k], model->symbols[k].ascii) != 0)
            text_format(t, "%s%s stands for %s.%s\n", open, n->names[k], model->symbols[k].ascii,
                        close);
    add_conditions(t, n, f, open, close);
}

static void add_value(sink *out, const symbol_notation *n, const symbolic_variable *v)
{
    enum { INDENT = 8 };
    const bool is_sympy = n->kind == SYNTAX_SYMPY;
    for (int below = 0; below <= has_divisor(v); below++) {
        text_format(&out->text, "%s%s\n%*s", below ? "/" : "", is_sympy ? "Add(" : "(", INDENT, "");
        add_symbolic_sum(out, n, below ? &v->bottom : &v->top, INDENT, is_sympy ? "," : "");
        text_add(&out->text, ")");
    }
}

static void add_imports(text *out, const symbol_space *space)
{
    bool used[OPERATION_COUNT] = {[OP_EXP] = true, [OP_SIN] = true, [OP_COS] = true};
    for (slong k = 0; k < space->atom_count; k++)
        used[space->atoms[k].op == OP_LOG10 ? OP_LOG : space->atoms[k].op] = true;
    text_add(out, "from sympy import Add, Integer, Symbol");
    for (int op = 0; op < OPERATION_COUNT; op++)
        if (used[op] && op != OP_POW)
            text_format(out, ", %s", OPERATIONS[op].spelling);
}

void write_symbolic_sympy(sink *out, const symbolic_formula *f)
{
    const varit_model *model = f->problem->model;
    text *t = &out->text;
    symbol_notation n;
    begin(&n, out, f, SYNTAX_SYMPY);
    add_imports(t, &f->space);
    text_add(t, "\n\nt = Symbol(\"t\")\n");
    for (slong k = 0; k < model->symbol_count; k++)
        text_format(t, "%s = Symbol(\"%s\")\n", n.names[k], model->symbols[k].name);
    text_add(t, "symbols = {\n");
    for (slong k = 0; k < model->symbol_count; k++)
        text_format(t, "    \"%s\": %s,\n", model->symbols[k].name, n.names[k]);
    text_add(t, "}\n");
    text_add_result_name(t, f->problem, f->is_listed);
    text_add(t, " = {\n");
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        text_add(t, "    \"");
        add_variable_name(t, v, false);
        text_add(t, "\": ");
        add_value(out, &n, v);
        text_add(t, ",\n");
    }
    text_add(t, "}\n");
    notation_clear(&n);
}

void write_symbolic_maple(sink *out, const symbolic_formula *f)
{
    text *t = &out->text;
    symbol_notation n;
    begin(&n, out, f, SYNTAX_MAPLE);
    text_add(t, "t := 't':\n");
    text_add_result_name(t, f->problem, f->is_listed);
    text_add(t, " := table():\n");
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        text_add_result_name(t, f->problem, f->is_listed);
        text_add(t, "[\"");
        add_variable_name(t, v, true);
        text_add(t, "\"] := ");
        add_value(out, &n, v);
        text_add(t, ":\n");
    }
    notation_clear(&n);
}

void write_symbolic_mathematica(sink *out, const symbolic_formula *f)
{
    text *t = &out->text;
    symbol_notation n;
    begin(&n, out, f, SYNTAX_MATHEMATICA);
    text_add(t, "Clear[t];\n");
    text_add_result_name(t, f->problem, f->is_listed);
    text_add(t, " = <|\n");
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        text_add(t, v > f->variables ? ",\n  \"" : "  \"");
        add_variable_name(t, v, true);
        text_add(t, "\" -> ");
        add_value(out, &n, v);
    }
    text_add(t, "\n|>;\n");
    notation_clear(&n);
}
