/* A fraction cannot be broken, so one that is too wide for a line gets a name. It is then listed
 * after the equations, with a slash. */
#include "emit/symbolic/symbolic_formats.h"

#include "emit/formula/formula_formats.h"
#include "emit/latex.h"
#include "emit/symbolic/layout.h"

/* A coefficient, a rate or a frequency that is too wide for its line. */
typedef struct {
    const factored *size;
} named_size;

typedef struct {
    symbol_notation notation;
    latex_equations equations;
    const char *letter; /* of the names */
    named_size *named;
    slong count, capacity;
} typesetter;

/* One that starts no name of the model. */
static const char *free_letter(const varit_model *model)
{
    static const char *const LETTERS[] = {"c", "C", "K", "A", "Q"};
    for (slong k = 0; k < COUNT_OF(LETTERS); k++) {
        bool is_free = true;
        for (slong i = 0; is_free && i < model->tree.name_count; i++)
            is_free = *model->tree.names[i].ascii != *LETTERS[k];
        if (is_free)
            return LETTERS[k];
    }
    return "\\mathcal{C}";
}

static bool try_term(text *part, const typesetter *t, const symbolic_sum *sum, slong index,
                     const char *const names[3])
{
    enum { AROUND_A_WAVE = 8 }; /* points, for a function's name and its spaces */
    text marked = {0};
    add_symbolic_term(&marked, &t->notation, sum->terms + index, names);
    text_truncate(part, 0);
    text_add(part, sign_of_term(sum, index));
    text_add_wrapped(part, text_string(&marked), WORD_MAX, 0);
    text_clear(&marked);
    return latex_width(part->bytes, part->length) + AROUND_A_WAVE <= t->equations.room;
}

static void add_sum(typesetter *t, const symbolic_sum *sum)
{
    text part = {0};
    for (slong index = 0; index < sum->count; index++) {
        const symbolic_term *term = sum->terms + index;
        const factored *sizes[3] = {&term->coefficient, &term->rate, &term->frequency};
        text spelt[3] = {{0}};
        const char *names[3] = {NULL};
        for (int k = 0; !try_term(&part, t, sum, index, names) && k < 3; k++) {
            if (sizes[k]->count == 0 &&
                (fmpq_is_pm1(&sizes[k]->constant) || fmpq_is_zero(&sizes[k]->constant)))
                continue;
            RESERVE(t->named, t->capacity, t->count + 1);
            t->named[t->count++].size = sizes[k];
            text_format(spelt + k, "%s_{%ld}", t->letter, t->count);
            names[k] = text_string(spelt + k);
        }
        latex_equations_add(&t->equations, part.bytes, part.length);
        for (int k = 0; k < 3; k++)
            text_clear(spelt + k);
    }
    if (sum->count == 0)
        latex_equations_add(&t->equations, "0", 1);
    text_clear(&part);
}

static void set_left_side(text *left, const symbolic_formula *f, const symbolic_variable *v,
                          const char *time)
{
    text index = {0};
    text_format(&index, "%ld", v->component >= 0 ? v->component : f->problem->approximants->n);
    text_truncate(left, 0);
    latex_add_name(left, v->state->ascii, text_string(&index));
    text_format(left, "(%s)", time);
    text_clear(&index);
}

static void add_equations(sink *out, typesetter *t, const symbolic_formula *f, const char *time)
{
    text left = {0};
    double widest = 0;
    for (slong k = 0; k < f->count; k++) {
        set_left_side(&left, f, f->variables + k, time);
        widest = fmax(widest, latex_width(left.bytes, left.length));
    }
    t->equations = latex_equations_begin(out, widest);
    for (const symbolic_variable *v = f->variables; v < f->variables + f->count; v++) {
        set_left_side(&left, f, v, time);
        latex_equations_start(&t->equations, text_string(&left));
        if (has_divisor(v))
            latex_equations_add(&t->equations, "\\Bigl(", (slong)strlen("\\Bigl("));
        add_sum(t, &v->top);
        if (has_divisor(v)) {
            static const char BETWEEN[] = "\\Bigr) \\Big/ \\Bigl(";
            latex_equations_add(&t->equations, BETWEEN, (slong)strlen(BETWEEN));
            add_sum(t, &v->bottom);
            latex_equations_add(&t->equations, "\\Bigr)", (slong)strlen("\\Bigr)"));
        }
    }
    latex_equations_end(&t->equations);
    text_clear(&left);
}

/* In a paragraph TeX breaks the lines itself, at signs and where it is allowed to. A long number
 * may break too. */
static void add_breakable(sink *out, const char *marked)
{
    enum { LONGEST_NUMBER = 30 }; /* digits, about half a line */
    for (slong digits = 0; *marked != '\0'; marked++) {
        digits = *marked >= '0' && *marked <= '9' ? digits + 1 : 0;
        if (*marked != *SOFT_BREAK)
            text_add_byte(&out->text, *marked);
        if (*marked == *SOFT_BREAK && (marked[1] == '+' || marked[1] == '-'))
            text_add(&out->text, "\n");
        else if (*marked == *SOFT_BREAK || digits % LONGEST_NUMBER == LONGEST_NUMBER - 1)
            text_add(&out->text, "\\allowbreak ");
    }
    sink_drain(out);
}

static void add_remarks(sink *out, const typesetter *t, const symbolic_formula *f)
{
    if (t->count == 0 && f->divisors.count == 0)
        return;
    text marked = {0};
    text_add(&out->text,
             t->count > 0 ? "\\begin{flushleft}\nwhere\\par\n" : "\\begin{flushleft}\n");
    for (slong k = 0; k < t->count; k++) {
        text_truncate(&marked, 0);
        add_magnitude(&marked, &t->notation, t->named[k].size, false);
        text_format(&out->text, "\\smallskip\\hangindent=2em $%s_{%ld} = ", t->letter, k + 1);
        add_breakable(out, text_string(&marked));
        text_add(&out->text, "$\\par\n");
    }
    for (slong k = 0; k < f->divisors.count; k++) {
        text_truncate(&marked, 0);
        add_polynomial(&marked, &t->notation, &f->divisors.factors[k].base);
        text_add(&out->text, k == 0 ? "\\smallskip These must not be zero: $" : ",\n$");
        add_breakable(out, text_string(&marked));
        text_add(&out->text, "$");
    }
    if (f->divisors.count > 0)
        text_add(&out->text, ".\n% Where one is, --set gives the formula for that case.\n");
    text_add(&out->text, "\\end{flushleft}\n");
    text_clear(&marked);
}

void write_symbolic_latex(sink *out, const symbolic_formula *f)
{
    text time = {0};
    add_latex_opening(&out->text, &time, f->problem);
    typesetter t = {.letter = free_letter(f->problem->model)};
    notation_init(&t.notation, SYNTAX_LATEX, &f->space, text_string(&time));
    add_equations(out, &t, f, text_string(&time));
    add_remarks(out, &t, f);
    notation_clear(&t.notation);
    flint_free(t.named);
    text_clear(&time);
}
