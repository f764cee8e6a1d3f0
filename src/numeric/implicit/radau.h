/* The nodes of Radau IIA collocation on 0 < u <= 1, and the linear maps of a polynomial that is
 * zero at u = 0 and is given by its values at those nodes. */
#ifndef NUMERIC_IMPLICIT_RADAU_H
#define NUMERIC_IMPLICIT_RADAU_H

#include "support/memory.h"

typedef struct {
    slong count, prec;
    /* These doubles are the nodes themselves. Collocation is exact at any nodes, and needs Radau's
     * only for stability. */
    double *nodes;
    arb_mat_t derivative; /* to its slopes at the nodes */
    arb_mat_t chebyshev;  /* to its count + 1 coefficients of T_k(2u - 1) */
    arb_mat_t monomials;  /* from those to its coefficients of u^k */
    double *rough_derivative;
} radau;

void radau_init(radau *r, slong count, slong prec);
void radau_clear(radau *r);

#endif
