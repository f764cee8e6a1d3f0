/* Expolys from plain coefficients, and without shifts. */
#include "expoly/groups.h"

void expoly_set_rationals(expoly *out, const fmpq *coefficients, slong length,
                          const expoly_ctx *ctx)
{
    const expoly fresh = expoly_blank(1, ctx);
    fmpq_poly_struct *p = &fresh.groups->poly.exact;
    fmpq_poly_fit_length(p, length);
    for (slong k = 0; k < length; k++)
        fmpz_lcm(p->den, p->den, fmpq_denref(coefficients + k));
    for (slong k = 0; k < length; k++) {
        fmpz_divexact(p->coeffs + k, p->den, fmpq_denref(coefficients + k));
        fmpz_mul(p->coeffs + k, p->coeffs + k, fmpq_numref(coefficients + k));
    }
    _fmpq_poly_set_length(p, length);
    _fmpq_poly_normalise(p);
    expoly_adopt(out, fresh, ctx);
}

void expoly_set_balls(expoly *out, arb_srcptr coefficients, slong length, const expoly_ctx *ctx)
{
    const expoly fresh = expoly_blank(1, ctx);
    const ball_poly p = ball_poly_blank(length, ctx);
    for (slong k = 0; k < length; k++) {
        arb_set(p.balls + k, coefficients + k);
        p.residues[k] = !arb_is_zero(p.balls + k);
    }
    ball_poly_adopt(&fresh.groups->poly, p);
    expoly_adopt(out, fresh, ctx);
}

/* Two shifts share it only by a coincidence modulo the prime. It is no node's and no state's. */
static uint64_t identity_of_shift(const fmpz_t shift, const expoly_ctx *ctx)
{
    return ctx->field.n + fmpz_fdiv_ui(shift, ctx->field.n);
}

bool expoly_absorb_shifts(expoly *e, const expoly_ctx *ctx)
{
    bool found = false;
    ring_poly factor;
    arb_t ball;
    ctx->ring->init(&factor);
    arb_init(ball);
    for (slong i = 0, first = 0; i < e->count; i++) {
        expoly_group *group = e->groups + i;
        if (!fmpz_is_zero(&group->rate.shift)) {
            arb_fmpz_div_fmpz(ball, &group->rate.shift, ctx->unit, ctx->prec);
            arb_exp(ball, ball, ctx->prec);
            ball_poly_set_symbol(&factor, ball, identity_of_shift(&group->rate.shift, ctx), ctx);
            ctx->ring->mul(&group->poly, &group->poly, &factor, ctx);
            fmpz_zero(&group->rate.shift);
            found = true;
        }
        if (i == 0 || !rate_equal(&group->rate, &e->groups[first].rate)) {
            first = i;
            continue;
        }
        ctx->ring->add(&e->groups[first].poly, &e->groups[first].poly, &group->poly, ctx);
        ctx->ring->truncate(&group->poly, &group->poly, 0, ctx);
    }
    arb_clear(ball);
    ctx->ring->clear(&factor);
    const expoly merged = *e;
    *e = (expoly){0};
    expoly_adopt(e, merged, ctx);
    return found;
}
