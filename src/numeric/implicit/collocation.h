/* The polynomial that leaves given states and meets the equations at Radau's nodes. Newton's method
 * finds it, with the Jacobian of each node in doubles and the residual in Arb, so that one
 * factorisation serves any precision. */
#ifndef NUMERIC_IMPLICIT_COLLOCATION_H
#define NUMERIC_IMPLICIT_COLLOCATION_H

#include "numeric/implicit/modes.h"
#include "numeric/implicit/radau.h"
#include "numeric/implicit/tape_jacobian.h"
#include "numeric/tape/ball_jets.h"

/* Sizes of one state over the step. */
typedef struct {
    mag_t floor;      /* given: the least resolution, or zero */
    mag_t terms;      /* the length of the step times the sizes of its slope's terms */
    mag_t resolution; /* what rounding to `bits` does to it; nothing smaller is followed */
    mag_t rounding;   /* the length of the step times the uncertainty of its slope */
} state_sizes;

/* Arrays for the nodes have state i at node k in place i * nodes + k. */
typedef struct {
    const tape *tape;
    const radau *radau;
    slong bits;
    tape_jacobian jacobian;
    elimination order;
    block_lu lu;
    mode_test modes;
    ball_jets jets;
    /* Given: where the step starts, and its length, which is negative into the past. */
    arb_ptr starts;
    arb_t time, length;
    const bool *exact; /* by state: it stays as it starts */
    state_sizes *sizes;
    double *guess;   /* given: the changes from the start, roughly */
    arb_ptr changes; /* and as they are found */
    jacobian_point at_nodes;
    double *factored; /* the entries in the factors, times the length */
    bool has_factors;
    arb_ptr residuals;
    double *vector;
    double work;
} collocation;

/* Returns false if the matrix is too dense for so many bytes. Clear it either way. */
bool collocation_init(collocation *c, const tape *t, const radau *r, slong bits, double most_bytes);
void collocation_clear(collocation *c);
/* Of a usual step. */
double collocation_work(const collocation *c);

/* False if Newton's method fails, or a mode is not tame. Otherwise what is left of each change is
 * below a sixteenth of its resolution. */
bool collocation_solve(collocation *c);
enum { SETTLED_BITS = 4 };
/* After that: solves the linearised equations for c->residuals. The result is c->vector times 2 to
 * the power that is returned. */
slong collocation_respond(collocation *c);
/* The Jacobian at one node. */
jacobian_point collocation_node(const collocation *c, slong k);

#endif
