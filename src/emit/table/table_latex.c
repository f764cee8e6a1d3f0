/* booktabs tables. One that is too long or too wide for a page is cut into several. */
#include "emit/table/table_formats.h"

#include "emit/latex.h"

#include <float.h>
#include <math.h>

/* For the standard article class: the rows that fit a page, and twice \tabcolsep in points. */
enum { ROWS_PER_PAGE = 36, COLUMN_GAP = 12 };
/* What latex_width counts for a pair of $, which take no room. */
static const double DOLLARS_WIDTH = 11.6;

static void add_numeral(text *out, const numeral *number)
{
    slong exponent = 0;
    if (number->kind == NUMERAL_INFINITY) {
        text_add(out, "\\infty");
    } else if (numeral_is_unresolved(number, &exponent)) {
        text_format(out, "0 \\pm 1 \\times 10^{%ld}", exponent);
    } else {
        text plain = {0};
        text_add_numeral(&plain, number);
        latex_add_number(out, plain.bytes, plain.length);
        text_clear(&plain);
    }
}

static void add_math(text *out, const char *relation, const numeral *number)
{
    text_format(out, "$%s", relation);
    add_numeral(out, number);
    text_add(out, "$");
}

static void add_cell(text *out, const cell *c)
{
    switch (c->kind) {
    case CELL_EMPTY:
    case CELL_NONE: text_add_cell(out, c); break;
    case CELL_NUMBER:
        if (c->number.kind == NUMERAL_NAN)
            text_add_cell(out, c);
        else
            add_math(out, "", &c->number);
        break;
    case CELL_UNDER: add_math(out, "<", &c->number); break;
    case CELL_BEFORE: add_math(out, "< ", &c->number); break;
    case CELL_AFTER: add_math(out, "> ", &c->number); break;
    case CELL_POWER_OF_TEN:
        text_format(out, "$10^{%s}$", rounded(c->exponent, DBL_DIG).string);
        break;
    case CELL_INTERVAL:
        text_add(out, "$[");
        add_numeral(out, c->ends);
        text_add(out, ", ");
        add_numeral(out, c->ends + 1);
        text_add(out, "]$");
        break;
    case CELL_WORD: latex_add_text(out, c->word); break;
    case CELL_NAME:
        text_add(out, "$");
        latex_add_name(out, c->variable->ascii, NULL);
        text_add(out, "$");
        break;
    }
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
    const result_table *table;
    text *cells;
    slong rows;
} page;

static double width_of(const text *t)
{
    return latex_width(text_string(t), t->length) - (*text_string(t) == '$' ? DOLLARS_WIDTH : 0) +
           COLUMN_GAP;
}

/* A column's part of the width of the label over its group. */
static double label_share(const result_table *table, const column *c)
{
    slong members = 0;
    for (const column *other = table->columns; other < table->columns + table->count; other++)
        members += columns_share_group(c, other);
    text label = {0};
    add_cell(&label, &c->group);
    const double width = width_of(&label);
    text_clear(&label);
    return width / (double)members;
}

static double column_width(const page *p, slong c)
{
    const column *own = p->table->columns + c;
    double width = column_has_group(own) ? label_share(p->table, own) : 0;
    for (slong row = 0; row < p->rows; row++)
        width = fmax(width, width_of(p->cells + row * p->table->count + c));
    return width;
}

static void add_groups(text *out, const result_table *table, slong first, slong end)
{
    text rules = {0};
    for (slong c = 1; c < table->keys; c++)
        text_add(out, " &");
    for (slong c = first, next = first; c < end; c = next) {
        if (!column_has_group(table->columns + c)) {
            text_add(out, " &");
            next++;
            continue;
        }
        while (next < end && columns_share_group(table->columns + next, table->columns + c))
            next++;
        text_format(out, " & \\multicolumn{%ld}{c}{", next - c);
        add_cell(out, &table->columns[c].group);
        text_add(out, "}");
        text_format(&rules, "\\cmidrule(lr){%ld-%ld}", table->keys + c - first + 1,
                    table->keys + next - first);
    }
    text_format(out, " \\\\\n%s\n", text_string(&rules));
    text_clear(&rules);
}

/* The key columns, and those from `first` to before `end`. */
static void add_tabular(text *out, const page *p, slong first, slong end)
{
    const result_table *table = p->table;
    text_add(out, "\\begin{center}\n\\begin{tabular}{");
    for (slong c = 0; c < end; c = c + 1 == table->keys ? first : c + 1)
        text_add(out, table->columns[c].align == ALIGN_RIGHT ? "r" : "l");
    text_add(out, "}\n\\toprule\n");
    if (column_has_group(table->columns + end - 1))
        add_groups(out, table, first, end);
    for (slong row = 0; row < p->rows; row++) {
        for (slong c = 0; c < end; c = c + 1 == table->keys ? first : c + 1)
            text_format(out, "%s%s", c > 0 ? " & " : "",
                        text_string(p->cells + row * table->count + c));
        text_add(out, row == 0 ? " \\\\\n\\midrule\n" : " \\\\\n");
    }
    text_add(out, "\\bottomrule\n\\end{tabular}\n\\end{center}\n");
}

static void add_page(text *out, const page *p)
{
    const result_table *table = p->table;
    double keys = 0;
    for (slong c = 0; c < table->keys; c++)
        keys += column_width(p, c);
    for (slong first = table->keys, end = 0; first < table->count; first = end) {
        double width = keys + column_width(p, first);
        for (end = first + 1;
             end < table->count && (width += column_width(p, end)) <= LATEX_LINE_WIDTH;)
            end++;
        slong whole = end; /* a group's columns stay together if they can */
        while (whole > first && whole < table->count && column_has_group(table->columns + whole) &&
               columns_share_group(table->columns + whole, table->columns + whole - 1))
            whole--;
        end = whole > first ? whole : end;
        add_tabular(out, p, first, end);
    }
}

void write_table_latex(sink *out, result_table *table, bool last)
{
    if (table->batches == 0) {
        text_add(&out->text, "% Needs \\usepackage{booktabs}.\n\\begin{flushleft}\n");
        latex_add_text(&out->text, text_string(&table->title));
        text_add(&out->text, ".\n\\end{flushleft}\n");
    }
    page p = {table, NEW(text, (ROWS_PER_PAGE + 1) * table->count), 0};
    for (slong c = 0; c < table->count; c++)
        add_heading(p.cells + c, table->columns + c);
    for (slong row = 0; row < table_rows(table);) {
        for (p.rows = 1; p.rows <= ROWS_PER_PAGE && row < table_rows(table); p.rows++, row++)
            for (slong c = 0; c < table->count; c++) {
                text *typeset = p.cells + p.rows * table->count + c;
                text_truncate(typeset, 0);
                add_cell(typeset, table_cell(table, row, c));
            }
        add_page(&out->text, &p);
    }
    for (slong i = 0; i < (ROWS_PER_PAGE + 1) * table->count; i++)
        text_clear(p.cells + i);
    flint_free(p.cells);
    if (last && table->notes.length > 0) {
        text_add(&out->text, "\\begin{flushleft}\\small\n");
        latex_add_text(&out->text, text_string(&table->notes));
        text_add(&out->text, "\\end{flushleft}\n");
    }
}
