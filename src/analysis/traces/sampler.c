#include "analysis/traces/sampler.h"

#include "analysis/staging/staged.h"

static bool compute(figures *f, arb_ptr out, int level)
{
    sampler *s = (sampler *)f;
    if (!(s->gauge != NULL ? residual_enclose(s->gauge, out, s->time, level)
                           : evaluator_enclose(s->values, out, s->time, level)) ||
        (s->quantity == TRACE_ERRORS && !evaluator_enclose(s->solution, s->truths, s->time, level)))
        return false;
    for (slong i = 0; i < f->count && s->quantity != TRACE_VALUES; i++) {
        arb_sub(out + i, out + i, s->truths + i, level_bits(level) + FLINT_BITS);
        arb_abs(out + i, out + i);
    }
    return true;
}

bool sampler_init(sampler *s, const problem *p, approximant a, trace_quantity quantity,
                  evaluator *solution, const fmpq_t low, const fmpq_t high)
{
    enum { CHASE_BITS = 200 }; /* errors down to about 1e-60; smaller ones add little to a plot */
    const bool small = quantity != TRACE_VALUES;
    *s = (sampler){.quantity = quantity,
                   .values = evaluator_open(p, a, low, high),
                   .solution = solution,
                   .truths = balls_new(p->states)};
    figures_init(&s->figures, p, p->states, small ? ERROR_DIGITS : VALUE_DIGITS);
    s->figures.compute = compute;
    s->figures.chase_bits = small ? CHASE_BITS : 0;
    fmpq_init(s->time);
    if (s->values != NULL && quantity == TRACE_RESIDUALS) {
        s->gauge = residual_gauge_new(s->values, &s->values->approximant);
        s->figures.required = 0; /* f may be undefined at an approximation */
    }
    return s->values != NULL;
}

void sampler_clear(sampler *s)
{
    fmpq_clear(s->time);
    balls_free(s->truths, s->figures.count);
    figures_clear(&s->figures);
    residual_gauge_free(s->gauge);
    evaluator_free(s->values);
}

bool sampler_read(double *row, sampler *s, const fmpq_t time)
{
    const figures *f = &s->figures;
    fmpq_set(s->time, time);
    if (!figures_refine(&s->figures))
        return false;
    if (s->quantity == TRACE_ERRORS && fmpq_equal(time, f->problem->t0))
        return true;
    for (slong i = 0; i < f->count; i++)
        row[i] = drawn_value(f->values + i, f->digits, s->quantity != TRACE_VALUES);
    return true;
}
