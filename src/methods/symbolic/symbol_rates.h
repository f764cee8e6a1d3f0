/* Rates that are rational functions of symbols. Over a common denominator, their monomials are a
 * basis, so two rates are equal only if they are for all values. */
#ifndef METHODS_SYMBOLIC_SYMBOL_RATES_H
#define METHODS_SYMBOLIC_SYMBOL_RATES_H

#include "methods/algebra/rate_space.h"
#include "methods/symbolic/symbol_space.h"

/* A zeroed one, with its space, is empty. */
typedef struct {
    symbol_space *space;
    fraction *parts; /* a real and an imaginary one for each */
    slong count, capacity;
} symbol_rates;

/* Either part may be NULL for 0. */
void symbol_rates_add(symbol_rates *r, const fraction *real, const fraction *imaginary);
/* Adds each m for which e^(-mt) solves u^(order) + ... + c[1] u' + c[0] u = 0, as often as it is a
 * root. False, with no failure, if one is not rational in the symbols and i. */
bool symbol_rates_add_roots(symbol_rates *r, const fraction *const *c, slong order);
/* Writes them all as the rates of `to`, on generators that the symbol space gets, and clears `r`.
 */
void symbol_rates_settle(symbol_rates *r, rate_space *to);

#endif
