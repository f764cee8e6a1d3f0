/* An integrator with a window of its latest segments, and a watch on its work. */
#ifndef NUMERIC_TRACK_H
#define NUMERIC_TRACK_H

#include "model/model.h"
#include "numeric/integrator.h"

/* What the tracks of one trajectory share. */
typedef struct {
    const integration *task;
    const varit_model *model;
    const char *cascade_of;
    double window; /* in bytes */
    bool called_stiff, noted_tangency, slides;
    double farthest, runaway_work; /* see trajectory_expect; 0 if it was not called */
} track_context;

typedef enum {
    TRACK_REACHED,
    TRACK_IMPRECISE,    /* it stopped, but the next level may not */
    TRACK_OUT_OF_RANGE, /* it needs Arb's exponents */
    TRACK_FAILED,       /* the job says why */
} track_result;

typedef struct track track;

track *track_new(track_context *context, int level, int direction);
void track_free(track *t);

/* Integrates until the window holds `distance`, from the start if that has been dropped. */
track_result track_reach(track *t, const fmpq_t distance, job *j);
/* False for NULL. */
bool track_holds(const track *t, const fmpq_t distance);
/* The distance must be held. */
const segment *track_find(const track *t, const fmpq_t distance);

#endif
