#include "emit/show/show.h"

#include "emit/show/expression.h"
#include "emit/show/matrix_multiplier.h"
#include "emit/show/multiplier.h"
#include "emit/show/recursion.h"
#include "emit/show/resummation.h"
#include "model/bundled/bundled.h"
#include "model/syntax/remarks.h"
#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

/* A fraction's decimal is added for the eye. */
static void add_value(text *out, const graph *g, node_id id)
{
    enum { DIGITS = 12 }; /* as eval shows a value */
    if (!text_add_constant(out, g, id)) {
        text_add(out, "...");
    } else if (rational_decimal_places(graph_value(g, id)) < 0) {
        text_add(out, " = ");
        text_add_rational_decimal(out, graph_value(g, id), DIGITS);
        text_add(out, "...");
    }
}

/* Such as -3/7, which its value would only repeat. */
static bool is_plain_number(const varit_model *model, const statement *s)
{
    for (const item *it = model->tree.items + s->body; it < model->tree.items + s->end; it++)
        if (it->kind != ITEM_NUMBER &&
            !(it->kind == ITEM_OPERATION && (it->op == OP_DIV || it->op == OP_NEG)))
            return false;
    return true;
}

static void add_statement(text *out, const varit_model *model, slong index)
{
    const statement *s = model->tree.statements + index;
    const meaning *m = model->meanings + index;
    const graph *g = &model->system.graph;
    text_add(out, "  ");
    if (s->kind == STATEMENT_EQUATION)
        text_add_left_side(out, model, s, (expression_style){0});
    else
        text_add_defined_name(out, model, s, false);
    text_add(out, " = ");
    const bool has_value =
        s->kind != STATEMENT_EQUATION && m->value != NO_NODE && graph_is_constant(g, m->value);
    if (!m->overridden && !(has_value && is_plain_number(model, s))) {
        text_add_expression(out, model, s, (expression_style){0});
        text_add(out, has_value ? " = " : "");
    }
    if (has_value)
        add_value(out, g, m->value);
    text_add(out, m->overridden ? "   (from --set)\n"
                  : m->conserved
                      ? "   (conserved: its derivative is zero, so its initial value is used)\n"
                      : "\n");
}

static void add_section(sink *out, const varit_model *model, const char *heading,
                        statement_kind kind, statement_kind other_kind)
{
    for (slong i = 0; i < model->tree.statement_count && sink_drain(out); i++) {
        if (model->tree.statements[i].kind != kind && model->tree.statements[i].kind != other_kind)
            continue;
        text_add(&out->text, heading);
        heading = "";
        add_statement(&out->text, model, i);
    }
}

static void add_padded(text *out, const char *string, slong width)
{
    text_format(out, "  %s", string);
    text_repeat(out, ' ', width - utf8_width(string, (slong)strlen(string)));
}

/* Where all equations are of first order, a rate says what the operator is. */
static void add_multipliers(sink *out, const problem *s)
{
    text *t = &out->text;
    split_system split;
    problem_split(&split, s, s->approximants->method, FIRST_STAGE);
    const linear_operator *l = &split.linear;
    const char *time = s->model->time_name;
    const multiplier_setting setting = {s, &split, false, strcmp(time, "s") != 0 ? "s" : "tau",
                                        time};
    const char *heading = s->order == 1 ? "rate a" : "L u";
    text *operators = NEW(text, l->block_count);
    slong widths[] = {(slong)strlen("state"), (slong)strlen(heading)};
    for (slong i = 0; i < l->block_count; i++) {
        const char *name = s->model->variables[l->blocks[i].first].name;
        if (s->order == 1)
            text_add_constant(operators + i, &split.system.graph, l->entries[i]);
        else
            text_add_operator(operators + i, &setting, l->blocks + i);
        widths[0] = FLINT_MAX(widths[0], utf8_width(name, (slong)strlen(name)));
        widths[1] = FLINT_MAX(widths[1], utf8_width(operators[i].bytes, operators[i].length));
    }
    text_format(t, "\n%s, from %s\n", s->approximants->method->label,
                s->order == 1 ? "u' = -a*u + g" : "L u = g");
    add_padded(t, "state", widths[0]);
    add_padded(t, heading, widths[1]);
    text_add(t, "  multiplier\n");
    for (slong i = 0; i < l->block_count; i++) {
        const slong state = l->blocks[i].first;
        add_padded(t, s->model->variables[state].name, widths[0]);
        add_padded(t, operators[i].bytes, widths[1]);
        text_add(t, "  ");
        if (text_add_multiplier(t, &setting, l->blocks + i) == 0)
            text_add(t, "   (K is the impulse response of L)");
        text_add(t, s->rates[state] != NULL ? "   (from --rate)\n" : "\n");
        text_clear(operators + i);
        sink_drain(out);
    }
    flint_free(operators);
    split_clear(&split);
}

void write_model_text(sink *out, const problem *s)
{
    const varit_model *model = s->model;
    text *t = &out->text;
    add_section(out, model, "Equations\n", STATEMENT_EQUATION, STATEMENT_EQUATION);
    add_section(out, model, "\nDefinitions\n", STATEMENT_QUANTITY, STATEMENT_FUNCTION);
    add_section(out, model, "\nOutputs\n", STATEMENT_AUX, STATEMENT_AUX);
    add_section(out, model, "\nParameters\n", STATEMENT_PARAMETER, STATEMENT_PARAMETER);
    text_add(t, "\nInitial values\n");
    for (slong i = 0; i < s->states && sink_drain(out); i++) {
        text_format(t, "  %s(", model->variables[i].name);
        text_add_rational(t, s->t0);
        text_add(t, ") = ");
        add_value(t, &model->system.graph, model->system.initial[i]);
        text_add(t, "\n");
    }
    text_format(t, "\nSpan\n  %s from ", model->time_name);
    text_add_rational(t, s->t0);
    text_add(t, " to ");
    text_add_rational(t, model->end);
    text_add(t, ", step ");
    text_add_rational(t, s->step);
    text_add(t, "\n");
    if (method_is_resummation(s->approximants->method))
        text_add_resummation(t, s, false);
    else if (method_has_components(s->approximants->method))
        text_add_recursion(t, s, false);
    else if (method_has_matrix(s->approximants->method))
        write_matrix_multiplier_text(out, s);
    else
        add_multipliers(out, s);
    text_add_remarks(t, &model->tree, &model->source);
}

void write_bundled_list(sink *out)
{
    slong width = 0;
    for (slong i = 0; bundled_at(i) != NULL; i++)
        width = FLINT_MAX(width, (slong)strlen(bundled_at(i)->name));
    for (slong i = 0; bundled_at(i) != NULL; i++) {
        const char *description = bundled_at(i)->content + strlen("# ");
        text_format(&out->text, "%-*s  %.*s\n", (int)width, bundled_at(i)->name,
                    (int)strcspn(description, "\n"), description);
    }
}
