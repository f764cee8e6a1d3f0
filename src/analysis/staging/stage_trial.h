/* The error of a staged method, bounded within every stage, and where it comes from. */
#ifndef ANALYSIS_STAGING_STAGE_TRIAL_H
#define ANALYSIS_STAGING_STAGE_TRIAL_H

#include "analysis/setup.h"

/* The end of a stage in which the error changed far more than its series and the stage before it
 * foretold, as at a switch or a pulse. */
typedef struct {
    int side;
    double from, to, size;
} surprise;

/* Errors are in units of the tolerance. A zeroed one with the first four set is ready. */
typedef struct {
    double hopeless;  /* the error at which to stop, and call it infinite */
    double foretold;  /* the local error of a stage */
    double last_work; /* the job's count of work at which to fail */
    int level;

    double worst;
    /* Where the error last doubled, and to what: the place to blame if it is too large. */
    int failing_side;
    double failing_distance, doubled;
    surprise *surprises;
    slong surprise_count, capacity;
} stage_trial;

/* Adds one side of t0, out to the distance `reach`. */
bool stage_trial_measure(stage_trial *t, evaluator *staged, evaluator *solution, int side,
                         const fmpq_t reach);
void stage_trial_clear(stage_trial *t);

#endif
