#include "analysis/formula/formula_sum.h"

#include "support/parallel.h"
#include "support/rational.h"

static char *digits_of(const formula_sum *sum, const formula_group *group, slong power)
{
    return (char *)(group->decimals + group->length) + power * sum->digits;
}

decimal formula_decimal(const formula_sum *sum, const formula_group *group, slong power)
{
    const rounded_coefficient *c = group->decimals + power;
    return (decimal){c->negative, {digits_of(sum, group, power), c->length, 0}, c->exponent};
}

void text_add_formula_rate(text *out, const formula_rate *r)
{
    if (r->rounded != NULL)
        text_add(out, r->rounded);
    else
        text_add_fraction(out, &r->value);
}

static char *round_rate(const arb_t ball, slong digits)
{
    text out = {0};
    text_add_ball(&out, ball, digits, NOTATION_GENERAL);
    return text_release(&out);
}

/* Sets all of a group but its coefficients. An irrational rate or frequency gets `digits`. */
static void set_rates(formula_group *group, const expoly *e, slong g, slong digits,
                      const expoly_ctx *ctx)
{
    group->wave = expoly_wave(e, g, ctx);
    fmpq_init(&group->frequency.value);
    const bool exact_rate = expoly_rational_exponent(&group->rate.value, &group->shift, e, g, ctx);
    const bool exact_frequency =
        group->wave == WAVE_NONE || expoly_rational_frequency(&group->frequency.value, e, g, ctx);
    if (exact_rate && exact_frequency)
        return;
    arb_ptr balls = balls_new(2);
    expoly_enclose_rates(balls, balls + 1, e, g, digits_to_bits(digits) + FLINT_BITS, ctx);
    if (arb_is_zero(balls))
        fmpq_zero(&group->rate.value);
    else if (!exact_rate)
        group->rate.rounded = round_rate(balls, digits);
    if (!exact_frequency)
        group->frequency.rounded = round_rate(balls + 1, digits);
    balls_free(balls, 2);
}

static void formula_rate_clear(formula_rate *r)
{
    fmpq_clear(&r->value);
    flint_free(r->rounded);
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
            set_rates(group, from + i, g, 0, ctx);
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
    expoly *from;
    const formula_sum *sums;
    slice *slices;
    slong rate_digits;
    rounding_choices choices;
} rounding;

/* Whether a decimal that ends in 0 lies in a ball so much narrower than its last digit that this
 * would hardly be chance. */
static bool seems_exact(const decimal *d, const arb_t ball, slong digits)
{
    enum { TELLING_BITS = 30 }; /* a chance of about one in a billion */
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
    expoly *from = task->from + at.sum;
    const formula_sum *sum = task->sums + at.sum;
    formula_group *group = sum->groups + at.group;
    if (at.first_power == 0)
        set_rates(group, from, at.group, task->rate_digits, task->ctx);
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
        const bool exact = !task->choices.keeps_zeros && seems_exact(&d, ball, sum->digits);
        if (exact)
            decimal_drop_zeros(&d);
        group->decimals[k] =
            (rounded_coefficient){d.exponent, (int32_t)d.digits.length, d.negative, exact};
        memcpy(digits_of(sum, group, k), d.digits.bytes, (size_t)d.digits.length);
    }
    if (task->choices.spends_source && group->length <= SLICE_LENGTH)
        expoly_drop_group(from, at.group, task->ctx);
    arb_clear(room);
    decimal_clear(&d);
}

bool formula_sums_round(formula_sum *sums, expoly *from, slong count, formula_digits digits,
                        rounding_choices choices, const expoly_ctx *ctx)
{
    if (!begin_sums(sums, from, count, digits.coefficients, ctx))
        return false;
    rounding task = {{.run = round_slice}, ctx, from, sums, NULL, digits.rates, choices};
    slong capacity = 0;
    for (int32_t i = 0; i < count; i++) {
        task.loop.work += sums[i].work;
        sums[i].work = 0; /* what is left is a copy of the digits, which is not worth a thread */
        for (int32_t g = 0; g < sums[i].count; g++) {
            formula_group *group = sums[i].groups + g;
            group->length = expoly_group_length(from + i, g, ctx);
            group->decimals = flint_calloc((size_t)group->length,
                                           sizeof *group->decimals + (size_t)digits.coefficients);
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

slong formula_sum_terms(const formula_sum *sum)
{
    slong terms = 0;
    for (slong g = 0; g < sum->count; g++)
        for (slong k = 0; k < sum->groups[g].length; k++)
            terms += sum->digits > 0 ? sum->groups[g].decimals[k].length > 0
                                     : !fmpz_is_zero(sum->groups[g].fractions.coeffs + k);
    return terms;
}

void formula_sum_clear(formula_sum *sum)
{
    for (slong i = 0; i < sum->count; i++) {
        formula_group *group = sum->groups + i;
        formula_rate_clear(&group->rate);
        formula_rate_clear(&group->frequency);
        fmpq_clear(&group->shift);
        if (sum->digits > 0)
            flint_free(group->decimals);
        else
            fmpq_poly_clear(&group->fractions);
    }
    flint_free(sum->groups);
}
