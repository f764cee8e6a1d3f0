#include "emit/show/show.h"

#include "emit/show/expression.h"
#include "model/bundled/bundled.h"
#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

bool text_add_constant(text *out, const graph *g, node_id id)
{
    enum { DIGITS = 16, PRECISION = 128 };
    if (graph_value(g, id) != NULL) {
        text_add_rational(out, graph_value(g, id));
        return true;
    }
    arb_t ball;
    arb_init(ball);
    graph_enclose_constants(ball, g, &id, 1, PRECISION);
    text_add_ball(out, ball, DIGITS, NOTATION_GENERAL);
    arb_clear(ball);
    return false;
}

/* A fraction's decimal is added for the eye. */
static void add_value(text *out, const graph *g, node_id id)
{
    enum { DIGITS = 12 };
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
    text_add_defined_name(out, model, s, false);
    text_add(out, s->kind == STATEMENT_EQUATION ? "' = " : " = ");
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

static void add_rates(sink *out, const problem *s)
{
    text *t = &out->text;
    split_system split;
    problem_split(&split, s, s->approximants->method);
    text *rates = NEW(text, s->states);
    slong widths[] = {(slong)strlen("state"), (slong)strlen("rate a")};
    for (slong i = 0; i < s->states; i++) {
        const char *name = s->model->variables[i].name;
        text_add_constant(rates + i, &split.system.graph, split.linear.entries[i]);
        widths[0] = FLINT_MAX(widths[0], utf8_width(name, (slong)strlen(name)));
        widths[1] = FLINT_MAX(widths[1], rates[i].length);
    }
    text_format(t, "\n%s, from u' = -a*u + g\n", s->approximants->method->label);
    add_padded(t, "state", widths[0]);
    add_padded(t, "rate a", widths[1]);
    text_add(t, "  multiplier\n");
    for (slong i = 0; i < s->states; i++) {
        add_padded(t, s->model->variables[i].name, widths[0]);
        add_padded(t, rates[i].bytes, widths[1]);
        if (split.linear.entries[i] == NODE_ZERO)
            text_add(t, "  -1");
        else
            text_format(t, "  -exp(%s*(s - t))", rates[i].bytes);
        text_add(t, s->rates[i] != NULL ? "   (from --rate)\n" : "\n");
        text_clear(rates + i);
        sink_drain(out);
    }
    flint_free(rates);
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
    text_add(t, "\nSpan\n  t from ");
    text_add_rational(t, s->t0);
    text_add(t, " to ");
    text_add_rational(t, model->end);
    text_add(t, ", step ");
    text_add_rational(t, s->step);
    text_add(t, "\n");
    add_rates(out, s);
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
