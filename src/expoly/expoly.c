/* Storage, limits and sums. */
#include "expoly/groups.h"

#include "support/decimal.h"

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

slong expoly_ctx_add_generator(expoly_ctx *ctx, const rate_generator *generator)
{
    if (!ctx->ring->admits(generator))
        return -1;
    rate_basis *basis = &ctx->basis;
    basis->generators = (const rate_generator **)flint_realloc(
        (void *)basis->generators, (size_t)(basis->count + 1) * sizeof(const rate_generator *));
    basis->generators[basis->count] = generator;
    return basis->count++;
}

void expoly_ctx_clear(expoly_ctx *ctx)
{
    fmpz_clear(ctx->basis.unit);
    flint_free((void *)ctx->basis.generators);
}

static void group_clear(expoly_group *group, const expoly_ctx *ctx)
{
    exponent_clear(&group->exponent);
    ctx->ring->clear(&group->poly);
}

void expoly_clear(expoly *e, const expoly_ctx *ctx)
{
    for (slong i = 0; i < e->count; i++)
        group_clear(e->groups + i, ctx);
    flint_free(e->groups);
    *e = (expoly){0};
}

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
            group_clear(fresh.groups + i, ctx);
    }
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

double expoly_bytes(double length, double bits)
{
    /* A ball and its residue; and two operands, the result and a packed copy. */
    enum { BYTES_AROUND_A_COEFFICIENT = 64, LIVE_COPIES = 4 };
    return LIVE_COPIES * length * (BYTES_AROUND_A_COEFFICIENT + bits / 8);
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
    loop->work = length * ctx->ring->term_cost(bits);
    return expoly_charge(ctx, loop->work, length, (double)bits) && parallel_run(loop, ctx->job);
}

static void copy_groups(expoly *out, const expoly *a, bool negate, const expoly_ctx *ctx)
{
    const expoly copy = expoly_blank(a->count, ctx);
    for (slong i = 0; i < a->count; i++) {
        exponent_set(&copy.groups[i].exponent, &a->groups[i].exponent);
        if (negate)
            ctx->ring->negate(&copy.groups[i].poly, &a->groups[i].poly, ctx);
        else
            ctx->ring->truncate(&copy.groups[i].poly, &a->groups[i].poly, WORD_MAX, ctx);
    }
    expoly_adopt(out, copy, ctx);
}

void expoly_set(expoly *out, const expoly *a, const expoly_ctx *ctx)
{
    copy_groups(out, a, false, ctx);
}

void expoly_neg(expoly *out, const expoly *a, const expoly_ctx *ctx)
{
    copy_groups(out, a, true, ctx);
}

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    const expoly *a, *b;
    expoly *spent;       /* the output; if it is an operand too, its polynomials can be taken */
    group_pair *sources; /* -1 where an operand lacks the exponent */
    bool subtract;
    expoly sum;
} addition;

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

static void add_group(parallel_loop *loop, slong k)
{
    const addition *task = (const addition *)loop;
    const expoly_ctx *ctx = task->ctx;
    const group_pair from = task->sources[k];
    expoly_group *out = task->sum.groups + k;
    const expoly *first = from.right >= 0 ? task->b : task->a;
    const slong group = from.right >= 0 ? from.right : from.left;
    exponent_set(&out->exponent, &first->groups[group].exponent);
    const ring_poly *term = &first->groups[group].poly;
    if (from.left < 0 || from.right < 0 || task->subtract) {
        expoly_take_poly(&out->poly, first, group, task->spent, ctx);
        term = &out->poly;
    }
    if (from.right >= 0 && task->subtract)
        ctx->ring->negate(&out->poly, term, ctx);
    if (from.left >= 0 && from.right >= 0)
        ctx->ring->add(&out->poly, &task->a->groups[from.left].poly, term, ctx);
}

static bool combine(expoly *out, const expoly *a, const expoly *b, bool subtract, expoly_ctx *ctx)
{
    addition sum = {
        {.run = add_group}, ctx, a, b, a != b ? out : NULL, NEW(group_pair, a->count + b->count),
        subtract,           {0}};
    slong count = 0;
    for (int32_t i = 0, k = 0; i < a->count || k < b->count; count++) {
        const int order = i == a->count ? 1
                          : k == b->count
                              ? -1
                              : exponent_compare(&a->groups[i].exponent, &b->groups[k].exponent);
        sum.sources[count].left = order <= 0 ? i++ : -1;
        sum.sources[count].right = order >= 0 ? k++ : -1;
    }
    sum.sum = expoly_blank(count, ctx);
    const bool ok = expoly_run_linear(&sum.loop, count, a->count > b->count ? a : b, ctx);
    expoly_adopt(out, sum.sum, ctx);
    flint_free(sum.sources);
    return ok;
}

bool expoly_add(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx)
{
    return combine(out, a, b, false, ctx);
}

bool expoly_sub(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx)
{
    return combine(out, a, b, true, ctx);
}

bool expoly_equal(const expoly *a, const expoly *b, expoly_ctx *ctx)
{
    expoly difference = {0};
    const bool equal =
        a->count == b->count && expoly_sub(&difference, a, b, ctx) && difference.count == 0;
    expoly_clear(&difference, ctx);
    return equal;
}
