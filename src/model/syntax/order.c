/* The depth-first search keeps its own stack, since a chain of definitions can be as long as the
 * file. */
#include "model/syntax/order.h"

typedef enum { UNVISITED, OPEN, FINISHED } progress;

typedef struct {
    int32_t statement, next_item;
} frame;

/* The statement whose value the item needs, or -1. A state's value needs none. */
static int32_t needed_statement(const syntax *tree, const item *use)
{
    if (use->kind == ITEM_INITIAL_VALUE)
        return tree->statements[use->target].initial[use->derivative];
    if (use->kind != ITEM_REFERENCE && use->kind != ITEM_FUNCTION)
        return -1;
    return tree->statements[use->target].kind == STATEMENT_EQUATION ? -1 : use->target;
}

static bool report_circle(const syntax *tree, const source_text *source, const frame *stack,
                          slong depth, const item *use, job *j)
{
    enum { MOST_SHOWN = 6 }; /* names, to keep the message short */
    const int32_t repeated = needed_statement(tree, use);
    slong first = 0;
    while (stack[first].statement != repeated)
        first++;
    text circle = {0};
    for (slong i = first; i < depth && i <= first + MOST_SHOWN; i++)
        text_format(&circle, "%s -> ",
                    i == first + MOST_SHOWN
                        ? "..."
                        : statement_name(tree, tree->statements + stack[i].statement));
    (void)source_fail(source, use->position, j,
                      "circular definition: %s%s; define one of them without the others",
                      text_string(&circle), statement_name(tree, tree->statements + repeated));
    text_clear(&circle);
    return false;
}

bool syntax_order(int32_t *order, const syntax *tree, const source_text *source, job *j)
{
    progress *marks = NEW(progress, tree->statement_count);
    frame *stack = NEW(frame, tree->statement_count);
    bool ok = true;
    for (int32_t root = 0; ok && root < tree->statement_count; root++) {
        slong depth = 0;
        int32_t next = root;
        do {
            if (next >= 0 && marks[next] == UNVISITED) {
                marks[next] = OPEN;
                stack[depth++] = (frame){next, tree->statements[next].first};
            }
            next = -1;
            if (depth == 0)
                break;
            frame *top = stack + depth - 1;
            if (top->next_item == tree->statements[top->statement].end) {
                marks[top->statement] = FINISHED;
                *order++ = top->statement;
                depth--;
                continue;
            }
            const item *use = tree->items + top->next_item++;
            next = needed_statement(tree, use);
            if (next >= 0 && marks[next] == OPEN)
                ok = report_circle(tree, source, stack, depth, use, j);
        } while (ok);
    }
    flint_free(stack);
    flint_free(marks);
    return ok;
}
