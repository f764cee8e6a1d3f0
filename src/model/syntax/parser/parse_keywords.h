/* Lines that start with a keyword, and the @ options. */
#ifndef MODEL_SYNTAX_PARSER_PARSE_KEYWORDS_H
#define MODEL_SYNTAX_PARSER_PARSE_KEYWORDS_H

#include "model/syntax/parser/parser.h"

/* Sets `done` at the keyword that ends a file. */
bool parse_keyword_line(parser *p, bool *done);
bool parse_options(parser *p);

#endif
