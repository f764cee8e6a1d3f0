/* The eigenvalues of a matrix of real constants, with their multiplicities. */
#ifndef METHODS_ALGEBRA_EIGENVALUES_H
#define METHODS_ALGEBRA_EIGENVALUES_H

#include "methods/algebra/rate_space.h"

/* Adds all `size` of them to the space's rates. The matrix is nodes of the space, row by row. False
 * if the basis is full, or if they cannot be told apart. */
bool add_eigenvalues(rate_space *s, const node_id *matrix, slong size);

#endif
