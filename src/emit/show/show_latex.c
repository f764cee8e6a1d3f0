#include "emit/show/show.h"

#include "emit/latex.h"
#include "emit/show/expression.h"
#include "emit/show/matrix_multiplier.h"
#include "emit/show/multiplier.h"
#include "emit/show/recursion.h"
#include "emit/show/resummation.h"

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

static void add_left(text *out, const varit_model *model, const statement *s)
{
    if (s->kind != STATEMENT_EQUATION) {
        text_add_defined_name(out, model, s, true);
    } else if (s->derivative == 1 && s->first == s->body) {
        text_add(out, "\\frac{d ");
        text_add_defined_name(out, model, s, true);
        text_add(out, "}{d");
        text_add_time_name(out, model, true);
        text_add(out, "}");
    } else {
        text left = {0};
        text_add_left_side(&left, model, s, (expression_style){.latex = true});
        for (const char *c = left.bytes; *c != '\0'; c++)
            text_add_byte(out, *c == BREAK_MARK[0] ? ' ' : *c);
        text_clear(&left);
    }
}

static void list_statements(equation_list *list, const varit_model *model, statement_kind kind)
{
    for (slong i = 0; i < model->tree.statement_count; i++) {
        const statement *s = model->tree.statements + i;
        const meaning *m = model->meanings + i;
        if (s->kind != kind)
            continue;
        add_left(&list->sides, model, s);
        end_left(list);
        const bool by_value = (kind == STATEMENT_PARAMETER && m->size == FINITE) || m->overridden;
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
    for (int i = 0; i < 3; i++) {
        const char *ascii = letters[i] + (letters[i][0] == '\\');
        if (syntax_find(&model->tree, ascii) < 0 && strcmp(ascii, model->tree.time_ascii) != 0)
            return letters[i];
    }
    return letters[3];
}

/* The functionals on their way, and the symbols in them that need a word. */
typedef struct {
    equation_list *list;
    multiplier_setting setting;
    expression_style style;
    const char *next_index;
    bool has_response, has_leading;
} functionals;

/* The sign of a single term goes before the integral. */
static void add_integral(functionals *f, const operator_block *b)
{
    text *t = &f->list->sides;
    text multiplier = {0};
    const slong terms = text_add_multiplier(&multiplier, &f->setting, b);
    const bool negative = terms <= 1 && *multiplier.bytes == '-';
    f->has_response = f->has_response || terms == 0;
    text_format(t, BREAK_MARK "%c \\int_{", negative ? '-' : '+');
    latex_add_rational(t, f->setting.problem->t0);
    text_format(t, "}^{%s} ", f->setting.t);
    if (strcmp(multiplier.bytes, "-1") != 0)
        text_format(t, terms > 1 ? "\\Bigl(%s\\Bigr) " : "%s ", multiplier.bytes + negative);
    text_add(t, b->size > 1 ? BREAK_MARK : "");
    text_clear(&multiplier);
}

/* u^(m) - f, which for an equation that is not solved is left - right over the leading factor. */
static void add_residual(functionals *f, const variable *v)
{
    const varit_model *model = f->setting.problem->model;
    const statement *equation = model->tree.statements + v->statement;
    const node_id leading = model->meanings[v->statement].leading;
    text *t = &f->list->sides;
    if (equation->first < equation->body && leading != NODE_ONE) {
        text_add(t, "\\frac{1}{");
        if (graph_is_constant(&model->system.graph, leading)) {
            add_constant(t, &model->system.graph, leading);
        } else {
            text_format(t, "\\mathcal{C}(%s)", f->style.time);
            f->has_leading = true;
        }
        text_add(t, "} ");
    }
    text_add(t, "\\Bigl[");
    text_add_left_side(t, model, equation, f->style);
    text right = {0};
    text_add_expression(&right, model, equation, f->style);
    if (equation->first == equation->body || strcmp(right.bytes, "0") != 0)
        text_format(t, BREAK_MARK "- \\bigl(%s\\bigr)", right.bytes);
    text_format(t, "\\Bigr]\\,d%s", f->style.time);
    text_clear(&right);
}

static void list_functional(functionals *f, const operator_block *b)
{
    const variable *v = f->setting.problem->model->variables + b->first;
    text *t = &f->list->sides;
    latex_add_name(t, v->ascii, f->next_index);
    text_format(t, "(%s)", f->setting.t);
    end_left(f->list);
    latex_add_name(t, v->ascii, f->style.index);
    text_format(t, "(%s)", f->setting.t);
    add_integral(f, b);
    add_residual(f, v);
    end_right(f->list);
}

static void write_functionals(sink *out, equation_list *list, const problem *s)
{
    const varit_model *model = s->model;
    const char *index = free_letter(model, (const char *[]){"n", "k", "j", "\\ell"});
    const char *past = free_letter(model, (const char *[]){"s", "\\tau", "\\xi", "\\varsigma"});
    if (method_has_matrix(s->approximants->method)) {
        write_matrix_multiplier_latex(out, s, index, past);
        return;
    }
    text next = {0};
    text time = {0};
    text_format(&next, "%s+1", index);
    text_add_time_name(&time, model, true);
    split_system split;
    problem_split(&split, s, s->approximants->method, FIRST_STAGE);
    const bool is_sequential = s->approximants->method->scheme->is_sequential;
    functionals f = {.list = list,
                     .setting = {s, &split, true, past, time.bytes},
                     .style = {true, index, past, is_sequential ? next.bytes : NULL},
                     .next_index = next.bytes};
    for (slong i = 0; i < split.linear.block_count; i++)
        list_functional(&f, split.linear.blocks + i);
    text_format(&out->text, "The correction functionals of %s", s->approximants->method->label);
    write_list(out, list, ", each with its multiplier, are\n");
    if (f.has_response)
        text_add(&out->text, "Each $K$ is the impulse response of its equation's linear part.\n");
    if (f.has_leading)
        text_add(&out->text, "Each $\\mathcal{C}$ is the coefficient of the highest derivative in "
                             "the bracket after it.\n");
    split_clear(&split);
    text_clear(&time);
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
    if (method_is_resummation(s->approximants->method))
        text_add_resummation(&out->text, s, true);
    else if (method_has_components(s->approximants->method))
        text_add_recursion(&out->text, s, true);
    else
        write_functionals(out, &list, s);
}
