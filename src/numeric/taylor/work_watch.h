/* Forecasts the work of an integration from its pace, so that a hopeless one fails early. */
#ifndef NUMERIC_TAYLOR_WORK_WATCH_H
#define NUMERIC_TAYLOR_WORK_WATCH_H

#include "numeric/taylor/integration_context.h"
#include "numeric/taylor/runaway.h"

typedef struct {
    integration_context *context;
    integrator *integrator;
    double earlier_work;                   /* before the last rewind */
    double checked_work, checked_distance; /* at the last forecast */
    double forecast, forecast_distance;    /* the work that it gave, and for how far */
    slong checked_steps, checked_cuts;
    double checked_stretch;
    slong checked_crossings, doublings; /* see watch_switches */
    bool stiff;                         /* and implicit steps do not help */
    growth growth;
    bool runs_away;   /* at the last forecast, with much work still ahead */
    double sure_bits; /* of the largest state then */
} work_watch;

/* Whether the latest forecast is within the job's limits. */
bool watch_allows(work_watch *w, job *j);
/* Whether a runaway has cost the bits that are wanted, or implicit steps will. The rest of
 * this integration would only put off the verdict on one with more. */
bool watch_is_futile(const work_watch *w, const job *j);
/* After the step `last`, on the way to the distance `target`. Each time the work doubles, it
 * forecasts the rest from the pace since the last time. */
bool watch_step(work_watch *w, const segment *last, double target, job *j);

#endif
