#include "model/structure/linear_operator.h"

node_id *operator_add_block(linear_operator *l, slong size)
{
    RESERVE(l->blocks, l->block_capacity, l->block_count + 1);
    RESERVE(l->entries, l->entry_capacity, l->entry_count + size * size);
    const operator_block *last = l->blocks + FLINT_MAX(l->block_count - 1, 0);
    const slong first = l->block_count > 0 ? last->first + last->size : 0;
    l->blocks[l->block_count++] = (operator_block){first, size, l->entry_count, NODE_ZERO};
    node_id *matrix = l->entries + l->entry_count;
    l->entry_count += size * size;
    return memset(matrix, 0, (size_t)(size * size) * sizeof(node_id));
}

void operator_add_companion(linear_operator *l, graph *g, slong order, const node_id *rates)
{
    node_id *matrix = operator_add_block(l, order);
    for (slong row = 0; row + 1 < order; row++)
        matrix[row * order + row + 1] = graph_integer(g, -1);
    if (rates != NULL)
        memcpy(matrix + (order - 1) * order, rates, (size_t)order * sizeof(node_id));
}

bool operator_is_singular(const linear_operator *l)
{
    for (slong i = 0; i < l->block_count; i++)
        if (l->blocks[i].singular != NODE_ZERO)
            return true;
    return false;
}

void operator_clear(linear_operator *l)
{
    flint_free(l->blocks);
    flint_free(l->entries);
    *l = (linear_operator){0};
}
