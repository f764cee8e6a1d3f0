/* Curves against t, which also serve a phase plane. */
#ifndef ANALYSIS_TRACES_AGAINST_TIME_H
#define ANALYSIS_TRACES_AGAINST_TIME_H

#include "analysis/traces/trace_set.h"

/* The times of a plot. Clear it even after a failure. */
bool plot_grid(grid *g, const problem *s);

bool trace_against_time(trace_set *set, const problem *s);

#endif
