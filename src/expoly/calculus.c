/* Derivatives, integrals and the linear solve. On p(t) e^(λt) each is a map of p alone. */
#include "expoly/groups.h"

/* What becomes of p, given the rate mu. */
typedef void (*polynomial_map)(ring_poly *out, const ring_poly *p, const rate *mu,
                               const expoly_ctx *ctx);

static void differentiate(ring_poly *out, const ring_poly *p, const rate *mu, const expoly_ctx *ctx)
{
    ring_scalar value;
    ctx->ring->scalar_init(&value, mu, ctx);
    ctx->ring->differentiate(out, p, &value, ctx);
    ctx->ring->scalar_clear(&value);
}

/* Resonance is decided on the vector, which is exact in every ring. */
static void solve(ring_poly *out, const ring_poly *p, const rate *mu, const expoly_ctx *ctx)
{
    if (rate_is_zero(mu)) {
        ctx->ring->integrate(out, p, ctx);
        return;
    }
    ring_scalar value;
    ctx->ring->scalar_init(&value, mu, ctx);
    ctx->ring->solve(out, p, &value, ctx);
    ctx->ring->scalar_clear(&value);
}

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    polynomial_map map;
    const rate *offset;
    const expoly *in;
    expoly out;
} mapping;

static void map_group(parallel_loop *loop, slong k)
{
    const mapping *m = (const mapping *)loop;
    const expoly_group *in = m->in->groups + k;
    rate mu = {0};
    rate_add(&mu, &in->exponent.growth, m->offset);
    exponent_set(&m->out.groups[k].exponent, &in->exponent);
    m->map(&m->out.groups[k].poly, &in->poly, &mu, m->ctx);
    rate_clear(&mu);
}

/* Applies `map` to each polynomial, with mu = λ + offset. */
static bool map_groups(expoly *out, const expoly *in, polynomial_map map, const rate *offset,
                       expoly_ctx *ctx)
{
    mapping m = {{.run = map_group}, ctx, map, offset, in, expoly_blank(in->count, ctx)};
    const bool ok = expoly_run_linear(&m.loop, in->count, in, ctx);
    expoly_adopt(out, m.out, ctx);
    return ok;
}

bool expoly_derivative(expoly *out, const expoly *a, expoly_ctx *ctx)
{
    return map_groups(out, a, differentiate, &(rate){0}, ctx);
}

/* The constant terms are added in a balanced tree, which keeps exact denominators small. */
static void add_constant_terms(ring_poly *sum, const expoly_group *groups, slong count,
                               const expoly_ctx *ctx)
{
    enum { FEW_GROUPS = 64 }; /* the common denominator of more is much larger than their own */
    if (ctx->ring->sum_constants != NULL && count <= FEW_GROUPS) {
        ctx->ring->sum_constants(sum, groups, count);
        return;
    }
    if (count == 1) {
        ctx->ring->truncate(sum, &groups->poly, 1, ctx);
        return;
    }
    ring_poly upper;
    ctx->ring->init(&upper);
    add_constant_terms(sum, groups, count / 2, ctx);
    add_constant_terms(&upper, groups + count / 2, count - count / 2, ctx);
    ctx->ring->add(sum, sum, &upper, ctx);
    ctx->ring->clear(&upper);
}

enum { SUBTREES = 8 }; /* for threads to share; fixed, so that balls round alike on any machine */

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    const expoly_group *groups;
    slong count;
    expoly sums;
} constant_sum;

static void add_subtree(parallel_loop *loop, slong k)
{
    const constant_sum *task = (const constant_sum *)loop;
    const slong first = task->count * k / loop->count;
    add_constant_terms(&task->sums.groups[k].poly, task->groups + first,
                       task->count * (k + 1) / loop->count - first, task->ctx);
}

static bool add_constants_in_parallel(ring_poly *sum, const expoly_group *groups, slong count,
                                      const expoly_ctx *ctx)
{
    enum { OPERATIONS = 2 }; /* to cut a polynomial, and to add */
    const slong parts = FLINT_MIN(count, SUBTREES);
    constant_sum task = {
        {.run = add_subtree, .count = parts}, ctx, groups, count, expoly_blank(parts, ctx)};
    task.loop.work = (double)(OPERATIONS * count) *
                     ctx->ring->term_cost(ctx->ring->bits(&groups[count / 2].poly, ctx));
    const bool ok = parallel_run(&task.loop, ctx->job);
    expoly_group *sums = task.sums.groups;
    for (slong step = 1; step < parts; step *= 2)
        for (slong k = 0; k + step < parts; k += 2 * step)
            ctx->ring->add(&sums[k].poly, &sums[k].poly, &sums[k + step].poly, ctx);
    expoly_take_poly(sum, &task.sums, 0, &task.sums, ctx);
    expoly_clear(&task.sums, ctx);
    return ok;
}

/* The value at 0 of some groups, as a constant with one group for each shift. */
static bool value_at_zero(expoly *out, const expoly_group *groups, slong count, expoly_ctx *ctx)
{
    slong same = 1;
    while (same < count && rate_equal(&groups[same].exponent.shift, &groups->exponent.shift))
        same++;
    if (same >= count) {
        const expoly value = expoly_blank(FLINT_MIN(count, 1), ctx);
        if (count > 0)
            rate_set(&value.groups->exponent.shift, &groups->exponent.shift);
        const bool ok =
            count == 0 || add_constants_in_parallel(&value.groups->poly, groups, count, ctx);
        expoly_adopt(out, value, ctx);
        return ok;
    }
    expoly upper = {0};
    const bool ok = value_at_zero(out, groups, count / 2, ctx) &&
                    value_at_zero(&upper, groups + count / 2, count - count / 2, ctx) &&
                    expoly_add(out, out, &upper, ctx);
    expoly_clear(&upper, ctx);
    return ok;
}

bool expoly_solve(expoly *out, const rate *a, const expoly *g, const expoly *initial,
                  expoly_ctx *ctx)
{
    expoly particular = {0};
    expoly homogeneous = {0};
    expoly decay = {0};
    term_exponent minus_a_t = {0};
    rate_neg(&minus_a_t.growth, a);
    expoly_set_exponential(&decay, &minus_a_t, ctx);
    const bool ok = map_groups(&particular, g, solve, a, ctx) &&
                    value_at_zero(&homogeneous, particular.groups, particular.count, ctx) &&
                    expoly_sub(&homogeneous, initial, &homogeneous, ctx) &&
                    expoly_mul(&homogeneous, &homogeneous, &decay, ctx) &&
                    expoly_add(&particular, &particular, &homogeneous, ctx);
    expoly_adopt(out, particular, ctx);
    exponent_clear(&minus_a_t);
    expoly_clear(&homogeneous, ctx);
    expoly_clear(&decay, ctx);
    return ok;
}

bool expoly_integral(expoly *out, const expoly *a, expoly_ctx *ctx)
{
    return expoly_solve(out, &(rate){0}, a, &(expoly){0}, ctx);
}
