#include "methods/algebra/eigenvalues.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpz_poly_factor.h>

static slong rational_roots(fmpq *roots, const fmpq_poly_t p)
{
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(whole, p);
    fmpz_poly_factor(factors, whole);
    slong count = 0;
    for (slong i = 0; i < factors->num; i++)
        for (slong k = 0; factors->p[i].length == 2 && k < factors->exp[i]; k++, count++) {
            fmpq_set_fmpz_frac(roots + count, factors->p[i].coeffs, factors->p[i].coeffs + 1);
            fmpq_neg(roots + count, roots + count);
        }
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(whole);
    return count;
}

bool block_eigenvalues(fmpq *values, const graph *g, const linear_operator *l,
                       const operator_block *b)
{
    for (slong k = 0; k < b->size * b->size; k++)
        if (graph_value(g, l->entries[b->entries + k]) == NULL)
            return false;
    if (b->size == 1) {
        fmpq_set(values, graph_value(g, l->entries[b->entries]));
        return true;
    }
    fmpq_mat_t matrix;
    fmpq_poly_t characteristic;
    fmpq_mat_init(matrix, b->size, b->size);
    fmpq_poly_init(characteristic);
    for (slong k = 0; k < b->size * b->size; k++)
        fmpq_set(fmpq_mat_entry(matrix, k / b->size, k % b->size),
                 graph_value(g, l->entries[b->entries + k]));
    fmpq_mat_charpoly(characteristic, matrix);
    const bool all = rational_roots(values, characteristic) == b->size;
    fmpq_poly_clear(characteristic);
    fmpq_mat_clear(matrix);
    return all;
}
