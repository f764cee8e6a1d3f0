#include "analysis/symbolic/symbolic_size.h"

#include "analysis/request.h"
#include "support/budget.h"
#include "support/decimal.h"

typedef struct {
    double n, size; /* the logarithm of the monomials in its longest variable */
} sample;

/* The last three approximations give a growth, and the change of that. */
typedef struct {
    sample last[3];
    slong count;
    bool is_iteration;
} growth;

static bool make(closed_form *form, symbol_space *space, recipe *r, slong n, bool keeps_unknowns)
{
    closed_form_clear(form);
    symbol_space_clear(space);
    const form_request asked = {
        .n = n, .ring = &SYMBOL_RING, .symbols = space, .keeps_unknowns = keeps_unknowns};
    return closed_form_make(form, r, &asked) == FORM_MADE;
}

static sample measure(const closed_form *form, slong n)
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
    return (sample){(double)n, log(longest)};
}

/* Each rise of the logarithm is taken to be a multiple of the one before, but the size grows at
 * least as a power of n. */
static double expected_monomials(const growth *g, slong n)
{
    static const double CEILING = 690; /* keeps the size finite in doubles */
    /* An iterate's products double the degree in every symbol, and an order only adds to it. */
    const double most_speedup = g->is_iteration ? 2 : 1;
    const sample *s = g->last;
    if (g->count < 2)
        return 1;
    double rise = fmax(s[2].size - s[1].size, 0) / (s[2].n - s[1].n);
    const double earlier = g->count > 2 ? (s[1].size - s[0].size) / (s[1].n - s[0].n) : 0;
    const double speedup =
        earlier > 0 ? fmin(pow(rise / earlier, 2 / (s[2].n - s[0].n)), most_speedup) : most_speedup;
    const double as_power = s[2].size + rise * (s[2].n - s[1].n) *
                                            log(((double)n + 1) / (s[2].n + 1)) /
                                            log((s[2].n + 1) / (s[1].n + 1));
    double size = s[2].size;
    for (slong k = (slong)s[2].n; k < n && size < CEILING; k++) {
        rise *= speedup;
        size += rise;
    }
    return exp(fmin(fmax(size, as_power), CEILING));
}

static bool allow(double monomials, job *j)
{
    static const double WORK_PER_MONOMIAL = 2e-5; /* a tenth of it to four times, by the divisors */
    text what = {0};
    text_format(&what, "the formula, with %s %s monomials in a variable,",
                monomials < 1e299 ? "about" : "more than", rounded(monomials, 1).string);
    const bool ok =
        (monomials <= j->max_terms ||
         job_fail(j, VARIT_OVER_LIMIT, "%s is over the limit of %s (`max-terms` raises it)",
                  text_string(&what), rounded(j->max_terms, 15).string)) &&
        job_allow_work(j, WORK_PER_MONOMIAL * monomials, text_string(&what));
    text_clear(&what);
    return ok;
}

/* Makes smaller forms while they are cheap. The first rise alone says little: the next may be 0. */
static bool forecast(closed_form *form, symbol_space *space, recipe *r, slong n)
{
    enum { LARGEST_SAMPLE = 30000 }; /* monomials: some tenths of a second at most */
    job *j = r->problem->job;
    growth g = {.is_iteration = r->method->scheme != NULL && !method_has_components(r->method)};
    const varit_note_callback on_note = j->on_note;
    j->on_note = NULL;
    const job_limits saved = budget_enter(j, BUDGET_SYMBOLIC_SAMPLE);
    for (slong k = 0;
         k < n && (g.count < COUNT_OF(g.last) || expected_monomials(&g, k) < LARGEST_SAMPLE) &&
         make(form, space, r, k, false);
         k += 1 + k / 4, g.count++) {
        memmove(g.last, g.last + 1, sizeof g.last - sizeof *g.last);
        g.last[2] = measure(form, k);
    }
    budget_leave(j, saved);
    j->on_note = on_note;
    return (j->status == VARIT_OK || job_recover(j)) && allow(expected_monomials(&g, n), j);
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
