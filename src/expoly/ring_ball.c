/* Ball coefficients with residues; see ball_poly. */
#include "expoly/groups.h"

static void init(ring_poly *p)
{
    p->approximate = (ball_poly){0};
}

static void clear(ring_poly *p)
{
    balls_free(p->approximate.balls, p->approximate.length);
    flint_free(p->approximate.residues);
}

ball_poly ball_poly_blank(slong length, const expoly_ctx *ctx)
{
    return (ball_poly){ctx->prec > 0 ? balls_new(length) : NULL, NEW(ulong, length), length};
}

void ball_poly_adopt(ring_poly *out, ball_poly fresh)
{
    slong length = 0;
    for (slong k = 0; k < fresh.length; k++) {
        if (fresh.balls != NULL && fresh.residues[k] == 0 && arb_contains_zero(fresh.balls + k)) {
            arb_clear(fresh.balls + k); /* frees its limbs, as it may now lie past the length */
            arb_init(fresh.balls + k);
        }
        if (fresh.residues[k] != 0 || (fresh.balls != NULL && !arb_is_zero(fresh.balls + k)))
            length = k + 1;
    }
    clear(out);
    out->approximate = (ball_poly){fresh.balls, fresh.residues, length};
}

static slong length(const ring_poly *p)
{
    return p->approximate.length;
}

static slong bits(const ring_poly *p, const expoly_ctx *ctx)
{
    (void)p;
    return ctx->prec;
}

static ulong residue_quotient(const fmpz_t numerator, const fmpz_t denominator,
                              const expoly_ctx *ctx)
{
    const ulong divisor = fmpz_fdiv_ui(denominator, ctx->field.n);
    /* A multiple of the prime has no inverse. Any stand-in keeps the terms that exist. */
    return nmod_div(fmpz_fdiv_ui(numerator, ctx->field.n),
                    divisor != 0 ? divisor : ctx->field.n / 3, ctx->field);
}

static ulong residue_of(const fmpq_t value, const expoly_ctx *ctx)
{
    return residue_quotient(fmpq_numref(value), fmpq_denref(value), ctx);
}

static void set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(power + 1, ctx);
    p.residues[power] = residue_of(c, ctx);
    if (p.balls != NULL)
        arb_set_fmpq(p.balls + power, c, ctx->prec);
    ball_poly_adopt(out, p);
}

void ball_poly_set_symbol(ring_poly *out, const arb_t ball, uint64_t identity,
                          const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(1, ctx);
    p.residues[0] = arb_is_zero(ball)
                        ? 0
                        : 1 + hash_mix(hash_mix(0, ctx->field.n), identity) % (ctx->field.n - 1);
    if (p.balls != NULL)
        arb_set_round(p.balls, ball, ctx->prec);
    ball_poly_adopt(out, p);
}

static void truncate_to(ring_poly *out, const ring_poly *a, slong count, const expoly_ctx *ctx)
{
    const ball_poly p = ball_poly_blank(FLINT_MIN(count, length(a)), ctx);
    _nmod_vec_set(p.residues, a->approximate.residues, p.length);
    if (p.balls != NULL)
        _arb_vec_set(p.balls, a->approximate.balls, p.length);
    ball_poly_adopt(out, p);
}

static void negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    if (out != a)
        truncate_to(out, a, WORD_MAX, ctx);
    const ball_poly p = out->approximate;
    _nmod_vec_neg(p.residues, p.residues, p.length, ctx->field);
    if (p.balls != NULL)
        _arb_vec_neg(p.balls, p.balls, p.length);
}

static void add(ring_poly *out, const ring_poly *left, const ring_poly *right,
                const expoly_ctx *ctx)
{
    const ball_poly a = left->approximate;
    const ball_poly b = right->approximate;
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
        const ball_poly p = out->approximate;
        _nmod_vec_scalar_mul_nmod(p.residues, p.residues, p.length, right->approximate.residues[0],
                                  ctx->field);
        if (p.balls != NULL)
            _arb_vec_scalar_mul(p.balls, p.balls, p.length, right->approximate.balls, ctx->prec);
        init(out);
        ball_poly_adopt(out, p);
        return;
    }
    const bool left_longer = length(left) >= length(right);
    const ball_poly a = (left_longer ? left : right)->approximate;
    const ball_poly b = (left_longer ? right : left)->approximate;
    const ball_poly p = ball_poly_blank(b.length > 0 ? a.length + b.length - 1 : 0, ctx);
    if (p.length > 0)
        _nmod_poly_mul(p.residues, a.residues, a.length, b.residues, b.length, ctx->field);
    if (p.length > 0 && p.balls != NULL)
        _arb_poly_mul(p.balls, a.balls, a.length, b.balls, b.length, ctx->prec);
    ball_poly_adopt(out, p);
}

static void scale_ball(arb_t out, const arb_t ball, const fmpz_t up, const fmpz_t down, slong prec)
{
    arb_mul_fmpz(out, ball, up, prec);
    arb_div_fmpz(out, out, down, prec);
}

static void differentiate(ring_poly *out, const ring_poly *in, const fmpq_t mu,
                          const expoly_ctx *ctx)
{
    const ball_poly a = in->approximate;
    const ball_poly p = ball_poly_blank(a.length, ctx);
    _nmod_vec_scalar_mul_nmod(p.residues, a.residues, a.length, residue_of(mu, ctx), ctx->field);
    for (slong k = 0; k < a.length && p.balls != NULL; k++)
        scale_ball(p.balls + k, a.balls + k, fmpq_numref(mu), fmpq_denref(mu), ctx->prec);
    for (slong k = 1; k < a.length; k++) {
        p.residues[k - 1] =
            nmod_add(p.residues[k - 1], nmod_mul(a.residues[k], (ulong)k, ctx->field), ctx->field);
        if (p.balls != NULL)
            arb_addmul_si(p.balls + k - 1, a.balls + k, k, ctx->prec);
    }
    ball_poly_adopt(out, p);
}

static ball_poly integrate(ball_poly g, const expoly_ctx *ctx)
{
    const ball_poly q = ball_poly_blank(g.length + 1, ctx);
    for (slong k = 1; k < q.length; k++) {
        q.residues[k] = nmod_div(g.residues[k - 1], (ulong)k, ctx->field);
        if (q.balls != NULL)
            arb_div_si(q.balls + k, g.balls + k - 1, k, ctx->prec);
    }
    return q;
}

static void solve(ring_poly *out, const ring_poly *in, const fmpq_t mu, const expoly_ctx *ctx)
{
    const ball_poly g = in->approximate;
    if (fmpq_is_zero(mu)) {
        ball_poly_adopt(out, integrate(g, ctx));
        return;
    }
    const ball_poly q = ball_poly_blank(g.length, ctx);
    const ulong inverse = residue_quotient(fmpq_denref(mu), fmpq_numref(mu), ctx);
    arb_t inverse_ball;
    arb_t rest;
    arb_init(inverse_ball);
    arb_init(rest);
    if (q.balls != NULL)
        arb_fmpz_div_fmpz(inverse_ball, fmpq_denref(mu), fmpq_numref(mu), ctx->prec);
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

static void enclose(arb_t out, const ring_poly *a, slong power, slong prec)
{
    arb_set_round(out, a->approximate.balls + power, prec);
}

static double product_cost(slong size)
{
    const double limbs = (double)size / FLINT_BITS;
    return size == 0 ? 2e-9 : 8e-9 + 2.5e-10 * limbs * limbs;
}

static double term_cost(slong size)
{
    return size == 0 ? 5e-8 : 3e-7 + 4 * product_cost(size);
}

const coefficient_ring BALL_RING = {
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
    .multiply = multiply_balls,
    .product_cost = product_cost,
    .term_cost = term_cost,
};
