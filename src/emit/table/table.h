/* A table on its way to one of the formats. Its rows may come in several batches. */
#ifndef EMIT_TABLE_TABLE_H
#define EMIT_TABLE_TABLE_H

#include "emit/sink.h"
#include "model/model.h"

typedef enum { CELL_NUMBER, CELL_WORD, CELL_NAME } cell_kind;

typedef struct {
    cell_kind kind;
    const variable *variable; /* if the heading is its name, perhaps with `word` after it */
    char *word;
    const variable *group; /* the variable that this column and its neighbours belong to */
    slong width;           /* the least, for batches to come */
} column;

typedef struct {
    column *columns;
    slong count, capacity;
    slong keys;        /* leading columns that say what a row is */
    text title, notes; /* notes end with a newline each */
    text facts;        /* members of the JSON object, each with a comma after it */
    /* The batch in hand: lines of cells with commas between. A ; in a cell is shown as a comma. */
    text rows;
    slong batches; /* written so far */
} result_table;

column *table_add_column(result_table *s, cell_kind kind, const variable *named, const char *word);
void table_clear(result_table *s);
/* "x", "x_bound" or "until". */
void text_add_heading(text *out, const column *c);

typedef struct {
    const char *start;
    slong length;
} cell;

/* Takes the next cell of the rows. */
static inline cell next_cell(const char **cursor)
{
    cell c = {*cursor, 0};
    while (c.start[c.length] != ',' && c.start[c.length] != '\n')
        c.length++;
    *cursor += c.length + 1;
    return c;
}

/* With its ; spelt out. */
void text_add_cell(text *out, cell c);

/* Each writes the batch in hand, with the head before the first and the foot after the last. */
typedef void (*table_writer)(sink *out, result_table *s, bool last);
void write_table_text(sink *out, result_table *s, bool last);
void write_table_csv(sink *out, result_table *s, bool last);
void write_table_json(sink *out, result_table *s, bool last);
void write_table_markdown(sink *out, result_table *s, bool last);
void write_table_latex(sink *out, result_table *s, bool last);

#endif
