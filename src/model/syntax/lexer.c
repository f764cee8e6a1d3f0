#include "model/syntax/lexer.h"

#include "model/syntax/letters.h"
#include "support/rational.h"
#include "support/unicode.h"

static bool is_blank(uint32_t c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0xA0 || c == 0xAD ||
           (c >= 0x2000 && c <= 0x200F) || c == 0x202F || c == 0x205F || c == 0x2060 ||
           c == 0x2061 || c == 0x3000;
}

static slong skip_blanks(const char *content, slong position)
{
    for (;;) {
        uint32_t c;
        const int size = utf8_decode(&c, content + position);
        if (size == 0 || !is_blank(c))
            return position;
        position += size;
    }
}

static slong skip_comment(const char *content, slong position)
{
    return content[position] == '#' ? position + (slong)strcspn(content + position, "\n")
                                    : position;
}

/* The position after a backslash that ends its line, or `position` if there is none here. */
static slong skip_continuation(const char *content, slong position)
{
    if (content[position] != '\\')
        return position;
    const slong end = skip_comment(content, skip_blanks(content, position + 1));
    return content[end] == '\n' ? end + 1 : content[end] == '\0' ? end : position;
}

slong skip_line(const char *content, slong position)
{
    while (content[position] != '\n' && content[position] != '\0')
        position = FLINT_MAX(position + 1, FLINT_MAX(skip_continuation(content, position),
                                                     skip_comment(content, position)));
    return position;
}

static int superscript_digit(uint32_t c)
{
    if (c == 0x2070 || (c >= 0x2074 && c <= 0x2079))
        return (int)(c - 0x2070);
    return c == 0xB9 ? 1 : c == 0xB2 ? 2 : c == 0xB3 ? 3 : -1;
}

static bool lex_superscript(token *t, const char *start)
{
    enum { FAR_PAST_THE_LIMIT = 1000000000 };
    const bool negative = strncmp(start, "⁻", strlen("⁻")) == 0;
    const char *end = start + (negative ? strlen("⁻") : 0);
    slong value = 0;
    for (;;) {
        uint32_t c;
        const int size = utf8_decode(&c, end);
        if (size == 0 || superscript_digit(c) < 0)
            break;
        value = FLINT_MIN(10 * value + superscript_digit(c), FAR_PAST_THE_LIMIT);
        end += size;
        t->kind = TOKEN_SUPERSCRIPT;
        t->length = (int32_t)(end - start);
        t->superscript = negative ? -value : value;
    }
    return t->kind == TOKEN_SUPERSCRIPT;
}

static bool lex_operator(token *t, const char *start)
{
    static const struct {
        const char *spelling;
        operation op;
    } operators[] = {{"**", OP_POW},        {"*", OP_MUL},
                     {"+", OP_ADD},         {"-", OP_SUB},
                     {"/", OP_DIV},         {"^", OP_POW},
                     {"<=", OP_LESS_EQUAL}, {">=", OP_GREATER_EQUAL},
                     {"==", OP_EQUAL},      {"!=", OP_NOT_EQUAL},
                     {"<", OP_LESS},        {">", OP_GREATER},
                     {"&", OP_AND},         {"|", OP_OR},
                     {"−", OP_SUB},         {"–", OP_SUB},
                     {"—", OP_SUB},         {"‐", OP_SUB},
                     {"‑", OP_SUB},         {"×", OP_MUL},
                     {"·", OP_MUL},         {"⋅", OP_MUL},
                     {"∙", OP_MUL},         {"∗", OP_MUL},
                     {"÷", OP_DIV},         {"∕", OP_DIV},
                     {"⁄", OP_DIV},         {"ˆ", OP_POW},
                     {"≤", OP_LESS_EQUAL},  {"≥", OP_GREATER_EQUAL},
                     {"≠", OP_NOT_EQUAL}};
    for (slong i = 0; i < COUNT_OF(operators); i++) {
        const char *spelling = operators[i].spelling;
        if (*start == *spelling && strncmp(start, spelling, strlen(spelling)) == 0) {
            t->kind = TOKEN_OPERATOR;
            t->length = (int32_t)strlen(spelling);
            t->op = operators[i].op;
            return true;
        }
    }
    return false;
}

static bool is_prime_mark(uint32_t c)
{
    return c == 0x2032 || c == 0x2019 || c == 0x2018 || c == 0xB4 || c == 0x2B9 || c == 0x2BC;
}

int token_primes(token t)
{
    switch (t.kind == TOKEN_SIGN ? t.sign : 0) {
    case '\'': return 1;
    case '"':
    case 0x2033:
    case 0x201D:
    case 0x2BA: return 2;
    case 0x2034: return 3;
    case 0x2057: return 4;
    default: return 0;
    }
}

token lex(const char *content, slong position)
{
    for (slong before = -1; before != position;) {
        before = position;
        position = skip_continuation(content, skip_blanks(content, position));
    }
    token t = {.kind = TOKEN_SIGN, .position = (int32_t)position};
    const char *start = content + position;
    if (*start == '\0')
        return (token){.kind = TOKEN_END_OF_FILE, .position = t.position};
    if (*start == '\n' || *start == ';' || *start == '#') {
        t.kind = TOKEN_END_OF_STATEMENT;
        t.length = (int32_t)FLINT_MAX(1, skip_comment(content, position) - position);
        return t;
    }
    t.length = (int32_t)literal_length(start);
    if (t.length > 0) {
        t.kind = TOKEN_NUMBER;
        return t;
    }
    text ascii = {0};
    t.length = (int32_t)scan_name(&ascii, start);
    text_clear(&ascii);
    if (t.length > 0) {
        t.kind = TOKEN_NAME;
    } else if (!lex_operator(&t, start) && !lex_superscript(&t, start)) {
        t.length = utf8_decode(&t.sign, start);
        t.sign = is_prime_mark(t.sign) ? '\'' : t.sign;
    }
    return t;
}
