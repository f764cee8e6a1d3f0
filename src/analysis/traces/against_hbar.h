/* The ħ-curve: figures at one time, for each ħ of a range. */
#ifndef ANALYSIS_TRACES_AGAINST_HBAR_H
#define ANALYSIS_TRACES_AGAINST_HBAR_H

#include "analysis/traces/trace_set.h"

/* It changes s->hbar. */
bool trace_against_hbar(trace_set *set, problem *s);

#endif
