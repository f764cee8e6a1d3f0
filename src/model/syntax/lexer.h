/* Tokens of a model file. Typeset signs come out as their ASCII equivalents. */
#ifndef MODEL_SYNTAX_LEXER_H
#define MODEL_SYNTAX_LEXER_H

#include "model/graph/operation.h"
#include "support/text.h"

typedef enum {
    TOKEN_END_OF_FILE,
    TOKEN_END_OF_STATEMENT, /* a line end or a semicolon */
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_SUPERSCRIPT,
    TOKEN_OPERATOR,
    TOKEN_SIGN, /* any other character */
} token_kind;

typedef struct {
    token_kind kind;
    int32_t position, length;
    operation op;
    uint32_t sign;
    slong superscript;
} token;

/* The token at or after `position` in a terminated UTF-8 string. */
token lex(const char *content, slong position);

/* The position of the line end that closes the statement, whatever is in it. */
slong skip_line(const char *content, slong position);

/* How many primes the token stands for: 1 for ′, 2 for ″, and 0 for most. */
int token_primes(token t);

static inline bool token_is_sign(token t, uint32_t sign)
{
    return t.kind == TOKEN_SIGN && t.sign == sign;
}

static inline bool token_is_operator(token t, operation op)
{
    return t.kind == TOKEN_OPERATOR && t.op == op;
}

static inline bool token_ends_statement(token t)
{
    return t.kind == TOKEN_END_OF_FILE || t.kind == TOKEN_END_OF_STATEMENT;
}

/* At the start of a statement. */
static inline bool token_starts_comment(token t)
{
    return token_is_sign(t, '"') || token_is_sign(t, 0x201C) || token_is_sign(t, '%');
}

static inline slong token_end(token t)
{
    return t.position + t.length;
}

#endif
