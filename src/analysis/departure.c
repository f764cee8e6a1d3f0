#include "analysis/departure.h"

#include "analysis/horizon.h"

static const double FAR_SHARE = 0.01;

/* 1% of the largest size of each state, over the span and the times asked for. */
static bool find_tolerances(arb_ptr tolerances, source *solution, const printed_samples *printed)
{
    const study *s = solution->study;
    const fmpq *ends[2] = {s->model->end, s->t0};
    for (slong p = 0; p < printed->count; p++) {
        ends[0] = fmpq_cmp(printed->times + p, ends[0]) > 0 ? printed->times + p : ends[0];
        ends[1] = fmpq_cmp(printed->times + p, ends[1]) < 0 ? printed->times + p : ends[1];
    }
    double *sizes = NEW(double, s->states);
    for (slong i = 0; i < s->states; i++)
        sizes[i] = -INFINITY;
    bool ok = true;
    for (int side = 0; ok && side < 2; side++)
        ok = fmpq_equal(ends[side], s->t0) || source_measure(solution, sizes, s->t0, ends[side]) ||
             job_recover(s->job);
    for (slong i = 0; i < s->states; i++)
        arb_set_d(tolerances + i, fabs(sizes[i]) < 1000 ? FAR_SHARE * exp2(sizes[i]) : INFINITY);
    flint_free(sizes);
    return ok;
}

/* A state that is far off at sample p, or -1. The solution may have ended before it. */
static slong far_state(source *solution, arb_ptr truths, arb_srcptr tolerances,
                       const printed_samples *printed, slong p)
{
    if (!source_enclose(solution, truths, printed->times + p, LEVEL_DOUBLE))
        return solution->study->job->status == VARIT_CANNOT_COMPUTE ? 0 : -1;
    for (slong i = 0; i < solution->count; i++) {
        const double truth = arf_get_d(arb_midref(truths + i), ARF_RND_NEAR);
        if (fabs(printed->values[p * solution->count + i] - truth) >
            arf_get_d(arb_midref(tolerances + i), ARF_RND_NEAR) + mag_get_d(arb_radref(truths + i)))
            return i;
    }
    return -1;
}

static void write_note(const source *approximation, slong state, int direction,
                       const fmpq_t distance)
{
    const study *s = approximation->study;
    text line = {0};
    text_add(&line, direction < 0 ? "before t ≈ " : "from t ≈ ");
    text_add_event_time(&line, s, direction, distance, 3);
    text_add(&line, " the ");
    text_add_curve(&line, approximation->curve);
    text_format(&line, " is far from the solution (%s is off by over 1%% of its size); try %s",
                s->model->variables[state].name,
                approximation->stages != NULL ? "a shorter --stage" : "--stage auto --tol 1e-6");
    job_note(s->job, "%s", text_string(&line));
    text_clear(&line);
}

static bool trace_back(source *approximation, source *solution, arb_srcptr tolerances,
                       const fmpq_t far_time, slong state)
{
    const study *s = solution->study;
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, far_time, s->t0);
    const int direction = fmpq_sgn(distance);
    fmpq_abs(distance, distance);
    const crossing_task task = {tolerances, distance, 3, true, events_new(s->states), NULL};
    gap g;
    gap_init(&g, approximation, solution, direction);
    const bool ok = find_crossings(&task, &g) || job_recover(s->job);
    for (slong i = 0; i < s->states; i++)
        if (task.crossings[i].kind != EVENT_NONE &&
            fmpq_cmp(&task.crossings[i].distance, distance) < 0) {
            fmpq_set(distance, &task.crossings[i].distance);
            state = i;
        }
    if (ok)
        write_note(approximation, state, direction, distance);
    gap_clear(&g);
    events_free(task.crossings, s->states);
    fmpq_clear(distance);
    return ok;
}

bool note_departure(source *approximation, const printed_samples *printed)
{
    const study *s = approximation->study;
    job *j = s->job;
    const job_limits saved = job_tighten(j, job_spare_work(j) / 4, INFINITY);
    source *solution = source_of_solution(s);
    arb_ptr tolerances = balls_new(s->states);
    arb_ptr truths = balls_new(s->states);
    bool ok = solution != NULL && find_tolerances(tolerances, solution, printed);
    slong state = -1;
    for (slong p = 0; ok && state < 0 && p < printed->count; p++) {
        state = far_state(solution, truths, tolerances, printed, p);
        ok = j->status == VARIT_OK || job_recover(j);
        if (ok && state >= 0)
            ok = trace_back(approximation, solution, tolerances, printed->times + p, state);
    }
    balls_free(truths, s->states);
    balls_free(tolerances, s->states);
    source_free(solution);
    job_restore(j, saved);
    return ok;
}
