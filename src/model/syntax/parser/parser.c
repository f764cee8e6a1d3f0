#include "model/syntax/parser/parser.h"

#include "model/syntax/letters.h"
#include "support/bounds.h"
#include "support/unicode.h"

token parser_after_parentheses(const parser *p, token t)
{
    if (!token_is_sign(t, '('))
        return t;
    do
        t = parser_after(p, t);
    while (!token_ends_statement(t) && !token_is_sign(t, ')') && !token_is_sign(t, '('));
    return token_is_sign(t, ')') ? parser_after(p, t) : t;
}

bool parser_is_word(const parser *p, token t, const char *word)
{
    if (t.kind != TOKEN_NAME || t.length > 4 * (slong)strlen(word))
        return false;
    text ascii = {0};
    scan_name(&ascii, p->content + t.position);
    bool same = ascii.length == (slong)strlen(word);
    for (slong i = 0; same && i < ascii.length; i++)
        same = lower_case(ascii.bytes[i]) == word[i];
    text_clear(&ascii);
    return same;
}

void parser_add_folded(text *out, const parser *p, token name)
{
    char *spelt = string_copy_prefix(p->content + name.position, (size_t)name.length);
    const slong start = out->length;
    scan_name(out, spelt);
    for (slong i = start; i < out->length; i++)
        out->bytes[i] = lower_case(out->bytes[i]);
    flint_free(spelt);
}

bool parser_name(parser *p, int32_t *name, token t)
{
    text ascii = {0};
    const slong scanned = scan_name(&ascii, p->content + t.position);
    text_append(&ascii, p->content + t.position + scanned, t.length - scanned);
    const bool ok = ascii.length <= MAX_NAME_LENGTH;
    if (ok)
        *name = syntax_intern(p->tree, text_string(&ascii));
    text_clear(&ascii);
    return ok ||
           parser_fail(p, t, "this name is longer than the limit of %d characters; shorten it",
                       MAX_NAME_LENGTH);
}

void parser_emit(parser *p, item fresh)
{
    syntax *tree = p->tree;
    RESERVE(tree->items, tree->item_capacity, tree->item_count + 1);
    tree->items[tree->item_count++] = fresh;
}
