/* One approximant's values, errors or residuals at a time, to the digits that a picture needs. */
#ifndef ANALYSIS_TRACES_SAMPLER_H
#define ANALYSIS_TRACES_SAMPLER_H

#include "analysis/accuracy/refine.h"
#include "analysis/traces/trace_set.h"
#include "methods/values/residual.h"

typedef struct {
    figures figures;
    trace_quantity quantity;
    evaluator *values, *solution;
    residual_gauge *gauge; /* for residuals */
    arb_ptr truths;        /* zero for residuals */
    fmpq_t time;
} sampler;

/* For times in low..high. Only errors use `solution`. Clear it even after a failure. */
bool sampler_init(sampler *s, const problem *p, approximant a, trace_quantity quantity,
                  evaluator *solution, const fmpq_t low, const fmpq_t high);
void sampler_clear(sampler *s);
/* Fills in a figure for each state, or nothing if it fails. */
bool sampler_read(double *row, sampler *s, const fmpq_t time);

#endif
