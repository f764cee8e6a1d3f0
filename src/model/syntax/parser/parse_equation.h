/* Statements that hold derivatives. */
#ifndef MODEL_SYNTAX_PARSER_PARSE_EQUATION_H
#define MODEL_SYNTAX_PARSER_PARSE_EQUATION_H

#include "model/syntax/parser/parser.h"

/* Whether the statement at the current token can only be an equation, or x'(0) = ... */
bool starts_equation(parser *p);
/* Parses left = right. What it defines is left open. */
bool parse_equation(parser *p);
/* Once the whole file is parsed, gives each equation its variable and its order. A definition
 * that holds the highest derivative of a variable, such as F = m*x'', becomes an equation. */
bool identify_equations(parser *p);

#endif
