#include "emit/show/show.h"

#include "emit/latex.h"
#include "emit/show/expression.h"

#include <math.h>

/* Lines of `left` and `right` sides, which are gathered first so that the widest left is known. */
typedef struct {
    text sides; /* each ended by a zero byte */
    double widest_left;
    slong left_start;
} equation_list;

static void end_left(equation_list *list)
{
    list->widest_left = fmax(list->widest_left, latex_width(list->sides.bytes + list->left_start,
                                                            list->sides.length - list->left_start));
    text_add_byte(&list->sides, '\0');
}

static void end_right(equation_list *list)
{
    text_add_byte(&list->sides, '\0');
    list->left_start = list->sides.length;
}

static void write_list(sink *out, equation_list *list, const char *lead)
{
    if (list->sides.length == 0)
        return;
    text_add(&out->text, lead);
    latex_equations equations = latex_equations_begin(out, list->widest_left);
    for (const char *at = list->sides.bytes; at < list->sides.bytes + list->sides.length; at++) {
        latex_equations_start(&equations, at);
        at += strlen(at);
        do {
            const slong length = (slong)strcspn(++at, BREAK_MARK);
            latex_equations_add(&equations, at, length);
            at += length;
        } while (*at != '\0');
    }
    latex_equations_end(&equations);
    text_clear(&list->sides);
    *list = (equation_list){0};
}

static void add_constant(text *out, const graph *g, node_id id)
{
    text plain = {0};
    text_add_constant(&plain, g, id);
    latex_add_number(out, plain.bytes, plain.length);
    text_clear(&plain);
}

static void list_statements(equation_list *list, const varit_model *model, statement_kind kind)
{
    for (slong i = 0; i < model->tree.statement_count; i++) {
        const statement *s = model->tree.statements + i;
        const meaning *m = model->meanings + i;
        if (s->kind != kind)
            continue;
        text_add(&list->sides, kind == STATEMENT_EQUATION ? "\\frac{d " : "");
        text_add_defined_name(&list->sides, model, s, true);
        text_add(&list->sides, kind == STATEMENT_EQUATION ? "}{dt}" : "");
        end_left(list);
        const bool by_value = kind == STATEMENT_PARAMETER || m->overridden;
        if (!by_value)
            text_add_expression(&list->sides, model, s, (expression_style){.latex = true});
        text_add(&list->sides, m->conserved ? BREAK_MARK "= " : "");
        if (by_value || m->conserved)
            add_constant(&list->sides, &model->system.graph, m->value);
        text_add(&list->sides, m->conserved ? BREAK_MARK "\\quad\\text{(conserved)}" : "");
        end_right(list);
    }
}

/* The first of some letters that the model does not use. */
static const char *free_letter(const varit_model *model, const char *const letters[4])
{
    for (int i = 0; i < 3; i++)
        if (syntax_find(&model->tree, letters[i] + (letters[i][0] == '\\')) < 0)
            return letters[i];
    return letters[3];
}

static void list_functionals(equation_list *list, const problem *s)
{
    const varit_model *model = s->model;
    expression_style style = {
        true, free_letter(model, (const char *[]){"n", "k", "j", "\\ell"}),
        free_letter(model, (const char *[]){"s", "\\tau", "\\xi", "\\varsigma"}), NULL};
    text next = {0};
    text_format(&next, "%s+1", style.index);
    if (s->approximants->method->scheme->is_sequential)
        style.next_index = next.bytes;
    split_system split;
    problem_split(&split, s, s->approximants->method);
    text *t = &list->sides;
    for (slong i = 0; i < s->states; i++) {
        const variable *v = model->variables + i;
        latex_add_name(t, v->ascii, text_string(&next));
        text_add(t, "(t)");
        end_left(list);
        latex_add_name(t, v->ascii, style.index);
        text_add(t, "(t)" BREAK_MARK "- \\int_{");
        latex_add_rational(t, s->t0);
        text_add(t, "}^{t} ");
        if (split.linear.entries[i] != NODE_ZERO) {
            text_add(t, "e^{");
            add_constant(t, &split.system.graph, split.linear.entries[i]);
            text_format(t, "\\,(%s - t)} ", style.time);
        }
        text_add(t, "\\Bigl[");
        latex_add_name(t, v->ascii, style.index);
        text_format(t, "'(%s)" BREAK_MARK "- \\bigl(", style.time);
        text_add_expression(t, model, model->tree.statements + v->statement, style);
        text_format(t, "\\bigr)\\Bigr]\\,d%s", style.time);
        end_right(list);
    }
    split_clear(&split);
    text_clear(&next);
}

void write_model_latex(sink *out, const problem *s)
{
    const varit_model *model = s->model;
    equation_list list = {0};
    text_add(&out->text, "% Needs \\usepackage{amsmath}.\n");
    list_statements(&list, model, STATEMENT_EQUATION);
    write_list(out, &list, "The system is\n");
    list_statements(&list, model, STATEMENT_QUANTITY);
    list_statements(&list, model, STATEMENT_FUNCTION);
    list_statements(&list, model, STATEMENT_AUX);
    write_list(out, &list, "where\n");
    list_statements(&list, model, STATEMENT_PARAMETER);
    for (slong i = 0; i < s->states; i++) {
        latex_add_name(&list.sides, model->variables[i].ascii, NULL);
        text_add(&list.sides, "(");
        latex_add_rational(&list.sides, s->t0);
        text_add(&list.sides, ")");
        end_left(&list);
        add_constant(&list.sides, &model->system.graph, model->system.initial[i]);
        end_right(&list);
    }
    write_list(out, &list, "with\n");
    list_functionals(&list, s);
    text_format(&out->text, "The correction functionals of %s", s->approximants->method->label);
    write_list(out, &list, ", each with its multiplier, are\n");
}
