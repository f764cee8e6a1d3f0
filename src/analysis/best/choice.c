#include "analysis/best/choice.h"

#include "analysis/best/search.h"
#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

static bool check_request(const request *r, job *j)
{
    const struct {
        bool is_given;
        const char *name;
    } OWN[] = {{request_has_stages(r), "stage"},
               {r->rates.count > 0, "rate"},
               {r->guess.count > 0 || r->guess.is_linear, "guess"},
               {r->auto_hbar || !fmpq_is_zero(&r->hbar) || r->hbar_range.count > 0, "hbar"},
               {r->has_degrees, "pade"},
               {r->swept != NULL, "sweep"},
               {r->convergence, "convergence"},
               {r->components, "components"}};
    for (slong k = 0; k < COUNT_OF(OWN); k++)
        if (OWN[k].is_given)
            return job_fail(j, VARIT_BAD_INPUT,
                            "`%s` does not go with `method` best, which chooses for itself; drop "
                            "it, or name a method",
                            OWN[k].name);
    return !fmpq_is_zero(&r->tolerance) ||
           job_fail(j, VARIT_BAD_INPUT,
                    "`method` best needs the error to stay under: add `tol` 1e-6, say");
}

static void add_error(text *out, const candidate *k)
{
    enum { DIGITS = 2 };
    if (k->state <= ERROR_POLE && k->state != ERROR_OVER) {
        text_add(out, k->state == ERROR_POLE ? "a pole" : "unknown");
        return;
    }
    arb_t size;
    arb_init(size);
    arb_set_d(size, exp2(k->error - floor(k->error)));
    arb_mul_2exp_si(size, size, (slong)floor(k->error));
    decimal rounded_up = {0};
    decimal_round_up(&rounded_up, size, DIGITS);
    text_add(out, k->state == ERROR_UNDER ? "under " : "");
    if (k->state == ERROR_OVER)
        text_add(out, "diverges");
    else
        text_add_decimal(out, &rounded_up, NOTATION_SCIENTIFIC);
    decimal_clear(&rounded_up);
    arb_clear(size);
}

static void add_candidate(text *out, const candidate *k)
{
    text_format(out, "`method` %s `n` %ld", k->approximant.method->name, k->approximant.n);
    text_add(out, k->stages > 0 ? " `stage` auto" : "");
}

static void add_standings(text *out, const ranking *r)
{
    text_format(out, "\n  %-12s  %2s%s  %7s  largest error", "method", "n",
                r->tried_stages ? "  stages" : "", "terms");
    for (const standing *s = r->standings; s < r->standings + r->count; s++) {
        const candidate *k = &s->best;
        text_format(out, "\n  %-12s", s->method->name);
        if (k->approximant.method == NULL) {
            text_add(out, "  no formula");
            continue;
        }
        text_format(out, "  %2ld", k->approximant.n);
        if (r->tried_stages)
            text_format(out, "  %6ld", FLINT_MAX(k->stages, 1));
        text_format(out, k->terms >= 0 ? "  %7ld  " : "        ?  ", k->terms);
        add_error(out, k);
    }
}

static bool report(const ranking *r)
{
    const problem *s = r->contest->problem;
    const candidate *first = ranking_first(r);
    if (first == NULL)
        return job_fail(s->job, VARIT_CANNOT_COMPUTE, "no method has a formula for this model%s",
                        s->request->exact ? " in fractions; drop `exact`" : "");
    const bool found = candidate_passes(first, r->contest);
    text out = {0};
    text_add(&out, found ? "the shortest formula with an error under "
                         : "no formula was found to reach ");
    text_add_rational(&out, &s->request->tolerance);
    if (!found && r->tried_stages)
        text_format(&out, ", even in up to %d stages (`max-work` lengthens the search)",
                    MOST_BEST_STAGES);
    text_add(&out, found ? " is that of " : "; the closest single piece is that of ");
    add_candidate(&out, first);
    text_add(&out, ". Each method's best try:");
    add_standings(&out, r);
    if (found)
        job_note(s->job, "%s", text_string(&out));
    else
        job_record(s->job, VARIT_CANNOT_COMPUTE, "%s", text_string(&out));
    text_clear(&out);
    return found;
}

static int compare_iterates(const void *left, const void *right)
{
    return (int)(*(const slong *)left - *(const slong *)right);
}

/* The request, and room for its list of n. */
typedef struct {
    request request;
    slong iterates[];
} own_request;

/* Rounding may use what the winner leaves of the tolerance. */
static best_choice choice_of(const candidate *k, const contest *c)
{
    static const double LEAST_LEFT = 0x1p-30; /* far inside the slack of any bound */
    const double left = c->tolerance + log2(fmax(1 - exp2(k->error - c->tolerance), LEAST_LEFT));
    return (best_choice){model_hold(c->problem->model), k->approximant, k->stages > 0,
                         (slong)ceil((c->size - left) * log10(2)) + 1};
}

static void adopt(own_request *own, const best_choice *choice)
{
    request *r = &own->request;
    r->methods[0] = choice->winner.method;
    r->method_count = r->iterate_count = 1;
    own->iterates[0] = choice->winner.n;
    r->auto_stage = choice->has_stages;
    r->kept_digits = choice->kept_digits;
}

void best_choice_forget(best_choice *choice)
{
    varit_model_free(choice->model);
    choice->model = NULL;
}

static bool search(own_request *own, const varit_model *model, job *j)
{
    best_choice_forget(own->request.choice);
    problem plain;
    contest c = {0};
    ranking r;
    const varit_note_callback on_note = j->on_note;
    bool ok = problem_init(&plain, model, &own->request, MANY_APPROXIMANTS, j);
    if (ok) {
        ok = contest_init(&c, &plain);
        j->on_note = NULL; /* candidates would tell of their poles and stages */
        ok = ok && ranking_make(&r, &c);
        j->on_note = on_note;
        ok = ok && report(&r);
        if (ok)
            *own->request.choice = choice_of(ranking_first(&r), &c);
        contest_clear(&c);
    }
    problem_clear(&plain);
    return ok;
}

bool problem_choose(problem *s, const varit_model *model, const request *r,
                    approximant_number number, job *j)
{
    if (!r->best)
        return problem_init(s, model, r, number, j);
    *s = (problem){0};
    own_request *own = flint_malloc(sizeof *own + (size_t)(r->iterate_count + 1) * sizeof(slong));
    own->request = *r;
    own->request.iterates = own->iterates;
    for (slong k = 0; k < r->iterate_count; k++)
        own->iterates[k] = r->iterates[k];
    qsort(own->iterates, (size_t)r->iterate_count, sizeof(slong), compare_iterates);
    bool ok = check_request(r, j) && (r->choice->model == model || search(own, model, j));
    if (ok)
        adopt(own, r->choice);
    ok = ok && problem_init(s, model, &own->request, number, j);
    s->own_request = &own->request;
    return ok;
}
