/* Derivatives, integrals and the linear solve. On p(t) e^(λt) each is a map of p alone. */
#include "expoly/groups.h"

typedef void (*polynomial_map)(ring_poly *out, const ring_poly *p, const fmpq_t mu,
                               const expoly_ctx *ctx);

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    polynomial_map map;
    const fmpq *offset;
    const expoly *in;
    expoly out;
} mapping;

static void map_group(parallel_loop *loop, slong k)
{
    const mapping *m = (const mapping *)loop;
    const expoly_group *in = m->in->groups + k;
    fmpq_t mu;
    fmpq_init(mu);
    expoly_ctx_rational(mu, &in->rate.growth, m->ctx);
    fmpq_add(mu, mu, m->offset);
    rate_set(&m->out.groups[k].rate, &in->rate);
    m->map(&m->out.groups[k].poly, &in->poly, mu, m->ctx);
    fmpq_clear(mu);
}

/* Applies `map` to each polynomial, with mu = λ + offset. */
static bool map_groups(expoly *out, const expoly *in, polynomial_map map, const fmpq_t offset,
                       expoly_ctx *ctx)
{
    mapping m = {{.run = map_group}, ctx, map, offset, in, expoly_blank(in->count, ctx)};
    const bool ok = expoly_run_linear(&m.loop, in->count, in, ctx);
    expoly_adopt(out, m.out, ctx);
    return ok;
}

bool expoly_derivative(expoly *out, const expoly *a, expoly_ctx *ctx)
{
    return map_groups(out, a, ctx->ring->differentiate, (fmpq_t){{0, 1}}, ctx);
}

/* The constant terms are added in a balanced tree, which keeps exact denominators small. */
static void add_constant_terms(ring_poly *sum, const expoly_group *groups, slong count,
                               const expoly_ctx *ctx)
{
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

/* The value at 0 of some groups, as a constant with one group for each shift. */
static bool value_at_zero(expoly *out, const expoly_group *groups, slong count, expoly_ctx *ctx)
{
    slong same = 1;
    while (same < count && fmpz_equal(&groups[same].rate.shift, &groups->rate.shift))
        same++;
    if (same >= count) {
        const expoly value = expoly_blank(FLINT_MIN(count, 1), ctx);
        if (count > 0) {
            fmpz_set(&value.groups->rate.shift, &groups->rate.shift);
            add_constant_terms(&value.groups->poly, groups, count, ctx);
        }
        expoly_adopt(out, value, ctx);
        return true;
    }
    expoly upper = {0};
    const bool ok = value_at_zero(out, groups, count / 2, ctx) &&
                    value_at_zero(&upper, groups + count / 2, count - count / 2, ctx) &&
                    expoly_add(out, out, &upper, ctx);
    expoly_clear(&upper, ctx);
    return ok;
}

bool expoly_solve(expoly *out, const fmpq_t a, const expoly *g, const expoly *initial,
                  expoly_ctx *ctx)
{
    expoly particular = {0};
    expoly homogeneous = {0};
    expoly decay = {0};
    fmpq_t minus_a;
    fmpq_init(minus_a);
    fmpq_neg(minus_a, a);
    expoly_set_term(&decay, (fmpq_t){{1, 1}}, 0, minus_a, NULL, ctx);
    const bool ok = map_groups(&particular, g, ctx->ring->solve, a, ctx) &&
                    value_at_zero(&homogeneous, particular.groups, particular.count, ctx) &&
                    expoly_sub(&homogeneous, initial, &homogeneous, ctx) &&
                    expoly_mul(&homogeneous, &homogeneous, &decay, ctx) &&
                    expoly_add(&particular, &particular, &homogeneous, ctx);
    expoly_adopt(out, particular, ctx);
    fmpq_clear(minus_a);

    expoly_clear(&homogeneous, ctx);
    expoly_clear(&decay, ctx);
    return ok;
}

bool expoly_integral(expoly *out, const expoly *a, expoly_ctx *ctx)
{
    return expoly_solve(out, (fmpq_t){{0, 1}}, a, &(expoly){0}, ctx);
}
