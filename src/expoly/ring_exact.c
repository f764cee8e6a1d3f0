/* Rational coefficients, on FLINT's fmpq_poly. */
#include "expoly/groups.h"

#include <math.h>

static void init(ring_poly *p)
{
    fmpq_poly_init(&p->exact);
}

static void clear(ring_poly *p)
{
    fmpq_poly_clear(&p->exact);
}

static slong length(const ring_poly *p)
{
    return fmpq_poly_length(&p->exact);
}

static slong bits(const ring_poly *p, const expoly_ctx *ctx)
{
    (void)ctx;
    const fmpz *last = p->exact.coeffs + p->exact.length - 1;
    return (slong)FLINT_MAX(fmpz_bits(p->exact.den),
                            FLINT_MAX(fmpz_bits(p->exact.coeffs), fmpz_bits(last)));
}

static void set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_zero(&out->exact);
    fmpq_poly_set_coeff_fmpq(&out->exact, power, c);
}

static void truncate_to(ring_poly *out, const ring_poly *a, slong count, const expoly_ctx *ctx)
{
    (void)ctx;
    if (count >= length(a))
        fmpq_poly_set(&out->exact, &a->exact);
    else
        fmpq_poly_set_trunc(&out->exact, &a->exact, count);
}

static void negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_neg(&out->exact, &a->exact);
}

static void add(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_add(&out->exact, &a->exact, &b->exact);
}

static void mul(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_mul(&out->exact, &a->exact, &b->exact);
}

static void differentiate(ring_poly *out, const ring_poly *a, const fmpq_t mu,
                          const expoly_ctx *ctx)
{
    (void)ctx;
    fmpq_poly_t slope;
    fmpq_poly_init(slope);
    fmpq_poly_derivative(slope, &a->exact);
    fmpq_poly_scalar_mul_fmpq(&out->exact, &a->exact, mu);
    fmpq_poly_add(&out->exact, &out->exact, slope);
    fmpq_poly_clear(slope);
}

/* From the top, q_k = (g_k - (k+1) q_(k+1)) / mu. With mu = p/r and all of q over the denominator
 * p^length, each division is exact, and one gcd at the end serves the whole polynomial. */
static void solve(ring_poly *out, const ring_poly *g, const fmpq_t mu, const expoly_ctx *ctx)
{
    (void)ctx;
    if (fmpq_is_zero(mu)) {
        fmpq_poly_integral(&out->exact, &g->exact);
        return;
    }
    fmpq_poly_struct *q = &out->exact;
    fmpq_poly_set(q, &g->exact);
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_pow_ui(scale, fmpq_numref(mu), (ulong)q->length);
    fmpz_abs(scale, scale);
    for (slong k = q->length - 1; k >= 0; k--) {
        fmpz *c = q->coeffs + k;
        fmpz_mul(c, c, scale);
        if (k + 1 < q->length)
            fmpz_submul_ui(c, c + 1, (ulong)k + 1);
        fmpz_divexact(c, c, fmpq_numref(mu));
        fmpz_mul(c, c, fmpq_denref(mu));
    }
    fmpz_mul(q->den, q->den, scale);
    fmpq_poly_canonicalise(q);
    fmpz_clear(scale);
}

static void enclose(arb_t out, const ring_poly *a, slong power, slong prec)
{
    arb_set_round_fmpz(out, a->exact.coeffs + power, prec);
    arb_div_fmpz(out, out, a->exact.den, prec);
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

const coefficient_ring EXACT_RING = {
    .init = init,
    .clear = clear,
    .length = length,
    .bits = bits,
    .set_monomial = set_monomial,
    .truncate = truncate_to,
    .negate = negate,
    .add = add,
    .mul = mul,
    .differentiate = differentiate,
    .solve = solve,
    .enclose = enclose,
    .multiply = multiply_exact,
    .product_cost = product_cost,
    .term_cost = term_cost,
};
