/* What an integration is given, and how it can end. */
#ifndef NUMERIC_TAYLOR_INTEGRATION_CONTEXT_H
#define NUMERIC_TAYLOR_INTEGRATION_CONTEXT_H

#include "model/model.h"
#include "numeric/taylor/stepping.h"

/* What the integrations of one trajectory share. */
typedef struct {
    const integration_task *task;
    const varit_model *model;
    const char *cascade_of;
    slong leading_layers;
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

#endif
