/* A fixed-step method's values are the doubles that it computes, so their balls are exact. */
#include "analysis/source.h"

#include "support/decimal.h"
#include "support/rational.h"

typedef struct {
    source source;
    march march;
    double *values;
} fixed_step_source;

static void free_march(source *base)
{
    fixed_step_source *s = (fixed_step_source *)base;
    march_clear(&s->march);
    flint_free(s->values);
}

static bool enclose(source *base, arb_ptr out, const fmpq_t time, int level)
{
    (void)level;
    fixed_step_source *s = (fixed_step_source *)base;
    const march *m = &s->march;
    if (!march_to(&s->march, s->values, time, base->study->job))
        return false;
    if (m->broken >= 0) {
        const double last = rational_to_double(m->t0) +
                            (double)(m->direction * m->node) * rational_to_double(m->step);
        return job_fail(base->study->job, VARIT_CANNOT_COMPUTE,
                        "%s overflows or is undefined in the %s step from t = %s; try a smaller "
                        "--step, or -m reference to see whether the solution ends there",
                        base->study->model->variables[m->broken].name, base->curve.method->label,
                        rounded(last, 12).string);
    }
    for (slong i = 0; i < base->count; i++)
        arb_set_d(out + i, s->values[i]);
    return true;
}

bool source_preview_nodes(double *values, source *s, const fmpq_t time, int direction, slong more)
{
    march *m = &((fixed_step_source *)s)->march;
    if (!march_to(m, values, time, s->study->job))
        return false;
    const twofold t0 = twofold_from_rational(m->t0);
    const twofold step = twofold_mul(twofold_from_rational(m->step), (twofold){direction, 0});
    for (slong k = 0; k < more; k++, values += s->count) {
        const twofold elapsed = twofold_mul((twofold){(double)(m->node + k), 0}, step);
        stepper_step(&m->stepper, values, twofold_add(t0, elapsed), step);
        for (slong i = 0; i < s->count; i++)
            values[s->count + i] = values[i] + m->stepper.change[i];
    }
    return true;
}

source *fixed_step_source_new(const study *s, curve c)
{
    static const source_methods methods = {free_march, enclose};
    fixed_step_source *made = NEW(fixed_step_source, 1);
    made->source = (source){.methods = &methods, .study = s, .curve = c, .count = s->states};
    march_init(&made->march, c.method->tableau, &s->model->system, s->step);
    made->values = NEW(double, s->states);
    job_describe(s->job, "%s steps", c.method->label);
    return &made->source;
}
