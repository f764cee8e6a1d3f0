/* The dense output of one Taylor step: a polynomial for each output, with its estimated error. */
#ifndef NUMERIC_TAYLOR_SEGMENT_H
#define NUMERIC_TAYLOR_SEGMENT_H

#include "support/double_double.h"
#include "support/memory.h"

typedef struct {
    double_double value;
    double error;
} segment_term;

/* The polynomials are in s = (distance - start) / time_unit, where distances count from t0. Each
 * has order + 2 terms: the last is the error of truncation at the segment's end. */
typedef struct {
    fmpq start, end;
    double rough_end, time_unit, extent; /* the last is s at the end */
    slong order, count;                  /* no outputs, if the step was taken in passing */
    segment_term *terms;                 /* from the kernels in doubles */
    slong *exponents; /* if not NULL, of a power of two by which each output's terms count */
    arb_ptr balls;    /* from the kernel in Arb */
    slong prec;
} segment;

void segment_clear(segment *s);
double segment_bytes(const segment *s);
void segment_widen(segment *s, slong output, const mag_t error);

void segment_enclose(arb_ptr out, const segment *s, const fmpq_t distance);
/* Their derivatives by the distance. */
void segment_enclose_slopes(arb_ptr out, const segment *s, const fmpq_t distance);
/* For segments with `terms` and no `exponents`. Output i at the distance direction * offsets[p]
 * goes to index i * stride + p. */
typedef void segment_sampler(double *values, double *radii, slong stride, const segment *s,
                             const double_double *offsets, int direction, slong count);
/* In plain doubles, which keep about 14 digits. */
segment_sampler segment_sample;

/* A part of a segment that has `terms`, in the segment's own variable. */
typedef struct {
    const segment *segment;
    double_double from, width;
} segment_part;

/* One output over a part, as a polynomial in a variable that runs from 0 to 1. */
typedef struct {
    slong length;
    double dropped; /* a bound on the terms left out */
    double noise;   /* the estimated error of the integration */
} part_polynomial;

segment_part segment_part_between(const segment *s, const fmpq_t from, const fmpq_t to);
/* Leaves out terms that add up to about `negligible`.
 * `out` needs room for order + 1 terms. */
part_polynomial segment_part_expand(double_double *out, const segment_part *part, slong output,
                                    double negligible);

#endif
