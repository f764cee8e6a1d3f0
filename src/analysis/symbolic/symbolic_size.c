#include "analysis/symbolic/symbolic_size.h"

#include "analysis/request.h"
#include "support/budget.h"
#include "support/decimal.h"

/* Of one approximation, as logarithms. */
typedef struct {
    double n, monomials, work;
} sample;

enum { KEPT_SAMPLES = 3 }; /* they give a growth, and the change of that */

static bool make(closed_form *form, symbol_space *space, recipe *r, slong n, bool keeps_unknowns)
{
    closed_form_clear(form);
    symbol_space_clear(space);
    const form_request asked = {
        .n = n, .ring = &SYMBOL_RING, .symbols = space, .keeps_unknowns = keeps_unknowns};
    return closed_form_make(form, r, &asked) == FORM_MADE;
}

static sample measure(const closed_form *form, const symbol_space *space, slong n)
{
    double longest = 1;
    for (slong i = 0; i < form->count; i++) {
        double monomials = 0;
        for (slong part = i; part < form->count + form->denominator_count; part += form->count) {
            const expoly *e = form->states + part;
            for (slong g = 0; g < e->count; g++)
                for (slong k = 0; k < expoly_group_length(e, g, &form->ctx); k++)
                    monomials += (double)expoly_fraction(e, g, k)->num.length;
        }
        longest = fmax(longest, monomials);
    }
    return (sample){(double)n, log(longest), log(form->ctx.work + space->work + 1e-9)};
}

/* Continues a logarithm from three values. In an iteration each rise is a multiple of the one
 * before. Anything else grows as a power of n, whose exponent may still be rising. */
static double extrapolate(const sample last[KEPT_SAMPLES], const double values[KEPT_SAMPLES],
                          slong n, bool is_iteration)
{
    static const double MOST_SPEEDUP = 2; /* a product doubles the degree in every symbol */
    static const double CEILING = 690;    /* keeps the size finite in doubles */
    double slopes[2];
    for (int k = 0; k < 2; k++)
        slopes[k] =
            fmax(values[k + 1] - values[k], 0) /
            (is_iteration ? last[k + 1].n - last[k].n : log((last[k + 1].n + 1) / (last[k].n + 1)));
    const double speedup = fmin(slopes[1] / fmax(slopes[0], 1e-9), MOST_SPEEDUP);
    if (!is_iteration || speedup < 1)
        return fmin(values[2] + slopes[1] * (is_iteration ? last[2].n + 0.5 : 1) *
                                    log(((double)n + 1) / (last[2].n + 1)),
                    CEILING);
    double value = values[2];
    for (slong k = (slong)last[2].n; k < n && value < CEILING; k++) {
        slopes[1] *= speedup;
        value += slopes[1];
    }
    return fmin(value, CEILING);
}

static bool allow(const sample last[KEPT_SAMPLES], const recipe *r, slong n)
{
    job *j = r->problem->job;
    const bool is_iteration = r->method->scheme != NULL && !method_has_components(r->method);
    const double monomials =
        exp(extrapolate(last, (double[]){last[0].monomials, last[1].monomials, last[2].monomials},
                        n, is_iteration));
    const double work = exp(
        extrapolate(last, (double[]){last[0].work, last[1].work, last[2].work}, n, is_iteration));
    text what = {0};
    text_format(&what, "the formula, with about %s monomials in a variable,",
                rounded(monomials, 1).string);
    const bool ok =
        (monomials <= j->max_terms ||
         job_fail(j, VARIT_OVER_LIMIT, "%s is over the limit of %s (`max-terms` raises it)",
                  text_string(&what), rounded(j->max_terms, 15).string)) &&
        job_allow_work(j, work, text_string(&what));
    text_clear(&what);
    return ok;
}

/* Makes smaller forms while they are cheap. */
static bool forecast(closed_form *form, symbol_space *space, recipe *r, slong n)
{
    job *j = r->problem->job;
    sample last[KEPT_SAMPLES] = {{0}};
    slong count = 0;
    const varit_note_callback on_note = j->on_note;
    j->on_note = NULL;
    const job_limits saved = budget_enter(j, BUDGET_SYMBOLIC_SAMPLE);
    for (slong k = 0; k < n && make(form, space, r, k, false); k += 1 + k / 4, count++) {
        memmove(last, last + 1, sizeof last - sizeof *last);
        last[KEPT_SAMPLES - 1] = measure(form, space, k);
    }
    budget_leave(j, saved);
    j->on_note = on_note;
    if (j->status != VARIT_OK && !job_recover(j))
        return false;
    return count < KEPT_SAMPLES || allow(last, r, n);
}

bool make_symbolic_form(closed_form *form, symbol_space *space, recipe *r, slong n)
{
    const problem *s = r->problem;
    problem plain = *s;
    plain.degrees = NULL;
    r->problem = &plain;
    const slong reach =
        s->degrees != NULL ? (s->degrees->numerator + s->degrees->denominator) / 2 : n;
    bool ok = forecast(form, space, r, reach);
    r->problem = s;
    ok = ok && make(form, space, r, n, s->request->components);
    if (s->job->status == VARIT_OVER_LIMIT)
        text_add(&s->job->message, "; keep fewer symbols, or lower `n`");
    return ok;
}
