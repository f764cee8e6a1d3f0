/* Products. The pairs of groups are sorted by the exponent that they give, so that each group of
 * the result is a sum of polynomial products that one thread can compute alone. */
#include "expoly/groups.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    term_exponent exponent;
    slong index, pairs, length;
} target;

typedef struct {
    target *targets;
    slong count, capacity;
    index_table table;
} target_set;

static slong find_target(target_set *set, const term_exponent *wanted)
{
    const uint64_t hash = exponent_hash(wanted);
    index_probe probe = index_table_probe(hash);
    for (slong k = 0; (k = index_table_next(&set->table, &probe)) >= 0;)
        if (exponent_equal(&set->targets[k].exponent, wanted))
            return k;
    RESERVE(set->targets, set->capacity, set->count + 1);
    set->targets[set->count] = (target){.index = set->count};
    exponent_set(&set->targets[set->count].exponent, wanted);
    index_table_insert(&set->table, hash, set->count);
    return set->count++;
}

static int compare_targets(const void *a, const void *b)
{
    return exponent_compare(&((const target *)a)->exponent, &((const target *)b)->exponent);
}

/* One product of a sum: the groups of the plan's operands from `first` up to the next one's. */
typedef struct {
    const group_pair *first;
    slong count, pairs;
} block_list;

/* Returns the target of each pair, row by row. Stops early once there are too many terms. */
static int32_t *find_targets(target_set *set, double *length, const product_plan *plan,
                             const block_list *blocks, const expoly_ctx *ctx)
{
    const expoly *a = plan->left;
    const expoly *b = plan->right;
    int32_t *target_of = NEW(int32_t, blocks->pairs);
    int32_t *next = target_of;
    slong *b_lengths = NEW(slong, b->count);
    for (slong k = 0; k < b->count; k++)
        b_lengths[k] = ctx->ring->length(&b->groups[k].poly);
    term_exponent sum = {0};
    slong total = 0;
    slong i = 0;
    for (const group_pair *block = blocks->first;
         i < a->count && (double)total <= ctx->job->max_terms; i++) {
        block += i == block[1].left;
        const slong a_length = ctx->ring->length(&a->groups[i].poly);
        for (slong k = block->right; k < block[1].right; k++) {
            exponent_add(&sum, &a->groups[i].exponent, &b->groups[k].exponent);
            const slong index = find_target(set, &sum);
            target *t = set->targets + index;
            const slong longer = FLINT_MAX(t->length, a_length + b_lengths[k] - 1);
            total += longer - t->length;
            t->length = longer;
            t->pairs++;
            *next++ = (int32_t)index;
        }
    }
    /* After an early stop, the terms are taken to grow as the root of the rows. */
    *length = (double)total * sqrt((double)a->count / (double)i);
    exponent_clear(&sum);
    flint_free(b_lengths);
    return target_of;
}

/* Moves the exponents of the targets into the plan. */
static void arrange(product_plan *plan, target_set *set, const int32_t *target_of,
                    const block_list *blocks, const expoly_ctx *ctx)
{
    qsort(set->targets, (size_t)set->count, sizeof(target), compare_targets);
    plan->out = expoly_blank(set->count, ctx);
    plan->starts = NEW(slong, set->count + 1);
    plan->lengths = NEW(slong, set->count);
    plan->pairs = NEW(group_pair, blocks->pairs);
    slong *next = NEW(slong, set->count);
    for (slong k = 0; k < set->count; k++) {
        target *t = set->targets + k;
        plan->out.groups[k].exponent = t->exponent;
        t->exponent = (term_exponent){0};
        plan->lengths[k] = t->length;
        plan->starts[k + 1] = plan->starts[k] + t->pairs;
        next[t->index] = plan->starts[k];
    }
    for (const group_pair *block = blocks->first; block < blocks->first + blocks->count; block++)
        for (int32_t i = block->left; i < block[1].left; i++)
            for (int32_t k = block->right; k < block[1].right; k++)
                plan->pairs[next[*target_of++]++] = (group_pair){i, k};
    flint_free(next);
}

bool product_run(parallel_loop *loop, const product_plan *plan, const expoly_ctx *ctx)
{
    loop->count = plan->out.count;
    loop->work = plan->work;
    return parallel_run(loop, ctx->job);
}

typedef struct {
    parallel_loop loop;
    const product_plan *plan;
    const expoly_ctx *ctx;
} pairwise_product;

static void multiply_group(parallel_loop *loop, slong k)
{
    const product_plan *plan = ((const pairwise_product *)loop)->plan;
    const expoly_ctx *ctx = ((const pairwise_product *)loop)->ctx;
    ring_poly *out = &plan->out.groups[k].poly;
    ring_poly term;
    ctx->ring->init(&term);
    for (slong p = plan->starts[k]; p < plan->starts[k + 1]; p++) {
        const bool first = p == plan->starts[k];
        ctx->ring->mul(first ? out : &term, &plan->left->groups[plan->pairs[p].left].poly,
                       &plan->right->groups[plan->pairs[p].right].poly, ctx);
        if (!first)
            ctx->ring->add(out, out, &term, ctx);
    }
    ctx->ring->clear(&term);
}

bool multiply_pairwise(const product_plan *plan, const expoly_ctx *ctx)
{
    pairwise_product product = {{.run = multiply_group}, plan, ctx};
    return product_run(&product.loop, plan, ctx);
}

/* By how much the zeros at the start of a polynomial shorten it, in the mean. */
static double spared_length(const expoly *e, const expoly_ctx *ctx)
{
    static const double SPARED_SHARE = 0.9;  /* a zero is visited, but not multiplied */
    if (!ctx->ring->exact && ctx->prec == 0) /* residues have nothing but the visit */
        return 0;
    slong zeros = 0;
    for (slong i = 0; ctx->ring->valuation != NULL && i < e->count; i++)
        zeros += ctx->ring->valuation(&e->groups[i].poly);
    return SPARED_SHARE * (double)zeros / (double)e->count;
}

/* Charges for the multiplications, which are known before the pairs are sorted. */
static bool charge_products(product_plan *plan, const block_list *blocks, slong bits,
                            expoly_ctx *ctx)
{
    /* A pair and its target; and a cost that meets the quadratic one at LONG_POLYNOMIAL. */
    enum { BYTES_PER_PAIR = 12, FAST_PRODUCTS_PER_COEFFICIENT = LONG_POLYNOMIAL / 2 };
    const double a_mean = (double)expoly_length(plan->left, ctx) / (double)plan->left->count;
    const double b_mean = (double)expoly_length(plan->right, ctx) / (double)plan->right->count;
    const double pairs = (double)blocks->pairs;
    plan->long_polynomials = fmin(a_mean, b_mean) > LONG_POLYNOMIAL;
    operation_count count = {.pairs = pairs};
    if (plan->long_polynomials)
        count.long_products = pairs * (a_mean + b_mean) * FAST_PRODUCTS_PER_COEFFICIENT;
    else
        count.products = pairs * (a_mean - spared_length(plan->left, ctx)) *
                         (b_mean - spared_length(plan->right, ctx));
    plan->work = expoly_work(&count, ctx->ring, bits / 2, bits);
    ctx->operations.products += count.products;
    ctx->operations.long_products += count.long_products;
    ctx->operations.pairs += pairs;
    return expoly_charge(ctx, plan->work, 0, 0) &&
           job_allow_bytes(ctx->job, pairs * BYTES_PER_PAIR, "the formula");
}

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    const expoly *many;
    const expoly_group *factor;
    expoly *spent;
    expoly product;
} term_product;

static void multiply_group_by_term(parallel_loop *loop, slong k)
{
    const term_product *task = (const term_product *)loop;
    expoly_group *out = task->product.groups + k;
    const ring_poly *in = &task->many->groups[k].poly;
    exponent_add(&out->exponent, &task->many->groups[k].exponent, &task->factor->exponent);
    if (task->many == task->spent) {
        expoly_take_poly(&out->poly, task->many, k, task->spent, task->ctx);
        in = &out->poly;
    }
    task->ctx->ring->mul(&out->poly, in, &task->factor->poly, task->ctx);
}

/* A factor c e^(λt) keeps the order of the exponents, so there is nothing to plan. */
static bool multiply_by_term(expoly *out, const expoly *many, const expoly *factor, expoly_ctx *ctx)
{
    term_product task = {
        {.run = multiply_group_by_term}, ctx, many, factor->groups, many != factor ? out : NULL,
        expoly_blank(many->count, ctx)};
    const double bits = (double)(expoly_mean_bits(many, ctx) + expoly_mean_bits(factor, ctx));
    const double length = (double)expoly_length(many, ctx);
    /* With symbols one coefficient can be a long sum, and its products are most of the work. */
    const double mean =
        sqrt((double)expoly_mean_bits(many, ctx) * (double)expoly_mean_bits(factor, ctx));
    const double work = ctx->symbols != NULL ? length * ctx->ring->product_cost((slong)mean) : 0;
    const bool ok = expoly_charge(ctx, work, length, bits) &&
                    expoly_run_linear(&task.loop, many->count, many, ctx);
    expoly_adopt(out, task.product, ctx);
    return ok;
}

static bool is_one_term(const expoly *e, const expoly_ctx *ctx)
{
    return e->count == 1 && ctx->ring->length(&e->groups->poly) == 1;
}

static bool multiply_blocks(expoly *out, const expoly *a, const expoly *b, const block_list *blocks,
                            expoly_ctx *ctx)
{
    product_plan plan = {.left = a, .right = b};
    const slong bits = expoly_mean_bits(a, ctx) + expoly_mean_bits(b, ctx);
    if (!charge_products(&plan, blocks, bits, ctx))
        return false;
    target_set set = {0};
    double length = 0;
    int32_t *target_of = find_targets(&set, &length, &plan, blocks, ctx);
    const double term_work = expoly_count_terms(ctx, length, set.count, bits);
    plan.work += term_work;
    bool ok = expoly_charge(ctx, term_work, length, (double)bits);
    if (ok)
        arrange(&plan, &set, target_of, blocks, ctx);
    flint_free(target_of);
    for (slong k = 0; k < set.count; k++)
        exponent_clear(&set.targets[k].exponent);
    flint_free(set.targets);
    index_table_clear(&set.table);

    ok = ok && (plan.long_polynomials ? multiply_pairwise : ctx->ring->multiply)(&plan, ctx);
    expoly_adopt(out, plan.out, ctx);
    flint_free(plan.pairs);
    flint_free(plan.starts);
    flint_free(plan.lengths);
    return ok;
}

bool expoly_mul(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx)
{
    if (a->count == 0 || b->count == 0) {
        expoly_clear(out, ctx);
        return true;
    }
    if (is_one_term(a, ctx) || is_one_term(b, ctx))
        return is_one_term(b, ctx) ? multiply_by_term(out, a, b, ctx)
                                   : multiply_by_term(out, b, a, ctx);
    const group_pair bounds[] = {{0, 0}, {(int32_t)a->count, (int32_t)b->count}};
    return multiply_blocks(out, a, b, &(block_list){bounds, 1, a->count * b->count}, ctx);
}

bool expoly_dot(expoly *out, const expoly *a, const expoly *b, slong count, expoly_ctx *ctx)
{
    /* Shallow copies of all the groups of each side. */
    expoly sides[2] = {{0}};
    slong capacities[2] = {0};
    group_pair *bounds = NEW(group_pair, count + 1);
    block_list blocks = {.first = bounds};
    for (slong k = 0; k < count; k++) {
        if (a[k].count == 0 || b[k].count == 0)
            continue;
        for (int side = 0; side < 2; side++) {
            const expoly *factor = side == 0 ? a + k : b + k;
            RESERVE(sides[side].groups, capacities[side], sides[side].count + factor->count);
            memcpy(sides[side].groups + sides[side].count, factor->groups,
                   (size_t)factor->count * sizeof(expoly_group));
            sides[side].count += factor->count;
        }
        blocks.pairs += a[k].count * b[k].count;
        bounds[++blocks.count] = (group_pair){(int32_t)sides[0].count, (int32_t)sides[1].count};
    }
    if (blocks.count == 0)
        expoly_clear(out, ctx);
    const bool ok = blocks.count == 0 || multiply_blocks(out, sides, sides + 1, &blocks, ctx);
    flint_free(sides[0].groups);
    flint_free(sides[1].groups);
    flint_free(bounds);
    return ok;
}

bool expoly_pow(expoly *out, const expoly *a, ulong exponent, expoly_ctx *ctx)
{
    expoly power = {0};
    if (exponent == 0)
        expoly_set_term(&power, (fmpq_t){{1, 1}}, 0, NULL, NULL, ctx);
    else
        expoly_set(&power, a, ctx);
    bool ok = true;
    for (slong bit = (slong)FLINT_BIT_COUNT(exponent) - 2; ok && bit >= 0; bit--)
        ok = expoly_mul(&power, &power, &power, ctx) &&
             ((exponent >> bit & 1) == 0 || expoly_mul(&power, &power, a, ctx));
    expoly_adopt(out, power, ctx);
    return ok;
}
