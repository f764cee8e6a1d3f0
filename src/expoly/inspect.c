/* What a caller may read of an expoly. */
#include "expoly/expoly.h"

#include "support/decimal.h"
#include "support/rational.h"

#include <math.h>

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

void expoly_drop_group(expoly *e, slong group, const expoly_ctx *ctx)
{
    ctx->ring->clear(&e->groups[group].poly);
    ctx->ring->init(&e->groups[group].poly);
}

/* A group's rates. The sign of the second tells its wave: positive for the cosine. */
typedef struct {
    rate growth, frequency;
} rate_pair;

static rate_pair rates_of(const expoly *e, slong group)
{
    rate_pair pair = {0};
    rate_split(&pair.growth, &pair.frequency, &e->groups[group].exponent.growth);
    return pair;
}

static void pair_clear(rate_pair *pair)
{
    rate_clear(&pair->growth);
    rate_clear(&pair->frequency);
}

static double nearest_double(const rate *r, const rate_basis *basis)
{
    enum { BITS = 64 }; /* a double, and some to round it */
    double nearest = 0;
    if (rate_is_rational(r)) {
        fmpq_t exact;
        fmpq_init(exact);
        rate_rational_part(exact, r, basis);
        nearest = rational_to_double(exact);
        fmpq_clear(exact);
    } else {
        arb_t value;
        arb_init(value);
        rate_evaluate(value, r, basis, BITS);
        nearest = ball_to_double(value);
        arb_clear(value);
    }
    return nearest;
}

bool expoly_rational_exponent(fmpq_t growth, fmpq_t shift, const expoly *e, slong group,
                              const expoly_ctx *ctx)
{
    const term_exponent *x = &e->groups[group].exponent;
    rate_rational_part(growth, &x->growth, &ctx->basis);
    rate_rational_part(shift, &x->shift, &ctx->basis);
    rate_pair pair = rates_of(e, group);
    const bool rational = rate_is_rational(&pair.growth) && rate_is_rational(&x->shift);
    pair_clear(&pair);
    return rational;
}

bool expoly_rational_frequency(fmpq_t out, const expoly *e, slong group, const expoly_ctx *ctx)
{
    rate_pair pair = rates_of(e, group);
    rate_rational_part(out, &pair.frequency, &ctx->basis);
    fmpq_abs(out, out);
    const bool rational = rate_is_rational(&pair.frequency);
    pair_clear(&pair);
    return rational;
}

wave_kind expoly_wave(const expoly *e, slong group, const expoly_ctx *ctx)
{
    if (rate_is_rational(&e->groups[group].exponent.growth))
        return WAVE_NONE;
    rate_pair pair = rates_of(e, group);
    arb_t value;
    arb_init(value);
    rate_evaluate(value, &pair.frequency, &ctx->basis, 2);
    const int sign = arf_sgn(arb_midref(value));
    arb_clear(value);
    pair_clear(&pair);
    return sign == 0 ? WAVE_NONE : sign > 0 ? WAVE_COS : WAVE_SIN;
}

void expoly_enclose_rates(arb_t growth, arb_t frequency, const expoly *e, slong group, slong bits,
                          const expoly_ctx *ctx)
{
    rate_pair pair = rates_of(e, group);
    if (growth != NULL)
        rate_evaluate(growth, &pair.growth, &ctx->basis, bits);
    if (frequency != NULL) {
        rate_evaluate(frequency, &pair.frequency, &ctx->basis, bits);
        arb_abs(frequency, frequency);
    }
    pair_clear(&pair);
}

double expoly_growth(const expoly *e, slong group, const expoly_ctx *ctx)
{
    rate_pair pair = rates_of(e, group);
    const double growth = nearest_double(&pair.growth, &ctx->basis);
    pair_clear(&pair);
    return growth;
}

double expoly_frequency(const expoly *e, slong group, const expoly_ctx *ctx)
{
    if (rate_is_rational(&e->groups[group].exponent.growth))
        return 0;
    rate_pair pair = rates_of(e, group);
    const double frequency = fabs(nearest_double(&pair.frequency, &ctx->basis));
    pair_clear(&pair);
    return frequency;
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
