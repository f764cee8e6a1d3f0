/* The figures behind a picture. */
#ifndef ANALYSIS_TRACES_TRACE_SET_H
#define ANALYSIS_TRACES_TRACE_SET_H

#include "analysis/setup.h"

enum { VALUE_DIGITS = 8 };   /* still smooth when a curve varies little beside its size */
enum { ERROR_DIGITS = 4 };   /* ample on a logarithmic axis */
enum { MOST_TRACES = 24 };   /* more could not be told apart */
enum { MOST_COLOURED = 12 }; /* values of a sweep, or states in one panel: each needs a colour */
enum { MOST_DASHED = 6 };    /* values of a sweep when the states have taken the colours */

typedef enum { TRACE_VALUES, TRACE_ERRORS, TRACE_RESIDUALS } trace_quantity;
typedef enum { AGAINST_TIME, AGAINST_N, AGAINST_HBAR } trace_axis;

typedef struct {
    approximant approximant;
    slong variant; /* the place of its value in a sweep, or 0 */
    slong count;
    double *positions; /* times, n or ħ */
    double *values;    /* by position, then state; NaN where there is nothing to draw */
    bool stops_early;
} trace;

typedef struct {
    const varit_model *model;
    const request *request;
    trace_quantity quantity;
    trace_axis axis;
    trace *traces; /* by variant, and each has the same approximants; the solution comes first */
    slong count, capacity;
    slong variant_count; /* 1 without a sweep */
    fmpq swept[MOST_COLOURED];
    slong phase[2];   /* the states across and up, if the request has a phase plane */
    double low, high; /* of the positions */
    double log2_size; /* as in a problem */
    double *travel;   /* against ħ: by state, how far the solution is from its initial value */
    fmpq_t time; /* against n, the far end of the errors; against ħ, the time of the figures */
} trace_set;

/* Of the last variant, with nothing to draw yet. It lasts until the next is added. */
trace *trace_set_add(trace_set *set, approximant a, slong count);
void trace_set_truncate(trace_set *set, slong count);
void trace_set_clear(trace_set *set);

static inline bool trace_is_solution(const trace *t)
{
    return t->approximant.method->family->is_solution;
}

/* Only figures that have all their digits are drawn, but a value near zero is drawn as zero. */
double drawn_value(const arb_t ball, slong digits, bool logarithmic);

#endif
