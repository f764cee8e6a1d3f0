/* Unstaged iterates and Taylor polynomials, by the cheaper of two routes. The cascade in doubles
 * costs next to nothing near t0. A small closed form is better for many digits, exact zeros, stiff
 * models and far times, and a large one is the last resort. */
#include "methods/algebra/closed_form.h"
#include "methods/values/evaluator.h"
#include "support/budget.h"

enum { LEAST_PRECISION = 192 };

typedef struct {
    evaluator evaluator;
    recipe recipe;
    const approximant *approximants;
    slong approximant_count;
    closed_form *forms;
    slong prec; /* of the forms: 0 if there are none, or EXACT_PRECISION */
    bool tried_small, tried_large;
} iterate_evaluator;

static void drop_forms(iterate_evaluator *s)
{
    for (slong c = 0; c < s->approximant_count; c++)
        closed_form_clear(s->forms + c);
    s->prec = 0;
}

static void free_forms(evaluator *base)
{
    iterate_evaluator *s = (iterate_evaluator *)base;
    drop_forms(s);
    flint_free(s->forms);
    flint_free((approximant *)s->approximants);
    recipe_clear(&s->recipe);
}

static bool make_forms(iterate_evaluator *s, slong prec)
{
    for (slong c = s->approximant_count - 1; c >= 0; c--)
        if (!closed_form_make(s->forms + c, &s->recipe, s->approximants[c].n, prec, NULL)) {
            drop_forms(s);
            return false;
        }
    s->prec = prec;
    return true;
}

/* That there is no closed form is bad input only when a formula is asked for. */
static bool recover(job *j)
{
    if (j->status == VARIT_BAD_INPUT)
        j->status = VARIT_CANNOT_COMPUTE;
    return job_recover(j);
}

/* False only if the user cancels. */
static bool try_small_forms(iterate_evaluator *s)
{
    job *j = s->evaluator.problem->job;
    if (s->tried_small)
        return true;
    s->tried_small = true;
    const job_limits saved = budget_enter(j, BUDGET_SMALL_FORM);
    const bool ok = make_forms(s, EXACT_PRECISION) ||
                    (recover(j) && (make_forms(s, LEAST_PRECISION) || recover(j)));
    budget_leave(j, saved);
    return ok;
}

static bool enclose_forms(iterate_evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    const problem *st = s->evaluator.problem;
    const slong bits = level_bits(level) + FLINT_BITS;
    if (s->prec != EXACT_PRECISION && s->prec < bits &&
        !make_forms(s, FLINT_MAX(bits, LEAST_PRECISION)))
        return false;
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, time, st->t0);
    for (slong i = 0; i < s->evaluator.count; i++) {
        const closed_form *form = s->forms + i / st->states;
        const expoly *e = form->states + i % st->states;
        if (s->prec == EXACT_PRECISION)
            expoly_evaluate(out + i, e, offset, level_bits(level), form->ctx);
        else if (!fmpq_is_zero(offset))
            expoly_enclose(out + i, e, offset, s->prec, form->ctx);
        else if (i % st->states == 0)
            graph_enclose_constants(out + i, &st->model->system.graph, st->model->system.initial,
                                    st->states, bits);
    }
    fmpq_clear(offset);
    return true;
}

static bool leave_cascade(iterate_evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    trajectory_free(s->evaluator.trajectory);
    s->evaluator.trajectory = NULL;
    return enclose_forms(s, out, time, level);
}

/* After the cascade passed a limit. If no closed form helps, that failure stands. */
static bool try_large_forms(iterate_evaluator *s)
{
    job *j = s->evaluator.problem->job;
    if (j->status != VARIT_OVER_LIMIT || s->tried_large)
        return false;
    s->tried_large = !j->is_quick;
    char *reason = text_release(&j->message);
    slong last = 0;
    for (slong c = 0; c < s->approximant_count; c++)
        last = FLINT_MAX(last, s->approximants[c].n);
    double products = 0;
    job_forget_failure(j);
    const bool ok = s->tried_large && closed_form_forecast(&products, &s->recipe, last, false) &&
                    make_forms(s, LEAST_PRECISION);
    if (!ok && j->status != VARIT_CANCELLED)
        job_record(j, VARIT_OVER_LIMIT, "%s", reason);
    flint_free(reason);
    return ok;
}

static bool enclose(evaluator *base, arb_ptr out, const fmpq_t time, int level)
{
    iterate_evaluator *s = (iterate_evaluator *)base;
    job *j = base->problem->job;
    if (base->trajectory == NULL)
        return try_small_forms(s) && enclose_forms(s, out, time, level);
    /* A closed form knows nothing of the terms that a zero has removed. */
    if (base->problem->model->system.hidden != NODE_ZERO) {
        const job_limits saved = budget_enter(j, BUDGET_QUICK_CASCADE);
        const bool defined = trajectory_enclose(base->trajectory, out, time, LEVEL_DOUBLE, j);
        budget_leave(j, saved);
        if (!defined && (j->status == VARIT_CANNOT_COMPUTE || !job_recover(j)))
            return false;
    }
    if (level < LEVEL_BALL && (!s->tried_small || s->prec != 0)) {
        const job_limits saved = budget_enter(j, BUDGET_QUICK_CASCADE);
        const bool ok = trajectory_enclose(base->trajectory, out, time, level, j);
        budget_leave(j, saved);
        if (ok || !job_recover(j))
            return ok;
    }
    if (!try_small_forms(s))
        return false;
    if (s->prec != 0)
        return (level < LEVEL_BALL ? leave_cascade : enclose_forms)(s, out, time, level);
    return trajectory_enclose(base->trajectory, out, time, level, j) ||
           (try_large_forms(s) && leave_cascade(s, out, time, level));
}

evaluator *iterate_evaluator_new(const problem *s, const approximant *approximants, slong count)
{
    static const evaluator_methods methods = {free_forms, enclose};
    iterate_evaluator *made = NEW(iterate_evaluator, 1);
    made->evaluator = (evaluator){.methods = &methods,
                                  .problem = s,
                                  .approximant = *approximants,
                                  .count = count * s->states};
    recipe_init(&made->recipe, s, approximants->method);
    made->approximants =
        memcpy(NEW(approximant, count), approximants, (size_t)count * sizeof(approximant));
    made->approximant_count = count;
    made->forms = NEW(closed_form, count);
    if (approximants->method->kind == KIND_TAYLOR)
        return &made->evaluator;
    made->evaluator.trajectory = trajectory_of(s, approximants, count, NULL);
    if (made->evaluator.trajectory != NULL)
        return &made->evaluator;
    evaluator_free(&made->evaluator);
    return NULL;
}
