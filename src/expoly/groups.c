#include "expoly/groups.h"

#include "support/decimal.h"

expoly expoly_blank(slong count, const expoly_ctx *ctx)
{
    const expoly blank = {NEW(expoly_group, count), count};
    for (slong i = 0; i < count; i++)
        ctx->ring->init(&blank.groups[i].poly);
    return blank;
}

void expoly_adopt(expoly *out, expoly fresh, const expoly_ctx *ctx)
{
    expoly_clear(out, ctx);
    out->groups = fresh.groups;
    for (slong i = 0; i < fresh.count; i++) {
        if (ctx->ring->length(&fresh.groups[i].poly) > 0)
            out->groups[out->count++] = fresh.groups[i];
        else
            expoly_group_clear(fresh.groups + i, ctx);
    }
}

void expoly_take_poly(ring_poly *out, const expoly *from, slong group, expoly *spent,
                      const expoly_ctx *ctx)
{
    if (from == spent) {
        const ring_poly empty = *out;
        *out = spent->groups[group].poly;
        spent->groups[group].poly = empty;
    } else {
        ctx->ring->truncate(out, &from->groups[group].poly, WORD_MAX, ctx);
    }
}

double expoly_count_terms(expoly_ctx *ctx, double length, slong groups, slong bits)
{
    /* A long polynomial needs no gcd for each term, so the work is linear in their bits. */
    enum { LONG_PRODUCTS_PER_TERM = 2 };
    const bool is_long =
        ctx->ring->long_product_cost != NULL && length > (double)(LONG_POLYNOMIAL * groups);
    const operation_count count = {.terms = is_long ? 0 : length,
                                   .long_products = is_long ? LONG_PRODUCTS_PER_TERM * length : 0};
    ctx->operations.terms += count.terms;
    ctx->operations.long_products += count.long_products;
    return expoly_work(&count, ctx->ring, bits, bits);
}

bool expoly_charge(expoly_ctx *ctx, double work, double length, double bits)
{
    job *j = ctx->job;
    if (length > j->max_terms)
        return job_fail(j, VARIT_OVER_LIMIT,
                        "the formula would have about %s terms, over the limit of %s "
                        "(`max-terms` raises it)",
                        rough(length).string, rounded(j->max_terms, 15).string);
    ctx->work += work;
    return job_allow_bytes(j, expoly_bytes(length, bits), "the formula") &&
           job_allow_work(j, ctx->work, "the formula");
}

bool expoly_run_linear(parallel_loop *loop, slong count, const expoly *a, expoly_ctx *ctx)
{
    const slong bits = expoly_mean_bits(a, ctx);
    const double length = (double)expoly_length(a, ctx);
    loop->count = count;
    loop->work = expoly_count_terms(ctx, length, a->count, bits);
    return expoly_charge(ctx, loop->work, length, (double)bits) && parallel_run(loop, ctx->job);
}
