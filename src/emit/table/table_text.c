/* Aligned plain text. */
#include "emit/table/table.h"

#include "support/unicode.h"

static slong cell_width(cell c)
{
    return utf8_width(c.start, c.length) + (memchr(c.start, ';', (size_t)c.length) != NULL);
}

static const char *gap_before(const result_table *s, slong c)
{
    return c == 0 ? "" : s->columns[c].group != s->columns[c - 1].group ? "    " : "  ";
}

static void add_aligned(text *out, const result_table *s, slong c, cell content)
{
    const slong padding = s->columns[c].width - cell_width(content);
    const bool right = s->columns[c].kind == CELL_NUMBER;
    text_add(out, gap_before(s, c));
    text_repeat(out, ' ', right ? padding : 0);
    text_add_cell(out, content);
    text_repeat(out, ' ', right ? 0 : padding);
}

static void end_line(text *out)
{
    while (out->length > 0 && out->bytes[out->length - 1] == ' ')
        text_truncate(out, out->length - 1);
    text_add_byte(out, '\n');
}

static void add_groups(text *out, const result_table *s)
{
    for (slong first = 0, last = 0; first < s->count; first = ++last) {
        const variable *group = s->columns[first].group;
        slong width = s->columns[first].width;
        while (group != NULL && last + 1 < s->count && s->columns[last + 1].group == group)
            width += s->columns[++last].width + 2;
        text_add(out, gap_before(s, first));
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

static void add_head(text *out, result_table *s)
{
    text headings = {0};
    for (slong c = 0; c < s->count; c++) {
        text_add_heading(&headings, s->columns + c);
        text_add(&headings, ",");
    }
    const char *lines[] = {text_string(&headings), text_string(&s->rows)};
    for (slong part = 0; part < COUNT_OF(lines); part++)
        for (slong c = 0; *lines[part] != '\0'; c = (c + 1) % s->count) {
            const slong width = cell_width(next_cell(lines + part));
            s->columns[c].width = FLINT_MAX(s->columns[c].width, width);
        }
    if (s->columns[s->count - 1].group != NULL)
        add_groups(out, s);
    const char *cursor = text_string(&headings);
    for (slong c = 0; c < s->count; c++)
        add_aligned(out, s, c, next_cell(&cursor));
    end_line(out);
    text_clear(&headings);
}

void write_table_text(sink *out, result_table *s, bool last)
{
    text *t = &out->text;
    /* A table with no notes is a plain list of figures, which other programs may read. */
    if (s->batches == 0 && s->notes.length > 0)
        text_format(t, "%s\n\n", text_string(&s->title));
    if (s->batches == 0)
        add_head(t, s);
    for (const char *cursor = text_string(&s->rows); *cursor != '\0';) {
        for (slong c = 0; c < s->count; c++)
            add_aligned(t, s, c, next_cell(&cursor));
        end_line(t);
    }
    if (last && s->notes.length > 0)
        text_format(t, "\n%s", text_string(&s->notes));
}
