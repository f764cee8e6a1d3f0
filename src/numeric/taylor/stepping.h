/* An integrator's state, and the moves that every kind of step is made of: expand, aim, try and
 * accept. */
#ifndef NUMERIC_TAYLOR_STEPPING_H
#define NUMERIC_TAYLOR_STEPPING_H

#include "model/structure/split.h"
#include "numeric/switching/doubt.h"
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
    double log2_initial_size;
    /* NULL for one stage. Between stages, the last `block` states replace every other block. */
    const stage_plan *stages;
    slong block;
    slong fixed_order;    /* with stages: one step of this order makes a stage */
    const int8_t *orders; /* of the equations, as in ode_system */
    /* With a fixed order: the system as OPERATOR_SERIES splits it, if its start is singular. */
    const split_system *singular_start;
} integration_task;

typedef enum {
    STEPPED,
    SINGULAR,     /* the steps have shrunk to nothing */
    SLIDING,      /* along a switch, or chattering across it */
    UNDEFINED,    /* a term that a factor of zero hides has left its domain */
    OUT_OF_RANGE, /* of this level's arithmetic */
    UNRESOLVED,   /* at this level's precision */
} step_result;

typedef struct stiffness stiffness;

typedef struct {
    const integration_task *task;
    kernel *kernel;
    switching *switching; /* or NULL */
    stiffness *stiffness;
    bool may_fade; /* see stiffness_allow_fading */
    int direction;
    slong stage;
    /* Distances from t0. At the stop, the stage or the branch ends. */
    fmpq_t position, stage_end, stop;
    const fmpq *goal;
    bool has_stop, at_stop;
    bool in_passing; /* a step that falls short of the goal needs no dense output */
    step_origin origin;
    double elapsed; /* since the stage began */
    double on_branch, since_switch;
    double time_unit, first_time_unit; /* powers of two: the series are in s = time / unit */
    double last_step;
    slong steps, cut_steps;
    bool was_cut;               /* the last step was shorter than its series promised */
    bool closing_in, has_ended; /* on a singular point */
    slong rough_steps, leaps, quick_switches;
    bool has_zeros;
    bool has_tangency; /* that this precision cannot resolve */
    double first_tangency;
    double work;
    fmpq_t next, extent; /* where the step aimed at ends: as a distance, and in s */
    fmpq_t time;
} integrator;

/* Steps have collapsed at 2^-COLLAPSE_BITS of the time covered. A singular point that they run
 * into is then within NEARBY such steps. */
enum { COLLAPSE_BITS = 46, NEARBY = 256 };
/* A step of 2^-(this share of the bits) of the time still moves it by far more than its noise. */
static const double RESOLVED_SHARE = 0.7;
/* Its shares and multiples are still normal doubles. */
static const double SHORTEST_STEP = 0x1p-960;

double power_of_two_near(double length);
void stepping_begin_branch(integrator *in, slong block);
void stepping_begin_stage(integrator *in, slong block);
const fmpq *stepping_time_at(integrator *in, const fmpq_t distance);
void stepping_expand_at(integrator *in, const fmpq_t distance);
double stepping_distance_to(integrator *in, const fmpq_t distance);
double stepping_distance_to_stop(integrator *in);
/* Multiplies by time_unit^power. */
void stepping_mul_by_unit(fmpq_t out, const fmpq_t value, const integrator *in, int power);
void stepping_aim_at(integrator *in, const fmpq_t distance);
/* Sets where the step ends. Short binary lengths keep the positions exact and small. */
void stepping_aim(integrator *in, double length, double rest);
bool stepping_try_step(integrator *in, step_kind kind);
bool stepping_reaches_stop(const integrator *in);
void stepping_begin_record(const integrator *in, segment *record);
/* Moves to the end of the step that the kernel has taken. */
step_result stepping_advance(integrator *in, step_origin origin);
step_result stepping_accept(integrator *in, segment *record, const doubt *d);
step_result stepping_failure(const integrator *in);
double stepping_collapsed_length(const integrator *in);
/* The shortest step that is taken now. */
double stepping_least_length(const integrator *in);

#endif
