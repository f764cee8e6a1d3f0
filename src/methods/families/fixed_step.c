/* A fixed-step method's values are the doubles that it computes, so their balls are exact. */
#include "methods/families/fixed_step.h"

#include "methods/values/evaluator.h"

#include "support/decimal.h"
#include "support/rational.h"

typedef struct {
    evaluator evaluator;
    march march;
    double *values;
} fixed_step_evaluator;

static void free_march(evaluator *base)
{
    fixed_step_evaluator *s = (fixed_step_evaluator *)base;
    march_clear(&s->march);
    flint_free(s->values);
}

static bool enclose(evaluator *base, arb_ptr out, const fmpq_t time, int level)
{
    (void)level;
    fixed_step_evaluator *s = (fixed_step_evaluator *)base;
    const march *m = &s->march;
    if (!march_to(&s->march, s->values, time, base->problem->job))
        return false;
    if (m->broken >= 0) {
        const double last = rational_to_double(m->t0) +
                            (double)(m->direction * m->node) * rational_to_double(m->step);
        return job_fail(base->problem->job, VARIT_CANNOT_COMPUTE,
                        "%s overflows or is undefined in the %s step from %s = %s; try a smaller "
                        "`step`, or `method` reference to see whether the solution ends there",
                        base->problem->model->variables[m->broken].name,
                        base->approximant.method->label, base->problem->model->time_name,
                        rounded(last, 12).string);
    }
    for (slong i = 0; i < base->count; i++)
        arb_set_d(out + i, s->values[i]);
    return true;
}

static bool preview_nodes(double *values, evaluator *s, const fmpq_t time, int direction,
                          slong more)
{
    march *m = &((fixed_step_evaluator *)s)->march;
    if (!march_to(m, values, time, s->problem->job))
        return false;
    const double_double t0 = double_double_from_rational(m->t0);
    const double_double step =
        double_double_mul(double_double_from_rational(m->step), (double_double){direction, 0});
    for (slong k = 0; k < more; k++, values += s->count) {
        const double_double elapsed =
            double_double_mul((double_double){(double)(m->node + k), 0}, step);
        stepper_step(&m->stepper, values, double_double_add(t0, elapsed), step);
        for (slong i = 0; i < s->count; i++)
            values[s->count + i] = values[i] + m->stepper.change[i];
    }
    return true;
}

static evaluator *open_march(const problem *s, const approximant *approximants, slong count,
                             stage_plan *stages)
{
    (void)count;
    (void)stages;
    const approximant c = *approximants;
    static const evaluator_methods methods = {free_march, enclose, .preview_nodes = preview_nodes};
    fixed_step_evaluator *made = NEW(fixed_step_evaluator, 1);
    made->evaluator =
        (evaluator){.methods = &methods, .problem = s, .approximant = c, .count = s->states};
    march_init(&made->march, c.method->tableau, &s->model->system, s->step);
    made->values = NEW(double, s->states);
    job_describe(s->job, "%s steps", c.method->label);
    return &made->evaluator;
}

const method_family FIXED_STEPS = {
    .takes_step = true, .noun = "", .preposition = "for", .open = open_march};
