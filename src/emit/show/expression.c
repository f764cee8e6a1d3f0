#include "emit/show/expression.h"

#include "emit/latex.h"
#include "model/syntax/letters.h"
#include "support/decimal.h"
#include "support/rational.h"

typedef struct {
    text text;
    slong bare_from, bare_to; /* without its outer parentheses, if it has any */
    bool wrapped;
} operand;

typedef struct {
    const varit_model *model;
    const statement *statement;
    expression_style style;
    operand *stack;
    slong depth, capacity;
} printer;

static const char *spelling_of(const varit_model *model, const item *it)
{
    return model->source.content.bytes + it->position;
}

/* Between braces, where parentheses are not needed and a line cannot break. */
static void add_bare(text *out, const operand *o)
{
    for (slong i = o->wrapped ? o->bare_from : 0; i < (o->wrapped ? o->bare_to : o->text.length);
         i++)
        if (o->text.bytes[i] != BREAK_MARK[0])
            text_add_byte(out, o->text.bytes[i]);
}

static void add_arguments(text *out, const operand *arguments, slong count, bool latex)
{
    text_add(out, "(");
    for (slong i = 0; i < count; i++) {
        text_add(out, i == 0 ? "" : ", ");
        if (latex)
            add_bare(out, arguments + i);
        else
            text_add(out, text_string(&arguments[i].text));
    }
    text_add(out, ")");
}

static void add_name(text *out, const char *spelt, slong length, int derivative, bool latex,
                     const char *index)
{
    text ascii = {0};
    if (latex) {
        const slong scanned = scan_name(&ascii, spelt);
        text_append(&ascii, spelt + scanned, FLINT_MAX(length - scanned, 0));
        text_add(&ascii, primes(derivative));
        latex_add_name(out, text_string(&ascii), index);
    } else {
        text_append(out, spelt, length);
        text_add(out, primes(derivative));
    }
    text_clear(&ascii);
}

void text_add_time_name(text *out, const varit_model *model, bool latex)
{
    add_name(out, model->time_name, (slong)strlen(model->time_name), 0, latex, NULL);
}

static void add_reference(text *out, const printer *p, const item *it, const operand *arguments)
{
    const varit_model *model = p->model;
    const statement *target =
        it->kind == ITEM_ARGUMENT ? NULL : model->tree.statements + it->target;
    const node_id value = it->kind == ITEM_REFERENCE ? model->meanings[it->target].value : NO_NODE;
    const bool iterated =
        p->style.index != NULL && it->kind == ITEM_REFERENCE &&
        (target->kind == STATEMENT_EQUATION ||
         (value != NO_NODE && (model->system.graph.nodes[value].traits & HAS_STATE)));
    const bool timed = p->style.index != NULL && value != NO_NODE &&
                       !graph_is_constant(&model->system.graph, value);
    const char *index = iterated ? p->style.index : NULL;
    /* A quantity can then mix two iterates, so it has no index of its own. */
    if (iterated && p->style.next_index != NULL)
        index = target->kind != STATEMENT_EQUATION ? NULL
                : target < p->statement            ? p->style.next_index
                                                   : index;
    add_name(out,
             target != NULL ? model->source.content.bytes + target->position
                            : spelling_of(model, it),
             target != NULL ? target->length : it->length, it->derivative, p->style.latex, index);
    if (iterated || timed)
        text_format(out, "(%s)", p->style.time);
    else if (it->arguments > 0 && it->kind != ITEM_REFERENCE)
        add_arguments(out, arguments, it->arguments, p->style.latex);
}

static const char *latex_infix(operation op, const operand *right)
{
    switch (op) {
    case OP_ADD: return BREAK_MARK "+ ";
    case OP_SUB: return BREAK_MARK "- ";
    case OP_MUL: return strchr("0123456789.-", right->text.bytes[0]) != NULL ? " \\cdot " : "\\,";
    case OP_LESS: return " < ";
    case OP_LESS_EQUAL: return " \\le ";
    case OP_GREATER: return " > ";
    case OP_GREATER_EQUAL: return " \\ge ";
    case OP_EQUAL: return " = ";
    case OP_NOT_EQUAL: return " \\ne ";
    case OP_AND: return " \\land ";
    default: return " \\lor ";
    }
}

static void add_latex_operation(text *out, operation op, operand *o)
{
    if (op == OP_DIV) {
        text_add(out, "\\frac{");
        add_bare(out, o);
        text_add(out, "}{");
    } else if (op == OP_POW) {
        const bool plain = o->wrapped || strpbrk(text_string(&o->text), "^ ") == NULL;
        text_format(out, plain ? "%s^{" : "(%s)^{", text_string(&o->text));
    } else if (op == OP_SQRT) {
        text_add(out, "\\sqrt{");
    } else if (operation_is_function(op) || op == OP_IF) {
        text_format(out, "\\operatorname{%s}", op == OP_LOG ? "ln" : OPERATIONS[op].spelling);
        add_arguments(out, o, OPERATIONS[op].operands, true);
        return;
    } else {
        *out = o->text; /* a long sum grows in place */
        o->text = (text){0};
        text_format(out, "%s%s", latex_infix(op, o + 1), text_string(&o[1].text));
        return;
    }
    add_bare(out, o + OPERATIONS[op].operands - 1);
    text_add(out, "}");
}

static void add_operation(text *out, const printer *p, operation op, operand *o)
{
    const char *spelling = OPERATIONS[op].spelling;
    if (op == OP_TIME && p->style.time != NULL) {
        text_add(out, p->style.time);
    } else if (op == OP_TIME) {
        text_add_time_name(out, p->model, p->style.latex);
    } else if (op == OP_PI) {
        text_add(out, p->style.latex ? "\\pi" : spelling);
    } else if (op == OP_NEG) {
        text_format(out, "-%s", text_string(&o->text));
    } else if (p->style.latex) {
        add_latex_operation(out, op, o);
    } else if (op == OP_IF) {
        text_format(out, "if(%s)then(%s)else(%s)", text_string(&o[0].text), text_string(&o[1].text),
                    text_string(&o[2].text));
    } else if (operation_is_function(op)) {
        text_add(out, spelling);
        add_arguments(out, o, OPERATIONS[op].operands, false);
    } else {
        const char *space = op == OP_MUL || op == OP_DIV || op == OP_POW ? "" : " ";
        *out = o->text;
        o->text = (text){0};
        text_format(out, "%s%s%s%s", space, spelling, space, text_string(&o[1].text));
    }
}

static void add_parentheses(operand *out, const operand *inner, bool latex)
{
    /* \left and \right cannot span lines, so they are kept for what is tall. */
    const bool tall = latex && strstr(text_string(&inner->text), "\\frac") != NULL;
    text_add(&out->text, tall ? "\\left(" : "(");
    out->bare_from = out->text.length;
    if (tall)
        add_bare(&out->text, inner);
    else
        text_add(&out->text, text_string(&inner->text));
    out->bare_to = out->text.length;
    text_add(&out->text, tall ? "\\right)" : ")");
    out->wrapped = true;
}

static void print_item(printer *p, const item *it)
{
    const slong taken = it->kind == ITEM_OPERATION     ? OPERATIONS[it->op].operands
                        : it->kind == ITEM_PARENTHESES ? 1
                                                       : it->arguments;
    RESERVE(p->stack, p->capacity, p->depth + 1);
    operand *operands = p->stack + p->depth - taken;
    operand result = {0};
    if (it->kind == ITEM_INFINITY)
        text_add(&result.text, p->style.latex ? "\\infty " : "inf");
    else if (it->kind == ITEM_NUMBER)
        (p->style.latex ? latex_add_number : text_append)(&result.text, spelling_of(p->model, it),
                                                          it->length);
    else if (it->kind == ITEM_INTEGER)
        text_format(&result.text, "%d", it->target);
    else if (it->kind == ITEM_PARENTHESES)
        add_parentheses(&result, operands, p->style.latex);
    else if (it->kind == ITEM_OPERATION)
        add_operation(&result.text, p, it->op, operands);
    else
        add_reference(&result.text, p, it, operands);
    for (slong i = 0; i < taken; i++)
        text_clear(&operands[i].text);
    p->depth -= taken;
    p->stack[p->depth++] = result;
}

static void add_items(text *out, const varit_model *model, const statement *s, slong first,
                      slong end, expression_style style)
{
    printer p = {.model = model, .statement = s, .style = style};
    for (slong i = first; i < end; i++)
        print_item(&p, model->tree.items + i);
    for (slong i = 0; i < p.depth; i++) {
        text_add(out, text_string(&p.stack[i].text));
        text_clear(&p.stack[i].text);
    }
    flint_free(p.stack);
}

void text_add_expression(text *out, const varit_model *model, const statement *s,
                         expression_style style)
{
    add_items(out, model, s, s->body, s->end, style);
}

void text_add_left_side(text *out, const varit_model *model, const statement *s,
                        expression_style style)
{
    if (s->first < s->body) {
        add_items(out, model, s, s->first, s->body, style);
        return;
    }
    add_name(out, model->source.content.bytes + s->position, s->length, s->derivative, style.latex,
             style.index);
    if (style.time != NULL)
        text_format(out, "(%s)", style.time);
}

void text_add_defined_name(text *out, const varit_model *model, const statement *s, bool latex)
{
    add_name(out, model->source.content.bytes + s->position, s->length, 0, latex, NULL);
    for (slong i = s->first; i < s->body && s->kind == STATEMENT_FUNCTION; i++) {
        const item *argument = model->tree.items + i;
        text_add(out, i == s->first ? "(" : ", ");
        const char *name = model->tree.names[argument->name].ascii;
        add_name(out, name, (slong)strlen(name), 0, latex, NULL);
        text_add(out, i + 1 == s->body ? ")" : "");
    }
}

bool text_add_constant(text *out, const graph *g, node_id id)
{
    enum { PRECISION = 128 }; /* over twice the bits of SHOWN_DIGITS, for cancellation */
    if (graph_value(g, id) != NULL) {
        text_add_rational(out, graph_value(g, id));
        return true;
    }
    arb_t ball;
    arb_init(ball);
    graph_enclose_constants(ball, g, &id, 1, PRECISION);
    text_add_ball(out, ball, SHOWN_DIGITS, NOTATION_GENERAL);
    arb_clear(ball);
    return false;
}
