/* CSV and JSON, the formats for programs. */
#include "emit/table/table_formats.h"

#include "emit/quote.h"

/* Names hold no comma, quote or space, and intervals are for people, so no cell needs quoting. */
void write_table_csv(sink *out, result_table *table, bool last)
{
    (void)last;
    text *t = &out->text;
    for (slong c = 0; c < table->count && table->batches == 0; c++) {
        text_add_heading(t, table->columns + c);
        text_add_byte(t, c + 1 < table->count ? ',' : '\n');
    }
    const slong rows = table_rows(table);
    for (slong row = 0; row < rows; row++)
        for (slong c = 0; c < table->count; c++) {
            text_add_cell(t, table_cell(table, row, c));
            text_add_byte(t, c + 1 < table->count ? ',' : '\n');
        }
}

static void add_json_cell(text *out, const cell *c)
{
    if (c->kind == CELL_WORD || c->kind == CELL_NAME)
        text_add_json_string(out, c->kind == CELL_WORD ? c->word : c->variable->name);
    else if (c->kind == CELL_POWER_OF_TEN ||
             (c->kind == CELL_NUMBER && numeral_is_finite(&c->number)))
        text_add_cell(out, c);
    else
        text_add(out, "null");
}

static void add_json_head(text *out, const result_table *table)
{
    text_add(out, "{\"model\": ");
    text_add_json_string(out, text_string(&table->model_name));
    for (slong i = 0; i < table->fact_count; i++) {
        text_format(out, ", \"%s\": ", table->facts[i].name);
        add_json_cell(out, &table->facts[i].value);
    }
    text_add(out, ",\n \"columns\": [");
    for (slong c = 0; c < table->count; c++) {
        text_add(out, c > 0 ? ", \"" : "\"");
        text_add_heading(out, table->columns + c);
        text_add(out, "\"");
    }
    text_add(out, "],\n \"rows\": [");
}

void write_table_json(sink *out, result_table *table, bool last)
{
    text *t = &out->text;
    if (table->batches == 0)
        add_json_head(t, table);
    for (slong row = 0; row < table_rows(table); row++) {
        text_add(t, table->batches == 0 && row == 0 ? "\n  [" : ",\n  [");
        for (slong c = 0; c < table->count; c++) {
            add_json_cell(t, table_cell(table, row, c));
            text_add(t, c + 1 < table->count ? ", " : "]");
        }
    }
    if (last)
        text_add(t, "\n ]}\n");
}
