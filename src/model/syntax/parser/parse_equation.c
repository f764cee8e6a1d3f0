#include "model/syntax/parser/parse_equation.h"

#include "model/syntax/parser/leibniz.h"
#include "model/syntax/parser/parse_expression.h"
#include "model/syntax/parser/parse_mistakes.h"
#include "model/syntax/parser/parse_statement.h"
#include "support/spelling.h"

bool starts_equation(parser *p)
{
    const token mark = parser_after_parentheses(p, parser_after(p, p->current));
    const bool defines = p->current.kind == TOKEN_NAME && token_is_sign(mark, '=');
    bool has_derivative = false;
    bool has_sides = false;
    token before = {0};
    for (token t = p->current; !token_ends_statement(t); before = t, t = parser_after(p, t)) {
        leibniz quotient;
        has_sides = has_sides || token_is_sign(t, '=');
        if (has_sides && (defines || has_derivative))
            break;
        has_derivative = has_derivative || (token_primes(t) > 0 && before.kind != TOKEN_NUMBER) ||
                         leibniz_at(&quotient, p, t);
    }
    return has_derivative && (has_sides || p->current.kind == TOKEN_NAME);
}

bool parse_equation(parser *p)
{
    statement s;
    const token start = {.position = p->current.position};
    if (!parser_begin_statement(p, &s, STATEMENT_EQUATION, start) || !parse_expression(p))
        return false;
    if (!token_is_sign(p->current, '='))
        return token_ends_statement(p->current)
                   ? parser_fail(p, p->current, "expected '=' and the equation's right side")
                   : parser_unexpected(p, "an operator or '='");
    return parser_finish_statement(p, &s);
}

/* Whether it is x' or x'(t), and not a value such as x'(0). */
static bool is_varying_derivative(const syntax *tree, const item *use)
{
    if (use->derivative == 0 || use->kind == ITEM_NAME)
        return use->derivative > 0;
    return use->arguments == 1 && use[-1].kind == ITEM_NAME &&
           equal_ignoring_case(tree->names[use[-1].name].ascii, tree->time_ascii);
}

static void name_after(statement *s, const item *use)
{
    s->name = use->name;
    s->position = use->position;
    s->length = use->length;
    s->derivative = use->derivative;
}

static void recognise_initial_value(syntax *tree, statement *s)
{
    item *left = tree->items + s->body - 1;
    if (left->derivative == 0 || left->arguments != 1 || is_varying_derivative(tree, left))
        return;
    for (const item *use = tree->items + s->first; use < left; use++)
        if (use->kind == ITEM_NAME && strcmp(tree->names[use->name].ascii, tree->time_ascii) == 0)
            return;
    s->kind = STATEMENT_INITIAL;
    name_after(s, left);
    *left = (item){.kind = ITEM_PARENTHESES, .position = left->position};
}

/* The highest derivatives of a name. */
typedef struct {
    int in_equations, anywhere;
    int in_any_case; /* kept at the name in lower case, which is `folded` */
    int32_t folded;
} highest;

static bool may_be_equation(const statement *s)
{
    return s->kind == STATEMENT_EQUATION || (s->stands_alone && !s->constant);
}

static highest *find_highest(syntax *tree)
{
    const slong names = tree->name_count;
    highest *orders = NEW(highest, 2 * names);
    for (const statement *s = tree->statements; s < tree->statements + tree->statement_count; s++)
        for (const item *use = tree->items + s->first; use < tree->items + s->end; use++) {
            if (!may_be_equation(s) || !is_varying_derivative(tree, use))
                continue;
            highest *h = orders + use->name;
            h->folded = syntax_intern_folded(tree, use->name);
            h->anywhere = FLINT_MAX(h->anywhere, use->derivative);
            orders[h->folded].in_any_case = FLINT_MAX(orders[h->folded].in_any_case, h->anywhere);
            if (s->kind == STATEMENT_EQUATION)
                h->in_equations = FLINT_MAX(h->in_equations, use->derivative);
        }
    return orders;
}

static bool is_highest(const syntax *tree, const highest *orders, const item *use)
{
    return is_varying_derivative(tree, use) && use->derivative == orders[use->name].anywhere;
}

/* X' beside x'' is the state x', unless X has an equation of its own. */
static bool is_outranked(const highest *orders, const item *use)
{
    return use->derivative < orders[orders[use->name].folded].in_any_case;
}

static bool is_equation_in_disguise(const syntax *tree, const highest *orders, const statement *s)
{
    for (const item *use = tree->items + s->body; use < tree->items + s->end; use++)
        if (is_highest(tree, orders, use) && !is_outranked(orders, use) &&
            orders[use->name].in_equations == 0)
            return true;
    return false;
}

static bool parse_again_as_equation(parser *p, slong index)
{
    syntax *tree = p->tree;
    p->statement_start = tree->statements[index].position;
    p->current = lex(p->content, p->statement_start);
    if (!parse_equation(p))
        return false;
    tree->statements[index] = tree->statements[--tree->statement_count];
    return true;
}

static bool refuse_two_variables(parser *p, const item *one, const item *other)
{
    const char *first = p->tree->names[one->name].ascii;
    const char *second = p->tree->names[other->name].ascii;
    return parser_fail(p, *other,
                       "this equation holds %s%s and %s%s, the highest derivatives of two "
                       "variables; put the right-hand side of one in its place",
                       first, primes(one->derivative), second, primes(other->derivative));
}

static bool refuse_no_variable(parser *p, const highest *orders, const statement *s)
{
    for (const item *use = p->tree->items + s->first; use < p->tree->items + s->end; use++) {
        if (!is_varying_derivative(p->tree, use))
            continue;
        const char *name = p->tree->names[use->name].ascii;
        return parser_fail(p, *use,
                           "the model also has %s%s, so %s%s is a state and cannot have an "
                           "equation of its own; for an initial value write %s%s(0) = ...",
                           name, primes(orders[use->name].anywhere), name, primes(use->derivative),
                           name, primes(use->derivative));
    }
    return parser_fail(p, *s,
                       "this is neither an equation nor an initial value; write x' = ... or "
                       "x'(0) = ... (delays and mixed conditions are not supported)");
}

/* Papers write y^(4) for a fourth derivative. */
static void warn_of_bracketed_power(const parser *p, const statement *s)
{
    for (const item *use = p->tree->items + s->first; use + 3 < p->tree->items + s->body; use++)
        if (use->kind == ITEM_NAME && use->name == s->name && use->derivative == 0 &&
            use[1].kind == ITEM_NUMBER && use[1].length == 1 && use[2].kind == ITEM_PARENTHESES &&
            use[3].kind == ITEM_OPERATION && use[3].op == OP_POW) {
            source_warn(
                p->source, use[3].position, p->job,
                "this is read as a power; write a derivative with primes, or as in d^4y/dt^4");
            return;
        }
}

static bool identify(parser *p, const highest *orders, statement *s)
{
    const syntax *tree = p->tree;
    const item *subject = NULL;
    slong uses = 0;
    for (const item *use = tree->items + s->first; use < tree->items + s->end; use++) {
        if (!is_highest(tree, orders, use))
            continue;
        if (subject == NULL || (is_outranked(orders, subject) && !is_outranked(orders, use))) {
            subject = use;
            uses = 0;
        }
        if (orders[use->name].folded == orders[subject->name].folded)
            uses += use->derivative == subject->derivative;
        else if (!is_outranked(orders, use))
            return refuse_two_variables(p, subject, use);
    }
    if (subject == NULL)
        return refuse_no_variable(p, orders, s);
    name_after(s, subject);
    if (uses == 1 && subject == tree->items + s->body - 1)
        s->first = s->body;
    warn_of_bracketed_power(p, s);
    return true;
}

/* Unless a quotient has named it, it is t, or the x of y'(x) if every derivative is written so. */
static void settle_time_name(parser *p)
{
    syntax *tree = p->tree;
    tree->names_time = tree->time_name != NULL;
    if (tree->names_time)
        return;
    const item *argument = NULL;
    for (const item *use = tree->items; use < tree->items + tree->item_count; use++) {
        if (use->derivative == 0)
            continue;
        const bool of_name = use->arguments == 1 && use[-1].kind == ITEM_NAME;
        if (use->kind == ITEM_NAME ||
            (of_name && equal_ignoring_case(tree->names[use[-1].name].ascii, "t"))) {
            argument = NULL;
            break;
        }
        argument = argument == NULL && of_name ? use - 1 : argument;
    }
    tree->names_time = argument != NULL;
    tree->time_name = argument == NULL ? string_copy("t")
                                       : string_copy_prefix(p->content + argument->position,
                                                            (size_t)argument->length);
    tree->time_ascii = string_copy(argument == NULL ? "t" : tree->names[argument->name].ascii);
}

/* u(a) = 0 has the form of a function's definition, but u is a state. */
static void recognise_value_at_name(syntax *tree, const highest *orders, statement *s)
{
    item *argument = tree->items + s->first;
    if (s->kind != STATEMENT_FUNCTION || orders[s->name].anywhere == 0 || s->body - s->first != 1 ||
        statement_is_of_time(tree, s))
        return;
    s->kind = STATEMENT_INITIAL;
    argument->kind = ITEM_NAME;
}

bool identify_equations(parser *p)
{
    syntax *tree = p->tree;
    if (tree->statement_count == 0)
        return true;
    settle_time_name(p);
    for (slong i = 0; i < tree->statement_count; i++)
        if (tree->statements[i].kind == STATEMENT_EQUATION)
            recognise_initial_value(tree, tree->statements + i);
    highest *orders = find_highest(tree);
    bool ok = true;
    for (slong i = 0; ok && i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        if (s->kind != STATEMENT_EQUATION && may_be_equation(s) &&
            is_equation_in_disguise(tree, orders, s))
            ok = parse_again_as_equation(p, i);
        if (ok && tree->statements[i].kind == STATEMENT_EQUATION)
            ok = identify(p, orders, tree->statements + i);
        recognise_value_at_name(tree, orders, tree->statements + i);
    }
    flint_free(orders);
    return ok;
}
