/* How far a collocation polynomial can miss the equations anywhere in its step.
 *
 * Its slope interpolates f at the nodes. If f is analytic on a Bernstein ellipse of parameter rho,
 * and changes by at most M there, the error of that is at most about M rho^-nodes. Disc arithmetic
 * gives M, so no pulse can hide between the nodes. Coefficients below a state's resolution are
 * noise, and count as an error of the state instead. */
#ifndef NUMERIC_IMPLICIT_DEFECTS_H
#define NUMERIC_IMPLICIT_DEFECTS_H

#include "numeric/implicit/collocation.h"

typedef struct {
    collocation *collocation;
    arb_ptr coefficients; /* of Chebyshev, nodes + 1 for each state */
    slong *degrees;       /* by state: of the last coefficient that is not noise */
    mag_ptr errors;       /* by state: the rest, and what Newton's method left */
    mag_ptr bounds;       /* by state: on the step's length times the defect */
    mag_ptr sizes, radii, weights;
} defects;

void defects_init(defects *d, collocation *c);
void defects_clear(defects *d);

/* For a solved collocation. Returns the factor by which the step could be longer, which is below 1
 * if it is too long. */
double defects_bound(defects *d);
/* After that: encloses each watched slot over the step, for states that are off by up to `drifts`
 * more. */
void defects_enclose_watched(arb_ptr out, defects *d, mag_srcptr drifts);

#endif
