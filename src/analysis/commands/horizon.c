#include "analysis/commands/horizon.h"

#include "analysis/accuracy/pole_crossing.h"
#include "analysis/staging/staged.h"
#include "support/decimal.h"

enum { USUAL_DIGITS = 4 };      /* enough to rank methods; more would lengthen the search */
enum { SPANS_SEARCHED = 10 };   /* a good approximant lasts past the model's span */
enum { CANCELLED_DIGITS = 12 }; /* covers times down to 1e-12 of the distance */

static bool find_limit(horizons *h)
{
    const problem *s = h->problem;
    const grid_spec *until = &s->request->until;
    if (fmpq_is_zero(&s->request->tolerance))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "horizon needs the error to look for: add `tol` 1e-3, say");
    if (until->count > 1 || (until->count == 1 && fmpq_equal(until->numbers, s->t0)))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`until`: horizon takes one time, other than t0, at which to stop");
    fmpq_sub(h->limit, until->count > 0 ? until->numbers : s->model->end, s->t0);
    h->direction = fmpq_sgn(h->limit);
    fmpq_mul_si(h->limit, h->limit, until->count > 0 ? h->direction : SPANS_SEARCHED);
    return true;
}

/* Near t = 0 after a negative t0, the time has fewer digits than the distance. */
static slong distance_digits(const horizons *h)
{
    return h->digits + (fmpq_sgn(h->problem->t0) * h->direction < 0 ? CANCELLED_DIGITS : 0);
}

bool horizons_find(horizons *h, const problem *s, bool with_negatives)
{
    const slong count = s->approximant_count * s->states;
    *h = (horizons){.problem = s,
                    .digits = problem_digits(s, USUAL_DIGITS),
                    .crossings = events_new(count),
                    .negatives = with_negatives ? events_new(count) : NULL};
    fmpq_init(h->limit);
    evaluator *solution = find_limit(h) ? evaluator_of_solution(s) : NULL;
    arb_ptr tolerances = balls_new(s->states);
    for (slong i = 0; i < s->states; i++)
        arb_set_fmpq(tolerances + i, &s->request->tolerance, digits_to_bits(h->digits) + 256);
    bool ok = solution != NULL;
    for (slong c = 0; ok && c < s->approximant_count; c++) {
        evaluator *approximation = evaluator_open(s, s->approximants[c], s->t0, s->model->end);
        if (approximation == NULL) {
            ok = false;
            break;
        }
        const crossing_task task = {.tolerances = tolerances,
                                    .limit = h->limit,
                                    .digits = distance_digits(h),
                                    .crossings = h->crossings + c * s->states,
                                    .negatives =
                                        with_negatives ? h->negatives + c * s->states : NULL};
        deviation g;
        deviation_init(&g, approximation, solution, h->direction);
        ok = find_crossings(&task, &g) && heed_poles(&task, &g);
        /* A solution that slides has not ended, so that time is no horizon. Its failure stands. */
        for (slong i = 0; ok && i < s->states; i++)
            if (task.crossings[i].kind == EVENT_SOLUTION_ENDS &&
                trajectory_slides(solution->trajectory))
                ok = deviation_enclose(&g, h->limit);
        deviation_clear(&g);
        evaluator_free(approximation);
    }
    balls_free(tolerances, s->states);
    evaluator_free(solution);
    return ok;
}

void horizons_clear(horizons *h)
{
    const slong count = h->problem->approximant_count * h->problem->states;
    events_free(h->crossings, count);
    events_free(h->negatives, count);
    fmpq_clear(h->limit);
}

numeral event_time(const problem *s, int direction, const fmpq_t distance, slong digits)
{
    enum { MOST_SHARED_DIGITS = 30 }; /* with t0; keeps a time very near it from filling the line */
    const slong prec = digits_to_bits(digits + MOST_SHARED_DIGITS) + FLINT_BITS;
    arb_t time;
    arb_t part;
    arb_init(time);
    arb_init(part);
    arb_set_fmpq(time, s->t0, prec);
    arb_set_fmpq(part, distance, prec);
    (direction < 0 ? arb_sub : arb_add)(time, time, part, prec);
    const double shared = floor(ball_log2(time) * log10(2)) - floor(ball_log2(part) * log10(2));
    /* Digits of the time below those that the distance was found to would be noise. */
    const double change =
        shared > 0 ? fmin(shared, MOST_SHARED_DIGITS) : fmin(shared + CANCELLED_DIGITS, 0);
    numeral n = numeral_from_integer(0);
    if (fmpq_is_zero(distance))
        n = numeral_from_ball(time, MOST_SHARED_DIGITS, NOTATION_EXACT);
    else if ((double)digits + change >= 1)
        n = numeral_from_ball(time, digits + (slong)change, NOTATION_GENERAL);
    arb_clear(part);
    arb_clear(time);
    return n;
}
