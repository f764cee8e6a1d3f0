/* The shadows during an implicit step. Their distances from the solution follow the linearised
 * equations, whose factors are at hand, and are driven by the bounds on the defects. */
#ifndef NUMERIC_IMPLICIT_DRIFT_H
#define NUMERIC_IMPLICIT_DRIFT_H

#include "numeric/implicit/defects.h"
#include "numeric/taylor/kernel.h"

typedef struct {
    slong count;
    int lanes;
    arb_ptr ends;     /* for each state, each lane's distance from the solution after the step */
    mag_ptr greatest; /* by state: the sum over the shadows of their greatest distances */
    uint64_t random;
} drift;

void drift_init(drift *s, const kernel *k);
void drift_clear(drift *s);

/* From the kernel's shadows, over a step with its defects bounded. Returns false if they go so far
 * that the linearised equations do not hold for them. */
bool drift_follow(drift *s, const defects *d, const kernel *k);

#endif
