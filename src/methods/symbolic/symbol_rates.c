#include "methods/symbolic/symbol_rates.h"

void symbol_rates_add(symbol_rates *r, const fraction *real, const fraction *imaginary)
{
    const fmpz_mpoly_ctx_struct *ctx = r->space->field.ctx;
    RESERVE(r->parts, r->capacity, 2 * r->count + 2);
    for (int k = 0; k < 2; k++) {
        fraction *part = r->parts + 2 * r->count + k;
        const fraction *value = k == 0 ? real : imaginary;
        fmpz_mpoly_q_init(part, ctx);
        if (value != NULL)
            fmpz_mpoly_q_set(part, value, ctx);
    }
    r->count++;
}

/* For a s + b the rate is b/a, and for a s^2 + b s + c it is (b ± i sqrt(4ac - b^2)) / 2a. */
static bool add_factor(symbol_rates *r, const fmpz_mpoly_t factor, slong order)
{
    enum { C, B, A, ROOT, PARTS };
    const symbol_space *s = r->space;
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    const slong degree = fmpz_mpoly_degree_si(factor, free_variable(s), ctx);
    if (degree < 1 || degree > 2)
        return degree < 1;
    fraction *p = fractions_new(PARTS, &s->field);
    for (slong k = 0; k <= degree; k++)
        coefficient_of_free(&p[A - k].num, factor, degree - k, s);
    bool is_rational = true;
    if (degree == 2) {
        fmpz_mpoly_q_mul_si(p + A, p + A, 2, ctx);
        fmpz_mpoly_q_mul(p + C, p + C, p + A, ctx);
        fmpz_mpoly_q_mul_si(p + C, p + C, 2, ctx);
        fmpz_mpoly_q_mul(p + ROOT, p + B, p + B, ctx);
        fmpz_mpoly_q_sub(p + C, p + C, p + ROOT, ctx);
        is_rational = fmpz_mpoly_sqrt(&p[ROOT].num, &p[C].num, ctx) != 0;
        fmpz_mpoly_q_div(p + ROOT, p + ROOT, p + A, ctx);
    }
    fmpz_mpoly_q_div(p + B, p + B, p + A, ctx);
    for (slong k = 0; is_rational && k < degree * order; k++) {
        symbol_rates_add(r, p + B, p + ROOT);
        fmpz_mpoly_q_neg(p + ROOT, p + ROOT, ctx);
    }
    fractions_free(p, PARTS, &s->field);
    return is_rational;
}

bool symbol_rates_add_roots(symbol_rates *r, const fraction *const *c, slong order)
{
    if (order == 1) {
        symbol_rates_add(r, c[0], NULL);
        return true;
    }
    const symbol_space *s = r->space;
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    fraction *polynomial = fractions_new(2, &s->field);
    fraction *unknown = polynomial + 1;
    fmpz_mpoly_q_gen(unknown, free_variable(s), ctx);
    fmpz_mpoly_q_one(polynomial, ctx);
    for (slong k = order - 1; k >= 0; k--) {
        fmpz_mpoly_q_mul(polynomial, polynomial, unknown, ctx);
        fmpz_mpoly_q_add(polynomial, polynomial, c[k], ctx);
    }
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, ctx);
    bool ok = fmpz_mpoly_factor(factors, &polynomial->num, ctx) != 0;
    for (slong k = 0; ok && k < factors->num; k++)
        ok = add_factor(r, factors->poly + k, fmpz_get_si(factors->exp + k));
    fmpz_mpoly_factor_clear(factors, ctx);
    fractions_free(polynomial, 2, &s->field);
    return ok;
}

/* Scales every part by a common denominator, which is left in `common`, and sums their monomials
 * so that none cancels. */
static void find_monomials(fmpz_mpoly_t all, fraction *common, symbol_rates *r)
{
    const fmpz_mpoly_ctx_struct *ctx = r->space->field.ctx;
    fraction *scaled = fractions_new(1, &r->space->field);
    fmpz_mpoly_q_one(common, ctx);
    for (slong k = 0; k < 2 * r->count; k++) {
        fmpz_mpoly_q_mul(scaled, r->parts + k, common, ctx);
        fmpz_mpoly_mul(&common->num, &common->num, &scaled->den, ctx);
    }
    for (slong k = 0; k < 2 * r->count; k++) {
        fmpz_mpoly_q_mul(r->parts + k, r->parts + k, common, ctx);
        fmpz_mpoly_set(&scaled->num, &r->parts[k].num, ctx);
        for (slong i = 0; i < scaled->num.length; i++)
            fmpz_one(scaled->num.coeffs + i);
        fmpz_mpoly_add(all, all, &scaled->num, ctx);
    }
    fractions_free(scaled, 1, &r->space->field);
}

void symbol_rates_settle(symbol_rates *r, rate_space *to)
{
    symbol_space *s = r->space;
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    fraction *common = fractions_new(1, &s->field);
    fmpz_mpoly_t all;
    fmpz_t coordinate;
    fmpz_mpoly_init(all, ctx);
    fmpz_init(coordinate);
    find_monomials(all, common, r);
    s->generator_count = all->length;
    s->field.generators = fractions_new(all->length, &s->field);
    RESERVE(to->rates, to->rate_capacity, r->count);
    for (; to->rate_count < r->count; to->rate_count++) {
        fmpq_poly_init(&to->rates[to->rate_count].real);
        fmpq_poly_init(&to->rates[to->rate_count].imaginary);
    }
    for (slong g = 0; g < all->length; g++) {
        fraction *generator = s->field.generators + g;
        fmpz_mpoly_get_term_monomial(&generator->num, all, g, ctx);
        for (slong k = 0; k < 2 * r->count; k++) {
            coordinates *c = to->rates + k / 2;
            fmpz_mpoly_get_coeff_fmpz_monomial(coordinate, &r->parts[k].num, &generator->num, ctx);
            fmpq_poly_set_coeff_fmpz(k % 2 == 0 ? &c->real : &c->imaginary, g + 1, coordinate);
        }
        fmpz_mpoly_q_div(generator, generator, common, ctx);
    }
    fmpz_clear(coordinate);
    fmpz_mpoly_clear(all, ctx);
    fractions_free(common, 1, &s->field);
    fractions_free(r->parts, 2 * r->count, &s->field);
}
