/* One step of Radau IIA for an integrator. The states and their shadows stay in its kernel, so
 * that implicit and explicit steps can follow each other in any order. */
#ifndef NUMERIC_IMPLICIT_IMPLICIT_STEP_H
#define NUMERIC_IMPLICIT_IMPLICIT_STEP_H

#include "numeric/implicit/drift.h"
#include "numeric/taylor/stepping.h"

/* For the kernel's present tape. */
typedef struct {
    collocation collocation;
    defects defects;
    drift drift;
    bool *exact;
    /* The first Chebyshev coefficients of the step before, and its length, or 0 if there is none.
     */
    double *past, past_length;
} implicit_stepper;

/* NULL if the system is too dense for so many bytes. */
implicit_stepper *implicit_stepper_new(const kernel *k, const radau *r, double most_bytes);
void implicit_stepper_free(implicit_stepper *s);

/* Takes the step that is aimed at. SINGULAR tells that it is too long. Either way `factor` gets
 * how much longer the next one may be. */
step_result implicit_step(implicit_stepper *s, integrator *in, segment *record, double *factor);

#endif
