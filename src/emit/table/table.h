/* A table on its way to one of the formats. Its rows may come in several batches. */
#ifndef EMIT_TABLE_TABLE_H
#define EMIT_TABLE_TABLE_H

#include "emit/table/cell.h"

typedef enum { ALIGN_RIGHT, ALIGN_LEFT } alignment;

typedef struct {
    alignment align;
    const variable *variable; /* if the heading is its name, perhaps with `word` after it */
    char *word;
    cell group;  /* the name or word that stands over it and its neighbours, or an empty one */
    slong width; /* the least, for batches to come */
} column;

static inline bool column_has_group(const column *c)
{
    return c->group.kind != CELL_EMPTY;
}

/* It is true of two that have no group. */
bool columns_share_group(const column *a, const column *b);

/* Something true of the whole table, for programs. The title and the notes tell people. */
typedef struct {
    const char *name;
    cell value;
} fact;

typedef struct {
    column *columns;
    slong count, capacity;
    slong keys; /* leading columns that say what a row is */
    text model_name;
    text title, notes; /* notes end with a newline each */
    fact *facts;
    slong fact_count, fact_capacity;
    cell *cells; /* the batch in hand, row by row */
    slong cell_count, cell_capacity;
    slong batches;       /* written so far */
    slong section_start; /* the batch that has the latest headings */
} result_table;

column *table_add_column(result_table *table, alignment align, const variable *named,
                         const char *word);
/* The table takes over the cells that it is given. A fact's name must outlive it. */
void table_add_fact(result_table *table, const char *name, cell value);
void table_add_cell(result_table *table, cell value);
/* Moves the numerals into cells, and leaves the list empty. */
void table_add_numbers(result_table *table, numeral_list *numbers);

/* Of the batch in hand. */
static inline slong table_rows(const result_table *table)
{
    return table->cell_count / table->count;
}

static inline const cell *table_cell(const result_table *table, slong row, slong column_index)
{
    return table->cells + row * table->count + column_index;
}

/* For a readable format: drops the columns, so that the next batch has its own. */
void table_begin_section(result_table *table);
/* Drops the batch in hand, once it is written. */
void table_end_batch(result_table *table);
void table_clear(result_table *table);

/* "x", "x_bound" or "until". */
void text_add_heading(text *out, const column *c);

#endif
