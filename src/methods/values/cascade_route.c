#include "methods/values/cascade_route.h"

#include "methods/values/cascade.h"
#include "model/structure/stationary.h"

/* `first` is where the states of the first approximant begin. */
static trajectory *integrate(const problem *s, const ode_system *cascade, approximant a,
                             slong first, const slong *outputs, slong layers,
                             const stage_plan *stages)
{
    bool *stationary = NEW(bool, cascade->count);
    /* Only what is stationary in the solution is so through every stage. */
    if (stages == NULL)
        system_find_stationary(stationary, cascade);
    for (slong i = 0; i < cascade->count; i++)
        stationary[i] = stationary[i] || state_rests(s, a.method, i % s->states);
    trajectory_setup setup = trajectory_setup_of(s, cascade, outputs, layers, stages);
    setup.stationary = stationary;
    setup.cascade_of = a.method->label;
    if (method_has_matrix(a.method))
        setup.leading_layers = first / s->states - a.n;
    trajectory *made = trajectory_new(&setup);
    flint_free(stationary);
    return made;
}

trajectory *cascade_trajectory(const problem *s, const approximant *approximants, slong count,
                               const stage_plan *stages)
{
    slong *outputs = NEW(slong, count * s->states);
    ode_system cascade;
    trajectory *made = NULL;
    if (cascade_of(&cascade, outputs, s, approximants, count, stages)) {
        made = integrate(s, &cascade, *approximants, outputs[0], outputs, count, stages);
        system_clear(&cascade);
    }
    flint_free(outputs);
    return made;
}

static bool begin_slopes(cascade_slopes *c, const evaluator *e, const approximant *approximants)
{
    const problem *s = e->problem;
    if (c->outputs == NULL)
        c->outputs = NEW(slong, e->count);
    ode_system cascade;
    if (!cascade_of(&cascade, c->outputs, s, approximants, e->count / s->states, e->stages))
        return false;
    slong *all = NEW(slong, cascade.count);
    for (slong i = 0; i < cascade.count; i++)
        all[i] = i;
    c->trajectory = integrate(s, &cascade, *approximants, c->outputs[0], all,
                              cascade.count / s->states, e->stages);
    c->unknown_count = cascade.count;
    c->unknowns = balls_new(cascade.count);
    slope_field_init(&c->field, &cascade, c->outputs, e->count);
    flint_free(all);
    system_clear(&cascade);
    return true;
}

bool cascade_slopes_enclose(cascade_slopes *c, arb_ptr values, arb_ptr slopes, const evaluator *e,
                            const approximant *approximants, const fmpq_t time, int level)
{
    const problem *s = e->problem;
    if ((c->trajectory == NULL && !begin_slopes(c, e, approximants)) ||
        !trajectory_enclose(c->trajectory, c->unknowns, time, level, s->job))
        return false;
    for (slong i = 0; i < e->count; i++)
        arb_set(values + i, c->unknowns + c->outputs[i]);
    slope_field_enclose(slopes, &c->field, time, side_of_arrival(time, s->t0), c->unknowns,
                        level_bits(level) + FLINT_BITS);
    return true;
}

void cascade_slopes_clear(cascade_slopes *c)
{
    if (c->trajectory != NULL)
        slope_field_clear(&c->field);
    trajectory_free(c->trajectory);
    balls_free(c->unknowns, c->unknown_count);
    flint_free(c->outputs);
}

typedef struct {
    evaluator evaluator;
    cascade_slopes slopes;
} staged_cascade;

static void free_slopes(evaluator *base)
{
    cascade_slopes_clear(&((staged_cascade *)base)->slopes);
}

static bool enclose_slopes(evaluator *base, arb_ptr values, arb_ptr slopes, const fmpq_t time,
                           int level)
{
    return cascade_slopes_enclose(&((staged_cascade *)base)->slopes, values, slopes, base,
                                  &base->approximant, time, level);
}

evaluator *staged_cascade_new(const problem *s, approximant a, stage_plan *stages)
{
    static const evaluator_methods methods = {free_slopes, enclose_by_trajectory,
                                              .enclose_slopes = enclose_slopes};
    trajectory *values = cascade_trajectory(s, &a, 1, stages);
    if (values == NULL)
        return integrated_evaluator_new(s, a, NULL, stages);
    staged_cascade *made = NEW(staged_cascade, 1);
    made->evaluator = (evaluator){&methods, s, a, s->states, values, stages};
    return &made->evaluator;
}
