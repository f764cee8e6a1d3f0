/* Keeps a kernel on the right branch of a system with switches. */
#ifndef NUMERIC_SWITCHING_SWITCHING_H
#define NUMERIC_SWITCHING_SWITCHING_H

#include "model/structure/branch.h"
#include "numeric/switching/condition.h"

typedef struct {
    const ode_system *system; /* as it is written */
    const bool *stationary;
    int direction;
    ode_system switched;
    switch_state *switches; /* by node of `switched` */
    bool *unstable;         /* likewise: its operand does not stay at the threshold once there */
    branch branch;
    tape *tape;
    sign_reading *readings; /* by condition, from the latest review */
    slong crossings;
    double work;
} switching;

/* Chooses the branch at t0. `degree` is that of a Taylor polynomial that is wanted, or 0. */
void switching_init(switching *sw, const ode_system *system, const bool *stationary, int direction,
                    slong bits, slong degree);
void switching_clear(switching *sw);

/* Each of these may replace the kernel by one on another tape, with the same states. */

/* Goes on past the branch's known end. With `afresh`, every switch is decided anew. */
void switching_renew(switching *sw, kernel **k, const fmpq_t time, bool afresh);

typedef enum {
    BRANCH_KEPT,
    BRANCH_CHANGED,   /* so the kernel must be expanded again */
    BRANCH_SLIDES,    /* each side of a switch sends the solution to the other */
    BRANCH_UNDEFINED, /* the solution has left the domain of a hidden term */
} branch_review;

/* How the states came about. A restart sets them anew. */
typedef enum { AFTER_STEP, AFTER_LEAP, AFTER_RESTART } step_origin;

/* Checks the branch against the kernel's expansion at this time, in this unit of time. */
branch_review switching_review(switching *sw, kernel **k, const fmpq_t time, double time_unit,
                               step_origin origin);

/* After bound_defects(k, s): the worst sign_excess_bits, and the first cut_at_change. */
double switching_excess_bits(const switching *sw, const kernel *k, double s);
bool switching_cut(fmpq_t extent, const switching *sw, const kernel *k, double s);
/* After a step. */
void switching_advance(switching *sw);

#endif
