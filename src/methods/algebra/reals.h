/* Real constants, and the test of whether a combination of them is zero. */
#ifndef METHODS_ALGEBRA_REALS_H
#define METHODS_ALGEBRA_REALS_H

#include "model/graph/graph.h"

/* A constant node of some graph, or a part of a root of a polynomial whose coefficients are. */
typedef struct {
    node_id node;
    slong degree; /* 0 for a node */
    node_id *coefficients;
    acb_ptr roots; /* each ball holds one root, and no two overlap */
    slong root;
    bool imaginary; /* which part */
} real_number;

void real_copy(real_number *copy, const real_number *x);
void real_clear(real_number *x);

/* For a real polynomial with simple roots: fills in x->roots, so that each is either exactly real
 * or clear of the real line. False if no precision within reason sets them apart. */
bool real_isolate_roots(real_number *x, const graph *g);

/* At a working precision. */
void real_enclose(arb_t out, const real_number *x, const graph *g, slong prec);
/* To `bits` bits of relative accuracy, for a number that is not 0. */
void real_evaluate(arb_t out, const real_number *x, const graph *g, slong bits);

/* The size in bits of the longest rational of the graph. */
slong longest_rational_bits(const graph *g);

/* Both are exact for algebraic numbers of a moderate degree. Beyond those, a value counts as zero
 * if it is so to thousands of bits more than the graph's rationals have. In the second, no number
 * may be 0, and weights[0] is that of the number 1. */
int real_sign(const real_number *x, const graph *g);
bool reals_cancel(const fmpq *weights, const real_number *numbers, slong count, const graph *g);

/* False for such as 1/(pi - 4*atan(1)), to which no precision gives a value. */
bool real_has_value(const graph *g, node_id id);
/* Whether a constant node is provably rational, as sqrt(2)^2 is. */
bool real_is_rational(fmpq_t value, const graph *g, node_id id);

#endif
