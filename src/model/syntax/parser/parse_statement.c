#include "model/syntax/parser/parse_statement.h"

#include "model/syntax/parser/parse_expression.h"

bool parser_begin_statement(parser *p, statement *s, statement_kind kind, token name)
{
    *s = (statement){.kind = kind,
                     .position = name.position,
                     .length = name.length,
                     .first = (int32_t)p->tree->item_count,
                     .partner = -1};
    for (int i = 0; i < MAX_ORDER; i++)
        s->initial[i] = -1;
    return name.kind != TOKEN_NAME || parser_name(p, &s->name, name);
}

/* As y is in "init x=1,y". Only after a comma, since "par beta" is more likely a slip. */
static bool is_listed_without_value(const parser *p, const statement *s)
{
    slong before = s->position;
    while (before > 0 && p->content[before - 1] == ' ')
        before--;
    return (s->kind == STATEMENT_INITIAL || s->kind == STATEMENT_PARAMETER) &&
           s->first == s->body && before > 0 && p->content[before - 1] == ',' &&
           (token_ends_statement(p->current) || token_is_sign(p->current, ','));
}

bool parser_finish_statement(parser *p, statement *s)
{
    syntax *tree = p->tree;
    s->body = (int32_t)tree->item_count;
    if (is_listed_without_value(p, s)) {
        if (!p->warned_of_value)
            source_warn(p->source, s->position, p->job,
                        "'%s' has no value: taking 0, as XPPAUT does", statement_name(tree, s));
        p->warned_of_value = true;
        parser_emit(p, (item){.kind = ITEM_INTEGER, .position = s->position});
    } else if (!token_is_sign(p->current, '=')) {
        return parser_fail(p, p->current, "expected '=' and a value for '%s'",
                           statement_name(tree, s));
    } else {
        parser_advance(p);
        if (!parse_expression(p))
            return false;
    }
    s->end = (int32_t)tree->item_count;
    RESERVE(tree->statements, tree->statement_capacity, tree->statement_count + 1);
    tree->statements[tree->statement_count++] = *s;
    return true;
}
