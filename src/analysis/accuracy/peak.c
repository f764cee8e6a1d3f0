#include "analysis/accuracy/peak.h"

#include "analysis/accuracy/stretch.h"

bool raise_to_peak(double *peak, deviation *g, const peak_task *task)
{
    const problem *s = g->problem;
    const slong unit = (slong)floor(task->unit);
    arb_ptr units = balls_new(s->states);
    for (slong i = 0; i < s->states; i++) {
        arb_one(units + i);
        arb_mul_2exp_si(units + i, units + i, unit);
    }
    stretch part;
    stretch_init(&part, g, units);
    fmpq_set(part.from, task->from);
    double worst = 0;
    bool ok = true;
    while (ok && fmpq_cmp(part.from, task->to) < 0) {
        const double accuracy = task->accuracy * fmax(worst, 1);
        ok = stretch_fit(&part, task->to, accuracy) && job_progress(s->job, 0);
        for (const error_fit *fit = part.approximants; ok && fit < part.approximants + s->states;
             fit++) {
            worst = polynomial_peak(&fit->polynomial, worst - fit->slack, accuracy) + fit->slack;
            ok = (isfinite(worst) && isfinite(polynomial_norm(&fit->polynomial))) ||
                 job_fail(s->job, VARIT_CANNOT_COMPUTE, "the error has no bound");
        }
        fmpq_swap(part.from, part.to);
    }
    *peak = fmax(*peak, (double)unit + log2(worst));
    stretch_clear(&part);
    balls_free(units, s->states);
    return ok;
}
