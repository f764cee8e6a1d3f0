/* What a caller may read of an expoly. */
#include "expoly/expoly.h"

#include "support/rational.h"

slong expoly_group_length(const expoly *e, slong group, const expoly_ctx *ctx)
{
    return ctx->ring->length(&e->groups[group].poly);
}

arb_srcptr expoly_coefficient(arb_t room, const expoly *e, slong group, slong power, slong prec,
                              const expoly_ctx *ctx)
{
    return ctx->ring->coefficient(room, &e->groups[group].poly, power, prec);
}

void expoly_take_rationals(fmpq_poly_t out, expoly *e, slong group, const expoly_ctx *ctx)
{
    ctx->ring->take_rationals(out, &e->groups[group].poly);
}

bool expoly_rational_exponent(fmpq_t growth, fmpq_t shift, const expoly *e, slong group,
                              const expoly_ctx *ctx)
{
    const term_exponent *x = &e->groups[group].exponent;
    rate_rational_part(growth, &x->growth, &ctx->basis);
    rate_rational_part(shift, &x->shift, &ctx->basis);
    return rate_is_rational(&x->growth) && rate_is_rational(&x->shift);
}

double expoly_growth(const expoly *e, slong group, const expoly_ctx *ctx)
{
    enum { PRECISION = 128 }; /* a double, and room for the coordinates to cancel */
    const rate *r = &e->groups[group].exponent.growth;
    if (rate_is_rational(r)) {
        fmpq_t exact;
        fmpq_init(exact);
        rate_rational_part(exact, r, &ctx->basis);
        const double nearest = rational_to_double(exact);
        fmpq_clear(exact);
        return nearest;
    }
    acb_t value;
    acb_init(value);
    rate_enclose(value, r, &ctx->basis, PRECISION);
    const double growth = arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR);
    acb_clear(value);
    return growth;
}

slong expoly_log2_decay(const expoly *e, const expoly_ctx *ctx)
{
    slong fastest = WORD_MIN / 2;
    for (slong i = 0; i < e->count; i++) {
        const rate *r = &e->groups[i].exponent.growth;
        if (!rate_is_rational(r)) {
            const double growth = expoly_growth(e, i, ctx);
            fastest = growth < 0 ? FLINT_MAX(fastest, ilogb(growth)) : fastest;
        } else if (fmpz_sgn(&r->rational) < 0) { /* it may be past the range of doubles */
            fastest = FLINT_MAX(fastest,
                                (slong)fmpz_bits(&r->rational) - (slong)fmpz_bits(ctx->basis.unit));
        }
    }
    return fastest;
}
