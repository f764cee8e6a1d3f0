/* Iterates far from t0 outgrow any double. Giving each slot a power of two of its own, fixed
 * during a step, keeps them in the fast kernels: a product needs no more work, and a sum only a
 * factor on each operand. */
#ifndef NUMERIC_TAPE_SLOT_SCALES_H
#define NUMERIC_TAPE_SLOT_SCALES_H

#include "numeric/tape/tape.h"

/* A zeroed one can be cleared. */
typedef struct {
    slong *exponents;      /* by slot; the caller sets those of the states */
    double (*operands)[2]; /* by instruction, and then by fused product: the factors for a sum */
    double *slopes;        /* by state: the factor from its right-hand side's scale to its own */
} slot_scales;

void slot_scales_init(slot_scales *s, const tape *t);
void slot_scales_clear(slot_scales *s);
/* Follows the states' exponents through the tape. False if a function would get a scaled operand.
 */
bool slot_scales_update(slot_scales *s, const tape *t);

#endif
