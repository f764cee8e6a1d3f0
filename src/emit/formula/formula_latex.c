#include "emit/formula/formula_formats.h"

#include "emit/formula/terms.h"
#include "emit/latex.h"
#include "emit/table/report.h"

#include <math.h>

/* A slash is easier to read in an exponent than a small fraction. */
static void add_inline(text *out, const char *number, slong length)
{
    if (memchr(number, '/', (size_t)length) == NULL)
        latex_add_number(out, number, length);
    else
        text_format(out, "(%.*s)", (int)length, number);
}

static const dialect LATEX = {"\\,", "", "^{", "}", "e^{", "}", add_inline, latex_add_number, true};

typedef struct {
    sink *out;
    latex_equations equations;
    term_speller speller;
    text long_numbers; /* too wide for a line, so named and listed after the equations */
    slong long_count;
} typesetter;

static void name_long_number(text *name, typesetter *t, const term_cursor *term)
{
    enum { DIGITS_BETWEEN_BREAKS = 5, DIGITS_IN_A_LINE = 25 /* of the source */ };
    text_format(name, "c_{%ld}", ++t->long_count);
    text *out = &t->long_numbers;
    text_format(out, "$%s = ", text_string(name));
    const slong mantissa = (slong)strcspn(term->magnitude, "e");
    for (slong i = 0; i < mantissa; i++) {
        text_add(out, term->magnitude[i] == '/' ? "\\,/\\," : (char[]){term->magnitude[i], '\0'});
        if (i % DIGITS_BETWEEN_BREAKS == DIGITS_BETWEEN_BREAKS - 1)
            text_add(out, (i + 1) % DIGITS_IN_A_LINE == 0 ? "\\allowbreak\n" : "\\allowbreak ");
    }
    latex_add_number(out, term->magnitude + mantissa, term->length - mantissa);
    text_add(out, "$\\par\n");
}

static void add_term(typesetter *t, const term_cursor *term)
{
    text part = {0};
    text coefficient = {0};
    if (strcmp(term->magnitude, "1") != 0)
        latex_add_number(&coefficient, term->magnitude, term->length);
    for (bool named = false;; named = true) {
        text_add(&part, term->index > 0  ? (term->negative ? "- " : "+ ")
                        : term->negative ? "-"
                                         : "");
        spell_term(&part, &t->speller, term,
                   coefficient.length > 0 ? text_string(&coefficient) : NULL);
        if (named || latex_width(part.bytes, part.length) <= t->equations.room)
            break;
        text_truncate(&part, 0);
        text_truncate(&coefficient, 0);
        name_long_number(&coefficient, t, term);
    }
    latex_equations_add(&t->equations, part.bytes, part.length);
    text_clear(&coefficient);
    text_clear(&part);
}

static void set_left_side(text *left, const formula *f, slong state)
{
    text index = {0};
    text_format(&index, "%ld", f->problem->approximants->n);
    text_truncate(left, 0);
    latex_add_name(left, f->problem->model->variables[state].ascii, text_string(&index));
    text_add(left, "(t)");
    text_clear(&index);
}

static void add_piece(typesetter *t, const formula *f, const formula_piece *piece)
{
    text left = {0};
    double widest = 0;
    for (slong i = 0; i < f->problem->states; i++) {
        set_left_side(&left, f, i);
        widest = fmax(widest, latex_width(left.bytes, left.length));
    }
    t->equations = latex_equations_begin(t->out, widest);
    spelling spelt;
    spelling_init(&spelt, piece->sums, f->problem->states, t->out->job);
    term_speller_init(&t->speller, &LATEX, f, piece);
    for (slong i = 0; i < f->problem->states; i++) {
        set_left_side(&left, f, i);
        latex_equations_start(&t->equations, text_string(&left));
        for (term_cursor term = spelling_terms(&spelt, i); next_term(&term) && sink_drain(t->out);)
            add_term(t, &term);
        if (t->equations.used == 0)
            latex_equations_add(&t->equations, "0", 1);
    }
    latex_equations_end(&t->equations);
    spelling_clear(&spelt);
    term_speller_clear(&t->speller);
    text_clear(&left);
    if (t->long_numbers.length > 0) {
        text_add(&t->out->text, "\\begin{flushleft}\nwhere\\par\n");
        text_append(&t->out->text, t->long_numbers.bytes, t->long_numbers.length);
        text_add(&t->out->text, "\\end{flushleft}\n");
    }
    text_clear(&t->long_numbers);
}

void write_formula_latex(sink *out, const formula *f)
{
    text subject = {0};
    text_add_subject(&subject, f->problem);
    text_add(&out->text, "% ");
    latex_add_text(&out->text, text_string(&subject));
    text_add(&out->text, ". Needs \\usepackage{amsmath}.\n");
    text_clear(&subject);
    typesetter t = {.out = out};
    for (const formula_piece *piece = f->pieces; piece < f->pieces + f->piece_count; piece++) {
        if (f->staged) {
            text_add(&out->text, "\\noindent For $");
            latex_add_rational(&out->text, &piece->low);
            text_add(&out->text, " \\le t \\le ");
            latex_add_rational(&out->text, &piece->high);
            text_add(&out->text, "$:\n");
        }
        add_piece(&t, f, piece);
        text_add(&out->text, f->staged ? "\\par\n" : "");
    }
}
