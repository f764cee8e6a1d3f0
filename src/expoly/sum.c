/* Copies and sums. */
#include "expoly/groups.h"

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
