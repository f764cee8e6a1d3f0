/* Euclid's algorithm would take a gcd for every coefficient. Here q is a null vector of the usual
 * linear system, found without fractions. Every one gives the same p/q, which FLINT reduces as a
 * fraction in the symbols and t. */
#include "methods/families/pade/symbolic.h"

#include "methods/families/pade/resummation.h"
#include "methods/families/taylor.h"
#include "methods/symbolic/symbol_space.h"

/* Clears one column in all the other rows, by Bareiss's exact divisions. */
static bool eliminate(fraction *matrix, slong rows, slong place, const fmpz_mpoly_t divisor,
                      symbol_space *s)
{
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    const fraction *pivots = matrix + place * (rows + 1);
    fmpz_mpoly_t term;
    fmpz_mpoly_init(term, ctx);
    bool ok = true;
    for (fraction *row = matrix; row < matrix + rows * (rows + 1); row += rows + 1)
        for (slong k = place + 1; ok && row != pivots && k <= rows; k++) {
            ok = symbol_space_charge(s, row[k].num.length + row[place].num.length,
                                     pivots[place].num.length + pivots[k].num.length);
            if (!ok)
                break;
            fmpz_mpoly_mul(term, &row[place].num, &pivots[k].num, ctx);
            fmpz_mpoly_mul(&row[k].num, &row[k].num, &pivots[place].num, ctx);
            fmpz_mpoly_sub(term, &row[k].num, term, ctx);
            fmpz_mpoly_divides(&row[k].num, term, divisor, ctx);
        }
    fmpz_mpoly_clear(term, ctx);
    return ok;
}

/* The first column with no pivot gives q, as a polynomial in the free variable. */
static bool find_denominator(fraction *q, const fraction *series, pade_degrees degrees,
                             symbol_space *s)
{
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    const slong rows = degrees.denominator;
    fraction *matrix = fractions_new(rows * (rows + 1) + 1, &s->field);
    fraction *time = matrix + rows * (rows + 1);
    for (slong k = 0; k < rows * (rows + 1); k++) {
        const slong power = degrees.numerator + 1 + k / (rows + 1) - k % (rows + 1);
        if (power >= 0)
            fmpz_mpoly_q_set(matrix + k, series + power, ctx);
    }
    fmpz_mpoly_q_one(q, ctx);
    bool ok = true;
    slong place = 0;
    for (; ok && place < rows; place++) {
        slong row = place;
        while (row < rows && matrix[row * (rows + 1) + place].num.length == 0)
            row++;
        if (row == rows)
            break;
        for (slong k = 0; k <= rows; k++)
            fmpz_mpoly_q_swap(matrix + row * (rows + 1) + k, matrix + place * (rows + 1) + k, ctx);
        ok = eliminate(matrix, rows, place, &q->num, s);
        fmpz_mpoly_q_set(q, matrix + place * (rows + 2), ctx);
    }
    fmpz_mpoly_q_gen(time, free_variable(s), ctx);
    for (slong k = place - 1; k >= 0; k--) {
        fmpz_mpoly_q_mul(q, q, time, ctx);
        fmpz_mpoly_q_sub(q, q, matrix + k * (rows + 1) + place, ctx);
    }
    fractions_free(matrix, rows * (rows + 1) + 1, &s->field);
    return ok;
}

/* The series with no denominators, and then the factor that cleared them. */
static fraction *read_series(const expoly *e, slong terms, const expoly_ctx *ctx)
{
    const symbol_field *field = ctx->symbols;
    fraction *series = fractions_new(terms + 1, field);
    fraction *scale = series + terms;
    const slong length = e->count > 0 ? expoly_group_length(e, 0, ctx) : 0;
    fmpz_mpoly_q_one(scale, field->ctx);
    for (slong k = 0; k < length; k++) {
        fmpz_mpoly_q_mul(series + k, expoly_fraction(e, 0, k), scale, field->ctx);
        fmpz_mpoly_mul(&scale->num, &scale->num, &series[k].den, field->ctx);
    }
    for (slong k = 0; k < length; k++)
        fmpz_mpoly_q_mul(series + k, expoly_fraction(e, 0, k), scale, field->ctx);
    return series;
}

/* The coefficient of t^power in q times the series. */
static bool convolve(fmpz_mpoly_t out, const fmpz_mpoly_t q, const fraction *series, slong power,
                     symbol_space *s)
{
    fmpz_mpoly_t term;
    fmpz_mpoly_init(term, s->field.ctx);
    fmpz_mpoly_zero(out, s->field.ctx);
    bool ok = true;
    for (slong k = 0; ok && k <= power; k++) {
        coefficient_of_free(term, q, k, s);
        ok = symbol_space_charge(s, term->length, series[power - k].num.length);
        if (ok)
            fmpz_mpoly_mul(term, term, &series[power - k].num, s->field.ctx);
        fmpz_mpoly_add(out, out, term, s->field.ctx);
    }
    fmpz_mpoly_clear(term, s->field.ctx);
    return ok;
}

static bool resum(fraction *u, const fraction *series, pade_degrees degrees, symbol_space *s)
{
    enum { Q, TIME, TERM, PARTS };
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    fraction *p = fractions_new(PARTS, &s->field);
    fmpz_mpoly_q_gen(p + TIME, free_variable(s), ctx);
    bool ok = find_denominator(p + Q, series, degrees, s);
    fmpz_mpoly_q_zero(u, ctx);
    for (slong k = degrees.numerator; ok && k >= 0; k--) {
        ok = convolve(&p[TERM].num, &p[Q].num, series, k, s);
        fmpz_mpoly_q_mul(u, u, p + TIME, ctx);
        fmpz_mpoly_q_add(u, u, p + TERM, ctx);
    }
    if (ok) {
        fmpz_mpoly_q_mul(p + Q, p + Q, series + degrees.numerator + degrees.denominator + 1, ctx);
        fmpz_mpoly_q_div(u, u, p + Q, ctx);
    }
    fractions_free(p, PARTS, &s->field);
    return ok;
}

/* In lowest terms q is not 0 at the start, so both are divided by its value there. */
static void set_state(closed_form *form, slong state, const fraction *u, const symbol_space *s)
{
    for (int below = 0; below < 2; below++) {
        const fmpz_mpoly_struct *whole = below ? &u->den : &u->num;
        const slong length = fmpz_mpoly_degree_si(whole, free_variable(s), s->field.ctx) + 1;
        fraction *terms = fractions_new(length, &s->field);
        for (slong k = 0; k < length; k++) {
            coefficient_of_free(&terms[k].num, whole, k, s);
            coefficient_of_free(&terms[k].den, &u->den, 0, s);
            fmpz_mpoly_q_canonicalise(terms + k, s->field.ctx);
        }
        expoly_set_fractions(below ? closed_form_denominator(form, state) : form->states + state,
                             terms, length, &form->ctx);
        fractions_free(terms, length, &s->field);
    }
}

static bool differentiate(fraction *u, symbol_space *s)
{
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    if (!symbol_space_charge(s, fraction_size(u), fraction_size(u)))
        return false;
    fraction *slopes = fractions_new(1, &s->field);
    fmpz_mpoly_derivative(&slopes->num, &u->num, free_variable(s), ctx);
    fmpz_mpoly_derivative(&slopes->den, &u->den, free_variable(s), ctx);
    fmpz_mpoly_mul(&slopes->num, &slopes->num, &u->den, ctx);
    fmpz_mpoly_mul(&slopes->den, &slopes->den, &u->num, ctx);
    fmpz_mpoly_sub(&u->num, &slopes->num, &slopes->den, ctx);
    fmpz_mpoly_mul(&u->den, &u->den, &u->den, ctx);
    fmpz_mpoly_q_canonicalise(u, ctx);
    fractions_free(slopes, 1, &s->field);
    return true;
}

/* Both degrees fall short only if the table is degenerate; q then tells how far it agrees. */
static bool note_degeneracy(const fraction *u, const fraction *series, const recipe *r, slong state,
                            pade_degrees degrees, symbol_space *s)
{
    const slong top = fmpz_mpoly_degree_si(&u->num, free_variable(s), s->field.ctx);
    const slong bottom = fmpz_mpoly_degree_si(&u->den, free_variable(s), s->field.ctx);
    if (top >= degrees.numerator || bottom >= degrees.denominator || r->problem->stationary[state])
        return true;
    fraction *excess = fractions_new(1, &s->field);
    slong matched = degrees.numerator;
    bool ok = true;
    while (matched < degrees.numerator + degrees.denominator &&
           (ok = convolve(&excess->num, &u->den, series, matched + 1, s)) &&
           excess->num.length == 0)
        matched++;
    fractions_free(excess, 1, &s->field);
    if (ok)
        job_note(s->job,
                 "the Padé approximant of %s is degenerate for all values: in lowest terms it is "
                 "[%ld/%ld], and matches the series through degree %ld",
                 s->model->variables[state].name, FLINT_MAX(top, 0), bottom, matched);
    return ok;
}

form_outcome make_symbolic_quotients(closed_form *form, recipe *r, const form_request *asked)
{
    const ode_system *system = &r->problem->model->system;
    const pade_degrees degrees = r->method->resummation->degrees(r->problem, asked->n);
    const slong terms = degrees.numerator + degrees.denominator + 1;
    symbol_space *s = asked->symbols;
    form_request taylor = *asked;
    taylor.n = terms - 1;
    flint_free(form->states);
    form->denominator_count = form->count;
    form->states = NEW(expoly, 2 * form->count);
    const form_outcome outcome = TAYLOR_POLYNOMIALS.make_form(form, r, &taylor);
    if (outcome != FORM_MADE)
        return outcome;
    fraction *u = fractions_new(1, &s->field);
    bool ok = true;
    for (slong i = 0; ok && i < form->count; i++) {
        if (system_order(system, i) > 0) {
            fraction *series = read_series(form->states + i, terms, &form->ctx);
            ok = resum(u, series, degrees, s) && note_degeneracy(u, series, r, i, degrees, s);
            fractions_free(series, terms + 1, &s->field);
        } else {
            ok = differentiate(u, s);
        }
        if (ok)
            set_state(form, i, u, s);
    }
    fractions_free(u, 1, &s->field);
    return ok ? FORM_MADE : FORM_FAILED;
}
