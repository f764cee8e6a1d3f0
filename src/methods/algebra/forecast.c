#include "methods/algebra/forecast.h"

#include "support/budget.h"
#include "support/decimal.h"

#include <math.h>

static const double BEYOND_COUNTING = 1e300; /* keeps the sizes finite in doubles */

static iterate_size measure(const interpreter *it)
{
    iterate_size size = {1, 1, it->ctx->products};
    for (slong i = 0; i < it->count; i++) {
        const double length = (double)expoly_length(it->states + i, it->ctx);
        size.longest = fmax(size.longest, length);
        size.total += length;
    }
    return size;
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
    const double degree = slow ? log(ratio) / log((double)known / (double)back) : 0;
    double products = sizes[known].products - sizes[back].products;
    const double earlier_products = sizes[back].products - sizes[FLINT_MAX(back - 1, 0)].products;
    /* Products grow with the square of the terms, or linearly once polynomials are long. */
    const double order = products > earlier_products * pow(earlier_ratio, 1.5) ? 2 : 1;
    for (slong k = known + 1; k <= n; k++) {
        products = fmin(products * pow(ratio, order), BEYOND_COUNTING);
        rise = pow(rise, 0.7);
        ratio = slow ? pow((double)k / (double)(k - 1), degree) : ratio * rise;
        sizes[k] = (iterate_size){fmin(sizes[k - 1].longest * ratio, BEYOND_COUNTING),
                                  fmin(sizes[k - 1].total * ratio, BEYOND_COUNTING),
                                  sizes[k - 1].products + products};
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

/* Exact coefficients grow about as fast as the number of terms; the first iterates give the
 * proportion. */
static form_outcome estimate_exact_bits(double *bits, const iterate_size *sizes,
                                        const recurrence *r, const varit_model *model,
                                        const form_request *asked, job *j)
{
    enum { ENOUGH_TERMS = 20 }; /* shows the proportion while exact iterates are still cheap */
    const slong n = asked->n;
    interpreter it;
    expoly_ctx ctx;
    const form_outcome outcome = interpreter_init(&it, r, model, asked, &ctx, j);
    bool ok = outcome == FORM_MADE;
    while (ok && it.n < n - 1 && sizes[it.n].longest < ENOUGH_TERMS)
        ok = interpreter_advance(&it, it.n + 1);
    *bits = 0;
    for (slong i = 0; ok && i < it.count; i++)
        *bits = fmax(*bits, (double)expoly_mean_bits(it.states + i, &ctx));
    *bits *= ok ? pow(sizes[n].longest / sizes[it.n].longest, 0.75) : 0;
    interpreter_clear(&it);
    expoly_ctx_clear(&ctx);
    return ok || outcome == FORM_NONE ? outcome : FORM_FAILED;
}

static bool check_limits(const iterate_size *size, double bits, const coefficient_ring *ring,
                         slong n, job *j)
{
    text what = {0};
    text_format(&what, "iterate %ld, with %s %s terms in a variable", n,
                size->longest < BEYOND_COUNTING ? "about" : "more than",
                rounded(size->longest, 2).string);
    if (ring->exact && size->longest <= j->max_terms)
        text_format(&what, " and exact coefficients of some %s digits",
                    rounded(bits * 0.3, 1).string);
    text_add(&what, ",");
    const slong whole_bits = (slong)fmin(bits, 1e15);
    const double work = size->products * ring->product_cost(whole_bits / 2) +
                        4 * size->total * ring->term_cost(whole_bits);
    bool ok = size->longest <= j->max_terms ||
              job_fail(j, VARIT_OVER_LIMIT, "%s is over the limit of %s (`max-terms` raises it)",
                       text_string(&what), rounded(j->max_terms, 15).string);
    ok = ok && job_allow_bytes(j, expoly_bytes(size->total, bits), text_string(&what)) &&
         job_allow_work(j, work, text_string(&what));
    text_clear(&what);
    return ok;
}

form_outcome forecast_sizes(iterate_size *sizes, const recurrence *r, const varit_model *model,
                            const form_request *asked, job *j)
{
    enum { USUAL_PRECISION = 512 }; /* a guess, as the cancellation is not yet known */
    double bits = USUAL_PRECISION;
    bool is_complex = false;
    form_outcome outcome = count_terms(sizes, &is_complex, r, model, asked->n, j);
    if (outcome == FORM_MADE && asked->ring->exact)
        outcome = estimate_exact_bits(&bits, sizes, r, model, asked, j);
    if (outcome == FORM_MADE &&
        !check_limits(sizes + asked->n, bits, is_complex ? asked->ring->complex_ring : asked->ring,
                      asked->n, j))
        outcome = FORM_FAILED;
    return outcome;
}
