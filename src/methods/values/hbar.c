#include "methods/values/hbar.h"

#include "methods/values/cascade.h"
#include "methods/values/evaluator.h"
#include "model/structure/substitute.h"
#include "support/rational.h"

#include <math.h>

enum {
    UNITS = 10000,    /* of ħ in 1; the minimum is flat, so more would gain nothing */
    FARTHEST = 20000, /* the components shrink like (1 + ħ)^k at best */
    NODES = 96,       /* of the quadrature, which is exact up to that degree */
    PRECISION = 128,  /* past the bits of the states, as a residual cancels */
};

/* Fejér's first rule on 0..1. Its nodes avoid the start, which may be singular. */
static double quadrature_weight(double *place, int k)
{
    const double angle = M_PI * (k + 0.5) / NODES;
    double sum = 1;
    for (int j = 1; j <= NODES / 2; j++)
        sum -= 2 * cos(2 * j * angle) / (4 * j * j - 1);
    *place = (1 - cos(angle)) / 2;
    return sum / NODES;
}

/* The sum of (u^(m) - f)^2 at the last layer, as a node of the cascade. */
static node_id squared_residual(ode_system *cascade, const problem *s)
{
    graph *g = &cascade->graph;
    const ode_system *system = &s->model->system;
    const slong layer = cascade->count - s->states;
    node_id *states = NEW(node_id, 2 * s->states);
    node_id *slopes = states + s->states;
    for (slong i = 0; i < s->states; i++)
        states[i] = graph_state(g, layer + i);
    graph_substitute(g, slopes, &system->graph, system->rhs, s->states, NODE_TIME, states);
    node_id sum = NODE_ZERO;
    for (slong i = 0; i < s->states; i += system_order(system, i)) {
        const slong last = i + system_order(system, i) - 1;
        const node_id residual = graph_binary(g, OP_SUB, cascade->rhs[layer + last], slopes[last]);
        sum = graph_binary(g, OP_ADD, sum, graph_binary(g, OP_MUL, residual, residual));
    }
    flint_free(states);
    return sum;
}

static bool integrate_square(double *mean, trajectory *path, ode_system *cascade, const problem *s,
                             const fmpq_t end)
{
    const node_id square = squared_residual(cascade, s);
    node_list used = {0};
    graph_reach(&used, &cascade->graph, &square, 1);
    const slong count = cascade->graph.count + cascade->count + 1;
    arb_ptr values = balls_new(count);
    arb_ptr states = values + cascade->graph.count;
    arb_ptr time = states + cascade->count;
    fmpq *times = rationals_new(2);
    fmpq_sub(times, end, s->t0);
    bool ok = true;
    *mean = 0;
    for (int k = 0; ok && k < NODES; k++) {
        double place = 0;
        const double weight = quadrature_weight(&place, k);
        rational_from_double(times + 1, place);
        fmpq_mul(times + 1, times + 1, times);
        fmpq_add(times + 1, times + 1, s->t0);
        ok = trajectory_enclose(path, states, times + 1, LEVEL_DOUBLE + 1, s->job);
        arb_set_fmpq(time, times + 1, PRECISION);
        graph_enclose(values, &cascade->graph, &used, time, states, PRECISION);
        *mean += arb_is_finite(values + square)
                     ? weight * arf_get_d(arb_midref(values + square), ARF_RND_NEAR)
                     : INFINITY;
    }
    rationals_free(times, 2);
    balls_free(values, count);
    node_list_clear(&used);
    return ok;
}

/* An approximation that ends before `end` has an infinite mean. */
static bool mean_square_at(double *mean, problem *s, approximant a, slong units, const fmpq_t end)
{
    fmpq_set_si(s->hbar, units, UNITS);
    ode_system cascade;
    if (!cascade_of(&cascade, NULL, s, &a, 1, NULL))
        return false;
    slong *outputs = NEW(slong, cascade.count);
    bool *stationary = NEW(bool, cascade.count);
    for (slong i = 0; i < cascade.count; i++)
        outputs[i] = i;
    trajectory_setup setup =
        trajectory_setup_of(s, &cascade, outputs, cascade.count / s->states, NULL);
    setup.stationary = stationary;
    setup.cascade_of = a.method->label;
    trajectory *path = trajectory_new(&setup);
    bool ok = integrate_square(mean, path, &cascade, s, end);
    if (!ok && s->job->status == VARIT_CANNOT_COMPUTE) {
        job_forget_failure(s->job);
        *mean = INFINITY;
        ok = true;
    }
    trajectory_free(path);
    flint_free(stationary);
    flint_free(outputs);
    system_clear(&cascade);
    return ok;
}

bool hbar_choose(double *mean_square, problem *s, approximant a, const fmpq_t end)
{
    /* The mean has several minima, so it is scanned, ever more finely around the least so far. */
    static const slong STEPS[] = {500, 100, 25, 5, 1};
    slong best = -UNITS;
    bool ok = mean_square_at(mean_square, s, a, best, end);
    for (slong level = 0; ok && level < COUNT_OF(STEPS); level++) {
        const slong middle = best;
        const slong reach = level == 0 ? FARTHEST / 2 + 1 : STEPS[level - 1];
        for (slong k = -((reach - 1) / STEPS[level]); ok && k * STEPS[level] < reach; k++) {
            const slong units = middle + k * STEPS[level];
            double mean = INFINITY;
            ok = k == 0 || units >= 0 || units < -FARTHEST ||
                 mean_square_at(&mean, s, a, units, end);
            if (ok && mean < *mean_square) {
                *mean_square = mean;
                best = units;
            }
        }
    }
    fmpq_set_si(s->hbar, best, UNITS);
    return ok && (isfinite(*mean_square) ||
                  job_fail(s->job, VARIT_CANNOT_COMPUTE,
                           "`hbar` auto: no value from -2 to 0 gives a finite residual over the "
                           "span; shorten it with `set` total=..."));
}
