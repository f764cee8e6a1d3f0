/* The state of a parse: a place among the tokens, and the tree so far. */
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

#endif
