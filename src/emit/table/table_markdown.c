/* Pipe tables. */
#include "emit/table/table_formats.h"

#include "emit/quote.h"

static void add_markdown_cell(text *out, text *plain)
{
    text_add(out, " ");
    text_add_markdown(out, text_string(plain));
    text_add(out, " |");
    text_truncate(plain, 0);
}

static void add_markdown_head(text *t, const result_table *table, text *plain)
{
    if (table->batches == 0) {
        text_add_markdown(t, text_string(&table->title));
        text_add(t, "\n");
    }
    text_add(t, "\n|");
    for (const column *c = table->columns; c < table->columns + table->count; c++) {
        text_add_cell(plain, &c->group);
        text_add(plain, column_has_group(c) ? " " : "");
        text_add_heading(plain, c);
        add_markdown_cell(t, plain);
    }
    text_add(t, "\n|");
    for (slong c = 0; c < table->count; c++)
        text_add(t, table->columns[c].align == ALIGN_RIGHT ? " ---: |" : " :--- |");
    text_add(t, "\n");
}

void write_table_markdown(sink *out, result_table *table, bool last)
{
    text *t = &out->text;
    text plain = {0};
    if (table->batches == table->section_start)
        add_markdown_head(t, table, &plain);
    for (slong row = 0; row < table_rows(table); row++) {
        text_add(t, "|");
        for (slong c = 0; c < table->count; c++) {
            text_add_cell(&plain, table_cell(table, row, c));
            add_markdown_cell(t, &plain);
        }
        text_add(t, "\n");
    }
    for (const char *note = text_string(&table->notes); last && *note != '\0';
         note = strchr(note, '\n') + 1) {
        text_append(&plain, note, strchr(note, '\n') - note);
        text_add(t, note == table->notes.bytes ? "\n" : "");
        text_add_markdown(t, text_string(&plain));
        text_add(t, "\n");
        text_truncate(&plain, 0);
    }
    text_clear(&plain);
}
