#include "methods/values/two_routes.h"

#include "methods/algebra/forecast.h"
#include "methods/values/cascade_route.h"
#include "support/budget.h"

enum { LEAST_PRECISION = 192 }; /* serves doubles and their pairs without a second making */

typedef struct {
    evaluator evaluator;
    recipe recipe;
    const approximant *approximants;
    slong approximant_count;
    closed_form *forms;
    const coefficient_ring *ring; /* of the forms, or NULL if there are none */
    slong prec;                   /* 0 if they are exact */
    cascade_slopes slopes;
    bool tried_small, tried_large;
} two_routes;

static void drop_forms(two_routes *s)
{
    for (slong c = 0; c < s->approximant_count; c++)
        closed_form_clear(s->forms + c);
    s->ring = NULL;
}

static void free_forms(evaluator *base)
{
    two_routes *s = (two_routes *)base;
    drop_forms(s);
    cascade_slopes_clear(&s->slopes);
    flint_free(s->forms);
    flint_free((approximant *)s->approximants);
    recipe_clear(&s->recipe);
}

static form_outcome make_forms(two_routes *s, const coefficient_ring *ring, slong prec)
{
    for (slong c = s->approximant_count - 1; c >= 0; c--) {
        const form_request asked = {
            .n = s->approximants[c].n, .ring = ring, .prec = prec, .is_shortcut = !s->tried_large};
        const form_outcome outcome = closed_form_make(s->forms + c, &s->recipe, &asked);
        if (outcome != FORM_MADE) {
            drop_forms(s);
            return outcome;
        }
    }
    s->ring = ring;
    s->prec = prec;
    return FORM_MADE;
}

/* False only if the user cancels. */
static bool try_forms(two_routes *s, const coefficient_ring *ring, slong prec)
{
    job *j = s->evaluator.problem->job;
    const form_outcome outcome = make_forms(s, ring, prec);
    if (outcome == FORM_NONE)
        job_forget_failure(j);
    return outcome != FORM_FAILED || job_recover(j);
}

static bool try_small_forms(two_routes *s)
{
    job *j = s->evaluator.problem->job;
    if (s->tried_small)
        return true;
    s->tried_small = true;
    const job_limits saved = budget_enter(j, BUDGET_SMALL_FORM);
    const bool ok = try_forms(s, &EXACT_RING, 0) &&
                    (s->ring != NULL || try_forms(s, &BALL_RING, LEAST_PRECISION));
    budget_leave(j, saved);
    return ok;
}

static bool enclose_forms(two_routes *s, arb_ptr out, arb_ptr slopes, const fmpq_t time, int level)
{
    const problem *st = s->evaluator.problem;
    const slong bits = level_bits(level) + FLINT_BITS;
    if ((s->ring == NULL || (s->prec > 0 && s->prec < bits)) &&
        make_forms(s, &BALL_RING, FLINT_MAX(bits, LEAST_PRECISION)) != FORM_MADE)
        return false;
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, time, st->t0);
    for (slong i = 0; i < s->evaluator.count; i++) {
        const closed_form *form = s->forms + i / st->states;
        const expoly *e = form->states + i % st->states;
        if (slopes != NULL)
            expoly_enclose_slope(slopes + i, e, offset, FLINT_MAX(bits, s->prec), &form->ctx);
        if (s->prec == 0)
            expoly_evaluate(out + i, e, offset, level_bits(level), &form->ctx);
        else if (!fmpq_is_zero(offset) ||
                 approximant_misses_start(st, s->approximants[i / st->states]))
            expoly_enclose(out + i, e, offset, s->prec, &form->ctx);
        else if (i % st->states == 0)
            graph_enclose_constants(out + i, &st->model->system.graph, st->model->system.initial,
                                    st->states, bits);
    }
    fmpq_clear(offset);
    return true;
}

static bool leave_cascade(two_routes *s, arb_ptr out, arb_ptr slopes, const fmpq_t time, int level)
{
    trajectory_free(s->evaluator.trajectory);
    s->evaluator.trajectory = NULL;
    return enclose_forms(s, out, slopes, time, level);
}

/* After the cascade passed a limit. If no closed form helps, that failure stands. */
static bool try_large_forms(two_routes *s)
{
    job *j = s->evaluator.problem->job;
    if (j->status != VARIT_OVER_LIMIT || s->tried_large)
        return false;
    s->tried_large = !j->is_quick;
    char *reason = text_release(&j->message);
    slong last = 0;
    for (slong c = 0; c < s->approximant_count; c++)
        last = FLINT_MAX(last, s->approximants[c].n);
    const form_request asked = {.n = last, .ring = &BALL_RING, .prec = LEAST_PRECISION};
    form_forecast forecast = {0};
    job_forget_failure(j);
    const bool ok = s->tried_large &&
                    closed_form_forecast(&forecast, &s->recipe, &asked) == FORM_MADE &&
                    make_forms(s, &BALL_RING, LEAST_PRECISION) == FORM_MADE;
    forecast_clear(&forecast);
    if (!ok && j->status != VARIT_CANCELLED)
        job_record(j, VARIT_OVER_LIMIT, "%s", reason);
    flint_free(reason);
    return ok;
}

static bool enclose_cascade(two_routes *s, arb_ptr out, arb_ptr slopes, const fmpq_t time,
                            int level)
{
    if (slopes == NULL)
        return enclose_by_trajectory(&s->evaluator, out, time, level);
    return cascade_slopes_enclose(&s->slopes, out, slopes, &s->evaluator, s->approximants, time,
                                  level);
}

/* `slopes` may be NULL. */
static bool enclose_slopes(evaluator *base, arb_ptr out, arb_ptr slopes, const fmpq_t time,
                           int level)
{
    two_routes *s = (two_routes *)base;
    job *j = base->problem->job;
    if (base->trajectory == NULL)
        return try_small_forms(s) && enclose_forms(s, out, slopes, time, level);
    /* A closed form knows nothing of the terms that a zero has removed. */
    if (base->problem->model->system.hidden != NODE_ZERO) {
        const job_limits saved = budget_enter(j, BUDGET_QUICK_CASCADE);
        const bool defined = trajectory_enclose(base->trajectory, out, time, LEVEL_DOUBLE, j);
        budget_leave(j, saved);
        if (!defined && (j->status == VARIT_CANNOT_COMPUTE || !job_recover(j)))
            return false;
    }
    /* Finding a matrix's eigenvalues costs more than a cascade at the first level of balls. */
    const int first_for_forms =
        LEVEL_BALL + (method_has_matrix(base->approximant.method) && !s->tried_small);
    if (level < first_for_forms && (!s->tried_small || s->ring != NULL)) {
        const job_limits saved = budget_enter(j, BUDGET_QUICK_CASCADE);
        const bool ok = enclose_cascade(s, out, slopes, time, level);
        budget_leave(j, saved);
        if (ok || !job_recover(j))
            return ok;
    }
    if (!try_small_forms(s))
        return false;
    if (s->ring != NULL)
        return (level < LEVEL_BALL ? leave_cascade : enclose_forms)(s, out, slopes, time, level);
    return enclose_cascade(s, out, slopes, time, level) ||
           (try_large_forms(s) && leave_cascade(s, out, slopes, time, level));
}

static bool enclose(evaluator *base, arb_ptr out, const fmpq_t time, int level)
{
    return enclose_slopes(base, out, NULL, time, level);
}

evaluator *two_routes_new(const problem *s, const approximant *approximants, slong count,
                          trajectory *cascade)
{
    static const evaluator_methods methods = {free_forms, enclose, enclose_slopes,
                                              .has_routes = true};
    two_routes *made = NEW(two_routes, 1);
    made->evaluator = (evaluator){.methods = &methods,
                                  .problem = s,
                                  .approximant = *approximants,
                                  .count = count * s->states,
                                  .trajectory = cascade};
    recipe_init(&made->recipe, s, approximants->method);
    made->approximants =
        memcpy(NEW(approximant, count), approximants, (size_t)count * sizeof(approximant));
    made->approximant_count = count;
    made->forms = NEW(closed_form, count);
    return &made->evaluator;
}
