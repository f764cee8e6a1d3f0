#include "expoly/rings/symbolic.h"

#include "expoly/rings/complex.h"

#include <math.h>

enum { BITS_PER_MONOMIAL = 192 }; /* its coefficient and its exponents */

typedef struct __attribute__((may_alias)) {
    fraction *terms;
    slong length, room;
    const symbol_field *field;
} symbolic_poly;

typedef struct __attribute__((may_alias)) {
    fraction value;
    const symbol_field *field;
} symbolic_scalar;

_Static_assert(sizeof(symbolic_scalar) <= sizeof(ring_scalar), "a fraction must fit a scalar");

fraction *fractions_new(slong count, const symbol_field *field)
{
    fraction *list = NEW(fraction, count);
    for (slong k = 0; k < count; k++)
        fmpz_mpoly_q_init(list + k, field->ctx);
    return list;
}

void fractions_free(fraction *list, slong count, const symbol_field *field)
{
    for (slong k = 0; list != NULL && k < count; k++)
        fmpz_mpoly_q_clear(list + k, field->ctx);
    flint_free(list);
}

slong fraction_size(const fraction *x)
{
    return x->num.length + x->den.length;
}

/* The gcds cost about the same for each monomial, and the product for each pair. */
double fraction_product_work(double left, double right)
{
    return 2e-6 + 4e-7 * (left + right) + 2e-8 * left * right;
}

static const symbolic_poly *poly_of(const ring_poly *p)
{
    return (const symbolic_poly *)p;
}

static const fraction *value_of(const ring_scalar *s)
{
    return &((const symbolic_scalar *)s)->value;
}

static void init(ring_poly *p)
{
    *(symbolic_poly *)p = (symbolic_poly){0};
}

static void clear(ring_poly *p)
{
    fractions_free(poly_of(p)->terms, poly_of(p)->room, poly_of(p)->field);
}

static slong length(const ring_poly *p)
{
    return poly_of(p)->length;
}

static symbolic_poly blank(slong count, const expoly_ctx *ctx)
{
    return (symbolic_poly){fractions_new(count, ctx->symbols), count, count, ctx->symbols};
}

static void adopt(ring_poly *out, symbolic_poly fresh)
{
    while (fresh.length > 0 && fresh.terms[fresh.length - 1].num.length == 0)
        fresh.length--;
    clear(out);
    *(symbolic_poly *)out = fresh;
}

static slong bits(const ring_poly *p, const expoly_ctx *ctx)
{
    (void)ctx;
    slong monomials = 0;
    for (slong k = 0; k < length(p); k++)
        monomials += fraction_size(poly_of(p)->terms + k);
    return BITS_PER_MONOMIAL * monomials / FLINT_MAX(length(p), 1);
}

/* The real part. */
static void rate_as_fraction(fraction *out, const rate *r, const expoly_ctx *ctx)
{
    const symbol_field *field = ctx->symbols;
    fraction *term = fractions_new(1, field);
    fmpz_mpoly_q_set_fmpz(out, &r->rational, field->ctx);
    for (slong k = 0; k < ctx->basis.count; k++) {
        fmpz_mpoly_q_mul_fmpz(term, field->generators + k, rate_coordinate(r, k), field->ctx);
        fmpz_mpoly_q_add(out, out, term, field->ctx);
    }
    fmpz_mpoly_q_div_fmpz(out, out, ctx->basis.unit, field->ctx);
    fractions_free(term, 1, field);
}

static void scalar_init(ring_scalar *out, const rate *r, const expoly_ctx *ctx)
{
    symbolic_scalar *s = (symbolic_scalar *)out;
    s->field = ctx->symbols;
    fmpz_mpoly_q_init(&s->value, s->field->ctx);
    rate_as_fraction(&s->value, r, ctx);
}

static void scalar_clear(ring_scalar *s)
{
    fmpz_mpoly_q_clear(&((symbolic_scalar *)s)->value, ((symbolic_scalar *)s)->field->ctx);
}

static void set_fractions(ring_poly *out, const fraction *terms, slong count, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(count, ctx);
    for (slong k = 0; k < count; k++)
        fmpz_mpoly_q_set(p.terms + k, terms + k, p.field->ctx);
    adopt(out, p);
}

static void set_scalar(ring_poly *out, const ring_scalar *c, const expoly_ctx *ctx)
{
    set_fractions(out, value_of(c), 1, ctx);
}

static void set_symbol(ring_poly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx)
{
    (void)ball;
    set_fractions(out, ctx->symbols->constants + identity, 1, ctx);
}

static void set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(power + 1, ctx);
    fmpz_mpoly_q_set_fmpq(p.terms + power, c, p.field->ctx);
    adopt(out, p);
}

static void truncate_to(ring_poly *out, const ring_poly *a, slong count, const expoly_ctx *ctx)
{
    set_fractions(out, poly_of(a)->terms, FLINT_MIN(count, length(a)), ctx);
}

static void negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(length(a), ctx);
    for (slong k = 0; k < p.length; k++)
        fmpz_mpoly_q_neg(p.terms + k, poly_of(a)->terms + k, p.field->ctx);
    adopt(out, p);
}

static void add(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    const symbolic_poly *longer = poly_of(length(a) >= length(b) ? a : b);
    const symbolic_poly *shorter = poly_of(length(a) >= length(b) ? b : a);
    const symbolic_poly p = blank(longer->length, ctx);
    for (slong k = 0; k < p.length; k++)
        if (k < shorter->length)
            fmpz_mpoly_q_add(p.terms + k, longer->terms + k, shorter->terms + k, p.field->ctx);
        else
            fmpz_mpoly_q_set(p.terms + k, longer->terms + k, p.field->ctx);
    adopt(out, p);
}

static void mul(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(FLINT_MAX(length(a) + length(b) - 1, 0), ctx);
    fraction *term = fractions_new(1, p.field);
    for (slong i = 0; i < length(a); i++)
        for (slong k = 0; k < length(b); k++) {
            fmpz_mpoly_q_mul(term, poly_of(a)->terms + i, poly_of(b)->terms + k, p.field->ctx);
            fmpz_mpoly_q_add(p.terms + i + k, p.terms + i + k, term, p.field->ctx);
        }
    fractions_free(term, 1, p.field);
    adopt(out, p);
}

static void differentiate(ring_poly *out, const ring_poly *a, const ring_scalar *mu,
                          const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(length(a), ctx);
    fraction *term = fractions_new(1, p.field);
    for (slong k = 0; k < p.length; k++) {
        fmpz_mpoly_q_mul(p.terms + k, poly_of(a)->terms + k, value_of(mu), p.field->ctx);
        if (k + 1 == p.length)
            break;
        fmpz_mpoly_q_mul_si(term, poly_of(a)->terms + k + 1, k + 1, p.field->ctx);
        fmpz_mpoly_q_add(p.terms + k, p.terms + k, term, p.field->ctx);
    }
    fractions_free(term, 1, p.field);
    adopt(out, p);
}

static void integrate(ring_poly *out, const ring_poly *g, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(length(g) + 1, ctx);
    for (slong k = 1; k < p.length; k++)
        fmpz_mpoly_q_div_si(p.terms + k, poly_of(g)->terms + k - 1, k, p.field->ctx);
    adopt(out, p);
}

static void weigh(ring_poly *out, const ring_poly *a, const fmpq *weights, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(length(a), ctx);
    for (slong k = 0; k < p.length; k++)
        fmpz_mpoly_q_mul_fmpq(p.terms + k, poly_of(a)->terms + k, weights + k, p.field->ctx);
    adopt(out, p);
}

/* From the top down: q_k = (g_k - (k+1) q_(k+1)) / mu. */
static void solve(ring_poly *out, const ring_poly *g, const ring_scalar *mu, const expoly_ctx *ctx)
{
    const symbolic_poly q = blank(length(g), ctx);
    for (slong k = q.length - 1; k >= 0; k--) {
        if (k + 1 < q.length)
            fmpz_mpoly_q_mul_si(q.terms + k, q.terms + k + 1, k + 1, q.field->ctx);
        fmpz_mpoly_q_sub(q.terms + k, poly_of(g)->terms + k, q.terms + k, q.field->ctx);
        fmpz_mpoly_q_div(q.terms + k, q.terms + k, value_of(mu), q.field->ctx);
    }
    adopt(out, q);
}

static void invert(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    const symbolic_poly p = blank(1, ctx);
    fmpz_mpoly_q_inv(p.terms, poly_of(a)->terms, p.field->ctx);
    adopt(out, p);
}

/* The size is a mean, and most pairs are of a long coefficient and a short one. */
static double product_cost(slong size)
{
    const double monomials = (double)size / (2 * BITS_PER_MONOMIAL);
    return fraction_product_work(monomials, monomials);
}

static double term_cost(slong size)
{
    return fraction_product_work((double)size / BITS_PER_MONOMIAL, 1);
}

static double complex_product_cost(slong size)
{
    return 4 * product_cost(size);
}

static double complex_term_cost(slong size)
{
    return 4 * term_cost(size);
}

static const coefficient_ring COMPLEX_SYMBOL_RING = {
    COMPLEX_OPERATIONS,
    .real_ring = &SYMBOL_RING,
    .multiply = multiply_pairwise,
    .product_cost = complex_product_cost,
    .term_cost = complex_term_cost,
};

const coefficient_ring SYMBOL_RING = {
    .complex_ring = &COMPLEX_SYMBOL_RING,
    .scalar_init = scalar_init,
    .scalar_clear = scalar_clear,
    .init = init,
    .clear = clear,
    .length = length,
    .bits = bits,
    .set_scalar = set_scalar,
    .set_monomial = set_monomial,
    .set_symbol = set_symbol,
    .truncate = truncate_to,
    .negate = negate,
    .add = add,
    .mul = mul,
    .multiply = multiply_pairwise,
    .differentiate = differentiate,
    .integrate = integrate,
    .weigh = weigh,
    .solve = solve,
    .invert = invert,
    .product_cost = product_cost,
    .term_cost = term_cost,
};

/* To tell a rate from its conjugate, any independent numbers can stand for the generators. */
typedef struct {
    rate_generator generator;
    ulong prime;
} stand_in;

static void enclose_stand_in(arb_t out, const rate_generator *self, slong prec)
{
    arb_sqrt_ui(out, ((const stand_in *)self)->prime, prec);
}

static void free_stand_in(rate_generator *self)
{
    flint_free(self);
}

void expoly_ctx_add_fraction(expoly_ctx *ctx)
{
    stand_in *made = NEW(stand_in, 1);
    *made = (stand_in){{enclose_stand_in, NULL, free_stand_in},
                       n_nth_prime((ulong)ctx->basis.count + 1)};
    expoly_ctx_add_generator(ctx, &made->generator);
}

void expoly_set_fractions(expoly *out, const fraction *coefficients, slong count,
                          const expoly_ctx *ctx)
{
    const expoly fresh = expoly_blank(1, ctx);
    set_fractions(&fresh.groups->poly, coefficients, count, ctx);
    expoly_adopt(out, fresh, ctx);
}

const fraction *expoly_fraction(const expoly *e, slong group, slong power)
{
    return poly_of(&e->groups[group].poly)->terms + power;
}

void expoly_symbolic_rates(fraction *growth, fraction *frequency, const expoly *e, slong group,
                           const expoly_ctx *ctx)
{
    rate parts[2] = {{0}};
    rate_split(parts, parts + 1, &e->groups[group].exponent.growth);
    if (expoly_wave(e, group, ctx) == WAVE_SIN)
        rate_neg(parts + 1, parts + 1);
    rate_as_fraction(growth, parts, ctx);
    rate_as_fraction(frequency, parts + 1, ctx);
    rate_clear(parts);
    rate_clear(parts + 1);
}
