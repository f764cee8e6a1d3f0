#include "analysis/formula/assessment.h"

#include "analysis/formula/quotient_survey.h"
#include "analysis/formula/survey.h"
#include "support/decimal.h"
#include "support/parallel.h"

enum {
    LEAST_DIGITS = 16,     /* so that a coefficient is as good as a double */
    KEPT_DIGITS = 15,      /* of the sum, after its terms cancel */
    DOUBLE_DIGITS = 17,    /* which read back as the same double */
    GUARD_BITS = 6,        /* so that a radius is well below the last digit */
    NEGLIGIBLE_BITS = 200, /* a term so far below its variable, 60 digits, may be taken for 0 */
};

/* So that rounding the rates costs a small share of what rounding the coefficients does. */
static slong digits_for_rates(const builder *b, slong digits, double log2_leverage)
{
    static const double SHARE = 1.0 / 16; /* costs the rates little more than one digit */
    if (log2_leverage == -INFINITY)
        return 0;
    return digits + (b->use == FOR_DOUBLES
                         ? 0
                         : (slong)fmin(ceil(log2_leverage * log10(2) - log10(SHARE)), 1e9));
}

static bool has_pole(const builder *b, slong state)
{
    const slong first = state - b->problem->model->variables[state].derivative;
    for (slong k = 0; k < b->poles.count; k++)
        if (b->poles.poles[k].state == first)
            return true;
    return false;
}

/* The terms of a quotient, scaled so that it has the size 1. */
static term_survey survey_with_denominator(const builder *b, slong state)
{
    const closed_form *form = &b->form;
    const expoly *parts[2] = {form->states + state, closed_form_denominator(form, state)};
    const double spread = survey_quotient(parts[0], parts[1], &form->ctx, b->low, b->high,
                                          has_pole(b, state), b->prec);
    term_survey whole = {spread, -INFINITY, WORD_MAX, -INFINITY, -INFINITY, false};
    for (int k = 0; k < 2 && parts[k]->count > 0; k++) {
        const term_survey part = survey_terms(parts[k], &form->ctx, b->low, b->high, b->origin);
        const double scale = spread - part.log2_spread;
        whole.log2_double_loss = fmax(whole.log2_double_loss, part.log2_double_loss + scale);
        whole.log2_doubtful = fmax(whole.log2_doubtful, part.log2_doubtful + scale);
        whole.accuracy = FLINT_MIN(whole.accuracy, part.accuracy);
        whole.unprintable = whole.unprintable || part.unprintable;
    }
    if (isinf(spread)) { /* which asks for more precision */
        whole.log2_spread = (double)b->prec;
        whole.log2_doubtful = 0;
    }
    return whole;
}

typedef struct {
    parallel_loop loop;
    const builder *builder;
    term_survey *surveys;
} survey_task;

static void survey_state(parallel_loop *loop, slong state)
{
    const survey_task *task = (const survey_task *)loop;
    const builder *b = task->builder;
    task->surveys[state] =
        b->formula->is_quotient
            ? survey_with_denominator(b, state)
            : survey_terms(b->form.states + state, &b->form.ctx, b->low, b->high, b->origin);
}

static assessment assess(const builder *b, const term_survey *surveys)
{
    assessment a = {.log2_double_loss = -INFINITY, .negligible = true};
    slong accuracy = b->prec;
    double log2_leverage = -INFINITY;
    for (slong i = 0; i < b->problem->states; i++) {
        const term_survey survey = surveys[i];
        const double log2_size =
            b->log2_sizes[i] > -INFINITY ? b->log2_sizes[i] : survey.log2_spread;
        a.unsized = a.unsized || (b->log2_sizes[i] == -INFINITY && survey.log2_spread > -INFINITY);
        if (survey.log2_spread - log2_size > a.log2_cancellation) {
            a.log2_cancellation = survey.log2_spread - log2_size;
            a.worst_state = i;
        }
        a.log2_double_loss = fmax(a.log2_double_loss, survey.log2_double_loss - log2_size);
        accuracy = FLINT_MIN(accuracy, survey.accuracy);
        log2_leverage = fmax(log2_leverage, survey.log2_leverage);
        a.unprintable = a.unprintable || survey.unprintable;
        a.doubtful = a.doubtful || survey.log2_doubtful > -INFINITY;
        a.negligible =
            a.negligible &&
            survey.log2_doubtful <
                fmax(log2_size, b->problem->log2_size - NEGLIGIBLE_BITS) - NEGLIGIBLE_BITS;
    }
    a.log2_double_loss = a.unsized ? INFINITY : a.log2_double_loss;
    /* Rounding to D digits changes a term by at most 5e-D of its size. */
    const double kept = (double)FLINT_MAX(KEPT_DIGITS, b->problem->request->kept_digits);
    a.needed_digits = (slong)fmin(ceil(a.log2_cancellation * log10(2) + kept + log10(5.5)), 1e9);
    a.digits = b->use == FOR_DOUBLES
                   ? DOUBLE_DIGITS
                   : problem_digits(b->problem, FLINT_MAX(a.needed_digits, LEAST_DIGITS));
    a.rate_digits = digits_for_rates(b, a.digits, log2_leverage);
    a.missing_bits = b->form.ctx.ring->exact ? 0 : digits_to_bits(a.digits) + GUARD_BITS - accuracy;
    return a;
}

bool assess_form(assessment *a, const builder *b)
{
    static const double WORK_OF_A_TERM = 2e-7; /* a few logarithms */
    const slong states = b->problem->states;
    survey_task task = {{survey_state, states, 0}, b, NEW(term_survey, states)};
    for (slong i = 0; i < states; i++)
        task.loop.work += WORK_OF_A_TERM * (double)expoly_length(b->form.states + i, &b->form.ctx);
    const bool ok = parallel_run(&task.loop, b->problem->job);
    *a = assess(b, task.surveys);
    flint_free(task.surveys);
    return ok;
}
