/* All methods take each n in turn while their formulas are short, so that the first to pass limits
 * the others early. A method is left once its formula is longer than one that passes. */
#include "analysis/best/search.h"

static bool is_running(const ranking *r)
{
    job *j = r->contest->problem->job;
    return j->status == VARIT_OK && job_progress(j, 0);
}

static slong n_count(const ranking *r)
{
    const request *asked = r->contest->problem->request;
    return asked->iterate_count > 0 ? asked->iterate_count : HIGHEST_BEST_N + 1;
}

/* The list is in rising order. */
static slong n_at(const ranking *r, slong place)
{
    const request *asked = r->contest->problem->request;
    return asked->iterate_count > 0 ? asked->iterates[place] : place;
}

static bool is_better(const candidate *a, const candidate *b, const contest *c)
{
    static const double SAME_ERROR = 0x1p-5; /* in bits: within the slack of two bounds */
    if (a->approximant.method == NULL || b->approximant.method == NULL)
        return a->approximant.method != NULL;
    const bool passes = candidate_passes(a, c);
    if (passes != candidate_passes(b, c))
        return passes;
    if (passes && a->terms != b->terms)
        return a->terms < b->terms;
    if (a->state < ERROR_SAMPLED || b->state < ERROR_SAMPLED)
        return a->state >= ERROR_SAMPLED;
    return a->error < b->error - SAME_ERROR;
}

const candidate *ranking_first(const ranking *r)
{
    const candidate *first = &r->standings->best;
    for (const standing *s = r->standings; s < r->standings + r->count; s++)
        first = is_better(&s->best, first, r->contest) ? &s->best : first;
    return first->approximant.method != NULL ? first : NULL;
}

/* Of the shortest that passes. */
static double fewest_terms(const ranking *r)
{
    const candidate *first = ranking_first(r);
    return first != NULL && candidate_passes(first, r->contest) ? (double)first->terms : INFINITY;
}

static void offer(standing *s, const candidate *k, const contest *c)
{
    if (is_better(k, &s->best, c))
        s->best = *k;
    s->is_done = s->is_done || k->state == ERROR_UNDER;
}

/* The error past which a candidate is of no interest: it has diverged, or another did better. */
static double enough_error(const standing *s, const contest *c)
{
    return s->best.state >= ERROR_SAMPLED ? s->best.error : c->size + 1;
}

/* Each iterate multiplies the terms of the one before. Components and series grow as a power of n.
 */
static bool is_iteration(const method *m)
{
    return m->scheme != NULL && !method_has_components(m);
}

/* From the last two counts. */
static double expected_terms(const standing *s, slong n)
{
    const tally *last = s->tallies + 1;
    const tally *before = s->tallies;
    if (before->terms == 0 || last->terms <= before->terms)
        return (double)last->terms;
    const double steps = is_iteration(s->method)
                             ? (double)(n - last->n) / (double)(last->n - before->n)
                             : log((double)(n + 1) / (double)(last->n + 1)) /
                                   log((double)(last->n + 1) / (double)(before->n + 1));
    return (double)last->terms * pow((double)last->terms / (double)before->terms, steps);
}

/* A count costs more than a screening, and a candidate that fails needs none but to end the climb.
 */
static bool is_worth_counting(const ranking *r, const standing *s, slong n)
{
    const problem *p = r->contest->problem;
    const double most = fmin(fewest_terms(r), (double)(SHORT_CANDIDATE_TERMS * p->states));
    return is_iteration(s->method) || s->next == 0 || expected_terms(s, n) > most ||
           (n > 2 * s->tallies[1].n && (s->method->scheme != NULL || n < HIGHEST_BEST_N / 2));
}

static void try_short(const ranking *r, standing *s)
{
    const contest *c = r->contest;
    candidate k = {.approximant = {s->method, n_at(r, s->next)}, .terms = -1};
    if (is_worth_counting(r, s, k.approximant.n)) {
        if (!candidate_count(&k, c, BUDGET_SHORT_CANDIDATE, INFINITY)) {
            s->is_too_long = true;
            return;
        }
        s->tallies[0] = s->tallies[1];
        s->tallies[1] = (tally){k.approximant.n, k.terms};
        s->is_done = (double)k.terms > fewest_terms(r);
    }
    s->next++;
    candidate_measure(&k, c, enough_error(s, c));
    const bool must_count = candidate_passes(&k, c) || c->problem->request->exact;
    if (k.terms >= 0 || !must_count || candidate_count(&k, c, BUDGET_CANDIDATE, INFINITY))
        offer(s, &k, c);
}

/* Long formulas cost more than their values, so only one that passes is counted. */
static void try_long(const ranking *r, standing *s)
{
    enum { OVERESTIMATE = 2 }; /* that expected_terms is allowed */
    const contest *c = r->contest;
    const double most = fmin(fewest_terms(r), (double)(LONG_CANDIDATE_TERMS * c->problem->states));
    for (; s->tallies[1].terms > 0 && s->next < n_count(r) && is_running(r); s->next++) {
        candidate k = {.approximant = {s->method, n_at(r, s->next)}};
        if (expected_terms(s, k.approximant.n) > OVERESTIMATE * most)
            return;
        candidate_measure(&k, c, c->tolerance);
        if (!candidate_passes(&k, c))
            continue;
        if (candidate_count(&k, c, BUDGET_LONG_CANDIDATE, most))
            offer(s, &k, c);
        return;
    }
}

static void try_pieces(ranking *r)
{
    for (slong place = 0; place < n_count(r); place++)
        for (standing *s = r->standings; s < r->standings + r->count && is_running(r); s++)
            if (!s->is_done && !s->is_too_long)
                try_short(r, s);
    for (standing *s = r->standings; s < r->standings + r->count; s++)
        if (!s->is_done && s->is_too_long)
            try_long(r, s);
}

/* Taylor's stages are the cheapest to find, and then limit the number that the others may have. */
enum { TURN_TAYLOR, TURN_SUMS, TURN_QUOTIENTS, TURN_RECURRENCES, TURNS };

static int turn_of(const method *m)
{
    return m->scheme != NULL           ? TURN_RECURRENCES
           : !method_is_resummation(m) ? TURN_TAYLOR
           : m->family->has_quotients  ? TURN_QUOTIENTS
                                       : TURN_SUMS;
}

/* Tries each n from a place in the list on, up or down, while that keeps paying. Each stage is
 * taken to be as long as a single piece. */
static void walk_stages(candidate *kept, const ranking *r, const standing *s, slong place, int step)
{
    enum { PATIENCE = 3 }; /* the total has one broad minimum in n, with some ripple */
    const contest *c = r->contest;
    const job *j = c->problem->job;
    const double last_work = j->integration_work + budget_work(j, BUDGET_METHOD_STAGES);
    for (slong idle = 0; place >= 0 && place < n_count(r) && idle < PATIENCE &&
                         j->integration_work < last_work && is_running(r);
         place += step) {
        candidate k = {.approximant = {s->method, n_at(r, place)}};
        if (k.approximant.n < (s->method->scheme != NULL ? 1 : c->problem->order))
            continue;
        const double own = kept->stages > 0 ? (double)kept->terms : INFINITY;
        const double terms = fmax(expected_terms(s, k.approximant.n), 1);
        const double most = fmin(floor(fmin(fewest_terms(r), own) / terms), MOST_BEST_STAGES);
        if (is_iteration(s->method) && terms > (double)(LONG_CANDIDATE_TERMS * c->problem->states))
            break;
        const bool found = most >= 2 && candidate_stage(&k, c, most);
        k.terms = (slong)((double)k.stages * terms);
        if (found && is_better(&k, kept, c)) {
            *kept = k;
            idle = 0;
        } else {
            idle++;
        }
    }
}

/* Stages whose error is a share e of the solution have the fewest terms at a degree near -log(e).
 * Recurrences win by their operator, which shows at a low n. */
static void try_stages(const ranking *r, standing *s)
{
    const contest *c = r->contest;
    const double degree = s->method->scheme != NULL ? 0 : (c->size - c->tolerance) * log(2) - 2;
    slong place = 0;
    while (place < n_count(r) &&
           (double)approximant_degree((approximant){s->method, n_at(r, place)}) <= degree)
        place++;
    candidate kept = {0};
    walk_stages(&kept, r, s, place - 1, -1);
    walk_stages(&kept, r, s, place, 1);
    if (kept.stages > 0 && candidate_count_stages(&kept, c))
        offer(s, &kept, c);
}

static void try_all_stages(ranking *r)
{
    for (int turn = 0; turn < TURNS; turn++)
        for (standing *s = r->standings; s < r->standings + r->count; s++)
            if (turn_of(s->method) == turn && s->best.approximant.method != NULL)
                try_stages(r, s);
}

static bool has_twin(const ranking *r, const method *m)
{
    for (const standing *s = r->standings; s < r->standings + r->count; s++)
        if (s->method->family == m->family && s->method->scheme == m->scheme &&
            s->method->operator_kind == m->operator_kind)
            return true;
    return false;
}

static void list_methods(ranking *r)
{
    const problem *s = r->contest->problem;
    for (slong i = 0; method_at(i) != NULL; i++) {
        const method *m = method_at(i);
        if (!m->family->has_formulas || has_twin(r, m))
            continue;
        const bool admitted = m->family->admits == NULL || m->family->admits(s, m);
        job_forget_failure(s->job);
        r->standings[r->count++] = (standing){m, .is_done = !admitted};
    }
}

bool ranking_make(ranking *r, const contest *c)
{
    job *j = c->problem->job;
    *r = (ranking){.contest = c};
    list_methods(r);
    job_describe(j, "searching for the shortest formula");
    try_pieces(r);
    r->tried_stages = fewest_terms(r) == INFINITY && !c->problem->request->exact;
    if (r->tried_stages)
        try_all_stages(r);
    for (standing *s = r->standings; s < r->standings + r->count && is_running(r); s++) {
        candidate_bound(&s->best, c);
        if (s->best.terms < 0 && !candidate_count(&s->best, c, BUDGET_CANDIDATE, INFINITY))
            s->best.terms = -1;
    }
    return j->status == VARIT_OK;
}
