/* The remark that `eval` makes when it is asked for times at which an iterate is far off. */
#ifndef ANALYSIS_COMMANDS_DEPARTURE_H
#define ANALYSIS_COMMANDS_DEPARTURE_H

#include "analysis/setup.h"

/* Values that were printed. */
typedef struct {
    fmpq *times;
    double *values; /* by time, then state */
    slong count;
} printed_samples;

/* Uses spare work only, and fails only if the user cancels. */
bool note_departure(evaluator *approximation, const printed_samples *printed);

#endif
