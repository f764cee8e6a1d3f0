/* Near a pole the error passes every tolerance, in a spike that may be too narrow for any scan. */
#ifndef ANALYSIS_ACCURACY_POLE_CROSSING_H
#define ANALYSIS_ACCURACY_POLE_CROSSING_H

#include "analysis/accuracy/crossing.h"

/* After find_crossings: reports the approximation's defects, and moves each crossing that lies past
 * a pole to before it. */
bool heed_poles(const crossing_task *task, deviation *g);

#endif
