/* Steps at points where the solution has no series: away from one, over one, or onto one. */
#ifndef NUMERIC_TAYLOR_SINGULAR_H
#define NUMERIC_TAYLOR_SINGULAR_H

#include "numeric/taylor/stepping.h"

/* Leaves a start where no series exists, such as the root of a state that is zero, by an Euler
 * step so short that its whole effect can count as error. */
step_result singular_rough_step(integrator *in, segment *record);
/* Gives the kernel the Taylor polynomial at a singular start, which its own recurrences cannot
 * find. */
step_result singular_expand_start(integrator *in);
/* Whether it is worth following collapsed steps further. */
bool singular_may_close_in(integrator *in);
/* Passes the singular point that the steps have closed in on, or lands on it. */
step_result singular_leap(integrator *in, segment *record);

#endif
