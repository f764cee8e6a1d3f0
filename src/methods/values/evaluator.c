#include "methods/values/evaluator.h"

#include "support/decimal.h"
#include "support/rational.h"

trajectory_setup trajectory_setup_of(const problem *s, const ode_system *system,
                                     const slong *outputs, slong count, const stage_plan *stages)
{
    return (trajectory_setup){.model = s->model,
                              .system = system,
                              .stationary = s->stationary,
                              .outputs = outputs,
                              .output_count = count * s->states,
                              .scale = s->log2_size,
                              .stages = stages,
                              .fixed_order = ADAPTIVE_ORDER};
}

static void free_nothing_more(evaluator *s)
{
    (void)s;
}

bool enclose_by_trajectory(evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    return trajectory_enclose(s->trajectory, out, time, level, s->problem->job);
}

static bool enclose_step_slopes(evaluator *s, arb_ptr values, arb_ptr slopes, const fmpq_t time,
                                int level)
{
    return enclose_by_trajectory(s, values, time, level) &&
           trajectory_enclose_slopes(s->trajectory, slopes, time, level, s->problem->job);
}

evaluator *integrated_evaluator_new(const problem *s, approximant a, trajectory *values,
                                    stage_plan *stages)
{
    static const evaluator_methods integrated = {free_nothing_more, enclose_by_trajectory,
                                                 .enclose_slopes = enclose_step_slopes};
    evaluator *made = NEW(evaluator, 1);
    *made = (evaluator){&integrated, s, a, s->states, values, stages};
    if (values != NULL)
        return made;
    evaluator_free(made);
    return NULL;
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

void approximants_mark_exact(bool *exact, const problem *s, const approximant *approximants,
                             slong count)
{
    approximant last = *approximants;
    if (last.method->family->find_exact == NULL)
        return;
    for (slong a = 0; a < count; a++)
        last.n = FLINT_MAX(last.n, approximants[a].n);
    slong *first_exact = NEW(slong, s->states);
    last.method->family->find_exact(first_exact, s, last);
    for (slong i = 0; i < count * s->states; i++)
        exact[i] = approximants[i / s->states].n >= first_exact[i % s->states];
    flint_free(first_exact);
}

void pole_list_add(pole_list *list, slong state, const arb_t time)
{
    RESERVE(list->poles, list->capacity, list->count + 1);
    pole *added = list->poles + list->count++;
    added->state = state;
    arb_init(&added->time);
    arb_set(&added->time, time);
}

void pole_list_truncate(pole_list *list, slong count)
{
    while (list->count > count)
        arb_clear(&list->poles[--list->count].time);
}

void pole_list_clear(pole_list *list)
{
    pole_list_truncate(list, 0);
    flint_free(list->poles);
}

bool evaluator_report_defects(pole_list *poles, evaluator *s, const fmpq_t low, const fmpq_t high)
{
    pole_list unwanted = {0};
    const bool ok = s->methods->report_defects == NULL ||
                    s->methods->report_defects(poles != NULL ? poles : &unwanted, s, low, high);
    pole_list_clear(&unwanted);
    return ok;
}

double evaluator_step_length(const evaluator *s)
{
    if (s->approximant.method->family->takes_step)
        return rational_to_double(s->problem->step);
    const double length = s->trajectory != NULL ? trajectory_step_length(s->trajectory) : 0;
    return length > 0 ? length : INFINITY;
}

bool evaluator_step_after(const segment **step, evaluator *s, int direction, const fmpq_t distance,
                          const fmpq_t limit, int level)
{
    *step = NULL;
    const bool has_routes = s->methods->has_routes;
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
    enum { ENOUGH_BITS = 4 }; /* a size need only be rough */
    /* Some 1700 bits; caps the work that a size may cost. */
    enum { HIGHEST_LEVEL = LEVEL_BALL + 6 };
    bool sure = false;
    for (int level = LEVEL_DOUBLE; !sure && level <= HIGHEST_LEVEL; level++) {
        if (!evaluator_enclose(s, values, time, level))
            return false;
        sure = true;
        for (slong i = 0; i < s->count; i++) {
            if (arb_rel_accuracy_bits(values + i) >= ENOUGH_BITS)
                sizes[i] = fmax(sizes[i], ball_log2(values + i));
            else if (!arb_is_finite(values + i) ||
                     mag_get_d_log2_approx(arb_radref(values + i)) > s->problem->log2_size - 30)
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
