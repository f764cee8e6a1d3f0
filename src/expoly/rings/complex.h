/* A real ring extended by i: a polynomial is a pair of real ones. So the real and the imaginary
 * part of a coefficient each have a residue, which tells whether its cosine and its sine exist. */
#ifndef EXPOLY_RINGS_COMPLEX_H
#define EXPOLY_RINGS_COMPLEX_H

#include "expoly/groups.h"

enum { REAL, IMAGINARY };

/* NULL if that part is 0. */
const ring_poly *complex_part(const ring_poly *p, int which);
/* Moves the parts in. They need no clear afterwards. */
void complex_adopt_parts(ring_poly *out, const ring_poly *real, const ring_poly *imaginary,
                         const expoly_ctx *ctx);
/* Moves the parts out into two polynomials of the real ring, which need no init, and clears `p`. */
void complex_take_parts(ring_poly parts[2], ring_poly *p, const coefficient_ring *real_ring);

/* The work of an operation on a term, from that in the real ring. */
double complex_cost(double real_cost);

void complex_scalar_init(ring_scalar *out, const rate *r, const expoly_ctx *ctx);
void complex_scalar_clear(ring_scalar *s);
void complex_init(ring_poly *p);
void complex_clear(ring_poly *p);
slong complex_length(const ring_poly *p);
slong complex_bits(const ring_poly *p, const expoly_ctx *ctx);
void complex_set_scalar(ring_poly *out, const ring_scalar *c, const expoly_ctx *ctx);
void complex_set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx);
void complex_set_symbol(ring_poly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx);
void complex_truncate(ring_poly *out, const ring_poly *a, slong length, const expoly_ctx *ctx);
void complex_negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx);
void complex_add(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
void complex_mul(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
void complex_differentiate(ring_poly *out, const ring_poly *a, const ring_scalar *mu,
                           const expoly_ctx *ctx);
void complex_integrate(ring_poly *out, const ring_poly *g, const expoly_ctx *ctx);
void complex_weigh(ring_poly *out, const ring_poly *a, const fmpq *weights, const expoly_ctx *ctx);
void complex_solve(ring_poly *out, const ring_poly *g, const ring_scalar *mu,
                   const expoly_ctx *ctx);

/* The members of a coefficient_ring that are the same over every real ring. */
#define COMPLEX_OPERATIONS                                                                         \
    .scalar_init = complex_scalar_init, .scalar_clear = complex_scalar_clear,                      \
    .init = complex_init, .clear = complex_clear, .length = complex_length, .bits = complex_bits,  \
    .set_scalar = complex_set_scalar, .set_monomial = complex_set_monomial,                        \
    .set_symbol = complex_set_symbol, .truncate = complex_truncate, .negate = complex_negate,      \
    .add = complex_add, .mul = complex_mul, .differentiate = complex_differentiate,                \
    .integrate = complex_integrate, .weigh = complex_weigh, .solve = complex_solve

#endif
