#include "emit/formula/formula_formats.h"

#include "emit/formula/terms.h"
#include "emit/latex.h"
#include "emit/table/report.h"
#include "model/syntax/letters.h"

#include <math.h>

/* A slash is easier to read in an exponent than a small fraction. */
static void add_inline(text *out, const char *number, slong length)
{
    if (memchr(number, '/', (size_t)length) == NULL)
        latex_add_number(out, number, length);
    else
        text_format(out, "(%.*s)", (int)length, number);
}

static const function_names FUNCTIONS = {"e^{", "}", "\\cos(", "\\sin(", ")"};

/* Irrational rates or frequencies that have got a name, by its subscript less one. */
typedef struct {
    const char *letter;
    const char **sizes;
    slong count, capacity;
    slong first_listed; /* those before it are listed under an earlier piece */
} rate_names;

typedef struct {
    sink *out;
    dialect dialect;
    latex_equations equations;
    term_speller speller;
    text long_numbers; /* too wide for a line, so named and listed after the equations */
    slong long_count;
    rate_names rates, frequencies;
} typesetter;

static void list_long_number(text *out, const char *name, const char *number)
{
    enum { DIGITS_BETWEEN_BREAKS = 5, DIGITS_IN_A_LINE = 25 /* of the source */ };
    text_format(out, "$%s = ", name);
    const slong mantissa = (slong)strcspn(number, "e");
    for (slong i = 0; i < mantissa; i++) {
        text_add(out, number[i] == '/' ? "\\,/\\," : (char[]){number[i], '\0'});
        if (i % DIGITS_BETWEEN_BREAKS == DIGITS_BETWEEN_BREAKS - 1)
            text_add(out, (i + 1) % DIGITS_IN_A_LINE == 0 ? "\\allowbreak\n" : "\\allowbreak ");
    }
    latex_add_number(out, number + mantissa, (slong)strlen(number + mantissa));
    text_add(out, "$\\par\n");
}

/* Writes the name of an irrational rate's size and returns it. NULL for a rational one. */
static const char *name_rate(text *name, typesetter *t, rate_names *names, const formula_rate *r)
{
    enum { MOST_SEARCHED = 1000 }; /* keeps the work linear; a number may then get two names */
    if (r->rounded == NULL)
        return NULL;
    const char *size = r->rounded + (*r->rounded == '-');
    slong index = FLINT_MAX(names->first_listed, names->count - MOST_SEARCHED);
    while (index < names->count && strcmp(names->sizes[index], size) != 0)
        index++;
    text_format(name, "%s_{%ld}", names->letter, index + 1);
    if (index == names->count) {
        RESERVE(names->sizes, names->capacity, names->count + 1);
        names->sizes[names->count++] = size;
        list_long_number(&t->long_numbers, text_string(name), size);
    }
    return text_string(name);
}

static void name_rates(typesetter *t, const formula_group *group)
{
    text rate_name = {0};
    text frequency_name = {0};
    const char *first = name_rate(&rate_name, t, &t->rates, &group->rate);
    spell_factors(&t->speller, group, first,
                  name_rate(&frequency_name, t, &t->frequencies, &group->frequency));
    text_clear(&rate_name);
    text_clear(&frequency_name);
}

/* Spells a term with its sign, and returns whether it fits a line. */
static bool try_term(text *part, typesetter *t, const term_cursor *term, const text *coefficient)
{
    enum { AROUND_A_WAVE = 4 }; /* points, which TeX adds to the name of a function */
    text_truncate(part, 0);
    text_add(part, term->index > 0 ? (term->negative ? "- " : "+ ") : term->negative ? "-" : "");
    spell_term(part, &t->speller, term, coefficient->length > 0 ? text_string(coefficient) : NULL);
    return latex_width(part->bytes, part->length) +
               (term->group->wave != WAVE_NONE ? AROUND_A_WAVE : 0) <=
           t->equations.room;
}

/* Rates get names before coefficients do, since many terms share one. */
static void add_term(typesetter *t, const term_cursor *term)
{
    text part = {0};
    text coefficient = {0};
    if (strcmp(term->magnitude, "1") != 0)
        latex_add_number(&coefficient, term->magnitude, term->length);
    bool fits = try_term(&part, t, term, &coefficient);
    if (!fits) {
        name_rates(t, term->group);
        fits = try_term(&part, t, term, &coefficient);
    }
    if (!fits) {
        text_truncate(&coefficient, 0);
        text_format(&coefficient, "c_{%ld}", ++t->long_count);
        list_long_number(&t->long_numbers, text_string(&coefficient), term->magnitude);
        try_term(&part, t, term, &coefficient);
    }
    latex_equations_add(&t->equations, part.bytes, part.length);
    text_clear(&coefficient);
    text_clear(&part);
}

static void add_terms(typesetter *t, term_cursor term)
{
    while (next_term(&term) && sink_drain(t->out))
        add_term(t, &term);
}

/* Adds a whole sum to `line`, and returns whether it fits one. */
static bool try_sum(text *line, typesetter *t, term_cursor term)
{
    const slong start = line->length;
    text part = {0};
    text coefficient = {0};
    bool fits = true;
    while (fits && next_term(&term)) {
        text_truncate(&coefficient, 0);
        if (strcmp(term.magnitude, "1") != 0)
            latex_add_number(&coefficient, term.magnitude, term.length);
        try_term(&part, t, &term, &coefficient);
        text_format(line, "%s%s", term.index > 0 ? " " : "", text_string(&part));
        fits = latex_width(line->bytes + start, line->length - start) <= t->equations.room;
    }
    text_clear(&coefficient);
    text_clear(&part);
    return fits;
}

/* A fraction cannot be broken, so a long one is written with a slash. */
static void add_quotient(typesetter *t, term_cursor top, term_cursor bottom)
{
    text line = {0};
    text_add(&line, "\\frac{");
    bool fits = try_sum(&line, t, top);
    text_add(&line, "}{");
    fits = fits && try_sum(&line, t, bottom);
    text_add(&line, "}");
    if (fits) {
        latex_equations_add(&t->equations, line.bytes, line.length);
    } else {
        latex_equations_add(&t->equations, "(", 1);
        add_terms(t, top);
        latex_equations_add(&t->equations, ") / (", (slong)strlen(") / ("));
        add_terms(t, bottom);
        latex_equations_add(&t->equations, ")", 1);
    }
    text_clear(&line);
}

static void set_left_side(text *left, const formula *f, slong state, const char *time)
{
    text index = {0};
    const bool is_component = f->original != NULL;
    const variable *v = is_component ? f->original->variables + state % f->component_states
                                     : f->problem->model->variables + state;
    text_format(&index, "%ld",
                is_component ? state / f->component_states : f->problem->approximants->n);
    text_truncate(left, 0);
    latex_add_name(left, v->ascii, text_string(&index));
    text_format(left, "(%s)", time);
    text_clear(&index);
}

static void add_piece(typesetter *t, const formula *f, const formula_piece *piece)
{
    text left = {0};
    const ode_system *system = &f->problem->model->system;
    double widest = 0;
    for (slong i = 0; i < f->problem->states; i += system_order(system, i)) {
        set_left_side(&left, f, i, t->dialect.time);
        widest = fmax(widest, latex_width(left.bytes, left.length));
    }
    t->equations = latex_equations_begin(t->out, widest);
    spelling spelt;
    spelling_init(&spelt, piece->sums, formula_sum_count(f), t->out->job);
    term_speller_init(&t->speller, &t->dialect, f, piece);
    for (slong i = 0; i < f->problem->states; i += system_order(system, i)) {
        set_left_side(&left, f, i, t->dialect.time);
        latex_equations_start(&t->equations, text_string(&left));
        const slong divisor = formula_divisor(f, piece, i);
        if (divisor >= 0)
            add_quotient(t, spelling_terms(&spelt, i), spelling_terms(&spelt, divisor));
        else
            add_terms(t, spelling_terms(&spelt, i));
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
    t->rates.first_listed = t->rates.count;
    t->frequencies.first_listed = t->frequencies.count;
}

void add_latex_opening(text *out, text *time, const problem *s)
{
    text plain = {0};
    text_add_subject(&plain, s);
    text_add(out, "% ");
    latex_add_text(out, text_string(&plain));
    text_add(out, ". Needs \\usepackage{amsmath}.\n");
    text_truncate(&plain, 0);
    scan_name(&plain, s->model->time_name);
    latex_add_name(time, text_string(&plain), NULL);
    text_clear(&plain);
}

void write_formula_latex(sink *out, const formula *f)
{
    text time = {0};
    add_latex_opening(&out->text, &time, f->problem);
    typesetter t = {.out = out,
                    .dialect = {text_string(&time), "\\,", "", "^{", "}", &FUNCTIONS, add_inline,
                                latex_add_number, true},
                    .rates.letter = "\\lambda",
                    .frequencies.letter = "\\omega"};
    for (const formula_piece *piece = f->pieces; piece < f->pieces + f->piece_count; piece++) {
        if (f->piecewise) {
            text_add(&out->text, "\\noindent For $");
            latex_add_rational(&out->text, &piece->low);
            text_format(&out->text, " \\le %s \\le ", t.dialect.time);
            latex_add_rational(&out->text, &piece->high);
            text_add(&out->text, "$:\n");
        }
        add_piece(&t, f, piece);
        text_add(&out->text, f->piecewise ? "\\par\n" : "");
    }
    text_clear(&time);
    flint_free((void *)t.rates.sizes);
    flint_free((void *)t.frequencies.sizes);
}
