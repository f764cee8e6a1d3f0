/* The state of a parse: a place among the tokens, and the tree so far. */
#ifndef MODEL_SYNTAX_PARSER_PARSER_H
#define MODEL_SYNTAX_PARSER_PARSER_H

#include "model/syntax/lexer.h"
#include "model/syntax/syntax.h"

typedef struct {
    syntax *tree;
    const source_text *source;
    const char *content;
    job *job;
    token previous, current;
    slong depth;
    int32_t statement_start, latest_sign; /* positions; the sign is a unary + or - */
    syntax words;                         /* the file's names in lower case; see leibniz.c */
    bool warned_of_value, warned_of_option, warned_of_boundary;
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

/* Goes on after `t`, as if it had just been read. */
static inline void parser_skip_past(parser *p, token t)
{
    p->current = t;
    parser_advance(p);
}

/* The token after the parentheses that open at `t`, or `t` if none do. They may not be nested. */
token parser_after_parentheses(const parser *p, token t);
/* Whether the token is this word, in any case. */
bool parser_is_word(const parser *p, token t, const char *word);
/* Appends a name in ASCII and in lower case. */
void parser_add_folded(text *out, const parser *p, token name);
/* Interns a name token. */
bool parser_name(parser *p, int32_t *name, token t);
void parser_emit(parser *p, item fresh);

#endif
