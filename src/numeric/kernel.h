/* One Taylor step in one kind of arithmetic.
 *
 * Beside the solution a kernel carries shadows: copies whose constants, intermediate values and
 * steps are disturbed by much more than rounding and truncation disturb the solution. How far they
 * drift is the estimate of its error. Sizes are passed as base-2 logarithms, which cannot overflow.
 */
#ifndef NUMERIC_KERNEL_H
#define NUMERIC_KERNEL_H

#include "numeric/segment.h"
#include "numeric/tape.h"

/* Level 0 is doubles, level 1 pairs of doubles, and the rest Arb at growing precision. */
enum { LEVEL_DOUBLE, LEVEL_TWOFOLD, LEVEL_BALL, LEVEL_COUNT = 17 };
/* The relative error of one step, in bits. */
slong level_bits(int level);
/* The lowest level whose error estimates can be as small as 2^-bits. */
int level_for_bits(slong bits);

typedef enum {
    STEP_CHECKED,    /* the polynomial stands for the solution, and must satisfy the equations */
    STEP_SHORT,      /* so far inside the radius of convergence that the check is not needed */
    STEP_POLYNOMIAL, /* the polynomial itself is what is wanted */
    STEP_ROUGH,      /* a tiny step whose whole change counts as error */
} step_kind;

typedef struct kernel kernel;

typedef struct {
    void (*free)(kernel *k);
    /* Finds k->order coefficients after the first, for the times time + scale * s. */
    void (*expand)(kernel *k, const fmpq_t time, double scale);
    /* The size of a coefficient: -inf for zero, +inf if it is not finite. */
    double (*size)(const kernel *k, slong slot, slong power);
    /* The distance of the shadows from a state, relative to it. */
    double (*drift)(const kernel *k, slong state);
    /* Sums the series at s, which is `end_time`. Returns false if the result is not to be kept. */
    bool (*try_step)(kernel *k, step_kind kind, const fmpq_t s, const fmpq_t end_time);
    /* Writes the polynomials of `outputs` into `record`, and moves to the end of the step. */
    void (*accept)(kernel *k, segment *record, const slong *outputs);
    void (*copy_state)(kernel *k, slong to, slong from);
    double (*step_work)(const kernel *k);
} kernel_methods;

struct kernel {
    const kernel_methods *methods;
    const tape *tape;
    slong bits, order;
    bool lowered; /* the order is far below the best one, since the stages are short */
    /* A state that starts at zero may be flatter than any order can see, so it is held to the
     * absolute tolerance 2^emerging_tolerance until it has grown. */
    bool *emerging;
    double emerging_tolerance;
    bool *zero; /* by slot: it is exactly zero throughout this stage, and so has no error */
    double least_tolerance; /* for every state, against underflow */
    bool out_of_range;      /* a value was too large for this arithmetic */
};

kernel *kernel_new(int level, const tape *t, slong highest_order);
double kernel_bytes(int level, const tape *t, slong highest_order);

kernel *double_kernel_new(const tape *t, slong highest_order);
kernel *twofold_kernel_new(const tape *t, slong highest_order);
kernel *ball_kernel_new(const tape *t, slong highest_order, slong bits);

/* A defect may be this many bits above the tolerance: it is the order times the error. */
enum { DEFECT_ALLOWANCE = 6 };

#endif
