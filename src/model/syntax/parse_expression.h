/* Expressions, by recursive descent. */
#ifndef MODEL_SYNTAX_PARSE_EXPRESSION_H
#define MODEL_SYNTAX_PARSE_EXPRESSION_H

#include "model/syntax/parser.h"

/* Adds the items of the expression at the current token, in postfix order. */
bool parse_expression(parser *p);

#endif
