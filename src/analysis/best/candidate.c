#include "analysis/best/candidate.h"

#include "analysis/accuracy/peak.h"
#include "analysis/formula/formula.h"
#include "analysis/staging/auto_stages.h"
#include "support/decimal.h"
#include "support/rational.h"

/* An error this many bits under the tolerance is as good as none. */
enum { UNRESOLVED_BITS = 20 };

static double log2_of(const fmpq_t value)
{
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, value, FLINT_BITS);
    const double size = ball_log2(ball);
    arb_clear(ball);
    return size;
}

bool contest_init(contest *c, const problem *s)
{
    enum { KEPT_BYTES = 64000000 }; /* so that each candidate need not integrate it again */
    *c = (contest){s, .tolerance = log2_of(&s->request->tolerance), .size = s->log2_size};
    fmpq_init(c->low);
    fmpq_init(c->high);
    c->solution = formula_range(c->low, c->high, s) ? evaluator_of_solution(s) : NULL;
    if (c->solution == NULL)
        return false;
    trajectory_keep(c->solution->trajectory, KEPT_BYTES);
    double *sizes = NEW(double, s->states);
    for (slong i = 0; i < s->states; i++)
        sizes[i] = -INFINITY;
    const bool ok = evaluator_measure(c->solution, sizes, c->low, c->high);
    for (slong i = 0; i < s->states; i++)
        c->size = fmax(c->size, sizes[i]);
    flint_free(sizes);
    return ok;
}

void contest_clear(contest *c)
{
    evaluator_free(c->solution);
    fmpq_clear(c->low);
    fmpq_clear(c->high);
}

/* The contest's problem for one candidate. It borrows everything, and must stay where it is. */
typedef struct {
    problem problem;
    request request;
    approximant approximant;
} entry;

static problem *enter(entry *e, const candidate *k, const contest *c, bool has_stages)
{
    *e = (entry){*c->problem, *c->problem->request, k->approximant};
    e->request.auto_stage = e->problem.has_stages = has_stages;
    e->request.digits = 0;
    e->problem.is_screening = true;
    e->problem.request = &e->request;
    e->problem.approximants = &e->approximant;
    e->problem.approximant_count = 1;
    return &e->problem;
}

/* What a candidate cannot do only rules it out. */
static bool forgive(bool ok, job *j)
{
    if (!ok && j->status != VARIT_CANCELLED)
        job_forget_failure(j);
    return ok;
}

/* Of the pieces from `first` on. */
static bool count_terms(slong *terms, const problem *s, budget b, double most, slong first)
{
    const job_limits saved = budget_enter(s->job, b);
    s->job->max_terms = fmin(s->job->max_terms, most);
    formula f;
    const bool ok = formula_make(&f, s, FOR_PARSING);
    budget_leave(s->job, saved);
    *terms = 0;
    for (slong p = first; ok && p < f.piece_count; p++)
        for (slong i = 0; i < formula_sum_count(&f); i++)
            *terms += formula_sum_terms(f.pieces[p].sums + i);
    formula_clear(&f);
    return forgive(ok, s->job);
}

bool candidate_count(candidate *k, const contest *c, budget b, double most)
{
    entry e;
    return count_terms(&k->terms, enter(&e, k, c, false), b, most, 0);
}

/* The distances from t0 between which the range lies on one side. False if it has no part there. */
static bool find_side(fmpq *ends, const contest *c, int direction)
{
    const fmpq *t0 = c->problem->t0;
    fmpq_sub(ends, direction > 0 ? c->low : t0, direction > 0 ? t0 : c->high);
    fmpq_sub(ends + 1, direction > 0 ? c->high : t0, direction > 0 ? t0 : c->low);
    if (fmpq_sgn(ends) < 0)
        fmpq_zero(ends);
    return fmpq_sgn(ends + 1) > 0;
}

/* Raises k->error to that at one distance, and `radius` to log2 of what is left open. */
static bool sample_at(candidate *k, double *radius, deviation *g, const fmpq_t distance)
{
    if (!deviation_enclose(g, distance))
        return false;
    for (arb_srcptr error = g->errors; error < g->errors + g->problem->states; error++) {
        if (arb_rel_accuracy_bits(error) > 1)
            k->error = fmax(k->error, ball_log2(error));
        if (!arb_is_exact(error))
            *radius = fmax(*radius, mag_get_d_log2_approx(arb_radref(error)));
    }
    return true;
}

/* An integration goes outward, so that it stops before it diverges. A closed form starts at the far
 * end, where it is likeliest to fail. */
static bool sample_side(candidate *k, double *radius, deviation *g, const fmpq *ends, double enough)
{
    enum { POINTS = 16 }; /* they only screen */
    const bool is_outward = g->approximation->trajectory != NULL;
    fmpq_t distance;
    fmpq_init(distance);
    bool ok = true;
    for (slong p = 0; ok && p < POINTS && k->error <= enough; p++) {
        fmpq_sub(distance, ends + 1, ends);
        fmpq_mul(distance, distance, (fmpq_t){{1, POINTS}});
        fmpq_mul_si(distance, distance, is_outward ? p + 1 : POINTS - p);
        fmpq_add(distance, distance, ends);
        ok = sample_at(k, radius, g, distance);
    }
    fmpq_clear(distance);
    return ok;
}

static bool sample(candidate *k, const contest *c, evaluator *values, double enough)
{
    enum { SURE_BITS = 4 }; /* enough to rank errors */
    fmpq *ends = rationals_new(2);
    bool ok = true;
    for (int direction = 1; ok && direction >= -1; direction -= 2) {
        deviation g;
        deviation_init(&g, values, c->solution, direction);
        for (bool again = find_side(ends, c, direction); again;) {
            double radius = -INFINITY;
            ok = sample_side(k, &radius, &g, ends, enough);
            again = ok && radius + SURE_BITS > fmax(k->error, c->tolerance) &&
                    deviation_raise_level(&g, c->tolerance);
        }
        deviation_clear(&g);
    }
    rationals_free(ends, 2);
    return ok;
}

static bool has_no_pole(const contest *c, evaluator *values)
{
    pole_list list = {0};
    bool none = evaluator_report_defects(&list, values, c->low, c->high);
    arb_ptr ends = balls_new(2);
    for (slong p = 0; none && p < list.count; p++) {
        arb_set_fmpq(ends, c->low, arb_bits(&list.poles[p].time) + FLINT_BITS);
        arb_set_fmpq(ends + 1, c->high, arb_bits(&list.poles[p].time) + FLINT_BITS);
        none = arb_lt(&list.poles[p].time, ends) || arb_gt(&list.poles[p].time, ends + 1);
    }
    balls_free(ends, 2);
    pole_list_clear(&list);
    return none;
}

static bool bound_sides(double *error, const contest *c, evaluator *values, peak_task task)
{
    fmpq *ends = rationals_new(2);
    task.from = ends;
    task.to = ends + 1;
    *error = -INFINITY;
    bool ok = true;
    for (int direction = 1; ok && direction >= -1; direction -= 2) {
        deviation g;
        deviation_init(&g, values, c->solution, direction);
        ok = !find_side(ends, c, direction) || raise_to_peak(error, &g, &task);
        deviation_clear(&g);
    }
    rationals_free(ends, 2);
    return ok;
}

/* After the samples. A bound that is just over the tolerance is drawn tighter. */
static bool bound(candidate *k, const contest *c, evaluator *values)
{
    static const double ROUGH = 0x1p-8, FINE = 0x1p-24; /* two digits, and a decision */
    static const double CLOSE = 0x1p-4;                 /* in bits: a few times the rough slack */
    const double least = c->tolerance - UNRESOLVED_BITS;
    peak_task task = {.unit = fmax(k->error, least), .accuracy = ROUGH};
    bool ok = has_no_pole(c, values) && bound_sides(&k->error, c, values, task);
    if (ok && k->error >= c->tolerance && k->error < c->tolerance + CLOSE) {
        task.accuracy = FINE;
        ok = bound_sides(&k->error, c, values, task);
    }
    k->state = k->error > least ? ERROR_BOUNDED : ERROR_UNDER;
    k->error = fmax(k->error, least);
    return ok;
}

static void follow(candidate *k, const contest *c, double enough)
{
    entry e;
    const problem *s = enter(&e, k, c, false);
    const job_limits saved = budget_enter(s->job, BUDGET_CANDIDATE);
    evaluator *values = evaluator_new(s, s->approximants, 1, NULL);
    const bool is_sampled = k->state == ERROR_SAMPLED;
    bool ok = values != NULL;
    if (ok && !is_sampled) {
        k->error = -INFINITY;
        ok = sample(k, c, values, enough);
        k->state = k->error > enough ? ERROR_OVER : ERROR_SAMPLED;
    }
    if (ok && (is_sampled || k->error < c->tolerance))
        ok = bound(k, c, values);
    else if (ok && k->state == ERROR_SAMPLED)
        ok = has_no_pole(c, values);
    if (!ok)
        k->state = s->job->status != VARIT_OVER_LIMIT ? ERROR_POLE
                   : k->error >= c->tolerance         ? ERROR_OVER
                                                      : ERROR_UNKNOWN;
    forgive(ok, s->job);
    evaluator_free(values);
    budget_leave(s->job, saved);
}

void candidate_measure(candidate *k, const contest *c, double enough)
{
    k->state = ERROR_UNKNOWN;
    follow(k, c, fmax(enough, c->tolerance));
}

void candidate_bound(candidate *k, const contest *c)
{
    if (k->state == ERROR_SAMPLED)
        follow(k, c, INFINITY);
}

/* Those of a stage after the first. */
static bool count_later_terms(slong *terms, const candidate *k, const contest *c)
{
    enum { SHORT = 1000 }; /* of the model's step, so that the second stage is sure to start */
    entry e;
    const problem *s = enter(&e, k, c, true);
    fmpq *times = rationals_new(3);
    fmpq_div_fmpz(times + 2, s->step, (fmpz_t){SHORT});
    fmpq_set(times, s->t0);
    fmpq_set(times + 1, s->t0);
    fmpq_addmul(times + 1, times + 2, (fmpq_t){{fmpq_cmp(c->high, s->t0) > 0 ? 2 : -2, 1}});
    e.request.auto_stage = false;
    e.request.stage = times[2];
    e.request.times = (grid_spec){times, 2, false};
    const bool ok = count_terms(terms, s, BUDGET_CANDIDATE, INFINITY, 1);
    rationals_free(times, 3);
    return ok;
}

bool candidate_stage(candidate *k, const contest *c, double most)
{
    entry e;
    const problem *s = enter(&e, k, c, true);
    const job_limits saved = budget_enter(s->job, BUDGET_CANDIDATE);
    stage_outcome found;
    evaluator *staged = auto_stages_within(&found, s, k->approximant, c->low, c->high, most);
    const bool ok = staged != NULL && has_no_pole(c, staged);
    budget_leave(s->job, saved);
    evaluator_free(staged);
    if (ok) {
        k->stages = found.stages;
        k->error = fmin(c->tolerance + log2(found.error), nextafter(c->tolerance, -INFINITY));
        k->state = ERROR_BOUNDED;
    }
    return forgive(ok, s->job);
}

bool candidate_count_stages(candidate *k, const contest *c)
{
    entry e;
    if (k->approximant.method->scheme != NULL)
        return count_terms(&k->terms, enter(&e, k, c, true), BUDGET_CANDIDATE, INFINITY, 0);
    /* A series has no pieces but its stages, and only the first starts from special values. */
    slong later = 0;
    const bool ok =
        count_later_terms(&later, k, c) && candidate_count(k, c, BUDGET_CANDIDATE, INFINITY);
    k->terms += (k->stages - 1) * later;
    return ok;
}
