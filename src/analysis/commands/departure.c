#include "analysis/commands/departure.h"

#include "analysis/commands/horizon.h"
#include "analysis/staging/staged.h"
#include "support/budget.h"
#include "support/decimal.h"

static const double FAR_SHARE = 0.01; /* about what would show in a plot */

enum { SAMPLES = 64 }; /* few, so that the check costs little */

void printed_samples_init(printed_samples *printed, slong states)
{
    *printed = (printed_samples){.times = rationals_new(SAMPLES + 1),
                                 .values = NEW(double, (SAMPLES + 1) * states)};
}

void printed_samples_clear(printed_samples *printed)
{
    rationals_free(printed->times, SAMPLES + 1);
    flint_free(printed->values);
}

bool printed_samples_want(const printed_samples *printed, slong row, slong rows)
{
    return row == rows - 1 || row >= printed->count * (rows / SAMPLES + 1);
}

bool departure_is_of_interest(const evaluator *approximation)
{
    const problem *s = approximation->problem;
    return approximation->approximant.method->family->takes_n && !s->request->auto_stage &&
           s->job->on_note != NULL;
}

/* 1% of the largest size of each state, over the span and the times asked for. */
static bool find_tolerances(arb_ptr tolerances, evaluator *solution, const printed_samples *printed)
{
    const problem *s = solution->problem;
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
        ok = fmpq_equal(ends[side], s->t0) ||
             evaluator_measure(solution, sizes, s->t0, ends[side]) || job_recover(s->job);
    for (slong i = 0; i < s->states; i++)
        arb_set_d(tolerances + i, fabs(sizes[i]) < 1000 ? FAR_SHARE * exp2(sizes[i]) : INFINITY);
    flint_free(sizes);
    return ok;
}

/* A state that is far off at sample p, or -1. The solution may have ended before it. */
static slong far_state(evaluator *solution, arb_ptr truths, arb_srcptr tolerances,
                       const printed_samples *printed, slong p)
{
    if (!evaluator_enclose(solution, truths, printed->times + p, LEVEL_DOUBLE))
        return solution->problem->job->status == VARIT_CANNOT_COMPUTE ? 0 : -1;
    for (slong i = 0; i < solution->count; i++) {
        const double truth = ball_to_double(truths + i);
        if (fabs(printed->values[p * solution->count + i] - truth) >
            ball_to_double(tolerances + i) + mag_get_d(arb_radref(truths + i)))
            return i;
    }
    return -1;
}

/* A time at which a state is far off. */
typedef struct {
    slong state;
    int direction;
    fmpq_t distance;
    bool is_first;
} departure;

static void write_note(const evaluator *approximation, const departure *d)
{
    const problem *s = approximation->problem;
    text line = {0};
    text_format(&line, "%s %s ≈ ",
                !d->is_first       ? "at"
                : d->direction < 0 ? "before"
                                   : "from",
                s->model->time_name);
    numeral time = event_time(s, d->direction, d->distance, 3);
    text_add_numeral(&line, &time);
    numeral_clear(&time);
    text_add(&line, " the ");
    text_add_approximant_of(&line, approximation->problem, approximation->approximant);
    text_format(&line, " is far from the solution (%s is off by over 1%% of its size); try %s",
                s->model->variables[d->state].name,
                approximation->stages != NULL     ? "a shorter `stage`"
                : s->guess.has_expression != NULL ? "a higher `n`, or another `guess`"
                                                  : "`stage` auto `tol` 1e-6");
    job_note(s->job, "%s", text_string(&line));
    text_clear(&line);
}

/* Moves the departure back to the first one, unless the work runs out. */
static bool find_first(departure *d, evaluator *approximation, evaluator *solution,
                       arb_srcptr tolerances)
{
    const problem *s = solution->problem;
    const crossing_task task = {tolerances, d->distance, 3, true, events_new(s->states), NULL};
    deviation g;
    deviation_init(&g, approximation, solution, d->direction);
    d->is_first = find_crossings(&task, &g);
    for (slong i = 0; d->is_first && i < s->states; i++)
        if (task.crossings[i].kind != EVENT_NONE &&
            fmpq_cmp(&task.crossings[i].distance, d->distance) < 0) {
            fmpq_set(d->distance, &task.crossings[i].distance);
            d->state = i;
        }
    deviation_clear(&g);
    events_free(task.crossings, s->states);
    return d->is_first || job_recover(s->job);
}

static bool trace_back(evaluator *approximation, evaluator *solution, arb_srcptr tolerances,
                       const fmpq_t far_time, slong state)
{
    const problem *s = solution->problem;
    departure d = {.state = state};
    fmpq_init(d.distance);
    fmpq_sub(d.distance, far_time, s->t0);
    d.direction = fmpq_sgn(d.distance);
    fmpq_abs(d.distance, d.distance);
    bool ok = find_first(&d, approximation, solution, tolerances);
    if (ok && !d.is_first) {
        /* The work of reaching a far time counts against that evaluator, though early times are
         * cheap.
         */
        evaluator *fresh = evaluator_open(s, approximation->approximant, s->t0, far_time);
        ok = fresh != NULL ? find_first(&d, fresh, solution, tolerances) : job_recover(s->job);
        evaluator_free(fresh);
    }
    if (ok)
        write_note(approximation, &d);
    fmpq_clear(d.distance);
    return ok;
}

bool note_departure(evaluator *approximation, printed_samples *printed)
{
    const problem *s = approximation->problem;
    job *j = s->job;
    const job_limits saved = budget_enter(j, BUDGET_DEPARTURE);
    evaluator *solution = evaluator_of_solution(s);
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
    printed->has_departed = state >= 0;
    balls_free(truths, s->states);
    balls_free(tolerances, s->states);
    evaluator_free(solution);
    budget_leave(j, saved);
    return ok;
}
