/* Explicit Runge-Kutta methods in IEEE doubles. */
#ifndef NUMERIC_RUNGE_KUTTA_RUNGE_KUTTA_H
#define NUMERIC_RUNGE_KUTTA_RUNGE_KUTTA_H

#include "numeric/tape/tape.h"
#include "support/double_double.h"
#include "support/job.h"

enum { MOST_RK_SLOPES = 4 }; /* those of the classical RK4 */

typedef struct {
    int slope_count; /* the textbooks' stages; here a stage is the time between two restarts */
    double nodes[MOST_RK_SLOPES];
    double matrix[MOST_RK_SLOPES][MOST_RK_SLOPES];
    double weights[MOST_RK_SLOPES], divisor; /* whole numbers, so that they are exact */
} tableau;

extern const tableau EULER, HEUN, KUTTA3, CLASSICAL_RK4;

typedef struct {
    const tableau *tableau;
    tape tape;
    double *slots, *slopes;
    double *change; /* of each state in the last step */
    double_double *initial;
    double step_work;
} stepper;

void stepper_init(stepper *s, const tableau *method, const ode_system *system);
void stepper_clear(stepper *s);
/* Fills s->change for a step from `states` at `time`. Each slope's time is rounded once. */
void stepper_step(stepper *s, const double *states, double_double time, double_double step);

/* Node k is at t0 + k * step exactly, on either side of t0. */
typedef struct {
    stepper stepper;
    fmpq_t t0, step;
    int direction;
    slong node;
    /* Row b holds a node whose number ends in b zero bits, so going back is cheap too. */
    double *saved;
    slong saved_nodes[FLINT_BITS];
    double *states;
    slong broken; /* the state that was not finite after the last node, or -1 */
    double work;
} march;

void march_init(march *m, const tableau *method, const ode_system *system, const fmpq_t step);
void march_clear(march *m);
/* The states at `time`, by one short step from the node before it. If one of them is not finite,
 * returns true and sets m->broken. */
bool march_to(march *m, double *out, const fmpq_t time, job *j);

#endif
