/* The value of an expoly at one time. */
#include "expoly/groups.h"

/* The rational part is summed exactly, so that it may cancel at no loss. */
static void enclose_exponent(arb_t out, const term_exponent *x, const fmpq_t t, slong prec,
                             const rate_basis *basis)
{
    fmpq_t exact;
    fmpq_init(exact);
    exponent_rational_part_at(exact, x, t, basis);
    arb_set_fmpq(out, exact, prec);
    fmpq_clear(exact);
    if (rate_is_rational(&x->growth) && rate_is_rational(&x->shift))
        return;
    arb_t part;
    arb_init(part);
    rate_enclose(part, &(rate){.irrational = x->growth.irrational}, basis, prec);
    arb_mul_fmpz(part, part, fmpq_numref(t), prec);
    arb_div_fmpz(part, part, fmpq_denref(t), prec);
    arb_add(out, out, part, prec);
    rate_enclose(part, &(rate){.irrational = x->shift.irrational}, basis, prec);
    arb_add(out, out, part, prec);
    arb_clear(part);
}

static void multiply_by_wave(arb_t value, const expoly *e, slong group, const arb_t time,
                             slong prec, const expoly_ctx *ctx)
{
    const wave_kind wave = expoly_wave(e, group, ctx);
    if (wave == WAVE_NONE)
        return;
    arb_t factor;
    arb_init(factor);
    expoly_enclose_rates(NULL, factor, e, group, prec, ctx);
    arb_mul(factor, factor, time, prec);
    (wave == WAVE_COS ? arb_cos : arb_sin)(factor, factor, prec);
    arb_mul(value, value, factor, prec);
    arb_clear(factor);
}

void expoly_enclose(arb_t out, const expoly *e, const fmpq_t t, slong prec, const expoly_ctx *ctx)
{
    arb_t time;
    arb_t value;
    arb_t factor;
    arb_init(time);
    arb_init(value);
    arb_init(factor);
    arb_set_fmpq(time, t, prec);
    arb_zero(out);
    for (slong i = 0; i < e->count; i++) {
        const expoly_group *group = e->groups + i;
        arb_zero(value);
        for (slong k = ctx->ring->length(&group->poly) - 1; k >= 0; k--) {
            arb_set_round(factor, ctx->ring->coefficient(factor, &group->poly, k, prec), prec);
            arb_mul(value, value, time, prec);
            arb_add(value, value, factor, prec);
        }
        multiply_by_wave(value, e, i, time, prec, ctx);
        enclose_exponent(factor, &group->exponent, t, prec, &ctx->basis);
        arb_exp(factor, factor, prec);
        arb_addmul(out, value, factor, prec);
    }
    arb_clear(factor);
    arb_clear(value);
    arb_clear(time);
}

/* The derivative of p e^(growth t) w is ((p' + growth p) w + p w') e^(growth t). */
void expoly_enclose_slope(arb_t out, const expoly *e, const fmpq_t t, slong prec,
                          const expoly_ctx *ctx)
{
    enum { TIME, VALUE, SLOPE, FACTOR, FREQUENCY, SINE, COSINE, PARTS };
    arb_ptr x = balls_new(PARTS);
    arb_set_fmpq(x + TIME, t, prec);
    arb_zero(out);
    for (slong i = 0; i < e->count; i++) {
        arb_zero(x + VALUE);
        arb_zero(x + SLOPE);
        for (slong k = expoly_group_length(e, i, ctx) - 1; k >= 0; k--) {
            arb_mul(x + SLOPE, x + SLOPE, x + TIME, prec);
            arb_add(x + SLOPE, x + SLOPE, x + VALUE, prec);
            arb_mul(x + VALUE, x + VALUE, x + TIME, prec);
            arb_add(x + VALUE, x + VALUE, expoly_coefficient(x + FACTOR, e, i, k, prec, ctx), prec);
        }
        expoly_enclose_rates(x + FACTOR, x + FREQUENCY, e, i, prec, ctx);
        arb_addmul(x + SLOPE, x + VALUE, x + FACTOR, prec);
        const wave_kind wave = expoly_wave(e, i, ctx);
        if (wave != WAVE_NONE) {
            arb_mul(x + FACTOR, x + FREQUENCY, x + TIME, prec);
            arb_sin_cos(x + SINE, x + COSINE, x + FACTOR, prec);
            arb_mul(x + VALUE, x + VALUE, x + FREQUENCY, prec);
            arb_mul(x + SLOPE, x + SLOPE, x + (wave == WAVE_COS ? COSINE : SINE), prec);
            if (wave == WAVE_COS)
                arb_submul(x + SLOPE, x + VALUE, x + SINE, prec);
            else
                arb_addmul(x + SLOPE, x + VALUE, x + COSINE, prec);
        }
        enclose_exponent(x + FACTOR, &e->groups[i].exponent, t, prec, &ctx->basis);
        arb_exp(x + FACTOR, x + FACTOR, prec);
        arb_addmul(out, x + SLOPE, x + FACTOR, prec);
    }
    balls_free(x, PARTS);
}

void expoly_evaluate(arb_t out, const expoly *e, const fmpq_t t, slong bits, const expoly_ctx *ctx)
{
    /* The first try covers the roundings of a sum that does not cancel; the last caps the loop. */
    enum { FIRST_GUARD_BITS = 32, MOST_CANCELLED_BITS = 1 << 20 };
    bool may_vanish = true;
    for (slong extra = FIRST_GUARD_BITS; extra <= MOST_CANCELLED_BITS; extra *= 2) {
        expoly_enclose(out, e, t, bits + extra, ctx);
        if (arb_rel_accuracy_bits(out) >= bits)
            return;
        if (may_vanish && arb_contains_zero(out) && ctx->ring->vanishes_at(e, t, ctx)) {
            arb_zero(out);
            return;
        }
        may_vanish = false;
    }
}
