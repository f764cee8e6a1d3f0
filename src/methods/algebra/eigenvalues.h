/* The eigenvalues of a block of a linear operator. */
#ifndef METHODS_ALGEBRA_EIGENVALUES_H
#define METHODS_ALGEBRA_EIGENVALUES_H

#include "model/structure/linear_operator.h"

/* One for each state of the block, repeated as they are. False unless all are rational. */
bool block_eigenvalues(fmpq *values, const graph *g, const linear_operator *l,
                       const operator_block *b);

#endif
