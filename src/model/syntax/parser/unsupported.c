#include "model/syntax/parser/unsupported.h"

#include "model/syntax/parser/leibniz.h"
#include "support/spelling.h"
#include "support/unicode.h"

bool parser_refuse(parser *p, token at, const char *feature)
{
    return parser_fail(p, at,
                       "%s are not supported: varit reads systems of ordinary differential "
                       "equations only",
                       feature);
}

const char *feature_of_function(const char *ascii)
{
    static const char *const features[][2] = {{"delay", "delays (delay)"},
                                              {"del_shft", "delays (del_shft)"},
                                              {"ran", "noise terms (ran)"},
                                              {"normal", "noise terms (normal)"},
                                              {"poisson", "noise terms (poisson)"},
                                              {"shift", "arrays (shift)"},
                                              {"erf", "special functions (erf)"},
                                              {"erfc", "special functions (erfc)"},
                                              {"lgamma", "special functions (lgamma)"},
                                              {"besselj", "special functions (besselj)"},
                                              {"bessely", "special functions (bessely)"},
                                              {"besseli", "special functions (besseli)"}};
    for (slong i = 0; i < COUNT_OF(features); i++)
        if (equal_ignoring_case(ascii, features[i][0]))
            return features[i][1];
    return NULL;
}

static bool is_derivative_operator(const parser *p, token t)
{
    static const char *const names[] = {"d", "dt", "d_t", "d_x", "d_", "cd", "cd_t", "cdt"};
    for (slong i = 0; i < COUNT_OF(names); i++)
        if (parser_is_word(p, t, names[i]))
            return true;
    return false;
}

/* D^0.9 y, D^(1/2) y, D^{alpha} y, D^2 y and d^0.9y/dt^0.9. */
static bool screen_operator_power(parser *p, token t, bool left)
{
    const token raise = parser_after(p, t);
    const bool raised = raise.kind == TOKEN_SUPERSCRIPT;
    leibniz quotient;
    if ((!raised && !token_is_operator(raise, OP_POW)) || !is_derivative_operator(p, t) ||
        leibniz_at(&quotient, p, t))
        return true;
    const token order = raised ? raise : parser_after(p, raise);
    const token operand =
        token_is_sign(order, '(') ? parser_after_parentheses(p, order) : parser_after(p, order);
    if (token_ends_statement(order) || order.kind == TOKEN_OPERATOR)
        return true;
    const bool raised_decimal = raised && token_is_operator(operand, OP_MUL) &&
                                parser_after(p, operand).kind == TOKEN_SUPERSCRIPT;
    const bool whole =
        raised ? !raised_decimal
               : (slong)strspn(p->content + order.position, "0123456789") == order.length;
    const bool may_be_call = !left && order.kind == TOKEN_NAME;
    const bool applied = token_is_sign(order, '{') ||
                         (token_is_sign(operand, '(') && !may_be_call) ||
                         operand.kind == TOKEN_NAME || raised_decimal;
    if (!applied)
        return true;
    if (whole)
        return parser_fail(p, t, "write a derivative with primes, as in y'', or as d^2y/dt^2");
    return parser_fail(p, t,
                       "this is a fractional derivative, and those are not supported; for the "
                       "case of order 1 write y' = ...");
}

/* What could be a product or a call further right is another notation left of the '='. */
static bool screen_left_side(parser *p, token t)
{
    const token opening = parser_after(p, t);
    const token inner = parser_after(p, opening);
    if (!token_is_sign(opening, '(') || inner.kind != TOKEN_NAME)
        return screen_operator_power(p, t, true);
    if (parser_is_word(p, t, "diff") && token_is_sign(parser_after(p, inner), '('))
        return parser_fail(p, t, MAPLE_DERIVATIVE);
    if (parser_is_word(p, t, "d") && token_is_sign(parser_after(p, inner), ')') &&
        token_is_sign(parser_after_parentheses(p, opening), '('))
        return parser_fail(p, t, "D(y)(0) is Maple's notation; write y'(0)");
    return true;
}

bool parser_screen_statement(parser *p, bool is_list)
{
    token before = {0};
    bool left = true;
    for (token t = p->current; !token_ends_statement(t); before = t, t = parser_after(p, t)) {
        if (token_is_sign(before, ':') && token_is_sign(t, '='))
            return parser_fail(p, before,
                               "':=' is Maple's notation; write a = 1 for a value, and an equation "
                               "with no label, as in S' = -a*S for diff(S(t),t) = -a*S(t)");
        left = left && !token_is_sign(t, '=');
        const bool named = t.kind == TOKEN_NAME && !token_is_operator(before, OP_DIV);
        /* In a list, a blank ends the value: par a=D^2 b=1. */
        if (named &&
            !(left ? screen_left_side(p, t) : is_list || screen_operator_power(p, t, false)))
            return false;
        if (parser_is_word(p, before, "int") && (token_is_sign(t, '{') || token_is_sign(t, '[')))
            return parser_refuse(p, before, "integral equations (Volterra, int{...})");
        if (token_is_sign(t, '['))
            return parser_fail(p, t,
                               "arrays ([..]) are not supported; write each equation out, "
                               "and group terms with round brackets");
        if (token_is_sign(before, ')') && parser_is_word(p, t, "of"))
            return parser_refuse(p, t, "arrays (sum ... of)");
    }
    return true;
}
