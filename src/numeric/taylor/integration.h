/* An integrator with a window of its latest segments, and a watch on its work. */
#ifndef NUMERIC_TAYLOR_INTEGRATION_H
#define NUMERIC_TAYLOR_INTEGRATION_H

#include "model/model.h"
#include "numeric/taylor/integrator.h"

/* What the integrations of one trajectory share. */
typedef struct {
    const integration_task *task;
    const varit_model *model;
    const char *cascade_of;
    double window; /* in bytes */
    bool called_stiff, noted_tangency, slides;
    double farthest, runaway_work; /* see trajectory_expect; 0 if it was not called */
} integration_context;

typedef enum {
    INTEGRATION_REACHED,
    INTEGRATION_IMPRECISE,    /* it stopped, but the next level may not */
    INTEGRATION_OUT_OF_RANGE, /* it needs Arb's exponents */
    INTEGRATION_FAILED,       /* the job says why */
} integration_result;

typedef struct integration integration;

integration *integration_new(integration_context *context, int level, int direction);
void integration_free(integration *t);

/* Integrates until the window holds `distance`, from the start if that has been dropped. */
integration_result integration_reach(integration *t, const fmpq_t distance, job *j);
/* False for NULL. */
bool integration_holds(const integration *t, const fmpq_t distance);
/* The distance must be held. */
const segment *integration_find(const integration *t, const fmpq_t distance);

#endif
