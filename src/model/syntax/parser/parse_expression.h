/* Expressions, by recursive descent. */
#ifndef MODEL_SYNTAX_PARSER_PARSE_EXPRESSION_H
#define MODEL_SYNTAX_PARSER_PARSE_EXPRESSION_H

#include "model/syntax/parser/parser.h"

/* Adds the items of the expression at the current token, in postfix order. */
bool parse_expression(parser *p);
/* Adds the primes at the current token, if any, to `derivative`. */
bool parse_primes(parser *p, int *derivative);

#endif
