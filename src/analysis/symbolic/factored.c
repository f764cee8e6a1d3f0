#include "analysis/symbolic/factored.h"

static slong degree_of_term(const fmpz_mpoly_t p, slong term, const symbol_space *s)
{
    slong degree = 0;
    for (slong v = 0; v < free_variable(s); v++)
        degree += fmpz_mpoly_get_term_var_exp_si(p, term, v, s->field.ctx);
    return degree;
}

slong degree_start(const fmpz_mpoly_t p, slong end, const symbol_space *s)
{
    const slong degree = degree_of_term(p, end - 1, s);
    slong low = 0;
    for (slong high = end - 1; low < high;) {
        const slong middle = (low + high) / 2;
        if (degree_of_term(p, middle, s) == degree)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

slong factor_variable(const factor *f, const symbol_space *s)
{
    for (slong v = 0; f->base.length == 1 && v < free_variable(s); v++)
        if (fmpz_mpoly_is_gen(&f->base, v, s->field.ctx))
            return v;
    return -1;
}

static void append(factored *f, const fmpz_mpoly_t base, slong exponent, const symbol_space *s)
{
    RESERVE(f->factors, f->capacity, f->count + 1);
    factor *added = f->factors + f->count++;
    fmpz_mpoly_init(&added->base, s->field.ctx);
    fmpz_mpoly_set(&added->base, base, s->field.ctx);
    added->exponent = exponent;
    if (fmpz_sgn(base->coeffs + degree_start(base, base->length, s)) > 0)
        return;
    fmpz_mpoly_neg(&added->base, base, s->field.ctx);
    if (exponent % 2 != 0)
        fmpq_neg(&f->constant, &f->constant);
}

/* Factoring a long sum costs more than making it, and would not make it readable. */
static void add_factors(factored *f, fmpz_mpoly_t p, int side, const symbol_space *s)
{
    enum { LONGEST_FACTORED = 200 }; /* some pages of monomials */
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    fmpz_mpoly_t rest;
    fmpz_mpoly_factor_t found;
    fmpz_mpoly_init(rest, ctx);
    fmpz_mpoly_factor_init(found, ctx);
    fmpz_mpoly_one(rest, ctx);
    if (side > 0 && p->length > LONGEST_FACTORED) {
        fmpz_mpoly_swap(rest, p, ctx);
        fmpz_mpoly_term_content(p, rest, ctx);
        fmpz_mpoly_divides(rest, rest, p, ctx);
    }
    if (!fmpz_mpoly_factor(found, p, ctx)) { /* only for exponents past a word */
        fmpz_mpoly_factor_one(found, ctx);
        fmpz_mpoly_mul(rest, rest, p, ctx);
    }
    (side > 0 ? fmpq_mul_fmpz : fmpq_div_fmpz)(&f->constant, &f->constant, found->constant);
    for (slong k = 0; k < found->num; k++)
        append(f, found->poly + k, side * fmpz_get_si(found->exp + k), s);
    if (!fmpz_mpoly_is_one(rest, ctx))
        append(f, rest, side, s);
    fmpz_mpoly_factor_clear(found, ctx);
    fmpz_mpoly_clear(rest, ctx);
}

static void take_out_known(factored *f, fmpz_mpoly_t p, const factored *known,
                           const symbol_space *s)
{
    fmpz_mpoly_t quotient;
    fmpz_mpoly_init(quotient, s->field.ctx);
    for (const factor *d = known->factors; d != NULL && d < known->factors + known->count; d++) {
        slong times = 0;
        for (; fmpz_mpoly_divides(quotient, p, &d->base, s->field.ctx); times++)
            fmpz_mpoly_swap(p, quotient, s->field.ctx);
        if (times > 0)
            append(f, &d->base, -times, s);
    }
    fmpz_mpoly_clear(quotient, s->field.ctx);
}

void factored_init(factored *out, const fraction *x, factored *divisors, const symbol_space *s)
{
    *out = (factored){.constant = {x->num.length > 0, 1}};
    if (x->num.length == 0)
        return;
    fraction *copy = fractions_new(1, &s->field);
    fmpz_mpoly_q_set(copy, x, s->field.ctx);
    add_factors(out, &copy->num, 1, s);
    if (divisors != NULL)
        take_out_known(out, &copy->den, divisors, s);
    const slong first_new = out->count;
    add_factors(out, &copy->den, -1, s);
    for (slong k = first_new; divisors != NULL && k < out->count; k++)
        append(divisors, &out->factors[k].base, 1, s);
    fractions_free(copy, 1, &s->field);
    factored_sort(out, s);
}

static bool precedes(const factor *a, const factor *b, const symbol_space *s)
{
    if (a->base.length != b->base.length)
        return a->base.length < b->base.length;
    return fmpz_mpoly_cmp(&a->base, &b->base, s->field.ctx) > 0;
}

/* By insertion, since the comparison needs the context. */
void factored_sort(factored *f, const symbol_space *s)
{
    for (slong next = 1; next < f->count; next++)
        for (slong k = next; k > 0 && precedes(f->factors + k, f->factors + k - 1, s); k--) {
            const factor moved = f->factors[k];
            f->factors[k] = f->factors[k - 1];
            f->factors[k - 1] = moved;
        }
}

void factored_clear(factored *f, const symbol_space *s)
{
    for (slong k = 0; k < f->count; k++)
        fmpz_mpoly_clear(&f->factors[k].base, s->field.ctx);
    flint_free(f->factors);
    fmpq_clear(&f->constant);
}
