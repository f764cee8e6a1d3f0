/* Tells the user why an integration stops, and what to do about it. */
#ifndef NUMERIC_TAYLOR_INTEGRATION_MESSAGES_H
#define NUMERIC_TAYLOR_INTEGRATION_MESSAGES_H

#include "numeric/taylor/integration_context.h"

/* A note, if there was a tangency, and only once for a trajectory. */
void report_tangency(integration_context *c, const integrator *in, const job *j);
/* Records a failure, unless more precision may get further. */
integration_result report_stop(integration_context *c, const integrator *in, step_result stopped,
                               job *j);

/* Each of these records a failure. */
void report_runaway(const integration_context *c, const integrator *in, job *j);
void report_too_long(const integration_context *c, const integrator *in, bool stiff, double work,
                     double limit, job *j);
void report_chatter(const integration_context *c, const integrator *in, job *j);

#endif
