/* What every kind of statement has: a name, and "= expression". */
#ifndef MODEL_SYNTAX_PARSER_PARSE_STATEMENT_H
#define MODEL_SYNTAX_PARSER_PARSE_STATEMENT_H

#include "model/syntax/parser/parser.h"

/* Starts a statement that defines `name`; it ends with parser_finish_statement. */
bool parser_begin_statement(parser *p, statement *s, statement_kind kind, token name);
/* Parses "= expression" and stores the statement. */
bool parser_finish_statement(parser *p, statement *s);

#endif
