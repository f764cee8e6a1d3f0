/* A rational function as a constant times powers of polynomials, in the order for printing. */
#ifndef ANALYSIS_SYMBOLIC_FACTORED_H
#define ANALYSIS_SYMBOLIC_FACTORED_H

#include "methods/symbolic/symbol_space.h"

/* Its first monomial of the lowest degree is positive, since that is printed first. */
typedef struct {
    fmpz_mpoly_struct base;
    slong exponent; /* negative below the line */
} factor;

/* Single variables come first, in their order, and then sums by length. */
typedef struct {
    fmpq constant;
    factor *factors;
    slong count, capacity;
} factored;

/* Appends to `divisors`, unless that is NULL, each factor below the line that is not yet there.
 * Those that are there are tried first, which is much faster than factoring. */
void factored_init(factored *out, const fraction *x, factored *divisors, const symbol_space *s);
void factored_clear(factored *f, const symbol_space *s);
void factored_sort(factored *f, const symbol_space *s);

/* The variable that a factor is, or -1 for a sum. */
slong factor_variable(const factor *f, const symbol_space *s);
/* The place of the first of the monomials before `end` that have the degree of the last of them. */
slong degree_start(const fmpz_mpoly_t p, slong end, const symbol_space *s);

#endif
