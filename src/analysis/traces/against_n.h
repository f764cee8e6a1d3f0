/* The largest error from t0 to the far end of the times, for each n. */
#ifndef ANALYSIS_TRACES_AGAINST_N_H
#define ANALYSIS_TRACES_AGAINST_N_H

#include "analysis/traces/trace_set.h"

bool trace_against_n(trace_set *set, const problem *s);

#endif
