/* Solves with a sparse matrix of square blocks, in doubles. Each block starts as a diagonal matrix,
 * and those on the diagonal also get one dense matrix that they share. */
#ifndef NUMERIC_IMPLICIT_BLOCK_LU_H
#define NUMERIC_IMPLICIT_BLOCK_LU_H

#include "numeric/implicit/elimination.h"

typedef struct {
    const elimination *order;
    slong size;
    slong *offsets; /* by entry, and one more. A block that stays diagonal has only `size` values */
    double *values, *scratch;
    slong *swaps;
    double products; /* in one factorisation */
} block_lu;

/* This takes little memory. The first factorisation takes block_lu_bytes. */
void block_lu_init(block_lu *lu, const elimination *order, slong size);
void block_lu_clear(block_lu *lu);
double block_lu_bytes(const block_lu *lu);

/* Factors `shared` - scale * `entries`, which has `size` values for each entry of the pattern.
 * Returns false if a pivot is singular or not finite. */
bool block_lu_factor(block_lu *lu, const double *shared, const double *entries, double scale);
/* For blocks of size 1. */
bool block_lu_has_positive_pivots(const block_lu *lu);
/* In place, with `size` values for each row. */
void block_lu_solve(const block_lu *lu, double *vector);

#endif
