/* `plot`: which curves a request asks for. */
#ifndef ANALYSIS_TRACES_TRACES_H
#define ANALYSIS_TRACES_TRACES_H

#include "analysis/traces/trace_set.h"

/* Clear it even after a failure. */
bool traces_make(trace_set *set, const varit_model *model, const request *r, job *j);

#endif
