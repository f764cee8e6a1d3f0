/* What the parsers of statements and of expressions share. */
#ifndef MODEL_SYNTAX_PARSER_H
#define MODEL_SYNTAX_PARSER_H

#include "model/syntax/lexer.h"
#include "model/syntax/syntax.h"

typedef struct {
    syntax *tree;
    const source_text *source;
    const char *content;
    job *job;
    token previous, current;
    slong depth;
    bool warned_of_value, warned_of_option;
} parser;

#define parser_fail(p, at, ...) source_fail((p)->source, (at).position, (p)->job, __VA_ARGS__)

static inline token parser_after(const parser *p, token t)
{
    return lex(p->content, token_end(t));
}

static inline void parser_advance(parser *p)
{
    p->previous = p->current;
    p->current = parser_after(p, p->current);
}

/* Whether the token is this word, in any case. */
bool parser_is_word(const parser *p, token t, const char *word);
/* Interns a name token. */
bool parser_name(parser *p, int32_t *name, token t);
void parser_emit(parser *p, item fresh);

bool parse_expression(parser *p);
/* Fails at the current token, which cannot follow the previous one. Names the likely cause, or
 * else says what was `expected`. */
bool parser_unexpected(parser *p, const char *expected);
/* Fails if the current multiplication sign is part of a number that lost its typesetting. */
bool parser_check_typeset_product(parser *p);

/* Refusals of what XPPAUT has beyond ODE systems. */
bool parser_refuse(parser *p, token at, const char *feature);
/* The feature that a function's name or a line's first word belongs to, or NULL. */
const char *feature_of_function(const char *ascii);
/* Fails if the statement at the current token uses arrays or integrals anywhere. */
bool parser_screen_statement(parser *p);

/* Parses a line that starts with a keyword or @. Sets `done` at the keyword that ends a file. */
bool parse_keyword_line(parser *p, bool *done);
bool parse_options(parser *p);
/* Starts a statement that defines `name`; it ends with parser_finish_statement. */
bool parser_begin_statement(parser *p, statement *s, statement_kind kind, token name);
/* Parses "= expression" and stores the statement. */
bool parser_finish_statement(parser *p, statement *s);

#endif
