/* RK4 as a reference: three runs with the steps h, h/2 and h/4 that land on each time asked for,
 * and whose differences estimate the error of the last. */
#ifndef NUMERIC_RUNGE_KUTTA_RK4_REFERENCE_H
#define NUMERIC_RUNGE_KUTTA_RK4_REFERENCE_H

#include "numeric/runge_kutta/runge_kutta.h"

enum { RK4_RUNS = 3 }; /* each halves the step; two differences seldom both vanish by chance */

typedef struct {
    stepper stepper;
    bool smooth;
    fmpq_t t0, time;
    double longest_step; /* of the finest run */
    double_double *runs[RK4_RUNS];
    double *states;
    double *rounding;   /* by state: a bound on the rounding errors made so far */
    double *truncation; /* by state: the estimate at the last time */
} rk4_reference;

void rk4_reference_init(rk4_reference *r, const ode_system *system);
void rk4_reference_clear(rk4_reference *r);

/* Goes back to t0. The finest run will take steps of at most `longest_step`. */
void rk4_reference_restart(rk4_reference *r, double longest_step);
/* Marches on to `time`. The radii are estimates, and infinite if a run overflowed. */
bool rk4_reference_advance(rk4_reference *r, arb_ptr out, const fmpq_t time, job *j);
double rk4_reference_work(const rk4_reference *r, double steps);

#endif
