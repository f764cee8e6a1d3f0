/* A Taylor integration at one level of precision, away from t0 on one side. */
#ifndef NUMERIC_INTEGRATOR_H
#define NUMERIC_INTEGRATOR_H

#include "numeric/kernel.h"
#include "numeric/stages.h"

enum { ADAPTIVE_ORDER = -1 };

typedef struct {
    const tape *tape;
    const fmpq *t0;
    const slong *outputs;
    slong output_count;
    double scale; /* log2 of the size of the initial values */
    /* NULL for one stage. Between stages, the last `block` states replace every other block. */
    const stage_plan *stages;
    slong block;
    slong fixed_order; /* with stages: one step of this order makes a stage */
} integration;

typedef enum {
    STEPPED,
    SINGULAR,    /* the steps have shrunk to nothing */
    OUT_OF_RANGE /* of this level's arithmetic */
} step_result;

typedef struct {
    const integration *task;
    kernel *kernel;
    int direction;
    slong highest_order;
    slong stage;
    fmpq_t position, stage_end; /* distances from t0 */
    double elapsed;             /* since the stage began */
    double scale, last_step, first_scale;
    slong rough_steps;
    bool has_zeros;
    double work;
    fmpq_t time, extent, next;
} integrator;

slong integration_order(const integration *task, int level);

/* `distance` is about how far it will go. */
void integrator_init(integrator *in, const integration *task, int level, int direction,
                     double distance);
void integrator_clear(integrator *in);
/* Fills `record` only if it returns STEPPED. */
step_result integrator_step(integrator *in, segment *record);

#endif
