/* The remark that `eval` makes when it is asked for times at which an iterate is far off. */
#ifndef ANALYSIS_COMMANDS_DEPARTURE_H
#define ANALYSIS_COMMANDS_DEPARTURE_H

#include "analysis/setup.h"

/* Values that were printed. */
typedef struct {
    fmpq *times;
    double *values; /* by time, then state */
    slong count;
    bool has_departed; /* as note_departure found */
} printed_samples;

void printed_samples_init(printed_samples *printed, slong states);
void printed_samples_clear(printed_samples *printed);
/* Whether a row is one of those, evenly spread, that are checked. Rows come in order. */
bool printed_samples_want(const printed_samples *printed, slong row, slong rows);

/* Whether it is an iterate with no tolerance of its own, and someone would hear of it. */
bool departure_is_of_interest(const evaluator *approximation);
/* Uses spare work only, and fails only if the user cancels. */
bool note_departure(evaluator *approximation, printed_samples *printed);

#endif
