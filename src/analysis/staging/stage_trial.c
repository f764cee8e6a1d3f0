#include "analysis/staging/stage_trial.h"

#include "analysis/accuracy/stretch.h"
#include "support/rational.h"

/* Of the bound, relative to the tolerance or to the worst error if that is larger. */
static const double ACCURACY = 0x1p-8;

typedef struct {
    stage_trial *trial;
    stretch stretch;
    int side;
    double *first, *latest; /* by state: the error where the stage starts, and where the walk is */
    double change, length;  /* of the errors over the stage before, and its length */
} walk;

/* Bounds the errors on the stretch. Returns how far they get from those that the stage began with.
 */
static double bound_stretch(walk *w, double accuracy)
{
    stage_trial *t = w->trial;
    double change = 0;
    for (slong i = 0; i < w->stretch.deviation->problem->states; i++) {
        const error_fit *fit = w->stretch.approximants + i;
        const polynomial *p = &fit->polynomial;
        t->worst = polynomial_peak(p, t->worst - fit->slack, accuracy) + fit->slack;
        w->latest[i] = polynomial_at(p, 1);
        change = fmax(change, fabs(w->latest[i] - w->first[i]) - fit->slack);
        if (!(t->worst <= t->hopeless) || !isfinite(w->latest[i]))
            t->worst = INFINITY;
    }
    if (t->worst > 2 * t->doubled) {
        t->doubled = t->worst;
        t->failing_side = w->side;
        t->failing_distance = rational_to_double(w->stretch.from);
    }
    return change;
}

static bool walk_stage(walk *w, const fmpq_t end)
{
    enum { SURPRISING = 4 }; /* times what was foretold */
    stage_trial *t = w->trial;
    stretch *s = &w->stretch;
    const double to = rational_to_double(end);
    const double length = to - rational_to_double(s->from);
    const double usual = SURPRISING * fmax(t->foretold, w->change * fmax(length / w->length, 1));
    surprise found = {.side = w->side, .to = to};
    bool ok = true;
    while (ok && t->worst < INFINITY && fmpq_cmp(s->from, end) < 0) {
        const double accuracy = ACCURACY * fmax(t->worst, 1);
        ok = stretch_fit(s, end, accuracy);
        if (found.size <= usual)
            found.from = rational_to_double(s->from);
        if (ok)
            found.size = fmax(found.size, bound_stretch(w, accuracy));
        fmpq_swap(s->from, s->to);
    }
    if (found.size > usual && found.from < to) {
        RESERVE(t->surprises, t->capacity, t->surprise_count + 1);
        t->surprises[t->surprise_count++] = found;
    }
    w->change = found.size;
    w->length = length;
    memcpy(w->first, w->latest, (size_t)s->deviation->problem->states * sizeof *w->first);
    return ok;
}

bool stage_trial_measure(stage_trial *t, evaluator *staged, evaluator *solution, int side,
                         const fmpq_t reach)
{
    enum { STAGES_BETWEEN_REPORTS = 1024 }; /* so that reports cost little beside the stages */
    const problem *s = solution->problem;
    arb_ptr tolerances = balls_new(s->states);
    for (slong i = 0; i < s->states; i++)
        arb_set_fmpq(tolerances + i, &s->request->tolerance, FLINT_BITS);
    deviation g;
    deviation_init(&g, staged, solution, 1 - 2 * side);
    g.level = t->level;
    walk w = {.trial = t,
              .side = side,
              .first = NEW(double, s->states),
              .latest = NEW(double, s->states),
              .length = INFINITY};
    stretch_init(&w.stretch, &g, tolerances);
    fmpq_t end;
    fmpq_init(end);
    bool ok = true;
    for (slong stage = 1; ok && t->worst < INFINITY && !fmpq_equal(end, reach); stage++) {
        stage_start(end, staged->stages->sides + side, stage);
        if (fmpq_cmp(end, reach) > 0)
            fmpq_set(end, reach);
        ok = walk_stage(&w, end) &&
             (s->job->integration_work + w.stretch.work <= t->last_work ||
              job_fail(s->job, VARIT_OVER_LIMIT, "the search for stages takes too long")) &&
             (stage % STAGES_BETWEEN_REPORTS != 0 ||
              job_progress(s->job, rational_to_double(end) / rational_to_double(reach)));
    }
    /* A stage that is too long can have a pole of its own. */
    if (!ok && !g.solution_failed && s->job->status == VARIT_CANNOT_COMPUTE) {
        ok = job_recover(s->job);
        t->worst = INFINITY;
    }
    fmpq_clear(end);
    stretch_clear(&w.stretch);
    flint_free(w.first);
    flint_free(w.latest);
    deviation_clear(&g);
    balls_free(tolerances, s->states);
    return ok;
}

void stage_trial_clear(stage_trial *t)
{
    flint_free(t->surprises);
}
