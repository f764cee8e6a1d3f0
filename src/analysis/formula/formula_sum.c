#include "analysis/formula/formula_sum.h"

#include "support/parallel.h"

static char *digits_of(const formula_sum *sum, const formula_group *group, slong power)
{
    return (char *)(group->decimals + group->length) + power * sum->digits;
}

decimal formula_decimal(const formula_sum *sum, const formula_group *group, slong power)
{
    const rounded_coefficient *c = group->decimals + power;
    return (decimal){c->negative, {digits_of(sum, group, power), c->length, 0}, c->exponent};
}

/* Sets all but the groups, if the text of the coefficients is within the limit on memory. */
static bool begin_sums(formula_sum *sums, const expoly *from, slong count, slong digits,
                       const expoly_ctx *ctx)
{
    static const double BYTES_PER_BIT = 0.6; /* log10(2), for a numerator and a denominator */
    enum { OPERATIONS_TO_WRITE = 2 };        /* to reduce or scale, and to change the base */
    double bytes = 0;
    for (slong i = 0; i < count; i++) {
        const double length = (double)expoly_length(from + i, ctx);
        const slong bits = expoly_mean_bits(from + i, ctx);
        sums[i] = (formula_sum){.digits = digits,
                                .work = length * OPERATIONS_TO_WRITE * ctx->ring->term_cost(bits)};
        bytes += length * (digits > 0 ? (double)digits : BYTES_PER_BIT * (double)bits);
    }
    if (!job_allow_bytes(ctx->job, bytes, "the formula"))
        return false;
    for (slong i = 0; i < count; i++) {
        sums[i].groups = NEW(formula_group, from[i].count);
        sums[i].count = from[i].count;
    }
    return true;
}

bool formula_sums_take(formula_sum *sums, expoly *from, slong count, const expoly_ctx *ctx)
{
    if (!begin_sums(sums, from, count, 0, ctx))
        return false;
    for (slong i = 0; i < count; i++)
        for (slong g = 0; g < sums[i].count; g++) {
            formula_group *group = sums[i].groups + g;
            expoly_rational_exponent(&group->rate, &group->shift, from + i, g, ctx);
            group->length = expoly_group_length(from + i, g, ctx);
            fmpq_poly_init(&group->fractions);
            expoly_take_rationals(&group->fractions, from + i, g, ctx);
        }
    return true;
}

typedef struct {
    int32_t sum, group;
    slong first_power;
} slice;

typedef struct {
    parallel_loop loop;
    const expoly_ctx *ctx;
    const expoly *from;
    const formula_sum *sums;
    slice *slices;
    bool keep_zeros;
} rounding;

/* Whether a decimal that ends in 0 lies in a ball so much narrower than its last digit that this
 * would hardly be chance. */
static bool seems_exact(const decimal *d, const arb_t ball, slong digits)
{
    enum { TELLING_BITS = 30 };
    if (d->digits.bytes[d->digits.length - 1] != '0' ||
        arb_rel_accuracy_bits(ball) <= digits_to_bits(digits) + TELLING_BITS)
        return false;
    arb_t printed;
    arb_init(printed);
    decimal_to_ball(printed, d, digits_to_bits(digits) + FLINT_BITS);
    const bool overlaps = arb_overlaps(printed, ball);
    arb_clear(printed);
    return overlaps;
}

static void round_slice(parallel_loop *loop, slong index)
{
    const rounding *task = (const rounding *)loop;
    const slice at = task->slices[index];
    const expoly *from = task->from + at.sum;
    const formula_sum *sum = task->sums + at.sum;
    formula_group *group = sum->groups + at.group;
    if (at.first_power == 0)
        expoly_rational_exponent(&group->rate, &group->shift, from, at.group, task->ctx);
    decimal d = {0};
    arb_t room;
    arb_init(room);
    for (slong k = at.first_power; k < FLINT_MIN(at.first_power + SLICE_LENGTH, group->length);
         k++) {
        arb_srcptr ball = expoly_coefficient(room, from, at.group, k,
                                             digits_to_bits(sum->digits) + FLINT_BITS, task->ctx);
        if (arb_contains_zero(ball))
            continue;
        decimal_round(&d, ball, sum->digits);
        const bool exact = !task->keep_zeros && seems_exact(&d, ball, sum->digits);
        if (exact)
            decimal_drop_zeros(&d);
        group->decimals[k] =
            (rounded_coefficient){d.exponent, (int32_t)d.digits.length, d.negative, exact};
        memcpy(digits_of(sum, group, k), d.digits.bytes, (size_t)d.digits.length);
    }
    arb_clear(room);
    decimal_clear(&d);
}

bool formula_sums_round(formula_sum *sums, const expoly *from, slong count, slong digits,
                        bool keep_zeros, const expoly_ctx *ctx)
{
    if (!begin_sums(sums, from, count, digits, ctx))
        return false;
    rounding task = {{.run = round_slice}, ctx, from, sums, NULL, keep_zeros};
    slong capacity = 0;
    for (int32_t i = 0; i < count; i++) {
        task.loop.work += sums[i].work;
        sums[i].work = 0; /* what is left is a copy of the digits, which is not worth a thread */
        for (int32_t g = 0; g < sums[i].count; g++) {
            formula_group *group = sums[i].groups + g;
            group->length = expoly_group_length(from + i, g, ctx);
            group->decimals =
                flint_calloc((size_t)group->length, sizeof *group->decimals + (size_t)digits);
            for (slong first = 0; first < group->length; first += SLICE_LENGTH) {
                RESERVE(task.slices, capacity, task.loop.count + 1);
                task.slices[task.loop.count++] = (slice){i, g, first};
            }
        }
    }
    job_describe(ctx->job, "rounding the coefficients");
    const bool ok = parallel_run(&task.loop, ctx->job);
    flint_free(task.slices);
    return ok;
}

void formula_sum_clear(formula_sum *sum)
{
    for (slong i = 0; i < sum->count; i++) {
        formula_group *group = sum->groups + i;
        fmpq_clear(&group->rate);
        fmpq_clear(&group->shift);
        if (sum->digits > 0)
            flint_free(group->decimals);
        else
            fmpq_poly_clear(&group->fractions);
    }
    flint_free(sum->groups);
}
