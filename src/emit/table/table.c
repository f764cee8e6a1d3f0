/* Sheets, and the formats that need no layout. */
#include "emit/table/table.h"

#include "emit/quote.h"
#include "support/unicode.h"

column *table_add_column(result_table *s, cell_kind kind, const variable *named, const char *word)
{
    RESERVE(s->columns, s->capacity, s->count + 1);
    s->columns[s->count] = (column){.kind = kind, .variable = named, .word = string_copy(word)};
    return s->columns + s->count++;
}

void table_clear(result_table *s)
{
    for (slong c = 0; c < s->count; c++)
        flint_free(s->columns[c].word);
    flint_free(s->columns);
    text_clear(&s->title);
    text_clear(&s->notes);
    text_clear(&s->facts);
    text_clear(&s->rows);
}

void text_add_heading(text *out, const column *c)
{
    if (c->variable != NULL)
        text_format(out, "%s%s", c->variable->name, *c->word != '\0' ? "_" : "");
    text_add(out, c->word);
}

void text_add_cell(text *out, cell c)
{
    const char *mark = memchr(c.start, ';', (size_t)c.length);
    text_append(out, c.start, mark != NULL ? mark - c.start : c.length);
    if (mark != NULL)
        text_format(out, ", %.*s", (int)(c.start + c.length - mark - 1), mark + 1);
}

/* Names hold no comma, quote or space, so no cell needs quoting. */
void write_table_csv(sink *out, result_table *s, bool last)
{
    (void)last;
    for (slong c = 0; c < s->count && s->batches == 0; c++) {
        text_add_heading(&out->text, s->columns + c);
        text_add(&out->text, c + 1 < s->count ? "," : "\n");
    }
    text_append(&out->text, text_string(&s->rows), s->rows.length);
}

static void add_json_cell(text *out, cell c, cell_kind kind)
{
    if (kind != CELL_NUMBER)
        text_format(out, "\"%.*s\"", (int)c.length, c.start);
    else if (c.length > 0 && is_digit(c.start[c.length - 1]))
        text_append(out, c.start, c.length);
    else
        text_add(out, "null");
}

void write_table_json(sink *out, result_table *s, bool last)
{
    text *t = &out->text;
    for (slong c = 0; c < s->count && s->batches == 0; c++) {
        if (c == 0)
            text_format(t, "{%s\n \"columns\": [", text_string(&s->facts));
        text_add(t, "\"");
        text_add_heading(t, s->columns + c);
        text_add(t, c + 1 < s->count ? "\", " : "\"],\n \"rows\": [");
    }
    for (const char *cursor = text_string(&s->rows); *cursor != '\0';) {
        text_add(t, s->batches == 0 && cursor == s->rows.bytes ? "\n  [" : ",\n  [");
        for (slong c = 0; c < s->count; c++) {
            add_json_cell(t, next_cell(&cursor), s->columns[c].kind);
            text_add(t, c + 1 < s->count ? ", " : "]");
        }
    }
    if (last)
        text_add(t, "\n ]}\n");
}

static void add_markdown_cell(text *out, text *plain)
{
    text_add(out, " ");
    text_add_markdown(out, text_string(plain));
    text_add(out, " |");
    text_truncate(plain, 0);
}

static void add_markdown_head(text *t, const result_table *s, text *plain)
{
    text_add_markdown(t, text_string(&s->title));
    text_add(t, "\n\n|");
    for (const column *c = s->columns; c < s->columns + s->count; c++) {
        if (c->group != NULL)
            text_format(plain, "%s ", c->group->name);
        text_add_heading(plain, c);
        add_markdown_cell(t, plain);
    }
    text_add(t, "\n|");
    for (slong c = 0; c < s->count; c++)
        text_add(t, s->columns[c].kind == CELL_NUMBER ? " ---: |" : " :--- |");
    text_add(t, "\n");
}

void write_table_markdown(sink *out, result_table *s, bool last)
{
    text *t = &out->text;
    text plain = {0};
    if (s->batches == 0)
        add_markdown_head(t, s, &plain);
    for (const char *cursor = text_string(&s->rows); *cursor != '\0';) {
        text_add(t, "|");
        for (slong c = 0; c < s->count; c++) {
            text_add_cell(&plain, next_cell(&cursor));
            add_markdown_cell(t, &plain);
        }
        text_add(t, "\n");
    }
    for (const char *note = text_string(&s->notes); last && *note != '\0';
         note = strchr(note, '\n') + 1) {
        text_append(&plain, note, strchr(note, '\n') - note);
        text_add(t, note == s->notes.bytes ? "\n" : "");
        text_add_markdown(t, text_string(&plain));
        text_add(t, "\n");
        text_truncate(&plain, 0);
    }
    text_clear(&plain);
}
