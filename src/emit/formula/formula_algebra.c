/* Formulas for algebra systems. Variables are strings that key a table, and never symbols, so no
 * name can clash with one that the system reserves. */
#include "emit/formula/formula_formats.h"

#include "emit/formula/terms.h"
#include "emit/table/report.h"

static void add_title(text *out, const formula *f, const char *open, const char *close)
{
    text_add(out, open);
    text_add_subject_comment(out, f->problem);
    text_add(out, close);
}

void text_add_result_name(text *out, const problem *s, bool is_listed)
{
    text_add(out, "solution");
    if (is_listed)
        text_format(out, "%ld", s->approximants->n);
}

static slong most_digits(const formula *f)
{
    slong digits = 0;
    for (slong p = 0; p < f->piece_count; p++)
        digits = FLINT_MAX(digits,
                           FLINT_MAX(f->pieces[p].digits.coefficients, f->pieces[p].digits.rates));
    return digits;
}

static bool has_waves(const formula *f)
{
    for (slong k = 0; k < f->piece_count * f->problem->states; k++) {
        const formula_sum *sum = f->pieces[k / f->problem->states].sums + k % f->problem->states;
        for (slong g = 0; g < sum->count; g++)
            if (sum->groups[g].wave != WAVE_NONE)
                return true;
    }
    return false;
}

void text_add_python_integer(text *out, const char *digits, slong length)
{
    enum { LONGEST_DECIMAL = 600 }; /* its limit can be set as low as 640 digits */
    if (length <= LONGEST_DECIMAL) {
        text_append(out, digits, length);
        return;
    }
    char *copy = string_copy_prefix(digits, (size_t)length);
    fmpz_t integer;
    fmpz_init(integer);
    fmpz_set_str(integer, copy, 10);
    text_format(out, "0x%s", fmpz_get_str(copy, 16, integer));
    fmpz_clear(integer);
    flint_free(copy);
}

static void add_sympy_rational(text *out, const char *number, slong length)
{
    const char *slash = memchr(number, '/', (size_t)length);
    text_add(out, "Rational(");
    text_add_python_integer(out, number, slash != NULL ? slash - number : length);
    if (slash != NULL) {
        text_add(out, ", ");
        text_add_python_integer(out, slash + 1, number + length - slash - 1);
    }
    text_add(out, ")");
}

static void add_sympy_float(text *out, const char *number, slong length)
{
    enum { LONGEST_STRING = 4000 }; /* Float reads its digits as an int, of at most 4300 */
    if (length <= LONGEST_STRING) {
        text_format(out, "Float(\"%.*s\", DIGITS)", (int)length, number);
        return;
    }
    const slong mantissa = (slong)strcspn(number, "e");
    const slong whole = FLINT_MIN((slong)strcspn(number, "."), mantissa);
    const slong decimals = FLINT_MAX(mantissa - whole - 1, 0);
    text digits = {0};
    text_append(&digits, number, whole);
    text_append(&digits, number + mantissa - decimals, decimals);
    const slong zeros = (slong)strspn(digits.bytes, "0");
    text_add(out, "(");
    add_sympy_rational(out, digits.bytes + zeros, digits.length - zeros);
    text_format(out, "*Rational(10)**%ld).evalf(DIGITS)",
                (mantissa < length ? strtol(number + mantissa + 1, NULL, 10) : 0) - decimals);
    text_clear(&digits);
}

static void add_mathematica_real(text *out, const char *number, slong length)
{
    const slong mantissa = (slong)strcspn(number, "e");
    slong digits = 0;
    for (slong i = (slong)strspn(number, "0."); i < mantissa; i++)
        digits += number[i] != '.';
    text_format(out, "%.*s`%ld", (int)mantissa, number, digits);
    if (mantissa < length)
        text_format(out, "*^%ld", strtol(number + mantissa + 1, NULL, 10));
}

/* The point keeps a rounded whole number from passing for an exact one. */
static void add_maple_float(text *out, const char *number, slong length)
{
    const slong mantissa = (slong)strcspn(number, "e");
    text_append(out, number, mantissa);
    text_add(out, memchr(number, '.', (size_t)mantissa) == NULL ? ".0" : "");
    if (mantissa < length)
        text_format(out, "e%ld", strtol(number + mantissa + 1, NULL, 10));
}

/* What a system writes around the parts of the table. */
typedef struct {
    dialect dialect;
    const char *key_open, *key_close, *between_entries;
    const char *sum_open, *between_terms, *sum_close;
    const char *pieces_open, *pieces_close;

    const char *piece_open, *before_low, *before_high, *piece_close;
    bool condition_first, names_each_entry;
} algebra_system;

static void add_condition(text *t, const algebra_system *system, const formula_piece *piece)
{
    text_add(t, system->before_low);
    spell_rational(t, &system->dialect, &piece->low);
    text_add(t, system->before_high);
    spell_rational(t, &system->dialect, &piece->high);
}

static void add_piece(sink *out, const algebra_system *system, const formula *f,
                      const formula_piece *piece, const spelling *whole, slong state)
{
    text *t = &out->text;
    if (f->piecewise) {
        text_add(t, piece > f->pieces ? "," : "");
        text_add(t, system->piece_open);
    }
    if (f->piecewise && system->condition_first) {
        add_condition(t, system, piece);
        text_add(t, ",");
    }
    term_speller speller;
    term_speller_init(&speller, &system->dialect, f, piece);
    const slong sums[2] = {state, formula_divisor(f, piece, state)};
    const bool needs_brackets = sums[1] >= 0 && *system->sum_close == '\0';
    for (int k = 0; k < 2 && sums[k] >= 0; k++) {
        text_format(t, "%s%s%s", k > 0 ? "/" : "", needs_brackets ? "(" : "", system->sum_open);
        if (f->piecewise)
            spell_one_sum(out, &speller, piece->sums + sums[k], system->between_terms);
        else
            spell_sum(out, &speller, spelling_terms(whole, sums[k]), system->between_terms);
        text_add(t, needs_brackets ? ")" : system->sum_close);
    }
    term_speller_clear(&speller);
    if (f->piecewise && !system->condition_first)
        add_condition(t, system, piece);
    text_add(t, f->piecewise ? system->piece_close : "");
}

static void add_entries(sink *out, const algebra_system *system, const formula *f, bool ascii)
{
    spelling whole; /* a single piece is spelt at once, so that threads share its variables */
    spelling_init(&whole, f->pieces->sums, f->piecewise ? 0 : formula_sum_count(f), out->job);
    for (slong i = 0; i < f->problem->states; i++) {
        const variable *v = f->problem->model->variables + i;
        text_add(&out->text, i > 0 ? system->between_entries : "");
        if (system->names_each_entry)
            text_add_result_name(&out->text, f->problem, f->is_listed);
        text_format(&out->text, "%s%s%s%s", system->key_open, ascii ? v->ascii : v->name,
                    system->key_close, f->piecewise ? system->pieces_open : "");
        for (slong p = 0; p < f->piece_count; p++)
            add_piece(out, system, f, f->pieces + p, &whole, i);
        text_add(&out->text, f->piecewise ? system->pieces_close : "");
    }
    spelling_clear(&whole);
}

void write_formula_sympy(sink *out, const formula *f)
{
    /* Add takes a list: a long chain of + would pass Python's limit on recursion. */
    static const algebra_system sympy = {
        {"t", "*", "", "**", "", &USUAL_FUNCTIONS, add_sympy_rational, add_sympy_float, false},
        "    \"",
        "\": ",
        ",\n",
        "Add(\n        ",
        ",\n        ",
        ")",
        "Piecewise(",
        ", (nan, True))",
        "\n      (",
        ", (t >= ",
        ") & (t <= ",
        "))",
        false,
        false};
    add_title(&out->text, f, "# ", "\n");
    text_format(&out->text,
                "from sympy import Add, %s%sRational, Symbol, exp%s%s\n\nt = Symbol(\"t\")\n",
                f->exact ? "" : "Float, ", f->piecewise ? "Piecewise, " : "",
                has_waves(f) ? ", cos, sin" : "", f->piecewise ? ", nan" : "");
    if (!f->exact)
        text_format(&out->text, "DIGITS = %ld\n", most_digits(f));
    text_add_result_name(&out->text, f->problem, f->is_listed);
    text_add(&out->text, " = {\n");
    add_entries(out, &sympy, f, false);
    text_add(&out->text, ",\n}\n");
}

void write_formula_maple(sink *out, const formula *f)
{
    static const algebra_system maple = {
        {"t", "*", "", "^", "", &USUAL_FUNCTIONS, text_append, add_maple_float, false},
        "[\"",
        "\"] := ",
        ":\n",
        "\n    ",
        "\n    ",
        "",
        "piecewise(",
        ", undefined)",
        "\n  ",
        "",
        " <= t and t <= ",
        "",
        true,
        true};
    add_title(&out->text, f, "# ", "\n");
    if (!f->exact)
        text_format(&out->text, "Digits := max(Digits, %ld):\n", most_digits(f));
    text_add(&out->text, "t := 't':\n");
    text_add_result_name(&out->text, f->problem, f->is_listed);
    text_add(&out->text, " := table():\n");
    add_entries(out, &maple, f, true);
    text_add(&out->text, ":\n");
}

void write_formula_mathematica(sink *out, const formula *f)
{
    static const function_names functions = {"Exp[", "]", "Cos[", "Sin[", "]"};
    static const algebra_system mathematica = {
        {"t", "*", "", "^", "", &functions, text_append, add_mathematica_real, false},
        "  \"",
        "\" -> ",
        ",\n",
        "(\n    ",
        "\n    ",
        ")",
        "Piecewise[{",
        "}, Indeterminate]",
        "\n   {",
        ", ",
        " <= t <= ",
        "}",
        false,
        false};
    add_title(&out->text, f, "(* ", " *)\n");
    text_add(&out->text, "Clear[t];\n");
    text_add_result_name(&out->text, f->problem, f->is_listed);
    text_add(&out->text, " = <|\n");
    add_entries(out, &mathematica, f, true);
    text_add(&out->text, "\n|>;\n");
}
