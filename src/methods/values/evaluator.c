#include "methods/values/evaluator.h"

#include "analysis/staging/auto_stages.h"
#include "methods/values/cascade.h"
#include "support/decimal.h"
#include "support/rational.h"

static trajectory *cascade_trajectory(trajectory_setup setup, const problem *s,
                                      const approximant *approximants, slong count,
                                      const split_system *split)
{
    slong last = 0;
    for (slong c = 0; c < count; c++)
        last = FLINT_MAX(last, approximants[c].n);
    ode_system cascade;
    if (!cascade_init(&cascade, split, last, count == 1, s->job))
        return NULL;
    bool *stationary = NEW(bool, cascade.count);
    /* Only what rests in the solution rests through every stage. */
    if (setup.stages == NULL)
        system_find_stationary(stationary, &cascade);
    for (slong i = 0; i < cascade.count; i++)
        stationary[i] = stationary[i] || s->stationary[i % s->states] ||
                        (setup.stages == NULL && i < s->states);
    setup.system = &cascade;
    setup.stationary = stationary;
    setup.cascade_of = approximants->method->label;
    trajectory *made = trajectory_new(&setup);
    flint_free(stationary);
    system_clear(&cascade);
    return made;
}

trajectory *trajectory_of(const problem *s, const approximant *approximants, slong count,
                          const stage_plan *stages)
{
    const method *m = approximants->method;
    const bool iterates = m->kind == KIND_ITERATION;
    slong *outputs = NEW(slong, count * s->states);
    for (slong i = 0; i < count * s->states; i++)
        outputs[i] = (iterates ? approximants[i / s->states].n : 0) * s->states + i % s->states;
    split_system split;
    problem_split(&split, s, m);
    system_remove_singularities(&split.system);
    const trajectory_setup setup = {.model = s->model,
                                    .system = &split.system,
                                    .stationary = s->stationary,
                                    .outputs = outputs,
                                    .output_count = count * s->states,
                                    .scale = s->scale,
                                    .stages = stages,
                                    .fixed_order =
                                        m->kind == KIND_TAYLOR ? approximants->n : ADAPTIVE_ORDER};
    trajectory *made = iterates ? cascade_trajectory(setup, s, approximants, count, &split)
                                : trajectory_new(&setup);
    split_clear(&split);
    flint_free(outputs);
    return made;
}

static void free_nothing_more(evaluator *s)
{
    (void)s;
}

static bool enclose_integrated(evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    return trajectory_enclose(s->trajectory, out, time, level, s->problem->job);
}

evaluator *evaluator_new(const problem *s, const approximant *approximants, slong count,
                         stage_plan *stages)
{
    static const evaluator_methods integrated = {free_nothing_more, enclose_integrated};
    const method *m = approximants->method;
    if (m->kind == KIND_FIXED_STEP)
        return fixed_step_evaluator_new(s, *approximants);
    if (method_has_n(m) && stages == NULL)
        return iterate_evaluator_new(s, approximants, count);
    evaluator *made = NEW(evaluator, 1);
    *made = (evaluator){.methods = &integrated,
                        .problem = s,
                        .approximant = *approximants,
                        .count = s->states,
                        .trajectory = trajectory_of(s, approximants, 1, stages),
                        .stages = stages};
    if (made->trajectory != NULL)
        return made;
    evaluator_free(made);
    return NULL;
}

evaluator *evaluator_open(const problem *s, approximant c, const fmpq_t low, const fmpq_t high)
{
    if (!method_has_n(c.method) || !request_has_stages(s->request))
        return evaluator_new(s, &c, 1, NULL);
    if (s->request->auto_stage)
        return auto_stages_open(s, c, low, high);
    stage_plan *stages = NEW(stage_plan, 1);
    stage_plan_init(stages, &s->request->stage);
    return evaluator_new(s, &c, 1, stages);
}

void evaluator_free(evaluator *s)
{
    if (s == NULL)
        return;
    s->methods->free(s);
    trajectory_free(s->trajectory);
    if (s->stages != NULL)
        stage_plan_clear(s->stages);
    flint_free(s->stages);
    flint_free(s);
}

double evaluator_step_length(const evaluator *s)
{
    if (s->approximant.method->kind == KIND_FIXED_STEP)
        return rational_to_double(s->problem->step);
    const double length = s->trajectory != NULL ? trajectory_step_length(s->trajectory) : 0;
    return length > 0 ? length : INFINITY;
}

bool evaluator_step_after(const segment **step, evaluator *s, int direction, const fmpq_t distance,
                          const fmpq_t limit, int level)
{
    *step = NULL;
    /* An unstaged iterate chooses its route when it is asked for a value. */
    const bool has_routes = s->stages == NULL && method_has_n(s->approximant.method);
    if (has_routes && s->trajectory != NULL) {
        arb_ptr values = balls_new(s->count);
        fmpq_t time;
        fmpq_init(time);
        time_at_distance(time, s->problem->t0, direction, distance);
        const bool ok = evaluator_enclose(s, values, time, level);
        fmpq_clear(time);
        balls_free(values, s->count);
        if (!ok)
            return false;
    }
    if (s->trajectory == NULL)
        return true;
    job *j = s->problem->job;
    /* In Arb it may take a closed form instead; the steps in doubles still show its time scale. */
    *step = trajectory_step_after(s->trajectory, direction, distance, limit,
                                  has_routes && level >= LEVEL_BALL ? LEVEL_DOUBLE : level, j);
    /* If the cascade fails, the values tell whether a closed form goes on. */
    return *step != NULL || (has_routes && job_recover(j));
}

static bool measure_at(evaluator *s, double *sizes, arb_ptr values, const fmpq_t time)
{
    enum { ENOUGH_BITS = 4, HIGHEST_LEVEL = LEVEL_BALL + 6 };
    bool sure = false;
    for (int level = LEVEL_DOUBLE; !sure && level <= HIGHEST_LEVEL; level++) {
        if (!evaluator_enclose(s, values, time, level))
            return false;
        sure = true;
        for (slong i = 0; i < s->count; i++) {
            if (arb_rel_accuracy_bits(values + i) >= ENOUGH_BITS)
                sizes[i] = fmax(sizes[i], ball_log2(values + i));
            else if (!arb_is_finite(values + i) ||
                     mag_get_d_log2_approx(arb_radref(values + i)) > s->problem->scale - 30)
                sure = false;
        }
    }
    return true;
}

bool evaluator_measure(evaluator *s, double *sizes, const fmpq_t low, const fmpq_t high)
{
    enum { HALVINGS = 12, EVEN_POINTS = 32 }; /* the halvings catch an early peak */
    arb_ptr values = balls_new(s->count);
    fmpq_t length;
    fmpq_t time;
    fmpq_init(length);
    fmpq_init(time);
    fmpq_sub(length, high, low);
    bool ok = measure_at(s, sizes, values, low);
    for (slong k = -HALVINGS; ok && k < EVEN_POINTS; k++) {
        fmpq_set_si(time, FLINT_MAX(k + 1, 1), (ulong)EVEN_POINTS << FLINT_MAX(-k, 0));
        fmpq_mul(time, time, length);
        fmpq_add(time, time, low);
        ok = measure_at(s, sizes, values, time);
    }
    fmpq_clear(time);
    fmpq_clear(length);
    balls_free(values, s->count);
    return ok;
}
