/* Forecasts the work of a loop whose steps cost ever more, as its exact numbers grow. */
#ifndef SUPPORT_TREND_H
#define SUPPORT_TREND_H

#include "support/job.h"

/* It starts zeroed. */
typedef struct {
    double steps[2], work[2]; /* at the last two marks, the newer last */
} work_trend;

/* The work of all `steps`, once `done` of them have taken `work`. It grows as the power of the
 * steps that it has followed of late. */
double trend_forecast(work_trend *t, double work, slong done, slong steps, const job *j);

#endif
