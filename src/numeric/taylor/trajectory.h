/* The solution of a smooth system at any time and any level of precision. Integrations are started
 * when they are first needed, and keep their latest segments. */
#ifndef NUMERIC_TAYLOR_TRAJECTORY_H
#define NUMERIC_TAYLOR_TRAJECTORY_H

#include "model/model.h"
#include "numeric/taylor/integrator.h"

typedef struct {
    const varit_model *model; /* for names: state i of the system is its state i % d */
    const ode_system *system;
    const bool *stationary;
    const slong *outputs;
    slong output_count;
    double scale; /* log2 of the size of the initial values */
    const stage_plan *stages;
    slong fixed_order;
    split_system *singular_start; /* NULL or from NEW, and taken over; see integration_task */
    const char *cascade_of;       /* the method, if the system is a cascade */
    slong leading_layers;         /* of the cascade, before iterate 0 */
} trajectory_setup;

typedef struct trajectory trajectory;

/* The model and the stages must outlive it. */
trajectory *trajectory_new(const trajectory_setup *setup);
void trajectory_free(trajectory *t);

/* The outputs at `time`, at `level` or above. The radii are estimates. */
bool trajectory_enclose(trajectory *t, arb_ptr out, const fmpq_t time, int level, job *j);

/* The derivatives by t of the polynomials of the step that reaches `time`, or at t0 of the first
 * step after it. */
bool trajectory_enclose_slopes(trajectory *t, arb_ptr out, const fmpq_t time, int level, job *j);

/* The outputs in doubles at the first of the times t0 + offsets[p], and at those after it that
 * share its step. Output i goes to index i * stride + p. Radii are left as they are where that
 * cannot be done quickly. Returns how many times it dealt with, or 0 after a failure. */
slong trajectory_sample(trajectory *t, segment_sampler *sample, double *values, double *radii,
                        slong stride, const double_double *offsets, slong count, job *j);

/* The length of the step that held the last time asked for. */
double trajectory_step_length(const trajectory *t);
/* Where that step ends, as a distance from t0. Within one step the outputs are polynomials. */
const fmpq *trajectory_step_end(const trajectory *t);
/* Says how far from t0 the times will go. If the states run away, so that getting there would take
 * more than `work`, it then fails soon, and not after all the times that it can still reach. */
void trajectory_expect(trajectory *t, double farthest, double work);
/* Whether the last failure was that the solution slides along a switch. */
bool trajectory_slides(const trajectory *t);
/* Lets each integration keep this much of its past. */
void trajectory_keep(trajectory *t, double bytes);
/* The step that goes on from a distance, however brief it is, or NULL after a failure. It is good
 * until the next call on the trajectory. Nothing past `limit`, a larger distance, is asked for. */
const segment *trajectory_step_after(trajectory *t, int direction, const fmpq_t distance,
                                     const fmpq_t limit, int level, job *j);

#endif
