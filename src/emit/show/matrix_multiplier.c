#include "emit/show/matrix_multiplier.h"

#include "emit/latex.h"
#include "emit/show/expression.h"
#include "support/unicode.h"

#include <math.h>

/* A larger or a wider matrix is listed by its entries. */
enum { MOST_COLUMNS = 10 /* amsmath's limit */, TEXT_LINE_WIDTH = 100 };

typedef struct {
    const problem *problem;
    bool latex;
    jacobian jacobian;
    matrix_entry *row;
    text *cells; /* row by row, or NULL if there are too many */
    double widths[MOST_COLUMNS], width;
} shown_matrix;

static const char *name_of(const shown_matrix *m, slong state)
{
    return m->problem->model->variables[state].name;
}

static slong width_of(const char *string)
{
    return utf8_width(string, (slong)strlen(string));
}

static void add_entry(text *out, const shown_matrix *m, node_id value)
{
    text plain = {0};
    text_add_constant(&plain, &m->jacobian.graph, value);
    (m->latex ? latex_add_number : text_append)(out, plain.bytes, plain.length);
    text_clear(&plain);
}

static void shown_matrix_init(shown_matrix *m, const problem *s, bool latex)
{
    enum { TEXT_GAP = 2 };   /* spaces; an entry can hold single ones */
    enum { LATEX_GAP = 10 }; /* points, which LaTeX puts between the columns of a matrix */
    const slong size = s->states;
    *m = (shown_matrix){s, latex, .row = NEW(matrix_entry, size), .width = INFINITY};
    jacobian_init(&m->jacobian, &s->model->system, NULL);
    if (size > MOST_COLUMNS)
        return;
    m->cells = NEW(text, size * size);
    for (slong i = 0; i < size; i++) {
        const slong count = jacobian_row(m->row, &m->jacobian, i);
        for (slong column = 0, k = 0; column < size; column++) {
            text *cell = m->cells + i * size + column;
            add_entry(cell, m,
                      k < count && m->row[k].column == column ? m->row[k++].value : NODE_ZERO);
            const double width =
                latex ? latex_width(cell->bytes, cell->length) + LATEX_GAP
                      : (double)(FLINT_MAX(cell->length, width_of(name_of(m, column))) + TEXT_GAP);
            m->widths[column] = fmax(m->widths[column], width);
        }
    }
    m->width = 0;
    for (slong column = 0; column < size; column++)
        m->width += m->widths[column];
}

static void shown_matrix_clear(shown_matrix *m)
{
    for (slong k = 0; m->cells != NULL && k < m->problem->states * m->problem->states; k++)
        text_clear(m->cells + k);
    flint_free(m->cells);
    flint_free(m->row);
    jacobian_clear(&m->jacobian);
}

static void add_text_grid(text *out, const shown_matrix *m, slong margin)
{
    const slong size = m->problem->states;
    for (slong i = -1; i < size; i++) {
        const char *name = i < 0 ? "A" : name_of(m, i);
        text_format(out, "  %s", name);
        text_repeat(out, ' ', margin - width_of(name));
        for (slong column = 0; column < size; column++) {
            const char *cell = i < 0 ? name_of(m, column) : m->cells[i * size + column].bytes;
            text_repeat(out, ' ', (slong)m->widths[column] - width_of(cell));
            text_add(out, cell);
        }
        text_add(out, "\n");
    }
}

static void write_text_entries(sink *out, shown_matrix *m)
{
    for (slong i = 0; i < m->problem->states && sink_drain(out); i++) {
        const slong count = jacobian_row(m->row, &m->jacobian, i);
        for (const matrix_entry *e = m->row; e < m->row + count; e++) {
            text_format(&out->text, "  A[%s, %s] = ", name_of(m, i), name_of(m, e->column));
            add_entry(&out->text, m, e->value);
            text_add(&out->text, "\n");
        }
    }
    text_add(&out->text, "  Any other entry of A is 0.\n");
}

void write_matrix_multiplier_text(sink *out, const problem *s)
{
    const char *time = s->model->time_name;
    shown_matrix m;
    shown_matrix_init(&m, s, false);
    slong margin = 1;
    for (slong i = 0; i < s->states; i++)
        margin = FLINT_MAX(margin, width_of(name_of(&m, i)));
    text_format(&out->text, "\n%s, from U' = A*U + g, where A is the Jacobian at the start\n",
                s->approximants->method->label);
    if (m.width + (double)margin + 2 <= TEXT_LINE_WIDTH)
        add_text_grid(&out->text, &m, margin);
    else
        write_text_entries(out, &m);
    text_format(&out->text, "  multiplier: -exp(A*(%s - %s))\n", time,
                strcmp(time, "s") != 0 ? "s" : "tau");
    shown_matrix_clear(&m);
}

static void add_latex_grid(text *out, const shown_matrix *m)
{
    const slong size = m->problem->states;
    text_add(out, "\\[\n\\renewcommand{\\arraystretch}{1.3}\n\\mathbf{A} = \\begin{pmatrix}\n");
    for (slong k = 0; k < size * size; k++)
        text_format(out, "%s%s", m->cells[k].bytes,
                    (k + 1) % size != 0   ? " & "
                    : k + 1 < size * size ? " \\\\\n"
                                          : "\n");
    text_add(out, "\\end{pmatrix}\n\\]\n");
}

static void write_latex_entries(sink *out, shown_matrix *m)
{
    static const char WIDEST[] = "A_{1000,1000}";
    latex_equations equations =
        latex_equations_begin(out, latex_width(WIDEST, (slong)strlen(WIDEST)));
    text part = {0};
    for (slong i = 0; i < m->problem->states; i++) {
        slong count = jacobian_row(m->row, &m->jacobian, i);
        if (count == 0) /* so that the list is never empty */
            m->row[count++] = (matrix_entry){i, NODE_ZERO};
        for (const matrix_entry *e = m->row; e < m->row + count; e++) {
            text_truncate(&part, 0);
            text_format(&part, "A_{%ld,%ld}", i + 1, e->column + 1);
            latex_equations_start(&equations, part.bytes);
            text_truncate(&part, 0);
            add_entry(&part, m, e->value);
            latex_equations_add(&equations, part.bytes, part.length);
        }
    }
    latex_equations_end(&equations);
    text_add(&out->text, "Any other entry is zero.\n");
    text_clear(&part);
}

void write_matrix_multiplier_latex(sink *out, const problem *s, const char *index, const char *past)
{
    enum { AROUND_THE_MATRIX = 45 }; /* in points: its name and its brackets */
    text *t = &out->text;
    text time = {0};
    text_add_time_name(&time, s->model, true);
    text_format(t, "The correction functional of %s, with its multiplier, is\n\\[\n",
                s->approximants->method->label);
    text_format(t, "\\mathbf{U}_{%s+1}(%s) = \\mathbf{U}_{%s}(%s) - \\int_{", index, time.bytes,
                index, time.bytes);
    latex_add_rational(t, s->t0);
    text_format(t, "}^{%s} e^{\\mathbf{A}(%s - %s)} ", time.bytes, time.bytes, past);
    text_format(t, "\\Bigl[\\mathbf{U}_{%s}'(%s) - \\mathbf{f}\\bigl(%s, ", index, past, past);
    text_format(t, "\\mathbf{U}_{%s}(%s)\\bigr)\\Bigr]\\,d%s\n\\]\n", index, past, past);
    text_add(t, "where $\\mathbf{U}$ holds the states ");
    for (slong i = 0; i < s->states; i++) {
        text_add(t, "$");
        latex_add_name(t, s->model->variables[i].ascii, NULL);
        text_add(t, "$,\n");
    }
    text_add(t, "$\\mathbf{f}$ gives their derivatives, and its Jacobian at the start is\n");
    shown_matrix m;
    shown_matrix_init(&m, s, true);
    if (m.width + AROUND_THE_MATRIX <= LATEX_LINE_WIDTH)
        add_latex_grid(t, &m);
    else
        write_latex_entries(out, &m);
    shown_matrix_clear(&m);
    text_clear(&time);
}
