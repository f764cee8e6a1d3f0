/* Aligned plain text. */
#include "emit/table/table_formats.h"

#include "support/unicode.h"

static slong width_of(const text *content)
{
    return utf8_width(content->bytes, content->length);
}

static const char *space_before(const result_table *table, slong c)
{
    return c == 0                                                            ? ""
           : columns_share_group(table->columns + c, table->columns + c - 1) ? "  "
                                                                             : "    ";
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

/* Widens the last column of a group whose label would have no rule beside it. */
static void add_groups(text *out, result_table *table, text *label)
{
    enum { LEAST_RULE = 2 };
    for (slong first = 0, last = 0; first < table->count; first = ++last) {
        const column *c = table->columns + first;
        slong width = c->width;
        while (column_has_group(c) && last + 1 < table->count &&
               columns_share_group(c, table->columns + last + 1))
            width += table->columns[++last].width + 2;
        text_add(out, space_before(table, first));
        if (!column_has_group(c)) {
            text_repeat(out, ' ', width);
            continue;
        }
        text_add_cell(label, &c->group);
        const slong room = width - width_of(label) - 2;
        const slong rule = FLINT_MAX(room, LEAST_RULE);
        table->columns[last].width += rule - room;
        text_repeat(out, '-', rule / 2);
        text_format(out, " %s ", text_string(label));
        text_repeat(out, '-', rule - rule / 2);
        text_truncate(label, 0);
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
    if (column_has_group(table->columns + table->count - 1))
        add_groups(out, table, content);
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
    if (table->batches == table->section_start) {
        text_add(t, table->batches > 0 ? "\n" : "");
        add_head(t, table, &content);
    }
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
