/* Writes the real constants of a model as vectors of rationals, over a basis that grows as needed:
 * 1, then numbers among which no relation was found.
 *
 * A relation that is missed cannot give a wrong digit. It leaves a divisor whose ball holds zero at
 * every precision, and that is an error. */
#ifndef METHODS_ALGEBRA_RATE_SPACE_H
#define METHODS_ALGEBRA_RATE_SPACE_H

#include "expoly/expoly.h"
#include "methods/algebra/reals.h"

/* The search for a relation grows with the fifth power of it. */
enum { MOST_IRRATIONAL_RATES = 32 };

/* Coefficient k of each is the coordinate on member k of the basis. */
typedef struct {
    fmpq_poly_struct real, imaginary;
} coordinates;

typedef struct {
    node_id node;
    fmpq_poly_struct vector;
} known_constant;

typedef struct {
    graph constants;
    real_number basis[MOST_IRRATIONAL_RATES + 1]; /* with room for one on trial */
    slong count;
    known_constant *known;
    slong known_count, known_capacity;
    coordinates *rates; /* all that were added */
    slong rate_count, rate_capacity;
} rate_space;

void space_init(rate_space *s);
void space_clear(rate_space *s);

/* Adds real + i imaginary to s->rates. False if the basis is full. */
bool space_add_rate(rate_space *s, const real_number *real, const real_number *imaginary);
/* Adds the conjugate of the last one. */
void space_add_conjugate(rate_space *s);

static inline bool coordinates_are_rational(const coordinates *c)
{
    return c->real.length <= 1 && c->imaginary.length <= 1;
}

/* The value of one of the vectors, near enough for a message. */
double space_approximate(const rate_space *s, const fmpq_poly_t vector);
/* Gives the basis to a context whose ring rounds. */
void space_give_basis(expoly_ctx *ctx, const rate_space *s);

#endif
