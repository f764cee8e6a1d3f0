#include "support/index_table.h"

void index_table_clear(index_table *table)
{
    flint_free(table->slots);
    *table = (index_table){0};
}

static void place(index_table *table, index_slot slot)
{
    slong position = slot.hash & (table->capacity - 1);
    while (table->slots[position].index_plus_one != 0)
        position = (position + 1) & (table->capacity - 1);
    table->slots[position] = slot;
}

void index_table_insert(index_table *table, uint64_t hash, slong index)
{
    if (2 * (table->count + 1) > table->capacity) {
        const index_table old = *table;
        table->capacity = FLINT_MAX(64, 2 * old.capacity);
        table->slots = NEW(index_slot, table->capacity);
        for (slong i = 0; i < old.capacity; i++)
            if (old.slots[i].index_plus_one != 0)
                place(table, old.slots[i]);
        flint_free(old.slots);
    }
    place(table, (index_slot){(uint32_t)hash, (int32_t)(index + 1)});
    table->count++;
}
