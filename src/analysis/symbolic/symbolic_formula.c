#include "analysis/symbolic/symbolic_formula.h"

#include "analysis/symbolic/symbolic_size.h"

static int compare_terms(const void *left, const void *right)
{
    const symbolic_term *a = left;
    const symbolic_term *b = right;
    if (a->growth != b->growth)
        return a->growth > b->growth ? -1 : 1;
    if (a->speed != b->speed)
        return a->speed < b->speed ? -1 : 1;
    return a->wave != b->wave ? (int)a->wave - (int)b->wave
                              : (a->power > b->power) - (a->power < b->power);
}

/* A frequency is written with no sign in front, and the sine's coefficient takes it. */
static void add_term(symbolic_sum *sum, symbolic_formula *f, const fraction *coefficient,
                     const fraction *rates, symbolic_term term)
{
    factored_init(&term.coefficient, coefficient, &f->divisors, &f->space);
    factored_init(&term.rate, rates, &f->divisors, &f->space);
    factored_init(&term.frequency, rates + 1, &f->divisors, &f->space);
    if (fmpq_sgn(&term.frequency.constant) < 0 && term.wave == WAVE_SIN)
        fmpq_neg(&term.coefficient.constant, &term.coefficient.constant);
    fmpq_abs(&term.frequency.constant, &term.frequency.constant);
    RESERVE(sum->terms, sum->capacity, sum->count + 1);
    sum->terms[sum->count++] = term;
}

static bool read_sum(symbolic_sum *sum, symbolic_formula *f, const expoly *e, const expoly_ctx *ctx)
{
    fraction *rates = fractions_new(2, &f->space.field);
    bool ok = true;
    for (slong g = 0; ok && g < e->count; g++) {
        expoly_symbolic_rates(rates, rates + 1, e, g, ctx);
        symbolic_term term = {.wave = expoly_wave(e, g, ctx),
                              .growth = symbol_space_sample(&f->space, rates),
                              .speed = fabs(symbol_space_sample(&f->space, rates + 1))};
        for (; ok && term.power < expoly_group_length(e, g, ctx); term.power++) {
            if (expoly_fraction(e, g, term.power)->num.length > 0)
                add_term(sum, f, expoly_fraction(e, g, term.power), rates, term);
            ok = job_progress(f->problem->job, (double)g / (double)e->count);
        }
    }
    fractions_free(rates, 2, &f->space.field);
    if (sum->count > 1)
        qsort(sum->terms, (size_t)sum->count, sizeof *sum->terms, compare_terms);
    return ok;
}

static bool read_variables(symbolic_formula *f, const closed_form *form, bool for_reading)
{
    const problem *s = f->problem;
    const slong parts = FLINT_MAX(form->unknown_count / form->count, 1);
    const expoly *sums = form->unknown_count > 0 ? form->states + form->count : form->states;
    expoly difference = {0};
    expoly_ctx ctx = form->ctx;
    bool ok = true;
    job_describe(s->job, "factoring the coefficients");
    for (slong k = 0; ok && k < parts * form->count; k++) {
        const variable *state = s->model->variables + k % form->count;
        if (for_reading && state->derivative > 0)
            continue;
        RESERVE(f->variables, f->capacity, f->count + 1);
        symbolic_variable *v = f->variables + f->count++;
        *v = (symbolic_variable){state, .component = s->request->components ? k / form->count : -1};
        const bool is_later = k >= form->count;
        ok = (!is_later || expoly_sub(&difference, sums + k, sums + k - form->count, &ctx)) &&
             read_sum(&v->top, f, is_later ? &difference : sums + k, &ctx) &&
             (form->denominator_count == 0 ||
              read_sum(&v->bottom, f, closed_form_denominator(form, k), &ctx));
    }
    expoly_clear(&difference, &ctx);
    return ok;
}

/* No number, and no exponential, is ever zero. */
static bool may_vanish(const factor *divisor, const symbol_space *s)
{
    const slong symbols = s->model->symbol_count;
    const slong place = factor_variable(divisor, s);
    if (place >= symbols && s->atoms[place - symbols].op == OP_EXP)
        return false;
    return symbol_space_has_symbols(s, &divisor->base);
}

static bool settle_divisors(symbolic_formula *f)
{
    factored *list = &f->divisors;
    bool hides_zero = false;
    slong kept = 0;
    for (slong k = 0; k < list->count; k++) {
        hides_zero = hides_zero || symbol_space_hides_zero(&f->space, &list->factors[k].base);
        if (may_vanish(list->factors + k, &f->space))
            list->factors[kept++] = list->factors[k];
        else
            fmpz_mpoly_clear(&list->factors[k].base, f->space.field.ctx);
    }
    list->count = kept;
    factored_sort(list, &f->space);
    return !hides_zero ||
           job_fail(f->problem->job, VARIT_BAD_INPUT,
                    "a divisor is zero by an identity among the functions of the constants, as in "
                    "sqrt(k)^2 - k; give each such constant a name of its own");
}

bool symbolic_formula_make(symbolic_formula *f, const problem *s, bool for_reading)
{
    *f = (symbolic_formula){.problem = s, .divisors.constant = {1, 1}};
    recipe r;
    recipe_init(&r, s, s->approximants->method);
    closed_form form = {0};
    const bool ok = make_symbolic_form(&form, &f->space, &r, s->approximants->n) &&
                    read_variables(f, &form, for_reading) && settle_divisors(f);
    closed_form_clear(&form);
    recipe_clear(&r);
    return ok;
}

static void sum_clear(symbolic_sum *sum, const symbol_space *s)
{
    for (slong k = 0; k < sum->count; k++) {
        factored_clear(&sum->terms[k].coefficient, s);
        factored_clear(&sum->terms[k].rate, s);
        factored_clear(&sum->terms[k].frequency, s);
    }
    flint_free(sum->terms);
}

void symbolic_formula_clear(symbolic_formula *f)
{
    for (slong k = 0; k < f->count; k++) {
        sum_clear(&f->variables[k].top, &f->space);
        sum_clear(&f->variables[k].bottom, &f->space);
    }
    flint_free(f->variables);
    factored_clear(&f->divisors, &f->space);
    symbol_space_clear(&f->space);
}
