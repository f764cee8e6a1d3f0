/* A Taylor integration at one level of precision, away from t0 on one side. */
#ifndef NUMERIC_TAYLOR_INTEGRATOR_H
#define NUMERIC_TAYLOR_INTEGRATOR_H

#include "numeric/switching/switching.h"
#include "numeric/taylor/stages.h"

enum { ADAPTIVE_ORDER = -1 };

typedef struct {
    const tape *tape;
    /* If not NULL, the system has branches. Each then gets a tape of its own, and the one above
     * only tells sizes. */
    const ode_system *branching;
    const bool *stationary;
    const fmpq *t0;
    const slong *outputs;
    slong output_count;
    double scale; /* log2 of the size of the initial values */
    /* NULL for one stage. Between stages, the last `block` states replace every other block. */
    const stage_plan *stages;
    slong block;
    slong fixed_order; /* with stages: one step of this order makes a stage */
} integration_task;

typedef enum {
    STEPPED,
    SINGULAR,     /* the steps have shrunk to nothing */
    SLIDING,      /* along a switch, or chattering across it */
    UNDEFINED,    /* a hidden term is */
    OUT_OF_RANGE, /* of this level's arithmetic */
    UNRESOLVED,   /* at this level's precision */
} step_result;

typedef struct {
    const integration_task *task;
    kernel *kernel;
    switching *switching; /* or NULL */
    int direction;
    slong stage;
    /* Distances from t0. At the stop, the stage or the branch ends. */
    fmpq_t position, stage_end, stop;
    const fmpq *goal;
    bool has_stop, at_stop;
    step_origin origin;
    double elapsed, on_branch, since_switch; /* the first, since the stage began */
    double scale, last_step, first_scale;
    slong steps, cut_steps;
    bool was_cut;               /* the last step was shorter than its series promised */
    bool closing_in, has_ended; /* on a singular point */
    slong rough_steps, leaps, quick_switches;
    bool has_zeros;
    bool has_tangency; /* that this precision cannot resolve */
    double first_tangency;
    double work;
    fmpq_t time, extent, next;
} integrator;

slong integration_order(const integration_task *task, int level);

/* `distance` is about how far it will go. */
void integrator_init(integrator *in, const integration_task *task, int level, int direction,
                     double distance);
void integrator_clear(integrator *in);
/* Fills `record` only if it returns STEPPED. A step may pass the goal, the distance asked for. */
step_result integrator_step(integrator *in, segment *record, const fmpq_t goal);
/* After SINGULAR: whether a goal is so near that further steps may reach it. */
bool integrator_is_near(integrator *in, const fmpq_t goal);

#endif
