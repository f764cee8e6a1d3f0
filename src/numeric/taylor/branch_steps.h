/* What switches ask of a step: to start on the right branch, and to end where that does. */
#ifndef NUMERIC_TAYLOR_BRANCH_STEPS_H
#define NUMERIC_TAYLOR_BRANCH_STEPS_H

#include "numeric/taylor/stepping.h"

/* Returns STEPPED if the branch is right, or has been changed. Switches that follow one another
 * faster than steps can are chatter, once there are more of them than one moment can hold. */
step_result branch_steps_review(integrator *in, bool *changed);
void branch_steps_renew(integrator *in, bool afresh);
void branch_steps_note_tangency(integrator *in);
/* Ends the step where a switch needs it, and finds what an open switch can cost. A tangency that
 * matters asks for more precision. One that lasts even at the trusted level keeps its side. */
step_result branch_steps_heed_switches(integrator *in, doubt *d, double longest);

#endif
