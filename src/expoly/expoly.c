/* Contexts and storage. */
#include "expoly/expoly.h"

void expoly_ctx_init(expoly_ctx *ctx, const coefficient_ring *ring, slong prec, const fmpz_t unit,
                     job *j)
{
    enum { GAP_TO_A_PRIME = 47 }; /* below 2^RESIDUE_BITS */
    *ctx = (expoly_ctx){.ring = ring, .prec = prec, .job = j};
    expoly_ctx_set_prime(ctx, (UWORD(1) << RESIDUE_BITS) - GAP_TO_A_PRIME);
    fmpz_init_set(ctx->basis.unit, unit);
}

void expoly_ctx_set_prime(expoly_ctx *ctx, ulong prime)
{
    nmod_init(&ctx->field, prime);
}

slong expoly_ctx_add_generator(expoly_ctx *ctx, rate_generator *generator)
{
    if (ctx->ring->exact)
        return -1;
    rate_basis *basis = &ctx->basis;
    basis->generators = (rate_generator **)flint_realloc(
        (void *)basis->generators, (size_t)(basis->count + 1) * sizeof(rate_generator *));
    basis->generators[basis->count] = generator;
    return basis->count++;
}

void expoly_ctx_clear(expoly_ctx *ctx)
{
    fmpz_clear(ctx->basis.unit);
    for (slong k = 0; k < ctx->basis.count; k++)
        if (ctx->basis.generators[k]->free != NULL)
            ctx->basis.generators[k]->free(ctx->basis.generators[k]);
    flint_free((void *)ctx->basis.generators);
}

void expoly_group_clear(expoly_group *group, const expoly_ctx *ctx)
{
    exponent_clear(&group->exponent);
    ctx->ring->clear(&group->poly);
}

void expoly_clear(expoly *e, const expoly_ctx *ctx)
{
    for (slong i = 0; i < e->count; i++)
        expoly_group_clear(e->groups + i, ctx);
    flint_free(e->groups);
    *e = (expoly){0};
}

slong expoly_length(const expoly *e, const expoly_ctx *ctx)
{
    slong length = 0;
    for (slong i = 0; i < e->count; i++)
        length += ctx->ring->length(&e->groups[i].poly);
    return length;
}

slong expoly_mean_bits(const expoly *e, const expoly_ctx *ctx)
{
    slong total = 0;
    for (slong i = 0; i < e->count; i++)
        total += ctx->ring->length(&e->groups[i].poly) * ctx->ring->bits(&e->groups[i].poly, ctx);
    return total / FLINT_MAX(expoly_length(e, ctx), 1);
}

slong expoly_operand_bits(const expoly *e, const expoly_ctx *ctx)
{
    return ctx->ring->operand_bits != NULL ? ctx->ring->operand_bits(e) : expoly_mean_bits(e, ctx);
}

double expoly_work(const operation_count *count, const coefficient_ring *ring, slong operand_bits,
                   slong bits)
{
    static const double WORK_PER_PAIR = 1e-8; /* to add and hash its exponents */
    const double product = ring->product_cost(operand_bits);
    return count->products * product +
           count->long_products *
               (ring->long_product_cost != NULL ? ring->long_product_cost(operand_bits) : product) +
           count->terms * ring->term_cost(bits) + count->pairs * WORK_PER_PAIR;
}

double expoly_bytes(double length, double bits)
{
    /* A ball and its residue; and two operands, the result and a packed copy. */
    enum { BYTES_AROUND_A_COEFFICIENT = 64, LIVE_COPIES = 4 };
    return LIVE_COPIES * length * (BYTES_AROUND_A_COEFFICIENT + bits / 8);
}
