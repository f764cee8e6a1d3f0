/* A Taylor integration at one level of precision, away from t0 on one side. */
#ifndef NUMERIC_TAYLOR_INTEGRATOR_H
#define NUMERIC_TAYLOR_INTEGRATOR_H

#include "numeric/taylor/stepping.h"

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
