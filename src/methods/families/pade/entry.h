/* One entry of the Padé table of a series, in lowest terms. */
#ifndef METHODS_FAMILIES_PADE_ENTRY_H
#define METHODS_FAMILIES_PADE_ENTRY_H

#include "methods/families/pade/zero_tests.h"
#include "methods/method.h"

/* p/q with q(0) = 1. The balls are always there, and the rationals if it was solved exactly. */
typedef struct {
    fmpq_poly_t exact_series, exact_p, exact_q;
    arb_poly_t series, p, q;
    slong matched; /* the degree, up to the sum of those asked for, through which it agrees */
} pade_entry;

void pade_entry_init(pade_entry *e);
void pade_entry_clear(pade_entry *e);

/* From `exact_series`, and from `series`. The first adds to `work`. */
bool pade_solve_exactly(pade_entry *e, pade_degrees degrees, slong prec, double *work,
                        slong entries_left, job *j);
void pade_solve_in_balls(pade_entry *e, pade_degrees degrees, zero_tests *z);

/* Whether both degrees fall short, so that the linear system for q is singular. */
static inline bool pade_is_degenerate(const pade_entry *e, pade_degrees degrees)
{
    return e->p->length <= degrees.numerator && e->q->length <= degrees.denominator;
}

#endif
