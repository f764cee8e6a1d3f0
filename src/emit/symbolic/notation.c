#include "emit/symbolic/notation.h"

#include "emit/formula/formula_formats.h"
#include "support/unicode.h"

static const struct {
    const char *times, *power, *power_end, *open, *close, *pi;
} SYNTAXES[] = {
    [SYNTAX_MODEL] = {"*", "^", "", "(", ")", "pi"},
    [SYNTAX_LATEX] = {"\\,", "^{", "}", "(", ")", "\\pi"},
    [SYNTAX_SYMPY] = {"*", "**", "", "(", ")", "pi"},
    [SYNTAX_MAPLE] = {"*", "^", "", "(", ")", "Pi"},
    [SYNTAX_MATHEMATICA] = {"*", "^", "", "[", "]", "Pi"},
};

static const char *function_name(operation op, syntax_kind kind)
{
    static const char *const NAMES[][3] = {[OP_SQRT] = {"\\sqrt", "sqrt", "Sqrt"},
                                           [OP_EXP] = {"e^", "exp", "Exp"},
                                           [OP_LOG] = {"\\ln", "ln", "Log"},
                                           [OP_LOG10] = {"\\log_{10}", "log10", "Log10"},
                                           [OP_SIN] = {"\\sin", "sin", "Sin"},
                                           [OP_COS] = {"\\cos", "cos", "Cos"},
                                           [OP_TAN] = {"\\tan", "tan", "Tan"},
                                           [OP_ASIN] = {"\\arcsin", "arcsin", "ArcSin"},
                                           [OP_ACOS] = {"\\arccos", "arccos", "ArcCos"},
                                           [OP_ATAN] = {"\\arctan", "arctan", "ArcTan"},
                                           [OP_SINH] = {"\\sinh", "sinh", "Sinh"},
                                           [OP_COSH] = {"\\cosh", "cosh", "Cosh"},
                                           [OP_TANH] = {"\\tanh", "tanh", "Tanh"}};
    switch (kind) {
    case SYNTAX_LATEX: return NAMES[op][0];
    case SYNTAX_MAPLE: return NAMES[op][1];
    case SYNTAX_MATHEMATICA: return NAMES[op][2];
    default: return kind == SYNTAX_SYMPY && op == OP_LOG10 ? "log" : OPERATIONS[op].spelling;
    }
}

static void add_call(text *out, const symbol_notation *n, operation op, const char *operand)
{
    const bool braces = n->kind == SYNTAX_LATEX && (op == OP_SQRT || op == OP_EXP);
    const bool is_tall = strstr(operand, "\\frac") != NULL;
    text_format(out, "%s%s", function_name(op, n->kind),
                braces    ? "{"
                : is_tall ? "\\Bigl("
                          : SYNTAXES[n->kind].open);
    for (; *operand != '\0'; operand++)
        if (!braces || *operand != *SOFT_BREAK)
            text_add_byte(out, *operand);
    text_add(out, n->kind == SYNTAX_SYMPY && op == OP_LOG10 ? ", 10" : "");
    text_add(out, braces ? "}" : is_tall ? "\\Bigr)" : SYNTAXES[n->kind].close);
}

static void add_integer(text *out, const symbol_notation *n, const fmpz_t value)
{
    text digits = {0};
    text_add_fmpz(&digits, value);
    const slong sign = fmpz_sgn(value) < 0;
    (n->kind == SYNTAX_SYMPY ? text_add_python_integer : text_append)(out, digits.bytes + sign,
                                                                      digits.length - sign);
    text_clear(&digits);
}

static void add_exponent(text *out, const symbol_notation *n, slong exponent)
{
    if (exponent != 1) {
        text_add(out, SYNTAXES[n->kind].power);
        text_add_fmpz(out, (fmpz_t){exponent});
        text_add(out, SYNTAXES[n->kind].power_end);
    }
}

static void add_operand(text *out, const symbol_notation *n, const fraction *x, slong multiple)
{
    factored f;
    factored_init(&f, x, NULL, n->space);
    fmpq_mul_si(&f.constant, &f.constant, multiple);
    add_signed(out, n, &f);
    factored_clear(&f, n->space);
}

static bool is_atom(const symbol_notation *n, slong index, operation op)
{
    const slong place = index - n->space->model->symbol_count;
    return place >= 0 && place < n->space->atom_count && n->space->atoms[place].op == op;
}

/* An exponential takes its power, of either sign, into its exponent. */
static void add_power(text *out, const symbol_notation *n, slong index, slong exponent)
{
    const slong place = index - n->space->model->symbol_count;
    const atom *a = place >= 0 ? n->space->atoms + place : NULL;
    text operand = {0};
    if (a != NULL && a->op != OP_PI)
        add_operand(&operand, n, a->operands, a->op == OP_EXP ? exponent : 1);
    if (a == NULL || a->op == OP_PI) {
        text_add(out, a == NULL ? n->names[index] : SYNTAXES[n->kind].pi);
    } else if (a->op == OP_POW) {
        const bool latex = n->kind == SYNTAX_LATEX;
        const bool is_word = strpbrk(text_string(&operand), "+-*/^,(") == NULL;
        text_format(out, is_word ? "%s%s%s" : "(%s)%s%s", text_string(&operand),
                    SYNTAXES[n->kind].power, latex ? "" : "(");
        text_truncate(&operand, 0);
        add_operand(&operand, n, a->operands + 1, exponent);
        text_add_wrapped(out, text_string(&operand), WORD_MAX, 0);
        text_add(out, latex ? "}" : ")");
    } else {
        add_call(out, n, a->op, text_string(&operand));
    }
    if (a == NULL || (a->op != OP_EXP && a->op != OP_POW))
        add_exponent(out, n, exponent);
    text_clear(&operand);
}

static void add_monomial(text *out, const symbol_notation *n, const fmpz_mpoly_t p, slong term,
                         slong *exponents)
{
    const slong start = out->length;
    fmpz_mpoly_get_term_exp_si(exponents, p, term, n->space->field.ctx);
    if (!fmpz_is_pm1(p->coeffs + term))
        add_integer(out, n, p->coeffs + term);
    const slong count = free_variable(n->space);
    for (slong k = 0; k < 2 * count; k++) { /* pi goes first, as a number does */
        const slong v = k % count;
        if (exponents[v] == 0 || is_atom(n, v, OP_PI) != (k < count))
            continue;
        text_add(out, out->length > start ? SYNTAXES[n->kind].times : "");
        add_power(out, n, v, exponents[v]);
    }
    text_add(out, out->length > start ? "" : "1");
}

/* Takes the marks out of what was added since `start`, if that is short enough to stay together. */
static void join_if_short(text *out, slong start)
{
    enum { SHORT = 50 }; /* half a line */
    if (out->length - start > SHORT)
        return;
    slong kept = start;
    for (slong k = start; k < out->length; k++)
        if (out->bytes[k] != *SOFT_BREAK)
            out->bytes[kept++] = out->bytes[k];
    text_truncate(out, kept);
}

/* By rising degree, as in 1 - x or gamma - beta*S_0. */
void add_polynomial(text *out, const symbol_notation *n, const fmpz_mpoly_t p)
{
    enum { LONGEST_CHAIN = 100 }; /* of +, well within Python's limit on recursion */
    const bool is_list = n->kind == SYNTAX_SYMPY && p->length > LONGEST_CHAIN;
    slong *exponents = NEW(slong, free_variable(n->space) + 1);
    const slong first = out->length;
    text_add(out, is_list ? "Add(" : "");
    bool is_first = true;
    for (slong end = p->length; end > 0;) {
        const slong start = degree_start(p, end, n->space);
        for (slong term = start; term < end; term++, is_first = false) {
            const bool negative = fmpz_sgn(p->coeffs + term) < 0;
            if (!is_first)
                text_add(out, is_list    ? ", " SOFT_BREAK
                              : negative ? " " SOFT_BREAK "- "
                                         : " " SOFT_BREAK "+ ");
            text_add(out, negative && (is_first || is_list) ? "-" : "");
            add_monomial(out, n, p, term, exponents);
        }
        end = start;
    }
    text_add(out, is_list ? ")" : "");
    join_if_short(out, first);
    flint_free(exponents);
}

static bool is_above(const symbol_notation *n, const factor *f)
{
    return f->exponent > 0 || is_atom(n, factor_variable(f, n->space), OP_EXP);
}

/* The factors on one side of the line. Returns how many there are, a number among them. A lone sum
 * gets no brackets if it is `bare`. */
static slong add_side(text *out, const symbol_notation *n, const factored *f, bool above, bool bare)
{
    const fmpz *number = above ? fmpq_numref(&f->constant) : fmpq_denref(&f->constant);
    slong count = !fmpz_is_pm1(number);
    for (slong k = 0; k < f->count; k++)
        count += is_above(n, f->factors + k) == above;
    const slong start = out->length;
    if (!fmpz_is_pm1(number) || (above && count == 0)) {
        /* Python would divide two of its own integers. */
        const bool wraps = n->kind == SYNTAX_SYMPY && above && count <= !fmpz_is_pm1(number);
        text_add(out, wraps ? "Integer(" : "");
        add_integer(out, n, number);
        text_add(out, wraps ? ")" : "");
    }
    for (slong k = 0; k < 2 * f->count; k++) {
        const factor *next = f->factors + k % f->count;
        if (is_above(n, next) != above ||
            is_atom(n, factor_variable(next, n->space), OP_PI) != (k < f->count))
            continue;
        if (out->length > start)
            text_format(out, "%s" SOFT_BREAK, SYNTAXES[n->kind].times);
        const slong exponent = above ? next->exponent : -next->exponent;
        if (factor_variable(next, n->space) >= 0) {
            add_power(out, n, factor_variable(next, n->space), exponent);
            continue;
        }
        const bool brackets = !bare || count > 1 || exponent != 1;
        text_add(out, brackets ? "(" : "");
        add_polynomial(out, n, &next->base);
        text_add(out, brackets ? ")" : "");
        add_exponent(out, n, exponent);
    }
    return count;
}

/* `alone` says that nothing multiplies it. */
static void add_quotient(text *out, const symbol_notation *n, const factored *f, bool stacked,
                         bool alone)
{
    text below = {0};
    const slong divisors = add_side(&below, n, f, false, stacked);
    join_if_short(&below, 0);
    const bool has_bar = stacked && divisors > 0;
    text_add(out, has_bar ? "\\frac{" : "");
    add_side(out, n, f, true, has_bar || (alone && divisors == 0));
    if (divisors > 0)
        text_format(out,
                    has_bar        ? "}{%s}"
                    : divisors > 1 ? SOFT_BREAK "/(%s)"
                                   : SOFT_BREAK "/%s",
                    text_string(&below));
    text_clear(&below);
}

void add_magnitude(text *out, const symbol_notation *n, const factored *f, bool stacked)
{
    add_quotient(out, n, f, stacked, false);
}

void add_signed(text *out, const symbol_notation *n, const factored *f)
{
    const bool negative = fmpq_sgn(&f->constant) < 0;
    text_add(out, negative ? "-" : "");
    add_quotient(out, n, f, false, !negative);
}

static bool is_unit(const factored *f)
{
    return f->count == 0 && fmpq_is_pm1(&f->constant);
}

static void add_function_of_time(text *out, const symbol_notation *n, operation op,
                                 const factored *slope, const char *name)
{
    text operand = {0};
    text_add(&operand, fmpq_sgn(&slope->constant) < 0 ? "-" : "");
    if (name != NULL)
        text_add(&operand, name);
    else if (!is_unit(slope))
        add_magnitude(&operand, n, slope, n->kind == SYNTAX_LATEX);
    text_format(&operand, "%s%s", is_unit(slope) ? "" : SYNTAXES[n->kind].times,
                text_string(&n->time));
    add_call(out, n, op, text_string(&operand));
    text_clear(&operand);
}

void add_symbolic_term(text *out, const symbol_notation *n, const symbolic_term *term,
                       const char *const names[3])
{
    const char *times = SYNTAXES[n->kind].times;
    const bool grows = !fmpq_is_zero(&term->rate.constant);
    const slong start = out->length;
    if (names[0] != NULL)
        text_add(out, names[0]);
    else if (!is_unit(&term->coefficient) ||
             (term->power == 0 && !grows && term->wave == WAVE_NONE))
        add_magnitude(out, n, &term->coefficient, n->kind == SYNTAX_LATEX);
    if (term->power > 0) {
        text_format(out, "%s" SOFT_BREAK "%s", out->length > start ? times : "",
                    text_string(&n->time));
        add_exponent(out, n, term->power);
    }
    if (grows) {
        text_format(out, "%s" SOFT_BREAK, out->length > start ? times : "");
        add_function_of_time(out, n, OP_EXP, &term->rate, names[1]);
    }
    if (term->wave != WAVE_NONE) {
        text_format(out, "%s" SOFT_BREAK, out->length > start ? times : "");
        add_function_of_time(out, n, term->wave == WAVE_COS ? OP_COS : OP_SIN, &term->frequency,
                             names[2]);
    }
}

const char *sign_of_term(const symbolic_sum *sum, slong index)
{
    const bool negative = fmpq_sgn(&sum->terms[index].coefficient.constant) < 0;
    return index > 0 ? (negative ? "- " : "+ ") : negative ? "-" : "";
}

void text_add_wrapped(text *out, const char *marked, slong width, slong indent)
{
    slong start = out->length;
    while (width < WORD_MAX && start > 0 && out->bytes[start - 1] != '\n')
        start--;
    slong column = utf8_width(text_string(out) + start, out->length - start);
    while (*marked != '\0') {
        const slong length = (slong)strcspn(marked, SOFT_BREAK);
        const slong needed = utf8_width(marked, length);
        if (column > indent && column + needed > width) {
            text_truncate(out, out->length - (out->bytes[out->length - 1] == ' '));
            text_add(out, "\n");
            text_repeat(out, ' ', column = indent);
        }
        text_append(out, marked, length);
        column += needed;
        marked += length + (marked[length] != '\0');
    }
}

void notation_init(symbol_notation *n, syntax_kind kind, const symbol_space *space,
                   const char *time)
{
    const fmpq *t0 = space->model->system.t0;
    *n = (symbol_notation){kind, space, .names = safe_names_new(space->model, kind)};
    if (fmpq_is_zero(t0)) {
        text_add(&n->time, time);
        return;
    }
    text start = {0};
    add_magnitude(&start, n, &(factored){.constant = *t0}, false);
    text_format(&n->time, "(%s %c ", time, fmpq_sgn(t0) > 0 ? '-' : '+');
    text_add_wrapped(&n->time, text_string(&start), WORD_MAX, 0);
    text_add(&n->time, ")");
    text_clear(&start);
}

void notation_clear(symbol_notation *n)
{
    for (slong k = 0; k < n->space->model->symbol_count; k++)
        flint_free(n->names[k]);
    flint_free((void *)n->names);
    text_clear(&n->time);
}
