/* Tells why a token is out of place, in terms of what the writer probably meant. */
#ifndef MODEL_SYNTAX_PARSER_PARSE_MISTAKES_H
#define MODEL_SYNTAX_PARSER_PARSE_MISTAKES_H

#include "model/syntax/parser/parser.h"

/* Fails at the current token, which cannot follow the previous one. Names the likely cause, or
 * else says what was `expected`. */
bool parser_unexpected(parser *p, const char *expected);
/* Fails if the current multiplication sign is part of a number that lost its typesetting. */
bool parser_check_typeset_product(parser *p);

#endif
