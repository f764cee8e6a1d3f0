/* Ball coefficients with residues; see ball_poly.h. */
#include "expoly/groups.h"
#include "expoly/rings/ball_poly.h"
#include "expoly/rings/complex.h"
#include "expoly/rings/multiply_balls.h"
#include "expoly/rings/multiply_complex.h"
#include "expoly/rings/multiply_long.h"

static void init(ring_poly *p)
{
    *(ball_poly *)p = (ball_poly){0};
}

static slong length(const ring_poly *p)
{
    return balls_of(p).length;
}

static slong valuation(const ring_poly *p)
{
    slong k = 0;
    while (k < length(p) && balls_of(p).residues[k] == 0)
        k++;
    return k;
}

static slong bits(const ring_poly *p, const expoly_ctx *ctx)
{
    (void)p;
    return ctx->prec;
}

static ulong divide_residues(ulong a, ulong b, const expoly_ctx *ctx)
{
    /* A multiple of the prime has no inverse. Any stand-in keeps the terms that exist. */
    return nmod_div(a, b != 0 ? b : ctx->field.n / 3, ctx->field);
}

static ulong residue_quotient(const fmpz_t numerator, const fmpz_t denominator,
                              const expoly_ctx *ctx)
{
    return divide_residues(fmpz_fdiv_ui(numerator, ctx->field.n),
                           fmpz_fdiv_ui(denominator, ctx->field.n), ctx);
}

static ulong residue_of(const fmpq_t value, const expoly_ctx *ctx)
{
    return residue_quotient(fmpq_numref(value), fmpq_denref(value), ctx);
}

/* A rational stays exact, so that its inverse is rounded once. */
typedef struct {
    bool is_rational;
    fmpq rational;
    arb_struct ball; /* these two are of a scalar that is not rational */
    ulong residue;
} ball_scalar;

_Static_assert(sizeof(ball_scalar) <= sizeof(ring_scalar), "a ring_scalar must hold a ball_scalar");

static void scalar_init(ring_scalar *out, const rate *r, const expoly_ctx *ctx)
{
    ball_scalar *s = (ball_scalar *)out;
    *s = (ball_scalar){.is_rational = rate_is_rational(r), .rational = {0, 1}};
    arb_init(&s->ball);
    if (s->is_rational) {
        rate_rational_part(&s->rational, r, &ctx->basis);
        return;
    }
    s->residue = divide_residues(rate_residue_in_units(r, &ctx->basis, ctx->field),
                                 fmpz_fdiv_ui(ctx->basis.unit, ctx->field.n), ctx);
    if (ctx->prec > 0)
        rate_enclose(&s->ball, r, &ctx->basis, ctx->prec);
}

static void scalar_clear(ring_scalar *scalar)
{
    ball_scalar *s = (ball_scalar *)scalar;
    fmpq_clear(&s->rational);
    arb_clear(&s->ball);
}

static ulong scalar_residue(const ball_scalar *s, const expoly_ctx *ctx)
{
    return s->is_rational ? residue_of(&s->rational, ctx) : s->residue;
}

static void multiply_by_scalar(arb_t out, const arb_t ball, const ball_scalar *s, slong prec)
{
    if (s->is_rational) {
        arb_mul_fmpz(out, ball, fmpq_numref(&s->rational), prec);
        arb_div_fmpz(out, out, fmpq_denref(&s->rational), prec);
    } else {
        arb_mul(out, ball, &s->ball, prec);
    }
}

/* Returns the residue of 1/s, and gives its ball unless the precision is 0. */
static ulong invert_scalar(arb_t ball, const ball_scalar *s, const expoly_ctx *ctx)
{
    if (!s->is_rational) {
        if (ctx->prec > 0)
            arb_inv(ball, &s->ball, ctx->prec);
        return divide_residues(1, s->residue, ctx);
    }
    if (ctx->prec > 0)
        arb_fmpz_div_fmpz(ball, fmpq_denref(&s->rational), fmpq_numref(&s->rational), ctx->prec);
    return residue_quotient(fmpq_denref(&s->rational), fmpq_numref(&s->rational), ctx);
}

static void set_scalar(ring_poly *out, const ring_scalar *scalar, const expoly_ctx *ctx)
{
    const ball_scalar *c = (const ball_scalar *)scalar;
    const ball_poly p = ball_poly_blank(1, ctx);
    p.residues[0] = scalar_residue(c, ctx);
    if (p.balls != NULL) {
        arb_one(p.balls);
        multiply_by_scalar(p.balls, p.balls, c, ctx->prec);
    }
    ball_poly_adopt(out, p);
}

static void set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(power + 1, ctx);
    p.residues[power] = residue_of(c, ctx);
    if (p.balls != NULL)
        arb_set_fmpq(p.balls + power, c, ctx->prec);
    ball_poly_adopt(out, p);
}

static void set_symbol(ring_poly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(1, ctx);
    p.residues[0] = arb_is_zero(ball)
                        ? 0
                        : 1 + hash_mix(hash_mix(0, ctx->field.n), identity) % (ctx->field.n - 1);
    if (p.balls != NULL)
        arb_set_round(p.balls, ball, ctx->prec);
    ball_poly_adopt(out, p);
}

static void set_balls(ring_poly *out, arb_srcptr coefficients, slong count, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(count, ctx);
    for (slong k = 0; k < count; k++) {
        arb_set(p.balls + k, coefficients + k);
        p.residues[k] = !arb_is_zero(p.balls + k);
    }
    ball_poly_adopt(out, p);
}

/* Two shifts share an identity only by a coincidence modulo the prime. Adding the prime keeps it
 * apart from the small identities that callers use. */
static void set_exp(ring_poly *out, const rate *shift, const expoly_ctx *ctx)
{
    arb_t ball;
    arb_init(ball);
    if (rate_is_rational(shift))
        arb_fmpz_div_fmpz(ball, &shift->rational, ctx->basis.unit, ctx->prec);
    else
        rate_enclose(ball, shift, &ctx->basis, ctx->prec);
    arb_exp(ball, ball, ctx->prec);
    set_symbol(out, ball, ctx->field.n + rate_residue_in_units(shift, &ctx->basis, ctx->field),
               ctx);
    arb_clear(ball);
}

static void truncate_to(ring_poly *out, const ring_poly *a, slong count, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(FLINT_MIN(count, length(a)), ctx);
    _nmod_vec_set(p.residues, balls_of(a).residues, p.length);
    if (p.balls != NULL)
        _arb_vec_set(p.balls, balls_of(a).balls, p.length);
    ball_poly_adopt(out, p);
}

static void negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    if (out != a)
        truncate_to(out, a, WORD_MAX, ctx);
    const ball_poly p = balls_of(out);
    _nmod_vec_neg(p.residues, p.residues, p.length, ctx->field);
    if (p.balls != NULL)
        _arb_vec_neg(p.balls, p.balls, p.length);
}

static void add(ring_poly *out, const ring_poly *left, const ring_poly *right,
                const expoly_ctx *ctx)
{
    const ball_poly a = balls_of(left);
    const ball_poly b = balls_of(right);
    const ball_poly p = ball_poly_blank(FLINT_MAX(a.length, b.length), ctx);
    _nmod_poly_add(p.residues, a.residues, a.length, b.residues, b.length, ctx->field);
    if (p.balls != NULL)
        _arb_poly_add(p.balls, a.balls, a.length, b.balls, b.length, ctx->prec);
    ball_poly_adopt(out, p);
}

static void mul(ring_poly *out, const ring_poly *left, const ring_poly *right,
                const expoly_ctx *ctx)
{
    if (out == left && left != right && length(right) == 1) { /* in place, which saves the malloc */
        const ball_poly p = balls_of(out);
        _nmod_vec_scalar_mul_nmod(p.residues, p.residues, p.length, balls_of(right).residues[0],
                                  ctx->field);
        if (p.balls != NULL)
            _arb_vec_scalar_mul(p.balls, p.balls, p.length, balls_of(right).balls, ctx->prec);
        init(out);
        ball_poly_adopt(out, p);
        return;
    }
    const bool left_longer = length(left) >= length(right);
    const ball_poly a = balls_of(left_longer ? left : right);
    const ball_poly b = balls_of(left_longer ? right : left);
    const ball_poly p = ball_poly_blank(b.length > 0 ? a.length + b.length - 1 : 0, ctx);
    if (p.length > 0)
        _nmod_poly_mul(p.residues, a.residues, a.length, b.residues, b.length, ctx->field);
    if (p.length > 0 && p.balls != NULL)
        multiply_long(p.balls, a.balls, a.length, b.balls, b.length, ctx->prec);
    ball_poly_adopt(out, p);
}

static void differentiate(ring_poly *out, const ring_poly *in, const ring_scalar *scalar,
                          const expoly_ctx *ctx)
{
    const ball_scalar *mu = (const ball_scalar *)scalar;
    const ball_poly a = balls_of(in);
    const ball_poly p = ball_poly_blank(a.length, ctx);
    _nmod_vec_scalar_mul_nmod(p.residues, a.residues, a.length, scalar_residue(mu, ctx),
                              ctx->field);
    for (slong k = 0; k < a.length && p.balls != NULL; k++)
        multiply_by_scalar(p.balls + k, a.balls + k, mu, ctx->prec);
    for (slong k = 1; k < a.length; k++) {
        p.residues[k - 1] =
            nmod_add(p.residues[k - 1], nmod_mul(a.residues[k], (ulong)k, ctx->field), ctx->field);
        if (p.balls != NULL)
            arb_addmul_si(p.balls + k - 1, a.balls + k, k, ctx->prec);
    }
    ball_poly_adopt(out, p);
}

static void integrate(ring_poly *out, const ring_poly *in, const expoly_ctx *ctx)
{
    const ball_poly g = balls_of(in);
    const ball_poly q = ball_poly_blank(g.length + 1, ctx);
    for (slong k = 1; k < q.length; k++) {
        q.residues[k] = nmod_div(g.residues[k - 1], (ulong)k, ctx->field);
        if (q.balls != NULL)
            arb_div_si(q.balls + k, g.balls + k - 1, k, ctx->prec);
    }
    ball_poly_adopt(out, q);
}

static void weigh(ring_poly *out, const ring_poly *in, const fmpq *weights, const expoly_ctx *ctx)
{
    const ball_poly a = balls_of(in);
    const ball_poly q = ball_poly_blank(a.length, ctx);
    for (slong k = 0; k < q.length; k++) {
        q.residues[k] = nmod_mul(a.residues[k], residue_of(weights + k, ctx), ctx->field);
        if (q.balls == NULL)
            continue;
        arb_mul_fmpz(q.balls + k, a.balls + k, fmpq_numref(weights + k), ctx->prec);
        arb_div_fmpz(q.balls + k, q.balls + k, fmpq_denref(weights + k), ctx->prec);
    }
    ball_poly_adopt(out, q);
}

static void solve(ring_poly *out, const ring_poly *in, const ring_scalar *mu, const expoly_ctx *ctx)
{
    const ball_poly g = balls_of(in);
    const ball_poly q = ball_poly_blank(g.length, ctx);
    arb_t inverse_ball;
    arb_t rest;
    arb_init(inverse_ball);
    arb_init(rest);
    const ulong inverse = invert_scalar(inverse_ball, (const ball_scalar *)mu, ctx);
    for (slong k = g.length - 1; k >= 0; k--) {
        const bool top = k == g.length - 1;
        const ulong slope = top ? 0 : nmod_mul(q.residues[k + 1], (ulong)k + 1, ctx->field);
        q.residues[k] = nmod_mul(nmod_sub(g.residues[k], slope, ctx->field), inverse, ctx->field);
        if (q.balls == NULL)
            continue;
        if (!top)
            arb_mul_si(rest, q.balls + k + 1, k + 1, ctx->prec);
        arb_sub(rest, g.balls + k, rest, ctx->prec);
        arb_mul(q.balls + k, rest, inverse_ball, ctx->prec);
    }
    arb_clear(rest);
    arb_clear(inverse_ball);
    ball_poly_adopt(out, q);
}

static void invert(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(1, ctx);
    /* At precision 0, a constant whose residue is 0 by chance has no length. */
    p.residues[0] = divide_residues(1, length(a) > 0 ? balls_of(a).residues[0] : 0, ctx);
    if (p.balls != NULL && length(a) > 0)
        arb_inv(p.balls, balls_of(a).balls, ctx->prec);
    else if (p.balls != NULL)
        arb_indeterminate(p.balls);
    ball_poly_adopt(out, p);
}

static arb_srcptr coefficient(arb_t room, const ring_poly *a, slong power, slong prec)
{
    (void)room;
    (void)prec;
    return balls_of(a).balls + power;
}

/* In the job's unit of work: a fixed part, and multiply_balls' quadratic one. */
static double product_cost(slong size)
{
    const double limbs = (double)size / FLINT_BITS;
    return size == 0 ? 2e-9 : 8e-9 + 2.5e-10 * limbs * limbs;
}

/* Allocation, and a few products by Arb. */
static double term_cost(slong size)
{
    return size == 0 ? 5e-8 : 3e-7 + 4 * product_cost(size);
}

/* Fitted to multiply_long. */
static double long_product_cost(slong size)
{
    return size == 0 ? 3e-9 : 4e-8 + 7e-9 * (double)size / FLINT_BITS;
}

static double complex_long_product_cost(slong size)
{
    return 4 * long_product_cost(size);
}

static double complex_product_cost(slong size)
{
    /* Four real ones, of polynomials that tend to be short. With residues alone, their pairs are
     * nearly all the work. */
    return (size == 0 ? 24 : 6) * product_cost(size);
}

static double complex_term_cost(slong size)
{
    return complex_cost(term_cost(size));
}

static const coefficient_ring COMPLEX_BALL_RING = {
    COMPLEX_OPERATIONS,
    .real_ring = &BALL_RING,
    .multiply = multiply_complex,
    .has_residues = true,
    .product_cost = complex_product_cost,
    .term_cost = complex_term_cost,
    .long_product_cost = complex_long_product_cost,
};

const coefficient_ring BALL_RING = {
    .complex_ring = &COMPLEX_BALL_RING,
    .has_residues = true,

    .scalar_init = scalar_init,
    .scalar_clear = scalar_clear,
    .init = init,
    .clear = ball_poly_clear,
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
    .multiply = multiply_balls,
    .product_cost = product_cost,
    .term_cost = term_cost,
    .long_product_cost = long_product_cost,
    .valuation = valuation,
    .set_symbol = set_symbol,
    .set_balls = set_balls,
    .set_exp = set_exp,
};
