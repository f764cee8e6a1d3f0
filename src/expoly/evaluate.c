#include "expoly/expoly.h"

#include <stdlib.h>

enum { MOST_CANCELLED_BITS = 1 << 20 };

/* growth*t + shift, in units. */
static void exponent_at(fmpq_t out, const rate *r, const fmpq_t t)
{
    fmpq_mul_fmpz(out, t, &r->growth);
    fmpq_add_fmpz(out, out, &r->shift);
}

void expoly_enclose(arb_t out, const expoly *e, const fmpq_t t, slong prec, const expoly_ctx *ctx)
{
    arb_t time;
    arb_t value;
    arb_t factor;
    fmpq_t exponent;
    arb_init(time);
    arb_init(value);
    arb_init(factor);
    fmpq_init(exponent);
    arb_set_fmpq(time, t, prec);
    arb_zero(out);
    for (slong i = 0; i < e->count; i++) {
        const expoly_group *group = e->groups + i;
        arb_zero(value);
        for (slong k = ctx->ring->length(&group->poly) - 1; k >= 0; k--) {
            ctx->ring->enclose(factor, &group->poly, k, prec);
            arb_mul(value, value, time, prec);
            arb_add(value, value, factor, prec);
        }
        exponent_at(exponent, &group->rate, t);
        fmpq_div_fmpz(exponent, exponent, ctx->unit);
        arb_set_fmpq(factor, exponent, prec);
        arb_exp(factor, factor, prec);
        arb_addmul(out, value, factor, prec);
    }
    fmpq_clear(exponent);
    arb_clear(factor);
    arb_clear(value);
    arb_clear(time);
}

typedef struct {
    fmpq exponent, factor;
} evaluated_group;

static int compare_exponents(const void *a, const void *b)
{
    return fmpq_cmp(&((const evaluated_group *)a)->exponent,
                    &((const evaluated_group *)b)->exponent);
}

/* Exponentials of distinct rationals are linearly independent over the rationals
 * (Lindemann-Weierstrass), so the sum is zero only if the factors of each one cancel. */
static bool vanishes_at(const expoly *e, const fmpq_t t)
{
    evaluated_group *terms = NEW(evaluated_group, e->count);
    for (slong i = 0; i < e->count; i++) {
        exponent_at(&terms[i].exponent, &e->groups[i].rate, t);
        fmpq_poly_evaluate_fmpq(&terms[i].factor, &e->groups[i].poly.exact, t);
    }
    qsort(terms, (size_t)e->count, sizeof *terms, compare_exponents);
    bool zero = true;
    for (slong i = 0; i < e->count; i++) {
        if (i + 1 < e->count && compare_exponents(terms + i, terms + i + 1) == 0)
            fmpq_add(&terms[i + 1].factor, &terms[i + 1].factor, &terms[i].factor);
        else
            zero = zero && fmpq_is_zero(&terms[i].factor);
        fmpq_clear(&terms[i].exponent);
        fmpq_clear(&terms[i].factor);
    }
    flint_free(terms);
    return zero;
}

void expoly_evaluate(arb_t out, const expoly *e, const fmpq_t t, slong bits, const expoly_ctx *ctx)
{
    bool may_vanish = true;
    for (slong extra = 32; extra <= MOST_CANCELLED_BITS; extra *= 2) {
        expoly_enclose(out, e, t, bits + extra, ctx);
        if (arb_rel_accuracy_bits(out) >= bits)
            return;
        if (may_vanish && arb_contains_zero(out) && vanishes_at(e, t)) {
            arb_zero(out);
            return;
        }
        may_vanish = false;
    }
}
