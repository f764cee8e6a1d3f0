/* Shortens the step of an RK4 reference until the figures that rest on it are sure. */
#ifndef ANALYSIS_ACCURACY_REFINE_RK4_H
#define ANALYSIS_ACCURACY_REFINE_RK4_H

#include "analysis/accuracy/refine.h"
#include "numeric/runge_kutta/rk4_reference.h"

/* The figures go by approximant, then state, and f->compute advances `rk4` over `length`. `step` is
 * the first step to try, and then the last one tried. `resolved` tells whether every figure has its
 * digits. */
bool figures_refine_by_rk4(figures *f, bool *resolved, rk4_reference *rk4, double *step,
                           double length, double allowed_work);

#endif
