/* `plot`: the figures behind a picture. */
#ifndef ANALYSIS_COMMANDS_TRACES_H
#define ANALYSIS_COMMANDS_TRACES_H

#include "analysis/setup.h"

typedef enum { TRACE_VALUES, TRACE_ERRORS, TRACE_CONVERGENCE } trace_kind;

typedef struct {
    approximant approximant;
    slong count;
    double *positions; /* times, or n */
    double *values;    /* by position, then state; NaN where there is nothing to draw */
} trace;

typedef struct {
    trace_kind kind;
    trace *traces; /* for TRACE_VALUES the solution comes first */
    slong count;
    double low, high; /* of the positions */
    fmpq_t until;     /* for TRACE_CONVERGENCE */
} trace_set;

/* Clear it even after a failure. */
bool traces_make(trace_set *set, const problem *s);
void traces_clear(trace_set *set);

#endif
