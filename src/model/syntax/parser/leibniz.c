#include "model/syntax/parser/leibniz.h"

#include "model/syntax/letters.h"
#include "support/unicode.h"

/* The position after the d that starts a name, or 0. */
static slong after_d(const parser *p, token t)
{
    const char *spelt = p->content + t.position;
    if (t.kind != TOKEN_NAME)
        return 0;
    if (strncmp(spelt, "𝑑", strlen("𝑑")) == 0)
        return t.position + (slong)strlen("𝑑");
    return lower_case(*spelt) == 'd' ? t.position + 1 : 0;
}

/* The whole number at `*position`, which moves past it; 0 if there is none. */
static slong read_digits(const parser *p, slong *position)
{
    slong value = 0;
    for (; is_digit(p->content[*position]); ++*position)
        value = FLINT_MIN(10 * value + p->content[*position] - '0', MAX_ORDER + 1);
    return value;
}

/* The same for ^2 or ². */
static slong read_exponent(const parser *p, slong *position)
{
    const token t = lex(p->content, *position);
    if (t.kind == TOKEN_SUPERSCRIPT) {
        *position = token_end(t);
        return t.superscript;
    }
    if (!token_is_operator(t, OP_POW))
        return 0;
    *position = parser_after(p, t).position;
    return read_digits(p, position);
}

static bool match_denominator(leibniz *found, const parser *p, token t)
{
    const slong start = after_d(p, t);
    if (start == 0 || start == token_end(t))
        return false;
    found->time = lex(p->content, start);
    found->last = t;
    found->lower_order = 1;
    slong end = token_end(t);
    if (found->order > 1) {
        found->lower_order = read_exponent(p, &end);
        found->last.length = (int32_t)end - t.position;
    }
    if (found->lower_order == 0 && found->time.kind == TOKEN_NAME) {
        for (end = token_end(t); is_digit(p->content[end - 1]);)
            end--;
        found->time.length = (int32_t)(end - start);
        found->lower_order = read_digits(p, &end);
    }
    return found->time.kind == TOKEN_NAME;
}

static bool match(leibniz *found, const parser *p, token first)
{
    slong position = after_d(p, first);
    if (position == 0)
        return false;
    found->order = position == token_end(first)     ? read_exponent(p, &position)
                   : is_digit(p->content[position]) ? read_digits(p, &position)
                                                    : 1;
    found->state = lex(p->content, position);
    if (found->order < 1 || found->state.kind != TOKEN_NAME)
        return false;
    const token opening = parser_after(p, found->state);
    const token argument = parser_after(p, opening);
    const bool called = token_is_sign(opening, '(') && argument.kind == TOKEN_NAME &&
                        token_is_sign(parser_after(p, argument), ')');
    const token bar = called ? parser_after_parentheses(p, opening) : opening;
    if (!token_is_operator(bar, OP_DIV) || !match_denominator(found, p, parser_after(p, bar)))
        return false;
    text time = {0};
    parser_add_folded(&time, p, found->time);
    const bool ok = !called || parser_is_word(p, argument, time.bytes);
    text_clear(&time);
    return ok;
}

/* Every name that occurs other than as the numerator of a derivative. A definition is such a place,
 * and may come after the use. */
static void collect_words(parser *p)
{
    syntax_intern(&p->words, "");
    bool starts_statement = true;
    for (token t = lex(p->content, 0); t.kind != TOKEN_END_OF_FILE; t = parser_after(p, t)) {
        leibniz found;
        if (starts_statement && token_starts_comment(t))
            t = lex(p->content, t.position + (slong)strcspn(p->content + t.position, "\n"));
        const token name = !match(&found, p, t) ? t : starts_statement ? found.state : (token){0};
        if (name.kind == TOKEN_NAME) {
            text word = {0};
            parser_add_folded(&word, p, name);
            syntax_intern(&p->words, word.bytes);
            text_clear(&word);
        }
        starts_statement = token_ends_statement(t);
    }
}

static bool is_word_of_file(parser *p, token name)
{
    if (p->words.name_count == 0)
        collect_words(p);
    text word = {0};
    parser_add_folded(&word, p, name);
    const bool found = syntax_find(&p->words, word.bytes) >= 0;
    text_clear(&word);
    return found;
}

bool leibniz_at(leibniz *found, parser *p, token first)
{
    if (!match(found, p, first))
        return false;
    if (first.position == p->statement_start || found->state.position > token_end(first))
        return true;
    /* In death/duration, a name is more likely left undefined. */
    return !is_word_of_file(p, first) &&
           (utf8_width(p->content + found->state.position, found->state.length) == 1 ||
            is_word_of_file(p, found->state));
}

bool leibniz_accept(parser *p, const leibniz *found)
{
    if (found->order != found->lower_order)
        return parser_fail(p, found->time,
                           "the orders above and below differ; write it as in d^2x/dt^2");
    if (found->time.length > MAX_NAME_LENGTH)
        return parser_fail(p, found->time, "this name is too long; shorten it");
    char *spelt = string_copy_prefix(p->content + found->time.position, (size_t)found->time.length);
    text ascii = {0};
    scan_name(&ascii, spelt);
    const bool usual = strcmp(ascii.bytes, "t") == 0 || strcmp(ascii.bytes, "T") == 0;
    syntax *tree = p->tree;
    if (tree->time_name == NULL) {
        tree->time_name = string_copy(usual ? "t" : spelt);
        tree->time_ascii = string_copy(usual ? "t" : ascii.bytes);
    }
    const bool ok = strcmp(tree->time_ascii, usual ? "t" : ascii.bytes) == 0 ||
                    parser_fail(p, found->time,
                                "this makes '%s' a second independent variable beside '%s', and "
                                "partial differential equations are not supported",
                                spelt, tree->time_name);
    flint_free(spelt);
    text_clear(&ascii);
    parser_skip_past(p, found->last);
    return ok;
}
