#include "model/syntax/parser/parse_file.h"

#include "model/syntax/parser/parse_equation.h"
#include "model/syntax/parser/parse_expression.h"
#include "model/syntax/parser/parse_keywords.h"
#include "model/syntax/parser/parse_mistakes.h"
#include "model/syntax/parser/parse_statement.h"
#include "model/syntax/parser/unsupported.h"
#include "model/syntax/remarks.h"
#include "support/bounds.h"
#include "support/unicode.h"

static bool parse_argument_names(parser *p, token function)
{
    slong count = 0;
    do {
        parser_advance(p);
        item argument = {
            .kind = ITEM_ARGUMENT, .position = p->current.position, .length = p->current.length};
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

static bool parse_definition(parser *p)
{
    const token name = p->current;
    parser_advance(p);
    statement s;
    if (!parser_begin_statement(p, &s, STATEMENT_QUANTITY, name))
        return false;
    s.stands_alone = true;
    if (token_is_operator(p->current, OP_POW) && token_is_sign(parser_after(p, p->current), '('))
        return parser_fail(p, p->current,
                           "if this is a derivative, write it with primes, or as in d^4y/dt^4");
    if (token_is_operator(p->current, OP_DIV))
        return parser_fail(p, name,
                           "write an equation as x' = ..., dx/dt = ... or d^2x/dt^2 = ...");
    if (token_is_sign(p->current, '(')) {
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
    /* In m x'' = ..., an operator is missing. Only init and bdry are followed by primes. */
    const char initial = lower_case(p->content[p->current.position]);
    if (next.kind == TOKEN_NAME && token_primes(parser_after(p, next)) > 0 && initial != 'i' &&
        initial != 'b')
        return parser_is_word(p, p->current, "par") || parser_is_word(p, p->current, "aux");
    if (next.kind == TOKEN_NAME || next.kind == TOKEN_NUMBER || token_ends_statement(next))
        return true;
    if (token_is_sign(next, '{') ||
        (parser_is_word(p, p->current, "global") && next.kind == TOKEN_OPERATOR))
        return true;
    /* A boundary condition, such as "b -x" or "bdry (x-1)*y", is the one line without '='. */
    if (initial != 'b' || next.position == token_end(p->current))
        return false;
    token t = next;
    while (!token_ends_statement(t) && !token_is_sign(t, '='))
        t = parser_after(p, t);
    return token_ends_statement(t);
}

static bool parse_statement(parser *p)
{
    const token first = p->current;
    const bool constant = token_is_sign(first, '!');
    if (constant)
        parser_advance(p);
    p->statement_start = p->current.position;
    const bool equation = starts_equation(p);
    if (!equation && first.kind == TOKEN_NUMBER && token_is_sign(parser_after(p, first), '='))
        return parser_refuse(p, first, "algebraic equations (0 = ...)");
    if (!equation && p->current.kind == TOKEN_OPERATOR)
        return parser_fail(p, first,
                           "a line cannot start with an operator; end the line before "
                           "with '\\' to continue it, or start a comment with '#'");
    if (!equation && p->current.kind != TOKEN_NAME)
        return parser_unexpected(p, "a name");
    if (!(equation ? parse_equation(p) : parse_definition(p)))
        return false;
    p->tree->statements[p->tree->statement_count - 1].constant = constant;
    return true;
}

/* Whether x(...), x' or dx/dt follows the comma at the current token. */
static bool condition_follows(const parser *p)
{
    const token name = parser_after(p, p->current);
    const token mark = parser_after(p, name);
    return token_is_sign(p->current, ',') && name.kind == TOKEN_NAME &&
           (token_is_sign(mark, '(') || token_primes(mark) > 0 || token_is_operator(mark, OP_DIV));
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
    if (strncmp(spelt, "%[", strlen("%[")) == 0)
        return parser_fail(p, first,
                           "array blocks (%%[..]) are not supported; write each equation out");
    if (token_starts_comment(first)) {
        p->current = lex(p->content, first.position + (slong)strcspn(spelt, "\n"));
        return true;
    }
    if (first.kind == TOKEN_NUMBER && p->tree->statement_count == 0 &&
        token_ends_statement(parser_after(p, first)))
        return parser_fail(p, first,
                           "a file that starts with the number of equations is in XPPAUT's old "
                           "format; 'xppaut FILE -convert' rewrites it in the present one");
    if (token_is_sign(first, '@'))
        return parse_options(p);
    if (first.kind == TOKEN_NAME && starts_keyword_line(p))
        return parse_keyword_line(p, done);
    if (!parser_screen_statement(p, false) || !parse_statement(p))
        return false;
    while (condition_follows(p)) {
        parser_advance(p);
        if (!parse_statement(p))
            return false;
    }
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
    bool ok = true;
    for (bool done = false; ok && !done && p.current.kind != TOKEN_END_OF_FILE;
         parser_advance(&p)) {
        const token first = p.current;
        ok = parse_line(&p, &done);
        if (ok)
            remark_on_comment(tree, p.content,
                              token_starts_comment(first) ? first.position : p.current.position);
    }
    if (ok)
        warn_of_text_after_done(&p);
    ok = ok && identify_equations(&p);
    syntax_clear(&p.words);
    return ok;
}
