/* Coefficients that are rational functions of symbols, in lowest terms. */
#ifndef EXPOLY_RINGS_SYMBOLIC_H
#define EXPOLY_RINGS_SYMBOLIC_H

#include "expoly/expoly.h"
#include "support/algebraic.h"

typedef fmpz_mpoly_q_struct fraction;

/* What a context of SYMBOL_RING points to. It must outlive the context's expolys. */
struct symbol_field {
    fmpz_mpoly_ctx_t ctx;
    fraction *constants; /* by the identity that expoly_set_symbol is given; its ball is not read */
    fraction *generators; /* of the basis of rates */
};

extern const coefficient_ring SYMBOL_RING;

fraction *fractions_new(slong count, const symbol_field *field);
void fractions_free(fraction *list, slong count, const symbol_field *field);
/* The monomials above and below. */
slong fraction_size(const fraction *x);
/* The work of multiplying fractions of these sizes, and adding the product to a sum. */
double fraction_product_work(double left, double right);

/* Gives a context the next generator of its field. */
void expoly_ctx_add_fraction(expoly_ctx *ctx);

/* These three are for the real ring. */
void expoly_set_fractions(expoly *out, const fraction *coefficients, slong count,
                          const expoly_ctx *ctx);
const fraction *expoly_fraction(const expoly *e, slong group, slong power);
/* Of a real form. The frequency has the sign that goes with expoly_wave. */
void expoly_symbolic_rates(fraction *growth, fraction *frequency, const expoly *e, slong group,
                           const expoly_ctx *ctx);

#endif
