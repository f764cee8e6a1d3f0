#include "numeric/taylor/trajectory.h"

#include "numeric/taylor/integration.h"
#include "support/bounds.h"
#include "support/decimal.h"
#include "support/rational.h"

struct trajectory {
    tape tape;
    ode_system system; /* if it has branches */
    bool *stationary;
    split_system *singular_start;
    fmpq_t t0, distance, step_end;
    slong *outputs;
    node_id *initial; /* of the outputs */
    integration_task task;
    integration_context context;
    integration *integrations[2][LEVEL_COUNT];
    double step_length;
};

trajectory *trajectory_new(const trajectory_setup *setup)
{
    enum { USUAL_WINDOW = 2000000 }; /* bytes of steps kept; it grows if a dropped one is needed */
    trajectory *t = NEW(trajectory, 1);
    const bool branching = system_has_branches(setup->system);
    if (branching) {
        const slong count = setup->system->count;
        system_copy(&t->system, setup->system);
        t->stationary = memcpy(NEW(bool, count), setup->stationary, (size_t)count);
        tape_init(&t->tape, setup->system);
    } else {
        tape_init_series(&t->tape, setup->system, setup->stationary);
    }
    t->singular_start = setup->singular_start;
    fmpq_init(t->t0);
    fmpq_init(t->distance);
    fmpq_init(t->step_end);
    fmpq_set(t->t0, setup->system->t0);
    t->outputs = NEW(slong, setup->output_count);
    t->initial = NEW(node_id, setup->output_count);
    for (slong i = 0; i < setup->output_count; i++) {
        t->outputs[i] = setup->outputs[i];
        t->initial[i] = t->tape.initial[setup->outputs[i]];
    }
    t->task = (integration_task){.tape = &t->tape,
                                 .branching = branching ? &t->system : NULL,
                                 .stationary = t->stationary,
                                 .t0 = t->t0,
                                 .outputs = t->outputs,
                                 .output_count = setup->output_count,
                                 .log2_initial_size = setup->scale,
                                 .stages = setup->stages,
                                 .block = setup->model->system.count,
                                 .fixed_order = setup->fixed_order,
                                 .singular_start = t->singular_start,
                                 .orders = setup->model->system.orders};
    t->context = (integration_context){.task = &t->task,
                                       .model = setup->model,
                                       .cascade_of = setup->cascade_of,
                                       .leading_layers = setup->leading_layers,
                                       .window = USUAL_WINDOW};
    return t;
}

void trajectory_free(trajectory *t)
{
    if (t == NULL)
        return;
    for (int side = 0; side < 2; side++)
        for (int level = 0; level < LEVEL_COUNT; level++)
            integration_free(t->integrations[side][level]);
    tape_clear(&t->tape);
    if (t->task.branching != NULL)
        system_clear(&t->system);
    if (t->singular_start != NULL)
        split_clear(t->singular_start);
    flint_free(t->singular_start);
    flint_free(t->stationary);
    fmpq_clear(t->t0);
    fmpq_clear(t->distance);
    fmpq_clear(t->step_end);
    flint_free(t->outputs);
    flint_free(t->initial);
    flint_free(t);
}

/* Checks the number of stages, and skips doubles where their rounding would pile up. */
static bool plan_stages(const trajectory *t, int *level, int direction, job *j)
{
    enum { MOST_STAGES_IN_DOUBLES = 200 }; /* the roundings of so many can cost two digits */
    if (t->task.stages == NULL)
        return true;
    const double stages = stages_within(t->task.stages->sides + side_of(direction), t->distance);
    if (stages > MOST_STAGES_IN_DOUBLES)
        *level = FLINT_MAX(*level, LEVEL_DOUBLE_DOUBLE);
    return stages <= MAX_STAGES ||
           job_fail(j, VARIT_OVER_LIMIT,
                    "that is %s stages, over the limit of %d; take longer ones",
                    rough(stages).string, MAX_STAGES);
}

/* The segment at t->distance. Doubles always go first: they find a pole or stiffness at once. */
static const segment *find_segment(trajectory *t, int direction, int level, job *j)
{
    integration **integrations = t->integrations[side_of(direction)];
    for (int higher = FLINT_MAX(level, LEVEL_DOUBLE_DOUBLE); higher >= level; higher--)
        if (integration_holds(integrations[higher], t->distance))
            return integration_find(integrations[higher], t->distance);
    int lowest = LEVEL_DOUBLE;
    if (!plan_stages(t, &lowest, direction, j))
        return NULL;
    for (int tried = level < LEVEL_BALL ? FLINT_MAX(level, lowest) : lowest;;) {
        if (integrations[tried] == NULL)
            integrations[tried] = integration_new(&t->context, tried, direction);
        const integration_result result = integration_reach(integrations[tried], t->distance, j);
        if (result == INTEGRATION_FAILED)
            return NULL;
        if (result == INTEGRATION_REACHED && tried >= level)
            return integration_find(integrations[tried], t->distance);
        if (result == INTEGRATION_IMPRECISE)
            tried++;
        else
            tried = FLINT_MAX(level, LEVEL_BALL);
    }
}

static double length_of(const segment *s)
{
    return s->extent * s->time_unit;
}

bool trajectory_enclose(trajectory *t, arb_ptr out, const fmpq_t time, int level, job *j)
{
    fmpq_sub(t->distance, time, t->t0);
    const int direction = fmpq_sgn(t->distance);
    if (direction == 0) {
        graph_enclose_constants(out, &t->tape.graph, t->initial, t->task.output_count,
                                level_bits(level) + FLINT_BITS);
        return true;
    }
    fmpq_abs(t->distance, t->distance);
    const segment *found = find_segment(t, direction, level, j);
    if (found == NULL)
        return false;
    segment_enclose(out, found, t->distance);
    t->step_length = length_of(found);
    fmpq_set(t->step_end, &found->end);
    return true;
}

bool trajectory_enclose_slopes(trajectory *t, arb_ptr out, const fmpq_t time, int level, job *j)
{
    fmpq_sub(t->distance, time, t->t0);
    const int direction = fmpq_sgn(t->distance) < 0 ? -1 : 1;
    fmpq_abs(t->distance, t->distance);
    const segment *found = find_segment(t, direction, level, j);
    if (found == NULL)
        return false;
    segment_enclose_slopes(out, found, t->distance);
    if (direction < 0)
        _arb_vec_neg(out, out, found->count);
    return true;
}

slong trajectory_sample(trajectory *t, segment_sampler *sample, double *values, double *radii,
                        slong stride, const double_double *offsets, slong count, job *j)
{
    if (offsets->high == 0)
        return 1;
    const int direction = offsets->high < 0 ? -1 : 1;
    /* Just inside, so that the last time of all needs no step beyond it. */
    const double inside = fabs(offsets->high) * (1 - 0x1p-52);
    rational_from_double(t->distance, inside);
    const segment *found = find_segment(t, direction, LEVEL_DOUBLE_DOUBLE, j);
    if (found == NULL || found->terms == NULL || found->exponents != NULL)
        return found != NULL;
    const double start = fmin(rational_to_double(&found->start), inside);
    /* Just past a switch the polynomial is off in the first order. */
    const double end = found->rough_end * (t->task.branching != NULL ? 1 - 0x1p-51 : 1);
    slong taken = 0;
    while (taken < count && direction * offsets[taken].high > start &&
           direction * offsets[taken].high <= end)
        taken++;
    sample(values, radii, stride, found, offsets, direction, taken);
    return FLINT_MAX(taken, 1);
}

double trajectory_step_length(const trajectory *t)
{
    return t->step_length;
}

const fmpq *trajectory_step_end(const trajectory *t)
{
    return t->step_end;
}

void trajectory_expect(trajectory *t, double farthest, double work)
{
    t->context.farthest = farthest;
    t->context.runaway_work = work;
}

bool trajectory_slides(const trajectory *t)
{
    return t->context.slides;
}

void trajectory_keep(trajectory *t, double bytes)
{
    t->context.window = bytes;
}

const segment *trajectory_step_after(trajectory *t, int direction, const fmpq_t distance,
                                     const fmpq_t limit, int level, job *j)
{
    const double rough_distance = rational_to_double(distance);
    const double beyond = rough_distance > 0 ? rough_distance * (1 + 0x1p-50) : 0x1p-20;
    rational_from_double(t->distance, beyond);
    if (fmpq_cmp(t->distance, limit) > 0)
        fmpq_set(t->distance, limit);
    for (;;) {
        const segment *found = find_segment(t, direction, level, j);
        if (found == NULL || fmpq_cmp(&found->start, distance) <= 0)
            return found;
        fmpq_add(t->distance, distance, &found->start);
        fmpq_div_2exp(t->distance, t->distance, 1);
    }
}
