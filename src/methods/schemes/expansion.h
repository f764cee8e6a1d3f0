/* Expands the g of a recurrence in powers of p, at u_0 + p u_1 + p^2 u_2 + ...: Adomian's and He's
 * polynomials. They come from the recurrences of power series, so order k costs k products a node.
 *
 * Layer k of the recurrence is the sum u_0 + ... + u_k, and u_k is a difference of two layers.
 * Every layer then has the model's initial values, as an iterate has, and stages need nothing new.
 */
#ifndef METHODS_SCHEMES_EXPANSION_H
#define METHODS_SCHEMES_EXPANSION_H

#include "methods/recurrence.h"

/* For each state, the sum of g's coefficients up to p^k, where k is the recurrence's last layer.
 * Ask once for each layer, in turn. The list lasts until the next call. */
const node_id *expansion_next(recurrence *r);
void expansion_clear(recurrence *r);

#endif
