/* booktabs tables. One that is too long or too wide for a page is cut into several. */
#include "emit/table/table.h"

#include "emit/latex.h"
#include "model/syntax/letters.h"
#include "support/unicode.h"

enum { ROWS_PER_PAGE = 36, COLUMN_GAP = 12 };

static void add_figure(text *out, cell c)
{
    const char *end = c.start + c.length;
    const char *mark = memchr(c.start, ';', (size_t)c.length);
    text_add(out, "$");
    if (mark != NULL) {
        text_add(out, "[");
        latex_add_number(out, c.start + 1, mark - c.start - 1);
        text_add(out, ", ");
        latex_add_number(out, mark + 1, end - mark - 2);
        text_add(out, "]");
    } else if (strncmp(c.start, "0e", 2) == 0) {
        text_add(out, "0 \\pm 1");
        latex_add_number(out, c.start + 1, c.length - 1);
    } else {
        latex_add_number(out, c.start, c.length);
    }
    text_add(out, "$");
}

static void add_cell(text *out, cell c, cell_kind kind)
{
    text plain = {0};
    if (c.length == 3 && strncmp(c.start, "inf", 3) == 0 && kind == CELL_NUMBER) {
        text_add(out, "$\\infty$");
    } else if (kind == CELL_NAME) {
        scan_name(&plain, c.start);
        text_add(out, "$");
        latex_add_name(out, text_string(&plain), NULL);
        text_add(out, "$");
    } else if (c.length > 0 && (*c.start == '[' || (kind == CELL_NUMBER && !is_letter(*c.start) &&
                                                    is_digit(c.start[c.length - 1])))) {
        add_figure(out, c);
    } else {
        text_add_cell(&plain, c);
        latex_add_text(out, text_string(&plain));
    }
    text_clear(&plain);
}

static void add_heading(text *out, const column *c)
{
    if (c->variable != NULL) {
        text_add(out, "$");
        latex_add_name(out, c->variable->ascii, NULL);
        text_add(out, *c->word != '\0' ? "$ " : "$");
    }
    if (strlen(c->word) == 1)
        text_format(out, "$%s$", c->word);
    else
        latex_add_text(out, c->word);
}

/* One page of typeset cells. Row 0 has the headings. */
typedef struct {
    const result_table *result_table;
    text *cells;
    slong rows;
} page;

static double column_width(const page *p, slong c)
{
    double width = 0;
    for (slong row = 0; row < p->rows; row++) {
        const text *t = p->cells + row * p->result_table->count + c;
        const double own =
            latex_width(text_string(t), t->length) - (*text_string(t) == '$' ? 11.6 : 0);
        width = own > width ? own : width;
    }
    return width + COLUMN_GAP;
}

static void add_groups(text *out, const result_table *s, slong first, slong end)
{
    text rules = {0};
    for (slong c = 1; c < s->keys; c++)
        text_add(out, " &");
    for (slong c = first, next = first; c < end; c = next) {
        while (next < end && s->columns[next].group == s->columns[c].group)
            next++;
        text_format(out, " & \\multicolumn{%ld}{c}{$", next - c);
        latex_add_name(out, s->columns[c].group->ascii, NULL);
        text_add(out, "$}");
        text_format(&rules, "\\cmidrule(lr){%ld-%ld}", s->keys + c - first + 1,
                    s->keys + next - first);
    }
    text_format(out, " \\\\\n%s\n", text_string(&rules));
    text_clear(&rules);
}

/* The key columns, and those from `first` to before `end`. */
static void add_tabular(text *out, const page *p, slong first, slong end)
{
    const result_table *s = p->result_table;
    text_add(out, "\\begin{center}\n\\begin{tabular}{");
    for (slong c = 0; c < end; c = c + 1 == s->keys ? first : c + 1)
        text_add(out, s->columns[c].kind == CELL_NUMBER ? "r" : "l");
    text_add(out, "}\n\\toprule\n");
    if (s->columns[first].group != NULL)
        add_groups(out, s, first, end);
    for (slong row = 0; row < p->rows; row++) {
        for (slong c = 0; c < end; c = c + 1 == s->keys ? first : c + 1)
            text_format(out, "%s%s", c > 0 ? " & " : "",
                        text_string(p->cells + row * s->count + c));
        text_add(out, row == 0 ? " \\\\\n\\midrule\n" : " \\\\\n");
    }
    text_add(out, "\\bottomrule\n\\end{tabular}\n\\end{center}\n");
}

static void add_page(text *out, const page *p)
{
    const result_table *s = p->result_table;
    double keys = 0;
    for (slong c = 0; c < s->keys; c++)
        keys += column_width(p, c);
    for (slong first = s->keys, end = 0; first < s->count; first = end) {
        double width = keys + column_width(p, first);
        for (end = first + 1;
             end < s->count && (width += column_width(p, end)) <= LATEX_LINE_WIDTH;)
            end++;
        slong whole = end; /* a variable's columns stay together if they can */
        while (whole > first && whole < s->count && s->columns[whole].group != NULL &&
               s->columns[whole].group == s->columns[whole - 1].group)
            whole--;
        end = whole > first ? whole : end;
        add_tabular(out, p, first, end);
    }
}

void write_table_latex(sink *out, result_table *s, bool last)
{
    if (s->batches == 0) {
        text_add(&out->text, "% Needs \\usepackage{booktabs}.\n\\begin{flushleft}\n");
        latex_add_text(&out->text, text_string(&s->title));
        text_add(&out->text, ".\n\\end{flushleft}\n");
    }
    page p = {s, NEW(text, (ROWS_PER_PAGE + 1) * s->count), 0};
    for (slong c = 0; c < s->count; c++)
        add_heading(p.cells + c, s->columns + c);
    for (const char *cursor = text_string(&s->rows); *cursor != '\0';) {
        for (p.rows = 1; p.rows <= ROWS_PER_PAGE && *cursor != '\0'; p.rows++)
            for (slong c = 0; c < s->count; c++) {
                text *typeset = p.cells + p.rows * s->count + c;
                text_truncate(typeset, 0);
                add_cell(typeset, next_cell(&cursor), s->columns[c].kind);
            }
        add_page(&out->text, &p);
    }
    for (slong i = 0; i < (ROWS_PER_PAGE + 1) * s->count; i++)
        text_clear(p.cells + i);
    flint_free(p.cells);
    if (last && s->notes.length > 0) {
        text_add(&out->text, "\\begin{flushleft}\\small\n");
        latex_add_text(&out->text, text_string(&s->notes));
        text_add(&out->text, "\\end{flushleft}\n");
    }
}
