/* The first time at which an approximation's error passes a tolerance, found as a root. */
#ifndef ANALYSIS_ACCURACY_CROSSING_H
#define ANALYSIS_ACCURACY_CROSSING_H

#include "analysis/accuracy/deviation.h"

typedef enum {
    EVENT_NONE, /* up to `distance` */
    EVENT_FOUND,
    EVENT_APPROXIMATION_ENDS, /* before the event */
    EVENT_SOLUTION_ENDS,
} event_kind;

typedef struct {
    event_kind kind;
    fmpq distance; /* from t0 */
} event;

typedef struct {
    arb_srcptr tolerances; /* by state; an infinite one is not watched */
    const fmpq *limit;     /* how far from t0 to look */
    slong digits;          /* of the distances */
    bool first_only;       /* stop once any state has crossed */
    event *crossings;
    /* If not NULL: where each state first goes negative while the solution does not. */
    event *negatives;
} crossing_task;

event *events_new(slong count);
void events_free(event *events, slong count);

bool find_crossings(const crossing_task *task, deviation *g);

#endif
