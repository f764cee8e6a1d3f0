/* One Taylor step in one kind of arithmetic.
 *
 * Beside the solution a kernel carries shadows: copies whose constants, intermediate values and
 * steps are disturbed by much more than rounding and truncation disturb the solution. How far they
 * drift is the estimate of its error, as in Vignes's CESTAC.
 * Sizes are passed as base-2 logarithms, which cannot overflow.
 */
#ifndef NUMERIC_TAYLOR_KERNEL_H
#define NUMERIC_TAYLOR_KERNEL_H

#include "numeric/tape/tape.h"
#include "numeric/taylor/segment.h"

/* Level 0 is doubles, level 1 pairs of doubles, and the rest Arb at growing precision. */
enum { LEVEL_DOUBLE, LEVEL_DOUBLE_DOUBLE, LEVEL_BALL, LEVEL_COUNT = 17 };
/* What is still open at this level, of 500 bits, is taken to belong to the problem. */
enum { LEVEL_TRUSTED = LEVEL_BALL + 3 };
/* The relative error of one step, in bits. */
slong level_bits(int level);
/* The lowest level whose error estimates can be as small as 2^-bits. */
int level_for_bits(slong bits);

typedef enum {
    STEP_CHECKED,    /* it stands for the solution, and its defect is measured at the end */
    STEP_SHORT,      /* so far inside the radius of convergence that there is none to measure */
    STEP_POLYNOMIAL, /* the polynomial itself is what is wanted */
    STEP_ROUGH,      /* a tiny step whose whole change counts as error */
} step_kind;

/* What a slot does over a step. */
typedef struct {
    double log2_clearance; /* its least distance from zero */
    double log2_remainder; /* its greatest distance from its polynomial */
} slot_bounds;

typedef struct kernel kernel;

typedef struct {
    void (*free)(kernel *k);
    /* Finds k->order coefficients after the first, for the times time + time_unit * s. */
    void (*expand)(kernel *k, const fmpq_t time, double time_unit);
    /* The size of a coefficient: -inf for zero, +inf if it is not finite. */
    double (*log2_size)(const kernel *k, slong slot, slong power);
    /* The estimated error of a coefficient. */
    double (*log2_error)(const kernel *k, slong slot, slong power);
    /* A coefficient, exactly. Lane 0 is the solution, and the others are its shadows. */
    void (*read)(const kernel *k, arb_t out, slong slot, slong power, int lane);
    /* Sets a coefficient of a state, from a value for each lane. The first sets the state's scale.
     */
    void (*write)(kernel *k, slong state, slong power, arb_srcptr values);
    /* Bounds the defect of each state's polynomial over all of 0..s, by Taylor models. Returns by
     * how many bits the worst is above what the tolerance allows: +inf if it has no bound. */
    double (*bound_defects)(kernel *k, double s);
    /* Of a watched slot, from the latest such bound. */
    slot_bounds (*bounds)(const kernel *k, slong slot);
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
    int level, lanes;
    slong bits, order, highest_order;
    bool lowered;         /* the order is far below the best one, since the stages are short */
    double likely_length; /* a guess at the most that the next step covers, or infinity */
    /* A state that starts at zero may be flatter than any order can see, so it is held to the
     * absolute tolerance 2^log2_emerging_tolerance until it has grown. */
    bool *emerging;
    double log2_emerging_tolerance;
    bool *zero; /* by slot: it is exactly zero throughout this stage, and so has no error */
    double log2_least_tolerance; /* for every state, against underflow */
    bool out_of_range;           /* a value was too large for this arithmetic */
};

void kernel_free(kernel *k);

/* A state's value in each lane. */
void kernel_read_lanes(arb_ptr values, const kernel *k, slong state);
/* A slot's values for s up to 2^extent, with their estimated error. Past s = 0, this follows
 * bound_defects on a tape with watched slots. */
void kernel_enclose(arb_t out, const kernel *k, slong slot, double extent);
/* The same for all the states now. Free them with balls_free. */
arb_ptr kernel_states(const kernel *k);
/* Adds a change for each lane to a state. */
void kernel_shift(kernel *k, slong state, arb_srcptr changes);
/* Moves a state's shadows, so that its estimated error covers `error`. */
void kernel_disturb(kernel *k, slong state, const mag_t error);

/* A defect may be this many bits above the tolerance: it is the order times the error. */
enum { DEFECT_ALLOWANCE_BITS = 6 };

#endif
