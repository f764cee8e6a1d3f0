#include "model/syntax/syntax.h"

#include "support/spelling.h"
#include "support/unicode.h"

const char *const SPAN_OPTION_NAMES[SPAN_OPTION_COUNT] = {"t0", "total", "dt"};

void syntax_clear(syntax *tree)
{
    for (slong i = 0; i < tree->name_count; i++)
        flint_free(tree->names[i].ascii);
    flint_free(tree->time_name);
    flint_free(tree->time_ascii);
    flint_free(tree->names);
    flint_free(tree->remarks);
    flint_free(tree->items);
    flint_free(tree->statements);
    index_table_clear(&tree->name_table);
}

static uint64_t hash_name(const char *ascii)
{
    uint64_t hash = 0;
    for (; *ascii != '\0'; ascii++)
        hash = hash_mix(hash, (unsigned char)*ascii);
    return hash;
}

int32_t syntax_find(const syntax *tree, const char *ascii)
{
    index_probe probe = index_table_probe(hash_name(ascii));
    for (slong i = 0; (i = index_table_next(&tree->name_table, &probe)) >= 0;)
        if (strcmp(tree->names[i].ascii, ascii) == 0)
            return (int32_t)i;
    return -1;
}

int32_t syntax_intern(syntax *tree, const char *ascii)
{
    const int32_t known = syntax_find(tree, ascii);
    if (known >= 0)
        return known;
    RESERVE(tree->names, tree->name_capacity, tree->name_count + 1);
    tree->names[tree->name_count] = (name_entry){string_copy(ascii), -1, -1, {-1, -1}};
    index_table_insert(&tree->name_table, hash_name(ascii), tree->name_count);
    return (int32_t)tree->name_count++;
}

int32_t syntax_intern_folded(syntax *tree, int32_t name)
{
    char lower[MAX_NAME_LENGTH + 1] = {0};
    for (slong i = 0; tree->names[name].ascii[i] != '\0'; i++)
        lower[i] = lower_case(tree->names[name].ascii[i]);
    return syntax_intern(tree, lower);
}

int32_t syntax_lookup(const syntax *tree, const char *ascii)
{
    const int32_t exact = syntax_find(tree, ascii);
    if (exact >= 0 && tree->names[exact].definition >= 0)
        return tree->names[exact].definition;
    char *lower = string_copy(ascii);
    for (char *c = lower; *c != '\0'; c++)
        *c = lower_case(*c);
    const int32_t folded = syntax_find(tree, lower);
    flint_free(lower);
    if (folded >= 0 && tree->names[folded].folded[0] >= 0)
        return tree->names[folded].folded[1] >= 0 ? AMBIGUOUS_NAME : tree->names[folded].folded[0];
    /* Last, since XPPAUT files say aux ICA=ica or aux v2=V2 and mean the other name. */
    return exact >= 0 && tree->names[exact].aux >= 0 ? tree->names[exact].aux : UNKNOWN_NAME;
}

const char *syntax_nearest(const syntax *tree, const char *ascii)
{
    suggestion s = {.word = ascii};
    for (slong i = 0; i < tree->name_count; i++)
        if (tree->names[i].definition >= 0)
            suggestion_offer(&s, tree->names[i].ascii);
    return s.nearest;
}

const char *primes(int derivative)
{
    static const char all[MAX_ORDER + 1] = "''''''''";
    return all + MAX_ORDER - derivative;
}

bool statement_is_of_time(const syntax *tree, const statement *s)
{
    return s->kind == STATEMENT_FUNCTION && s->body - s->first == 1 &&
           strcmp(tree->names[tree->items[s->first].name].ascii, tree->time_ascii) == 0;
}

bool statement_is_free_constant(const syntax *tree, const statement *s)
{
    bool is_free = s->kind == STATEMENT_PARAMETER || s->kind == STATEMENT_QUANTITY;
    for (const item *use = tree->items + s->body; is_free && use < tree->items + s->end; use++)
        is_free = use->kind < ITEM_INFINITY && !(use->kind == ITEM_OPERATION && use->op == OP_TIME);
    return is_free;
}
