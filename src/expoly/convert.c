/* Expolys from plain numbers, and without shifts. */
#include "expoly/groups.h"

void expoly_set_term(expoly *out, const fmpq_t c, slong power, const fmpq *growth,
                     const fmpq *shift, const expoly_ctx *ctx)
{
    const expoly term = expoly_blank(1, ctx);
    if (growth != NULL)
        rate_set_rational(&term.groups->exponent.growth, growth, &ctx->basis);
    if (shift != NULL)
        rate_set_rational(&term.groups->exponent.shift, shift, &ctx->basis);
    ctx->ring->set_monomial(&term.groups->poly, c, power, ctx);
    expoly_adopt(out, term, ctx);
}

void expoly_set_exponential(expoly *out, const term_exponent *x, const expoly_ctx *ctx)
{
    const expoly term = expoly_blank(1, ctx);
    exponent_set(&term.groups->exponent, x);
    ctx->ring->set_monomial(&term.groups->poly, (fmpq_t){{1, 1}}, 0, ctx);
    expoly_adopt(out, term, ctx);
}

void expoly_set_rate(expoly *out, const rate *r, const expoly_ctx *ctx)
{
    const expoly term = expoly_blank(1, ctx);
    ring_scalar value;
    ctx->ring->scalar_init(&value, r, ctx);
    ctx->ring->set_scalar(&term.groups->poly, &value, ctx);
    ctx->ring->scalar_clear(&value);
    expoly_adopt(out, term, ctx);
}

void expoly_set_symbol(expoly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx)
{
    const expoly term = expoly_blank(1, ctx);
    ctx->ring->set_symbol(&term.groups->poly, ball, identity, ctx);
    expoly_adopt(out, term, ctx);
}

void expoly_set_rationals(expoly *out, const fmpq *coefficients, slong length,
                          const expoly_ctx *ctx)
{
    const expoly fresh = expoly_blank(1, ctx);
    ctx->ring->set_rationals(&fresh.groups->poly, coefficients, length);
    expoly_adopt(out, fresh, ctx);
}

void expoly_set_balls(expoly *out, arb_srcptr coefficients, slong length, const expoly_ctx *ctx)
{
    const expoly fresh = expoly_blank(1, ctx);
    ctx->ring->set_balls(&fresh.groups->poly, coefficients, length, ctx);
    expoly_adopt(out, fresh, ctx);
}

bool expoly_absorb_shifts(expoly *e, const expoly_ctx *ctx)
{
    bool found = false;
    ring_poly factor;
    ctx->ring->init(&factor);
    for (slong i = 0, first = 0; i < e->count; i++) {
        expoly_group *group = e->groups + i;
        if (!rate_is_zero(&group->exponent.shift)) {
            ctx->ring->set_exp(&factor, &group->exponent.shift, ctx);
            ctx->ring->mul(&group->poly, &group->poly, &factor, ctx);
            rate_clear(&group->exponent.shift);
            found = true;
        }
        if (i == 0 || !exponent_equal(&group->exponent, &e->groups[first].exponent)) {
            first = i;
            continue;
        }
        ctx->ring->add(&e->groups[first].poly, &e->groups[first].poly, &group->poly, ctx);
        ctx->ring->truncate(&group->poly, &group->poly, 0, ctx);
    }
    ctx->ring->clear(&factor);
    const expoly merged = *e;
    *e = (expoly){0};
    expoly_adopt(e, merged, ctx);
    return found;
}
