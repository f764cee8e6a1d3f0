#include "model/syntax/parse_file.h"

#include "model/syntax/parse_expression.h"
#include "model/syntax/parse_keywords.h"
#include "model/syntax/parse_mistakes.h"
#include "model/syntax/parse_statement.h"
#include "model/syntax/unsupported.h"
#include "support/bounds.h"
#include "support/unicode.h"

static void skip_time_argument(parser *p)
{
    const token argument = parser_after(p, p->current);
    if (token_is_sign(p->current, '(') && parser_is_word(p, argument, "t") &&
        token_is_sign(parser_after(p, argument), ')')) {
        p->current = parser_after(p, argument);
        parser_advance(p);
    }
}

static bool refuse_higher_order(parser *p, token at)
{
    return parser_fail(p, at,
                       "a second derivative needs a second state; write x' = v and "
                       "v' = ... for x'' = ...");
}

/* dx/dt = or dx(t)/dt =, with the current token after the name. */
static bool parse_leibniz(parser *p, token name)
{
    skip_time_argument(p);
    parser_advance(p);
    const char *spelt = p->content + name.position;
    const slong d_length =
        strncmp(spelt, "𝑑", strlen("𝑑")) == 0 ? (slong)strlen("𝑑") : lower_case(*spelt) == 'd';
    const token state = lex(p->content, name.position + d_length);
    if (d_length > 0 && (state.kind == TOKEN_NUMBER || parser_is_word(p, p->current, "dt2")))
        return refuse_higher_order(p, name);
    if (d_length == 0 || state.kind != TOKEN_NAME || token_end(state) != token_end(name) ||
        !parser_is_word(p, p->current, "dt"))
        return parser_fail(p, name,
                           "write an equation as x' = ... or dx/dt = ...; time is always t");
    parser_advance(p);
    statement s;
    return parser_begin_statement(p, &s, STATEMENT_EQUATION, state) &&
           parser_finish_statement(p, &s);
}

static bool parse_argument_names(parser *p, token function)
{
    slong count = 0;
    do {
        parser_advance(p);
        item argument = {.kind = ITEM_ARGUMENT, .position = p->current.position};
        if (p->current.kind != TOKEN_NAME)
            return parser_fail(p, p->current, "expected an argument's name, as in f(u,v) = ...");
        if (++count > MAX_ARGUMENTS)
            return parser_fail(p, p->current, "a function is limited to %d arguments",
                               MAX_ARGUMENTS);
        if (!parser_name(p, &argument.name, p->current))
            return false;
        for (slong i = 1; i < count; i++)
            if (p->tree->items[p->tree->item_count - i].name == argument.name)
                return parser_fail(p, p->current, "this argument is named twice; rename one");
        parser_emit(p, argument);
        parser_advance(p);
    } while (token_is_sign(p->current, ','));
    if (token_is_operator(p->current, OP_ADD) && count == 1)
        return parser_refuse(p, function, "maps (x(t+1) = ..., discrete time)");
    if (!token_is_sign(p->current, ')'))
        return parser_fail(p, p->current, "expected ',' or ')' in the list of arguments");
    parser_advance(p);
    return true;
}

static token skip_parentheses(const parser *p, token t)
{
    if (!token_is_sign(t, '('))
        return t;
    while (!token_ends_statement(t) && !token_is_sign(t, ')'))
        t = parser_after(p, t);
    return token_ends_statement(t) ? t : parser_after(p, t);
}

static bool parse_definition(parser *p, bool constant)
{
    const token name = p->current;
    parser_advance(p);
    const token mark = skip_parentheses(p, p->current);
    if (token_is_operator(mark, OP_DIV))
        return parse_leibniz(p, name);
    if (token_is_sign(mark, 0x2033) || token_is_sign(mark, '"') ||
        (parser_is_word(p, name, "d") &&
         (mark.kind == TOKEN_SUPERSCRIPT || token_is_operator(mark, OP_POW))))
        return refuse_higher_order(p, mark);

    statement s;
    if (!parser_begin_statement(p, &s, STATEMENT_QUANTITY, name))
        return false;
    s.constant = constant;
    if (token_is_sign(mark, '\'')) {
        s.kind = STATEMENT_EQUATION;
        skip_time_argument(p);
        parser_advance(p);
        if (token_is_sign(p->current, '\''))
            return refuse_higher_order(p, p->current);
        skip_time_argument(p);
    } else if (token_is_sign(p->current, '(')) {
        const bool function = parser_after(p, p->current).kind == TOKEN_NAME;
        s.kind = function ? STATEMENT_FUNCTION : STATEMENT_INITIAL;
        if (!(function ? parse_argument_names(p, name) : parse_expression(p)))
            return false;
    }
    return parser_finish_statement(p, &s);
}

static bool starts_keyword_line(const parser *p)
{
    const token next = parser_after(p, p->current);
    if (next.kind == TOKEN_NAME || next.kind == TOKEN_NUMBER || token_ends_statement(next))
        return true;
    if (token_is_sign(next, '{') ||
        (parser_is_word(p, p->current, "global") && next.kind == TOKEN_OPERATOR))
        return true;
    /* A boundary condition, such as "b -x" or "bdry (x-1)*y", is the one line without '='. */
    if (lower_case(p->content[p->current.position]) != 'b' ||
        next.position == token_end(p->current))
        return false;
    token t = next;
    while (!token_ends_statement(t) && !token_is_sign(t, '='))
        t = parser_after(p, t);
    return token_ends_statement(t);
}

static bool parse_line(parser *p, bool *done)
{
    const token first = p->current;
    const char *spelt = p->content + first.position;
    if (strncmp(spelt, "#include ", strlen("#include ")) == 0)
        return parser_fail(p, first,
                           "included files (#include) are not supported; paste the "
                           "file here, or put a blank after '#' if this is a comment");
    if (token_ends_statement(first))
        return true;
    if (token_is_sign(first, '"') || token_is_sign(first, 0x201C)) {
        p->current = lex(p->content, first.position + (slong)strcspn(spelt, "\n"));
        return true;
    }
    if (token_is_sign(first, '@'))
        return parse_options(p);
    if (first.kind == TOKEN_NAME && starts_keyword_line(p))
        return parse_keyword_line(p, done);
    if (first.kind == TOKEN_NUMBER && token_is_sign(parser_after(p, first), '='))
        return parser_refuse(p, first, "algebraic equations (0 = ...)");
    if (!parser_screen_statement(p))
        return false;
    if (token_is_sign(first, '!'))
        parser_advance(p);
    if (p->current.kind == TOKEN_OPERATOR)
        return parser_fail(p, first,
                           "a line cannot start with an operator; end the line before "
                           "with '\\' to continue it, or start a comment with '#'");
    if (p->current.kind != TOKEN_NAME)
        return parser_unexpected(p, "a name");
    if (!parse_definition(p, token_is_sign(first, '!')))
        return false;
    /* Displayed equations in papers end with a comma. */
    if (token_is_sign(p->current, ',') && token_ends_statement(parser_after(p, p->current)))
        parser_advance(p);
    if (token_is_sign(p->current, ',') && parser_after(p, p->current).kind == TOKEN_NAME)
        return parser_fail(p, p->current,
                           "only a line that starts with par or init holds a list; "
                           "add that word, or put each statement on its own line");
    return token_ends_statement(p->current) ||
           parser_unexpected(p, "an operator or the end of the line");
}

static void warn_of_text_after_done(parser *p)
{
    for (; p->current.kind != TOKEN_END_OF_FILE; parser_advance(p))
        if (token_is_sign(p->current, '=')) {
            source_warn(p->source, p->current.position, p->job,
                        "this line comes after 'done' and is not read");
            return;
        }
}

bool syntax_parse(syntax *tree, const source_text *source, job *j)
{
    parser p = {.tree = tree, .source = source, .content = text_string(&source->content), .job = j};
    p.current = lex(p.content, 0);
    for (bool done = false; !done && p.current.kind != TOKEN_END_OF_FILE; parser_advance(&p))
        if (!parse_line(&p, &done))
            return false;
    warn_of_text_after_done(&p);
    return true;
}
