/* The dense output of one Taylor step: a polynomial for each output, with its estimated error. */
#ifndef NUMERIC_SEGMENT_H
#define NUMERIC_SEGMENT_H

#include "numeric/twofold.h"
#include "support/memory.h"

typedef struct {
    twofold value;
    double error;
} segment_term;

/* The polynomials are in s = (distance - start) / scale, where distances count from t0. Each has
 * order + 2 terms: the last is the error of truncation at the segment's end. */
typedef struct {
    fmpq start, end;
    double rough_end, scale, extent; /* the last is s at the end */
    slong order, count;
    segment_term *terms; /* from the kernels in doubles */
    slong *exponents;    /* if not NULL, of a power of two by which each output's terms count */
    arb_ptr balls;       /* from the kernel in Arb */
    slong prec;
} segment;

void segment_clear(segment *s);
double segment_bytes(const segment *s);
void segment_widen(segment *s, slong output, const mag_t error);

void segment_enclose(arb_ptr out, const segment *s, const fmpq_t distance);
/* For segments with `terms` and no `exponents`. Output i at the distance direction * offsets[p]
 * goes to index i * stride + p. */
void segment_sample(double *values, double *radii, slong stride, const segment *s,
                    const twofold *offsets, int direction, slong count);

#endif
