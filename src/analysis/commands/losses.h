/* Where the approximants of a problem cannot be followed, and why. */
#ifndef ANALYSIS_COMMANDS_LOSSES_H
#define ANALYSIS_COMMANDS_LOSSES_H

#include "analysis/setup.h"

typedef struct {
    bool found, inclusive;
    fmpq time;
} loss;

typedef struct {
    const problem *problem;
    loss *nearest;       /* by approximant, then side of t0 */
    varit_status status; /* of the first loss; VARIT_OK if there is none */
    text reasons;        /* each starts a new line */
} losses;

void losses_init(losses *l, const problem *s);
void losses_clear(losses *l);

/* The approximant has no value from `time` on, or none after it, going away from t0. */
void losses_add(losses *l, slong approximant_index, const fmpq_t time);
void losses_add_beyond(losses *l, slong approximant_index, const fmpq_t time);
bool losses_include(const losses *l, slong approximant_index, const fmpq_t time);

/* Notes that something is lost, before it is known what. */
void losses_begin(losses *l, varit_status status);
/* Takes over the job's failure as the reason for an approximant, or for the solution if that is
 * NULL. False if it is a failure that must end the call. */
bool losses_explain(losses *l, const approximant *c, bool and_later);

#endif
