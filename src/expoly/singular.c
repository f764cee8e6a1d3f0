#include "expoly/singular.h"

bool expoly_is_polynomial(const expoly *e)
{
    for (slong i = 0; i < e->count; i++)
        if (!rate_is_zero(&e->groups[i].exponent.growth))
            return false;
    return true;
}

/* t^(p-1) gives t^p / (p + k), which is its integral times p / (p + k). The integral is what is
 * charged for. */
bool expoly_solve_singular(expoly *out, const fmpq_t k, const expoly *g, expoly_ctx *ctx)
{
    if (!expoly_integral(out, g, ctx))
        return false;
    for (slong i = 0; i < out->count; i++) {
        expoly_group *group = out->groups + i;
        const slong length = ctx->ring->length(&group->poly);
        fmpq *weights = rationals_new(length);
        for (slong p = 1; p < length; p++) {
            fmpq_add_si(weights + p, k, p);
            fmpq_inv(weights + p, weights + p);
            fmpq_mul_si(weights + p, weights + p, p);
        }
        ctx->ring->weigh(&group->poly, &group->poly, weights, ctx);
        rationals_free(weights, length);
    }
    return true;
}
