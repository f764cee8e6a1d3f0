/* Aligned plain text. */
#include "emit/table/table_formats.h"

#include "support/unicode.h"

static slong width_of(const text *content)
{
    return utf8_width(content->bytes, content->length);
}

static const char *space_before(const result_table *table, slong c)
{
    return c == 0 ? "" : table->columns[c].group != table->columns[c - 1].group ? "    " : "  ";
}

/* Moves `content` into its column, and leaves it empty. */
static void add_aligned(text *out, const result_table *table, slong c, text *content)
{
    const slong padding = table->columns[c].width - width_of(content);
    const bool right = table->columns[c].align == ALIGN_RIGHT;
    text_add(out, space_before(table, c));
    text_repeat(out, ' ', right ? padding : 0);
    text_append(out, text_string(content), content->length);
    text_repeat(out, ' ', right ? 0 : padding);
    text_truncate(content, 0);
}

static void end_line(text *out)
{
    while (out->length > 0 && out->bytes[out->length - 1] == ' ')
        text_truncate(out, out->length - 1);
    text_add_byte(out, '\n');
}

static void add_groups(text *out, const result_table *table)
{
    for (slong first = 0, last = 0; first < table->count; first = ++last) {
        const variable *group = table->columns[first].group;
        slong width = table->columns[first].width;
        while (group != NULL && last + 1 < table->count && table->columns[last + 1].group == group)
            width += table->columns[++last].width + 2;
        text_add(out, space_before(table, first));
        if (group == NULL) {
            text_repeat(out, ' ', width);
            continue;
        }
        const slong rule = width - utf8_width(group->name, (slong)strlen(group->name)) - 2;
        text_repeat(out, '-', rule / 2);
        text_format(out, " %s ", group->name);
        text_repeat(out, '-', rule - rule / 2);
    }
    end_line(out);
}

static void widen(column *c, text *content)
{
    c->width = FLINT_MAX(c->width, width_of(content));
    text_truncate(content, 0);
}

static void add_head(text *out, result_table *table, text *content)
{
    for (slong c = 0; c < table->count; c++) {
        text_add_heading(content, table->columns + c);
        widen(table->columns + c, content);
        for (slong row = 0; row < table_rows(table); row++) {
            text_add_cell(content, table_cell(table, row, c));
            widen(table->columns + c, content);
        }
    }
    if (table->columns[table->count - 1].group != NULL)
        add_groups(out, table);
    for (slong c = 0; c < table->count; c++) {
        text_add_heading(content, table->columns + c);
        add_aligned(out, table, c, content);
    }
    end_line(out);
}

void write_table_text(sink *out, result_table *table, bool last)
{
    text *t = &out->text;
    text content = {0};
    /* A table with no notes is a plain list of figures, which other programs may read. */
    if (table->batches == 0 && table->notes.length > 0)
        text_format(t, "%s\n\n", text_string(&table->title));
    if (table->batches == 0)
        add_head(t, table, &content);
    for (slong row = 0; row < table_rows(table); row++) {
        for (slong c = 0; c < table->count; c++) {
            text_add_cell(&content, table_cell(table, row, c));
            add_aligned(t, table, c, &content);
        }
        end_line(t);
    }
    text_clear(&content);
    if (last && table->notes.length > 0)
        text_format(t, "\n%s", text_string(&table->notes));
}
