/* Refusals of what XPPAUT has beyond ODE systems. */
#ifndef MODEL_SYNTAX_PARSER_UNSUPPORTED_H
#define MODEL_SYNTAX_PARSER_UNSUPPORTED_H

#include "model/syntax/parser/parser.h"

#define MAPLE_DERIVATIVE                                                                           \
    "diff(S(t),t) is Maple's notation; write S' or dS/dt, and S'' for diff(S(t),t,t)"

bool parser_refuse(parser *p, token at, const char *feature);
/* The unsupported feature that a function belongs to, or NULL. */
const char *feature_of_function(const char *ascii);
/* Fails if the statement at the current token uses arrays, integrals, fractional derivatives or
 * Maple's notation. */
bool parser_screen_statement(parser *p, bool is_list);

#endif
