#include "model/syntax/parser/parse_mistakes.h"

#include "support/unicode.h"

static int shown(token t)
{
    return FLINT_MIN(t.length, 60);
}

static bool is_group_of_three(const parser *p, slong position)
{
    return strspn(p->content + position, "0123456789") == 3;
}

static bool split_number(parser *p, token second)
{
    const token first = p->previous;
    const char *a = p->content + first.position;
    const char *b = p->content + second.position;
    if (is_group_of_three(p, second.position) && *a != '0')
        return parser_fail(p, p->current,
                           "is this a decimal comma or a thousands separator? Write %.*s.%.*s for "
                           "the one, and %.*s%.*s for the other",
                           shown(first), a, shown(second), b, shown(first), a, shown(second), b);
    return parser_fail(p, p->current,
                       "this looks like a decimal comma; write a decimal point: %.*s.%.*s",
                       shown(first), a, shown(second), b);
}

static bool is_grouped_digits(const parser *p)
{
    const token t = p->current;
    const char first = p->content[t.position];
    if (first == '.' || first == '_' || token_is_sign(t, '\''))
        return is_group_of_three(p, t.position + (t.kind == TOKEN_SIGN ? t.length : 1));
    return t.kind == TOKEN_NUMBER && is_group_of_three(p, t.position);
}

static bool unexpected_sign(parser *p, const char *expected)
{
    const token t = p->current;
    switch (t.sign) {
    case '\'':
        return parser_fail(
            p, t,
            "a prime may only follow the name of a state; work this derivative out, as in "
            "t*x'' + x' for (t*x')'");
    case '=':
        return parser_fail(
            p, t, "expected %s, not '='; give each value on its own, as in x(0)=0, x'(0)=0",
            expected);
    case ')':
        return parser_fail(p, t, "expected %s before this ')'; check the parentheses", expected);
    case '%':
        return parser_fail(
            p, t,
            "'%%' is not an operator; start a comment after a statement with '#', write 5%% as "
            "0.05, and a remainder as mod(a,b)");
    case '{':
    case '}':
    case ']': return parser_fail(p, t, "only round brackets group terms; write ( and )");
    case '\\':
        return parser_fail(p, t,
                           "a backslash may only end a line; write names without it, as in "
                           "beta");
    case 0x221A: return parser_fail(p, t, "write a square root as sqrt(x)");
    default: break;
    }
    if (t.sign > ' ' && t.sign < 0x7F)
        return parser_fail(p, t, "expected %s, not '%c'", expected, (char)t.sign);
    return parser_fail(p, t,
                       "the character U+%04X has no meaning here; retype it (names take Latin "
                       "letters without accents, Greek letters, digits and '_')",
                       (unsigned)t.sign);
}

bool parser_unexpected(parser *p, const char *expected)
{
    const token before = p->previous;
    const token t = p->current;
    const token next = parser_after(p, t);
    if (before.kind == TOKEN_NUMBER && token_is_sign(t, ',') && next.kind == TOKEN_NUMBER)
        return split_number(p, next);
    if (before.kind == TOKEN_NUMBER && is_grouped_digits(p))
        return parser_fail(p, t,
                           "this looks like a thousands separator; write the digits together, "
                           "as in 7675893");
    const bool after_value = before.kind == TOKEN_NUMBER || before.kind == TOKEN_NAME ||
                             before.kind == TOKEN_SUPERSCRIPT || token_is_sign(before, ')');
    if (after_value && (t.kind == TOKEN_NAME || t.kind == TOKEN_NUMBER || token_is_sign(t, '(')))
        return parser_fail(p, t, "an operator is missing; for a product write %.*s*%.*s",
                           shown(before), p->content + before.position, shown(t),
                           p->content + t.position);
    if (token_ends_statement(t))
        return parser_fail(p, t,
                           "the line ends too soon: expected %s (end a line with '\\' to "
                           "continue it)",
                           expected);
    if (t.kind == TOKEN_SIGN)
        return unexpected_sign(p, expected);
    return parser_fail(p, t, "expected %s, not '%.*s'", expected, shown(t),
                       p->content + t.position);
}

bool parser_check_typeset_product(parser *p)
{
    const token sign = p->current;
    if (sign.op != OP_MUL || sign.length == 1 || p->previous.kind != TOKEN_NUMBER)
        return true;
    const token factor = parser_after(p, sign);
    if (factor.kind != TOKEN_NUMBER)
        return true;
    const token next = parser_after(p, factor);
    const bool ten = factor.length == 2 && strncmp(p->content + factor.position, "10", 2) == 0;
    if (ten && (next.kind == TOKEN_SUPERSCRIPT || token_is_operator(next, OP_POW)))
        return true;
    const bool one_digit_exponent = factor.length == 3 && p->content[factor.position + 2] != '0' &&
                                    strncmp(p->content + factor.position, "10", 2) == 0;
    if (one_digit_exponent ||
        (ten && token_is_operator(next, OP_SUB) && parser_after(p, next).kind == TOKEN_NUMBER))
        return parser_fail(p, factor,
                           "this looks like a power of ten that lost its raised "
                           "exponent; write it as in 4.6e-5, or use * for a product");
    const bool dot = strncmp(p->content + sign.position, "×", strlen("×")) != 0;
    if (dot && token_end(p->previous) == sign.position && token_end(sign) == factor.position)
        return parser_fail(p, sign,
                           "a raised dot between digits may be a decimal point or a "
                           "product; write '.' or '*'");
    return true;
}
