#include "methods/algebra/forecast.h"

#include "support/budget.h"
#include "support/decimal.h"

#include <math.h>

static const double BEYOND_COUNTING = 1e300; /* keeps the sizes finite in doubles */

/* Starts the count of operations anew. */
static iterate_size measure(const interpreter *it)
{
    iterate_size size = {.longest = 1, .total = 1, .step = it->ctx->operations};
    it->ctx->operations = (operation_count){0};
    for (slong i = 0; i < it->count; i++) {
        const double length = (double)expoly_length(it->states + i, it->ctx);
        size.longest = fmax(size.longest, length);
        size.total += length;
    }
    return size;
}

static double grown(double size, double ratio)
{
    return fmin(size * fmin(ratio, BEYOND_COUNTING / fmax(size, 1)), BEYOND_COUNTING);
}

/* The p with which a size went from `earlier` to `later` as scale^p, within 0..most. */
static double power_between(double earlier, double later, double scale_ratio, double most)
{
    return earlier > 0 && later > earlier && scale_ratio > 1
               ? fmin(log(later / earlier) / log(scale_ratio), most)
               : 0;
}

static double all_products(const iterate_size *size)
{
    return size->step.products + size->step.long_products;
}

/* Continues sizes[0..known]. Slow growth is taken for a power of n. In fast growth the ratio of
 * successive sizes keeps rising, by less each time. */
static void extrapolate(iterate_size *sizes, slong known, slong n)
{
    const slong back = FLINT_MAX(known - 1, 0);
    double ratio = fmax(1, sizes[known].total / sizes[back].total);
    const double earlier_ratio = fmax(1, sizes[back].total / sizes[FLINT_MAX(back - 1, 0)].total);
    double rise = fmin(fmax(ratio / earlier_ratio, 1), 2);
    const bool slow = known > 2 && ratio < 1.5;
    /* Over two steps, since odd and even ones can differ. */
    const iterate_size *far = sizes + FLINT_MAX(known - 2, 0);
    const double stretch = (double)known / (double)FLINT_MAX(known - 2, 1);
    const double degree = power_between(far->total, sizes[known].total, stretch, INFINITY);
    const double products_degree =
        power_between(all_products(far), all_products(sizes + known), stretch, 2 * degree + 1);
    const double pairs_degree =
        power_between(far->step.pairs, sizes[known].step.pairs, stretch, products_degree);
    /* Products grow with the square of the terms, or linearly once polynomials are long. */
    const double order =
        all_products(sizes + known) > all_products(sizes + back) * pow(earlier_ratio, 1.5) ? 2 : 1;
    for (slong k = known + 1; k <= n; k++) {
        const double next = (double)k / (double)(k - 1);
        const double products = slow ? pow(next, products_degree) : pow(ratio, order);
        const double pairs = slow ? pow(next, pairs_degree) : products;
        rise = pow(rise, 0.7);
        ratio = slow ? pow(next, degree) : ratio * rise;
        const iterate_size *last = sizes + k - 1;
        sizes[k] = (iterate_size){.longest = grown(last->longest, ratio),
                                  .total = grown(last->total, ratio),
                                  .step = {grown(last->step.products, products),
                                           grown(last->step.long_products, products),
                                           grown(last->step.terms, ratio),
                                           grown(last->step.pairs, pairs)}};
    }
}

/* Fails only if the model has no closed form, or if the first iterate is already too large. */
static form_outcome count_terms(iterate_size *sizes, bool *is_complex, const recurrence *r,
                                const varit_model *model, slong n, job *j)
{
    interpreter it;
    expoly_ctx ctx;
    const form_outcome outcome =
        interpreter_init(&it, r, model, &(form_request){.n = n, .ring = &BALL_RING}, &ctx, j);
    bool ok = outcome == FORM_MADE;
    *is_complex = it.program.is_complex;
    if (ok)
        sizes[0] = measure(&it);
    slong known = 0;
    const job_limits saved = budget_enter(j, BUDGET_WHOLE);
    /* A large last iterate would cost more to count than its estimate is worth. */
    while (ok && known < n && (known + 1 < n || known < 4)) {
        ok = interpreter_advance(&it, known + 1);
        if (ok)
            sizes[++known] = measure(&it);
        if (known >= 2)
            budget_enter(j, BUDGET_COUNTING_TERMS);
    }
    budget_leave(j, saved);
    interpreter_clear(&it);
    expoly_ctx_clear(&ctx);
    if (!ok && (known < 2 || !job_recover(j)))
        return outcome == FORM_NONE ? FORM_NONE : FORM_FAILED;
    extrapolate(sizes, known, n);
    return FORM_MADE;
}

static void measure_bits(iterate_size *size, const interpreter *it)
{
    double operand_bits = 0;
    for (slong i = 0; i < it->count; i++) {
        const expoly *e = it->states + i;
        size->bits +=
            (double)(expoly_mean_bits(e, it->ctx) * expoly_length(e, it->ctx)) / size->total;
        operand_bits = fmax(operand_bits, (double)expoly_operand_bits(e, it->ctx));
    }
    size[1].operand_bits = operand_bits;
}

/* The size of exact coefficients is about a power of the number of terms, and at most the first.
 * The approximations that are cheap give that power. */
static form_outcome estimate_exact_bits(iterate_size *sizes, const recurrence *r,
                                        const varit_model *model, const form_request *asked, job *j)
{
    static const double FAST_RATIO = 3.2, FAST_DAMPING = 0.85;
    enum { FEW_TERMS = 20 }; /* too few to show a power */
    /* Samples may take this share of the products, and this much work. */
    static const double SAMPLE_SHARE = 0.01, SAMPLE_WORK = 0.02;
    const slong n = asked->n;
    interpreter it;
    expoly_ctx ctx;
    const form_outcome outcome = interpreter_init(&it, r, model, asked, &ctx, j);
    bool ok = outcome == FORM_MADE;
    while (ok && it.n < n) {
        const iterate_size *last = sizes + it.n;
        measure_bits(sizes + it.n, &it);
        const slong bits = (slong)last[1].operand_bits;
        if (it.n + 1 == n ||
            (last->longest >= FEW_TERMS &&
             (all_products(last + 1) > SAMPLE_SHARE * all_products(sizes + n) ||
              ctx.work + expoly_work(&last[1].step, ctx.ring, bits, bits) > SAMPLE_WORK)))
            break;
        ok = interpreter_advance(&it, it.n + 1);
    }
    if (ok && it.n < n) {
        const iterate_size *last = sizes + it.n;
        const iterate_size *far = sizes + (it.n > 1 ? it.n - 1 - it.n / 5 : 0);
        const double scale = last->total / far->total;
        /* Where rates multiply, the terms outgrow the coefficients ever more. */
        const double damping = last[1].total > FAST_RATIO * last->total ? FAST_DAMPING : 1;
        const double power = damping * power_between(far->bits, last->bits, scale, 1);
        const double operand_power =
            damping * power_between(far[1].operand_bits, last[1].operand_bits, scale, 1);
        for (slong k = it.n + 1; k <= n; k++) {
            sizes[k].bits = grown(last->bits, pow(sizes[k].total / last->total, power));
            sizes[k].operand_bits =
                grown(last[1].operand_bits, pow(sizes[k - 1].total / last->total, operand_power));
        }
    }
    interpreter_clear(&it);
    expoly_ctx_clear(&ctx);
    return ok || outcome == FORM_NONE ? outcome : FORM_FAILED;
}

static slong whole_bits(const form_forecast *f, double exact_bits, slong prec)
{
    return f->ring->exact ? (slong)fmin(exact_bits, 1e15) : prec;
}

double forecast_work(const form_forecast *f, slong n, slong prec)
{
    /* To weigh a ball, round it and spell it, or to reduce a fraction and change its base. */
    const double operations_to_write = f->ring != NULL && f->ring->exact ? 1 : 3;
    if (f->sizes == NULL)
        return 0;
    double work = operations_to_write * f->sizes[n].total *
                  f->ring->term_cost(whole_bits(f, f->sizes[n].bits, prec));
    for (const iterate_size *s = f->sizes; s <= f->sizes + n; s++)
        work += expoly_work(&s->step, f->ring, whole_bits(f, s->operand_bits, prec),
                            whole_bits(f, s->bits, prec));
    return fmin(work, BEYOND_COUNTING);
}

bool forecast_allow(const form_forecast *f, slong prec, double before, job *j)
{
    const iterate_size *size = f->sizes + f->n;
    const double bits = (double)whole_bits(f, size->bits, prec);
    text what = {0};
    text_format(&what, "iterate %ld, with %s %s terms in a variable", f->n,
                size->longest < BEYOND_COUNTING ? "about" : "more than",
                rounded(size->longest, 2).string);
    if (f->ring->exact && size->longest <= j->max_terms)
        text_format(&what, " and exact coefficients of some %s digits",
                    rounded(bits * 0.3, 1).string);
    text_add(&what, ",");
    bool ok = size->longest <= j->max_terms ||
              job_fail(j, VARIT_OVER_LIMIT, "%s is over the limit of %s (`max-terms` raises it)",
                       text_string(&what), rounded(j->max_terms, 15).string);
    ok = ok && job_allow_bytes(j, expoly_bytes(size->total, bits), text_string(&what)) &&
         job_allow_work(j, before + forecast_work(f, f->n, prec), text_string(&what));
    text_clear(&what);
    return ok;
}

form_outcome forecast_make(form_forecast *out, const recurrence *r, const varit_model *model,
                           const form_request *asked, job *j)
{
    bool is_complex = false;
    forecast_clear(out);
    out->n = asked->n;
    out->sizes = NEW(iterate_size, asked->n + 1);
    form_outcome outcome = count_terms(out->sizes, &is_complex, r, model, asked->n, j);
    out->ring = is_complex ? asked->ring->complex_ring : asked->ring;
    if (outcome == FORM_MADE && asked->ring->exact)
        outcome = estimate_exact_bits(out->sizes, r, model, asked, j);
    /* A wait is announced once its length is known, which for balls needs the precision. */
    const bool announces = j->announces_wait;
    j->announces_wait = announces && asked->ring->exact;
    if (outcome == FORM_MADE && !forecast_allow(out, asked->prec, 0, j))
        outcome = FORM_FAILED;
    j->announces_wait = asked->ring->exact ? j->announces_wait : announces;
    return outcome;
}

void forecast_clear(form_forecast *f)
{
    flint_free(f->sizes);
    *f = (form_forecast){0};
}
