#include "analysis/formula/coefficients.h"

#include "support/decimal.h"
#include "support/fractions.h"
#include "support/parallel.h"
#include "support/rational.h"

static double log2_sum(double a, double b)
{
    const double larger = a > b ? a : b;
    const double gap = fabs(a - b);
    return gap < 24 ? larger + log2(1 + exp2(-gap)) : larger;
}

/* The coefficient itself if it is a ball, and else `room` with a ball around it. */
static arb_srcptr coefficient_ball(arb_t room, const ring_poly *p, slong power, slong prec,
                                   const expoly_ctx *ctx)
{
    if (ctx->ring == &BALL_RING)
        return p->approximate.balls + power;
    ctx->ring->enclose(room, p, power, prec);
    return room;
}

/* The time in low..high at which |t^power e^(growth t)| is largest. */
static double peak_time(slong power, double growth, double low, double high)
{
    const double turn = growth != 0 ? -(double)power / growth : high;
    const double candidates[] = {low, high, turn > low && turn < high ? turn : high};
    if (low == 0 && growth != 0)
        return growth > 0 || turn >= high ? high : turn;
    double best = high;
    double largest = -INFINITY;
    for (slong i = 0; i < COUNT_OF(candidates); i++) {
        const double t = candidates[i];
        const double size = (power > 0 ? (double)power * log(fabs(t)) : 0) + growth * t;
        best = size > largest ? t : best;
        largest = fmax(largest, size);
    }
    return best;
}

term_survey survey_terms(const expoly *e, const expoly_ctx *ctx, double low, double high,
                         double origin)
{
    enum { DOUBLE_RANGE_BITS = 900, DOUBLE_BITS = 53 };
    term_survey survey = {-INFINITY, -INFINITY, WORD_MAX, -INFINITY, false};
    const double count = (double)expoly_length(e, ctx);
    const double time_bits = fabs(log2(fmax(fabs(low), fabs(high))));
    double worst_roundings = 0;
    arb_t ball;
    fmpq_t exact_growth;
    arb_init(ball);
    fmpq_init(exact_growth);
    for (const expoly_group *group = e->groups; group < e->groups + e->count; group++) {
        expoly_ctx_rational(exact_growth, &group->rate.growth, ctx);
        const double growth = rational_to_double(exact_growth);
        for (slong k = 0; k < ctx->ring->length(&group->poly); k++) {
            arb_srcptr c = coefficient_ball(ball, &group->poly, k, FLINT_BITS, ctx);
            if (arb_is_zero(c))
                continue;
            const double t = peak_time(k, growth, low, high);
            const double factor = (k > 0 ? (double)k * log2(fabs(t)) : 0) + growth * t * M_LOG2E;
            if (arb_contains_zero(c)) {
                survey.doubtful =
                    fmax(survey.doubtful, factor + 1 + mag_get_d_log2_approx(arb_radref(c)));
                continue;
            }
            survey.unprintable = survey.unprintable || !ball_is_printable(c);
            const double size = ball_log2(c);
            survey.spread = log2_sum(survey.spread, size + factor);
            if (c != ball)
                survey.accuracy = FLINT_MIN(survey.accuracy, arb_rel_accuracy_bits(c));
            const double range = fabs(size) + (double)k * time_bits + fabs(growth * t) * M_LOG2E;
            worst_roundings =
                fmax(worst_roundings,
                     !(range <= DOUBLE_RANGE_BITS) /* an infinite rate makes it NaN */
                         ? INFINITY
                         : 6 + 2 * (double)k + 3 * fabs(growth * t) +
                               origin * (fabs(growth) + (k > 0 ? (double)k / fabs(t) : 0)));
        }
    }
    survey.double_loss = isinf(worst_roundings)
                             ? INFINITY
                             : survey.spread + log2(worst_roundings + count) - DOUBLE_BITS;
    fmpq_clear(exact_growth);
    arb_clear(ball);
    return survey;
}

typedef struct {
    formula_group *to;
    const expoly_group *from;
} slice;

typedef struct {
    parallel_loop loop;
    const closed_form *form;
    slice *slices;
    slong digits;
    bool keep_zeros;
} spelling;

/* A long polynomial is cut up, so that threads can share it. */
enum { SLICE_LENGTH = 128 };

static void add_rounded(text *out, decimal *d, const arb_t ball, const spelling *task)
{
    if (arb_contains_zero(ball))
        return;
    decimal_round(d, ball, task->digits);
    notation style = NOTATION_GENERAL;
    if (!task->keep_zeros && d->digits.bytes[d->digits.length - 1] == '0' &&
        arb_rel_accuracy_bits(ball) > digits_to_bits(task->digits) + 30) {
        arb_t printed;
        arb_init(printed);
        decimal_to_ball(printed, d, digits_to_bits(task->digits) + FLINT_BITS);
        if (arb_overlaps(printed, ball)) {
            decimal_drop_zeros(d);
            style = NOTATION_EXACT;
        }
        arb_clear(printed);
    }
    text_add_decimal(out, d, style);
}

static void spell_decimals(text *out, const ring_poly *p, slong first, slong end,
                           const spelling *task)
{
    const expoly_ctx *ctx = &task->form->ctx;
    decimal d = {0};
    arb_t ball;
    arb_init(ball);
    text_room(out, (end - first) * (task->digits + 8));
    for (slong k = first; k < end; k++) {
        add_rounded(out, &d,
                    coefficient_ball(ball, p, k, digits_to_bits(task->digits) + FLINT_BITS, ctx),
                    task);
        text_add_byte(out, '\0');
    }
    arb_clear(ball);
    decimal_clear(&d);
}

static void spell_slice(parallel_loop *loop, slong index)
{
    const spelling *task = (const spelling *)loop;
    const expoly_ctx *ctx = &task->form->ctx;
    const expoly_group *from = task->slices[index].from;
    formula_group *to = task->slices[index].to;
    const slong end = FLINT_MIN(to->first_power + SLICE_LENGTH, ctx->ring->length(&from->poly));
    expoly_ctx_rational(&to->rate, &from->rate.growth, ctx);
    expoly_ctx_rational(&to->shift, &from->rate.shift, ctx);
    if (task->digits > 0)
        spell_decimals(&to->coefficients, &from->poly, to->first_power, end, task);
    else
        text_add_coefficients(&to->coefficients, &from->poly.exact, to->first_power, end);
}

static void add_slices(spelling *task, slong *capacity, formula_sum *sum, const expoly *e)
{
    const expoly_ctx *ctx = &task->form->ctx;
    *sum = (formula_sum){NEW(formula_group, e->count + expoly_length(e, ctx) / SLICE_LENGTH), 0};
    for (const expoly_group *from = e->groups; from < e->groups + e->count; from++)
        for (slong first = 0; first < ctx->ring->length(&from->poly); first += SLICE_LENGTH) {
            sum->groups[sum->count].first_power = first;
            RESERVE(task->slices, *capacity, task->loop.count + 1);
            task->slices[task->loop.count++] = (slice){sum->groups + sum->count++, from};
        }
}

bool spell_coefficients(formula_sum *sums, const closed_form *form, slong digits, bool keep_zeros)
{
    const expoly_ctx *ctx = &form->ctx;
    spelling task = {{.run = spell_slice}, form, NULL, digits, keep_zeros};
    slong capacity = 0;
    double bytes = 0;
    for (slong i = 0; i < form->count; i++) {
        const expoly *e = form->states + i;
        const double length = (double)expoly_length(e, ctx);
        const slong bits = expoly_mean_bits(e, ctx);
        add_slices(&task, &capacity, sums + i, e);
        task.loop.work += length * 2 * ctx->ring->term_cost(bits);
        bytes += length * (digits > 0 ? (double)digits : 0.6 * (double)bits);
    }
    job_describe(ctx->job, "writing the coefficients");
    const bool ok =
        job_allow_bytes(ctx->job, bytes, "the formula") && parallel_run(&task.loop, ctx->job);
    flint_free(task.slices);
    return ok;
}

void formula_sum_clear(formula_sum *sum)
{
    for (slong i = 0; i < sum->count; i++) {
        fmpq_clear(&sum->groups[i].rate);
        fmpq_clear(&sum->groups[i].shift);
        text_clear(&sum->groups[i].coefficients);
    }
    flint_free(sum->groups);
}

bool next_term(term_cursor *c)
{
    const formula_group *end = c->sum->groups + c->sum->count;
    const char *next = c->group != NULL ? c->magnitude + c->length + 1 : NULL;
    c->index += c->group != NULL;
    for (c->power++;; c->power++, next++) {
        if (next == NULL || next == c->group->coefficients.bytes + c->group->coefficients.length) {
            c->group = next == NULL ? c->sum->groups : c->group + 1;
            if (c->group == end)
                return false;
            next = c->group->coefficients.bytes;
            c->power = c->group->first_power;
        }
        if (*next != '\0')
            break;
    }
    c->negative = *next == '-';
    c->magnitude = next + c->negative;
    c->length = (slong)strlen(c->magnitude);
    return true;
}
