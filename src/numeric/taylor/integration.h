/* An integrator with a window of its latest segments, and a watch on its work. */
#ifndef NUMERIC_TAYLOR_INTEGRATION_H
#define NUMERIC_TAYLOR_INTEGRATION_H

#include "numeric/taylor/integration_context.h"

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
