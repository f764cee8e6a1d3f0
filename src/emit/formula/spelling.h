/* The coefficients of a formula as plain text, which each format then dresses. */
#ifndef EMIT_FORMULA_SPELLING_H
#define EMIT_FORMULA_SPELLING_H

#include "analysis/formula/formula_sum.h"

/* Some consecutive powers of one group. */
typedef struct {
    const formula_sum *sum;
    const formula_group *group;
    slong first_power;
    text coefficients; /* by power, each ended by a zero byte; empty for an absent term */
} spelt_slice;

/* Sum i has the slices starts[i] .. starts[i + 1] - 1. */
typedef struct {
    spelt_slice *slices;
    slong *starts;
    slong count;
} spelling;

/* Spells `count` sums, which must outlive it, on several threads. If the job is cancelled, terms
 * are missing. */
void spelling_init(spelling *s, const formula_sum *sums, slong count, job *j);
void spelling_clear(spelling *s);

typedef struct {
    const formula_group *group;
    bool negative;
    const char *magnitude; /* the coefficient without its sign */
    slong length, power, index;
    const spelt_slice *slice, *end;
    slong offset; /* in the slice's text, of what follows this term */
} term_cursor;

/* A cursor before the first term of a sum. Each next_term that returns true moves it on. */
term_cursor spelling_terms(const spelling *s, slong sum);
bool next_term(term_cursor *c);

#endif
