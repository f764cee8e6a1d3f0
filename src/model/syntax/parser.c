#include "model/syntax/parser.h"

#include "model/syntax/letters.h"
#include "support/bounds.h"
#include "support/unicode.h"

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
