#include "model/syntax/parser/unsupported.h"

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

bool parser_screen_statement(parser *p)
{
    token before = {0};
    for (token t = p->current; !token_ends_statement(t); before = t, t = parser_after(p, t)) {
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
