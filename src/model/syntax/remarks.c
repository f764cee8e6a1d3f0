#include "model/syntax/remarks.h"

#include "model/syntax/lexer.h"

#include <stdlib.h>

void syntax_remark(syntax *tree, int32_t position, int32_t length, const char *difference)
{
    RESERVE(tree->remarks, tree->remark_capacity, tree->remark_count + 1);
    tree->remarks[tree->remark_count++] = (remark){position, length, difference};
}

void remark_on_comment(syntax *tree, const char *content, slong position)
{
    if (content[position] == ';')
        return;
    const slong backslash = position + (slong)strcspn(content + position, "\\\n");
    const slong end = backslash + (slong)strcspn(content + backslash, "\n");
    if (content[backslash] != '\\' || content[end] == '\0')
        return;
    const token next = lex(content, end + 1);
    if (!token_ends_statement(next) && !token_starts_comment(next))
        syntax_remark(tree, (int32_t)backslash, 1,
                      "after a backslash in a comment, XPPAUT takes the next line for comment too");
}

static bool is_signed_number(const syntax *tree, const statement *s)
{
    const item *first = tree->items + s->body;
    const int32_t count = s->end - s->body;
    const bool negated = count == 2 && first[1].kind == ITEM_OPERATION && first[1].op == OP_NEG;
    return (count == 1 || negated) && (first->kind == ITEM_NUMBER || first->kind == ITEM_INTEGER ||
                                       first->kind == ITEM_INFINITY);
}

/* The last quantities, in the order of the file, that a statement uses, itself or in a call. */
typedef struct {
    int32_t fixed, derived; /* without and with !; -1 for none */
} latest_uses;

static latest_uses latest_uses_of(const syntax *tree, const statement *s, const latest_uses *known)
{
    latest_uses latest = {-1, -1};
    for (const item *use = tree->items + s->body; use < tree->items + s->end; use++) {
        if (use->kind != ITEM_REFERENCE && use->kind != ITEM_FUNCTION)
            continue;
        const statement *target = tree->statements + use->target;
        latest_uses used = {-1, -1};
        if (target->kind == STATEMENT_FUNCTION)
            used = known[use->target];
        else if (target->kind == STATEMENT_QUANTITY)
            *(target->constant ? &used.derived : &used.fixed) = use->target;
        latest.fixed = FLINT_MAX(latest.fixed, used.fixed);
        latest.derived = FLINT_MAX(latest.derived, used.derived);
    }
    return latest;
}

static const char *difference_of_value(const syntax *tree, int32_t index, latest_uses latest)
{
    const statement *s = tree->statements + index;
    if (s->kind == STATEMENT_PARAMETER || s->kind == STATEMENT_INITIAL ||
        s->kind == STATEMENT_OPTION)
        return is_signed_number(tree, s)
                   ? NULL
                   : "XPPAUT reads only the number that this value starts with, or 0";
    if (s->kind != STATEMENT_QUANTITY)
        return NULL;
    if (s->constant && latest.fixed >= 0)
        return "this uses a fixed quantity, which XPPAUT has not yet computed; give that a '!' too";
    if ((s->constant ? latest.derived : latest.fixed) > index)
        return "this uses a later quantity, of which XPPAUT may take an old value; move that up";
    return NULL;
}

static bool shares_name_but_for_case(syntax *tree, int32_t index)
{
    const int32_t name = tree->statements[index].name;
    if (tree->names[name].definition != index)
        return false;
    const int32_t folded = syntax_intern_folded(tree, name);
    return tree->names[folded].folded[0] != index;
}

static int compare_positions(const void *a, const void *b)
{
    const remark *first = a;
    const remark *second = b;
    return first->position != second->position ? first->position - second->position
                                               : strcmp(first->difference, second->difference);
}

void remark_on_definitions(syntax *tree, const int32_t *order)
{
    latest_uses *latest = NEW(latest_uses, tree->statement_count);
    bool readable = strcmp(tree->time_ascii, "t") == 0;
    for (slong i = 0; i < tree->statement_count; i++) {
        const statement *s = tree->statements + order[i];
        latest[order[i]] = latest_uses_of(tree, s, latest);
        const char *difference = difference_of_value(tree, order[i], latest[order[i]]);
        if (difference != NULL)
            syntax_remark(tree, s->position, s->length, difference);
        if (shares_name_but_for_case(tree, order[i]))
            syntax_remark(tree, s->position, s->length,
                          "XPPAUT ignores case, so it takes this for an earlier name");
        if (s->kind == STATEMENT_EQUATION && (s->derivative > 1 || s->first < s->body))
            readable = false;
    }
    flint_free(latest);
    /* Nothing differs in a file that XPPAUT has no way to read. */
    tree->remark_count = readable ? tree->remark_count : 0;
    if (tree->remark_count > 0)
        qsort(tree->remarks, (size_t)tree->remark_count, sizeof(remark), compare_positions);
}

void text_add_remarks(text *out, const syntax *tree, const source_text *source)
{
    const char *content = text_string(&source->content);
    slong line = 1;
    slong position = 0;
    for (slong i = 0; i < tree->remark_count; i++) {
        const remark *r = tree->remarks + i;
        for (; position < r->position; position++)
            line += content[position] == '\n';
        text_add(out, i == 0 ? "\nWhere XPPAUT reads otherwise\n" : "");
        text_format(out, "  line %ld, '%.*s': %s\n", line, r->length, content + r->position,
                    r->difference);
    }
}
