/* Rational coefficients, on FLINT's fmpq_poly. */
#include "expoly/groups.h"
#include "expoly/rings/complex.h"
#include "expoly/rings/exact_poly.h"
#include "expoly/rings/multiply_exact.h"

#include <math.h>
#include <stdlib.h>

static const fmpq *rational_of(const ring_scalar *s)
{
    return (const fmpq *)s;
}

static void scalar_init(ring_scalar *out, const rate *r, const expoly_ctx *ctx)
{
    fmpq_init((fmpq *)out);
    rate_rational_part((fmpq *)out, r, &ctx->basis);
}

static void scalar_clear(ring_scalar *s)
{
    fmpq_clear((fmpq *)s);
}

static void init(ring_poly *p)
{
    fmpq_poly_init(rationals_in(p));
}

static void clear(ring_poly *p)
{
    fmpq_poly_clear(rationals_in(p));
}

static slong length(const ring_poly *p)
{
    return fmpq_poly_length(rationals_of(p));
}

static slong valuation(const ring_poly *p)
{
    slong k = 0;
    while (k < length(p) && fmpz_is_zero(rationals_of(p)->coeffs + k))
        k++;
    return k;
}

static slong bits(const ring_poly *p, const expoly_ctx *ctx)
{
    (void)ctx;
    const fmpz *last = rationals_of(p)->coeffs + rationals_of(p)->length - 1;
    return (slong)FLINT_MAX(fmpz_bits(rationals_of(p)->den),
                            FLINT_MAX(fmpz_bits(rationals_of(p)->coeffs), fmpz_bits(last)));
}

static void set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_zero(rationals_in(out));
    fmpq_poly_set_coeff_fmpq(rationals_in(out), power, c);
}

static void set_scalar(ring_poly *out, const ring_scalar *c, const expoly_ctx *ctx)
{
    set_monomial(out, rational_of(c), 0, ctx);
}

static void set_rationals(ring_poly *out, const fmpq *coefficients, slong count)
{
    fmpq_poly_struct *p = rationals_in(out);
    fmpq_poly_zero(p);
    fmpq_poly_fit_length(p, count);
    for (slong k = 0; k < count; k++)
        fmpz_lcm(p->den, p->den, fmpq_denref(coefficients + k));
    for (slong k = 0; k < count; k++) {
        fmpz_divexact(p->coeffs + k, p->den, fmpq_denref(coefficients + k));
        fmpz_mul(p->coeffs + k, p->coeffs + k, fmpq_numref(coefficients + k));
    }
    _fmpq_poly_set_length(p, count);
    _fmpq_poly_normalise(p);
}

static void take_rationals(fmpq_poly_t out, ring_poly *a)
{
    fmpq_poly_swap(out, rationals_in(a));
}

static void truncate_to(ring_poly *out, const ring_poly *a, slong count, const expoly_ctx *ctx)
{
    (void)ctx;
    if (count >= length(a))
        fmpq_poly_set(rationals_in(out), rationals_of(a));
    else
        fmpq_poly_set_trunc(rationals_in(out), rationals_of(a), count);
}

static void negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_neg(rationals_in(out), rationals_of(a));
}

static void add(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_add(rationals_in(out), rationals_of(a), rationals_of(b));
}

static void mul(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_mul(rationals_in(out), rationals_of(a), rationals_of(b));
}

static void differentiate(ring_poly *out, const ring_poly *a, const ring_scalar *mu,
                          const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_t slope;
    fmpq_poly_init(slope);
    fmpq_poly_derivative(slope, rationals_of(a));
    fmpq_poly_scalar_mul_fmpq(rationals_in(out), rationals_of(a), rational_of(mu));
    fmpq_poly_add(rationals_in(out), rationals_in(out), slope);
    fmpq_poly_clear(slope);
}

static void integrate(ring_poly *out, const ring_poly *g, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_integral(rationals_in(out), rationals_of(g));
}

static void weigh(ring_poly *out, const ring_poly *a, const fmpq *weights, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_struct *q = rationals_in(out);
    fmpq_poly_set(q, rationals_of(a));
    fmpz_t common;
    fmpz_t factor;
    fmpz_init_set_ui(common, 1);
    fmpz_init(factor);
    for (slong k = 0; k < q->length; k++)
        fmpz_lcm(common, common, fmpq_denref(weights + k));
    for (slong k = 0; k < q->length; k++) {
        fmpz_divexact(factor, common, fmpq_denref(weights + k));
        fmpz_mul(factor, factor, fmpq_numref(weights + k));
        fmpz_mul(q->coeffs + k, q->coeffs + k, factor);
    }
    fmpz_mul(q->den, q->den, common);
    fmpq_poly_canonicalise(q);
    fmpz_clear(factor);
    fmpz_clear(common);
}

/* Makes q canonical, if its numerators and denominator can share only primes of `primes`. */
static void cancel_primes(fmpq_poly_t q, const fmpz_t primes)
{
    fmpz_t common;
    fmpz_init_set(common, primes);
    for (;;) {
        fmpz_gcd(common, common, q->den);
        for (slong k = 0; k < q->length && !fmpz_is_one(common); k++)
            fmpz_gcd(common, common, q->coeffs + k);
        if (fmpz_is_one(common))
            break;
        _fmpz_vec_scalar_divexact_fmpz(q->coeffs, q->coeffs, q->length, common);
        fmpz_divexact(q->den, q->den, common);
        fmpz_mul(common, common, common);
    }
    fmpz_clear(common);
}

/* From the top, q_k = (g_k - (k+1) q_(k+1)) / mu. With mu = p/r and all of q over the denominator
 * p^length, each division is exact. The map is invertible modulo any prime but those of p and r,
 * so no other can cancel, and no gcd of two large numbers is needed. */
static void solve(ring_poly *out, const ring_poly *g, const ring_scalar *scalar,
                  const expoly_ctx *ctx)
{
    (void)ctx;
    const fmpq *mu = rational_of(scalar);
    fmpq_poly_struct *q = rationals_in(out);
    fmpq_poly_set(q, rationals_of(g));
    fmpz_t multiplier;
    fmpz_init(multiplier);
    fmpz_pow_ui(multiplier, fmpq_numref(mu), (ulong)q->length);
    fmpz_abs(multiplier, multiplier);
    for (slong k = q->length - 1; k >= 0; k--) {
        fmpz *c = q->coeffs + k;
        fmpz_mul(c, c, multiplier);
        if (k + 1 < q->length)
            fmpz_submul_ui(c, c + 1, (ulong)k + 1);
        fmpz_divexact(c, c, fmpq_numref(mu));
        fmpz_mul(c, c, fmpq_denref(mu));
    }
    fmpz_mul(q->den, q->den, multiplier);
    fmpz_mul(multiplier, fmpq_numref(mu), fmpq_denref(mu));
    cancel_primes(q, multiplier);
    fmpz_clear(multiplier);
}

static void invert(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_inv(rationals_in(out), rationals_of(a));
}

static arb_srcptr coefficient(arb_t room, const ring_poly *a, slong power, slong prec)
{
    arb_set_round_fmpz(room, rationals_of(a)->coeffs + power, prec);
    arb_div_fmpz(room, room, rationals_of(a)->den, prec);
    return room;
}

/* factor * e^exponent * cos(angle), or sin(angle) if `is_sine`; the angle is not negative. */
typedef struct {
    fmpq exponent, angle, factor;
    bool is_sine;
} evaluated_group;

static int compare_exponents(const void *left, const void *right)
{
    const evaluated_group *a = left;
    const evaluated_group *b = right;
    const int order = fmpq_cmp(&a->exponent, &b->exponent);
    return order != 0                 ? order
           : a->is_sine != b->is_sine ? a->is_sine - b->is_sine
                                      : fmpq_cmp(&a->angle, &b->angle);
}

static void evaluate_group(evaluated_group *out, const expoly *e, slong group, const fmpq_t t,
                           const expoly_ctx *ctx)
{
    exponent_rational_part_at(&out->exponent, &e->groups[group].exponent, t, &ctx->basis);
    fmpq_poly_evaluate_fmpq(&out->factor, rationals_of(&e->groups[group].poly), t);
    out->is_sine = expoly_wave(e, group, ctx) == WAVE_SIN;
    expoly_rational_frequency(&out->angle, e, group, ctx);
    fmpq_mul(&out->angle, &out->angle, t);
    if (out->is_sine)
        fmpq_mul_si(&out->factor, &out->factor, fmpq_sgn(&out->angle));
    fmpq_abs(&out->angle, &out->angle);
}

/* Exponentials of distinct algebraic numbers are linearly independent over those numbers
 * (Lindemann-Weierstrass), so the sum is zero only if the factors of each one cancel. */
static bool vanishes_at(const expoly *e, const fmpq_t t, const expoly_ctx *ctx)
{
    evaluated_group *terms = NEW(evaluated_group, e->count);
    for (slong i = 0; i < e->count; i++)
        evaluate_group(terms + i, e, i, t, ctx);
    qsort(terms, (size_t)e->count, sizeof *terms, compare_exponents);
    bool zero = true;
    for (slong i = 0; i < e->count; i++) {
        if (i + 1 < e->count && compare_exponents(terms + i, terms + i + 1) == 0)
            fmpq_add(&terms[i + 1].factor, &terms[i + 1].factor, &terms[i].factor);
        else
            zero = zero && fmpq_is_zero(&terms[i].factor);
        fmpq_clear(&terms[i].exponent);
        fmpq_clear(&terms[i].angle);
        fmpq_clear(&terms[i].factor);
    }
    flint_free(terms);
    return zero;
}

/* Fitted to GMP: Toom multiplication, then FFT. */
static double product_cost(slong size)
{
    const double limbs = 1 + (double)size / FLINT_BITS;
    return 1e-8 + fmin(1.5e-9 * pow(limbs, 1.6), 2e-8 * limbs * log2(limbs + 1));
}

/* A gcd costs about as much as this many products. */
static double term_cost(slong size)
{
    return 2e-7 + 6 * product_cost(size);
}

/* Fitted to FLINT's FFT. */
static double long_product_cost(slong size)
{
    return 1e-8 + 5e-9 * (double)size / FLINT_BITS;
}

static double complex_long_product_cost(slong size)
{
    return 4 * long_product_cost(size);
}

static double complex_product_cost(slong size)
{
    return 4 * product_cost(size); /* with no common denominator, the gcds are on smaller numbers */
}

static double complex_term_cost(slong size)
{
    return complex_cost(term_cost(size));
}

static const coefficient_ring GAUSSIAN_RING = {
    COMPLEX_OPERATIONS,
    .real_ring = &EXACT_RING,
    .multiply = multiply_pairwise,
    .exact = true,
    .product_cost = complex_product_cost,
    .term_cost = complex_term_cost,
    .long_product_cost = complex_long_product_cost,
};

const coefficient_ring EXACT_RING = {
    .complex_ring = &GAUSSIAN_RING,
    .exact = true,

    .scalar_init = scalar_init,
    .scalar_clear = scalar_clear,
    .init = init,
    .clear = clear,
    .length = length,
    .bits = bits,
    .set_scalar = set_scalar,
    .set_monomial = set_monomial,
    .truncate = truncate_to,
    .negate = negate,
    .add = add,
    .mul = mul,
    .differentiate = differentiate,
    .integrate = integrate,
    .weigh = weigh,
    .solve = solve,
    .coefficient = coefficient,
    .invert = invert,
    .multiply = multiply_exact,
    .product_cost = product_cost,
    .term_cost = term_cost,
    .long_product_cost = long_product_cost,
    .valuation = valuation,
    .operand_bits = common_denominator_bits,
    .sum_constants = sum_exact_constants,
    .set_rationals = set_rationals,
    .take_rationals = take_rationals,
    .vanishes_at = vanishes_at,
};
