/* Proven enclosures of the solution. docs/accuracy.md has the argument. */
#ifndef NUMERIC_VALIDATED_VALIDATED_H
#define NUMERIC_VALIDATED_VALIDATED_H

#include "model/structure/branch.h"
#include "numeric/tape/ball_jets.h"
#include "support/job.h"

/* On [start, end], counted from t0, each state lies in its polynomial in the distance from start.
 */
typedef struct {
    fmpq start, end;
    arb_ptr terms;
} proven_step;

typedef struct {
    const ode_system *system;
    ode_system switched;
    branch branch;
    tape *tape; /* of the branch, with its hidden terms as one more watched slot */
    int direction;
    slong bits, order;
    ball_jets point, box;
    proven_step *steps;
    slong count, capacity;
    slong leaps; /* in a row */
    double next_length, work;
    bool stuck;
} validated_run;

/* The system must outlive the run. Clear it even after a failure; a zeroed one can be cleared. */
bool validated_run_init(validated_run *run, const ode_system *system, int direction, slong bits,
                        job *j);
void validated_run_clear(validated_run *run);

/* Balls that contain the states at this distance from t0, or infinite ones if no proof is reached
 * at this precision. */
bool validated_enclose(validated_run *run, arb_ptr out, const fmpq_t distance, job *j);

#endif
