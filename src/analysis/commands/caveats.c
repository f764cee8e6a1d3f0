#include "analysis/commands/caveats.h"

#include "support/decimal.h"
#include "support/rational.h"

bool caveats_init(caveats *r, const problem *s)
{
    *r = (caveats){.planned = rationals_new(2), .covered = {INFINITY, -INFINITY}};
    fmpq_set(r->planned, s->t0);
    fmpq_set(r->planned + 1, s->model->end);
    if (s->request->times.count == 0)
        return true;
    grid g;
    const bool ok = problem_grid(&g, s);
    if (ok)
        grid_extent(r->planned, r->planned + 1, &g);
    grid_clear(&g);
    return ok;
}

void caveats_clear(caveats *r)
{
    rationals_free(r->planned, 2);
}

static void note_plan(caveats *r, const problem *s, const double ends[2])
{
    static const double ROUNDING = 0x1p-50; /* of a last time that was meant to be the end */
    const double t0 = rational_to_double(s->t0);
    const double low = fmin(t0, rational_to_double(r->planned));
    const double high = fmax(t0, rational_to_double(r->planned + 1));
    if (r->has_left_plan || !(s->request->auto_stage || s->request->best) ||
        (ends[0] >= low - ROUNDING * fabs(low) && ends[1] <= high + ROUNDING * fabs(high)))
        return;
    r->has_left_plan = true;
    job_note(s->job, "warning: `tol` holds only from %s to %s; give `t` for other times",
             rounded(low, 12).string, rounded(high, 12).string);
}

bool caveats_reach(bool *is_new, caveats *r, evaluator *values, const double ends[2])
{
    /* So that times which creep outward are not searched at every call. */
    static const double MARGIN = 0.125;
    const problem *s = values->problem;
    const double t0 = rational_to_double(s->t0);
    note_plan(r, s, ends);
    r->next[0] =
        ends[0] < r->covered[0] ? fmin(ends[0] + MARGIN * (ends[0] - t0), t0) : r->covered[0];
    r->next[1] =
        ends[1] > r->covered[1] ? fmax(ends[1] + MARGIN * (ends[1] - t0), t0) : r->covered[1];
    *is_new = ends[0] < r->covered[0] || ends[1] > r->covered[1];
    if (!*is_new)
        return true;
    fmpq *range = rationals_new(2);
    for (int k = 0; k < 2; k++)
        if (r->next[k] == t0)
            fmpq_set(range + k, s->t0);
        else
            rational_from_double(range + k, r->next[k]);
    const bool ok = evaluator_report_defects(NULL, values, range, range + 1);
    rationals_free(range, 2);
    return ok;
}

void caveats_keep_reach(caveats *r)
{
    memcpy(r->covered, r->next, sizeof r->covered);
}
