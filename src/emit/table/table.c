#include "emit/table/table.h"

column *table_add_column(result_table *table, alignment align, const variable *named,
                         const char *word)
{
    RESERVE(table->columns, table->capacity, table->count + 1);
    table->columns[table->count] =
        (column){.align = align, .variable = named, .word = string_copy(word)};
    return table->columns + table->count++;
}

bool columns_share_group(const column *a, const column *b)
{
    if (a->group.kind != b->group.kind)
        return false;
    return a->group.kind == CELL_NAME
               ? a->group.variable == b->group.variable
               : a->group.kind != CELL_WORD || strcmp(a->group.word, b->group.word) == 0;
}

void table_add_fact(result_table *table, const char *name, cell value)
{
    RESERVE(table->facts, table->fact_capacity, table->fact_count + 1);
    table->facts[table->fact_count++] = (fact){name, value};
}

void table_add_cell(result_table *table, cell value)
{
    RESERVE(table->cells, table->cell_capacity, table->cell_count + 1);
    table->cells[table->cell_count++] = value;
}

void table_add_numbers(result_table *table, numeral_list *numbers)
{
    RESERVE(table->cells, table->cell_capacity, table->cell_count + numbers->count);
    cell *fresh = table->cells + table->cell_count;
    for (slong i = 0; i < numbers->count; i++) {
        fresh[i].kind = CELL_NUMBER;
        fresh[i].number = numbers->items[i];
    }
    table->cell_count += numbers->count;
    numbers->count = 0;
}

void table_begin_section(result_table *table)
{
    while (table->count > 0)
        flint_free(table->columns[--table->count].word);
    table->section_start = table->batches;
}

void table_end_batch(result_table *table)
{
    for (slong i = 0; i < table->cell_count; i++)
        cell_clear(table->cells + i);
    table->cell_count = 0;
    table->batches++;
}

void table_clear(result_table *table)
{
    table_end_batch(table);
    flint_free(table->cells);
    for (slong i = 0; i < table->fact_count; i++)
        cell_clear(&table->facts[i].value);
    flint_free(table->facts);
    table_begin_section(table);
    flint_free(table->columns);
    text_clear(&table->model_name);
    text_clear(&table->title);
    text_clear(&table->notes);
}

void text_add_heading(text *out, const column *c)
{
    if (c->variable != NULL)
        text_format(out, "%s%s", c->variable->name, *c->word != '\0' ? "_" : "");
    text_add(out, c->word);
}
