/* Blocks are stored by columns, so that every inner loop adds a multiple of one column to another.
 * A pivot block is replaced by its inverse, and the blocks beside it are left as they are. */
#include "numeric/implicit/block_lu.h"

#include "support/double_double.h"

void block_lu_init(block_lu *lu, const elimination *order, slong size)
{
    *lu = (block_lu){.order = order, .size = size, .offsets = NEW(slong, order->entry_count + 1)};
    bool *dense = NEW(bool, order->entry_count);
    const pivot *end = order->pivots + order->pattern->count;
    double dense_products = 0;
    for (const pivot *p = order->pivots; p < end; p++) {
        dense[p->diagonal.entry] = true;
        dense_products++;
        for (slong i = 0; i < p->right.count && p->below.count > 0; i++)
            dense_products += dense[p->right.links[i].entry];
        for (slong i = 0; i < p->below.count * p->right.count; i++)
            dense[p->targets[i]] = true;
        for (slong i = 0; i < p->below.count; i++)
            dense_products += dense[p->below.links[i].entry] ? (double)p->right.count : 0;
    }
    for (slong entry = 0; entry < order->entry_count; entry++)
        lu->offsets[entry + 1] = lu->offsets[entry] + (dense[entry] ? size * size : size);
    lu->products =
        (double)(size * size) * (dense_products * (double)size + (double)order->update_count);
    flint_free(dense);
}

void block_lu_clear(block_lu *lu)
{
    flint_free(lu->offsets);
    flint_free(lu->values);
    flint_free(lu->scratch);
    flint_free(lu->swaps);
}

double block_lu_bytes(const block_lu *lu)
{
    return (double)lu->offsets[lu->order->entry_count] * sizeof(double);
}

ALWAYS_INLINE double *block_at(const block_lu *lu, slong entry)
{
    return lu->values + lu->offsets[entry];
}

ALWAYS_INLINE bool is_dense(const block_lu *lu, slong entry)
{
    return lu->offsets[entry + 1] - lu->offsets[entry] > lu->size;
}

ALWAYS_INLINE void add_multiple(double *restrict out, const double *restrict column, double factor,
                                slong size)
{
    for (slong i = 0; i < size; i++)
        out[i] += column[i] * factor;
}

/* out += sign * block * vector */
ALWAYS_INLINE void add_product(double *restrict out, const block_lu *lu, slong entry,
                               const double *restrict vector, double sign)
{
    const slong size = lu->size;
    const double *block = block_at(lu, entry);
    if (is_dense(lu, entry))
        for (slong k = 0; k < size; k++)
            add_multiple(out, block + k * size, sign * vector[k], size);
    else
        for (slong k = 0; k < size; k++)
            out[k] += sign * block[k] * vector[k];
}

ALWAYS_INLINE void swap_values(double *a, double *b, slong count, slong stride)
{
    for (slong i = 0; i < count * stride && a != b; i += stride) {
        const double kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* Gauss-Jordan on columns, with partial pivoting. */
ALWAYS_INLINE bool invert(double *block, slong *swaps, slong size)
{
    for (slong k = 0; k < size; k++) {
        double *column = block + k * size;
        swaps[k] = k;
        for (slong c = k + 1; c < size; c++)
            swaps[k] = fabs(block[c * size + k]) > fabs(block[swaps[k] * size + k]) ? c : swaps[k];
        swap_values(column, block + swaps[k] * size, size, 1);
        const double reciprocal = 1 / column[k];
        if (!isnormal(reciprocal))
            return false;
        column[k] = 1;
        for (slong i = 0; i < size; i++)
            column[i] *= reciprocal;
        for (slong c = 0; c < size; c++) {
            if (c == k)
                continue;
            const double factor = block[c * size + k];
            add_multiple(block + c * size, column, -factor, size);
            block[c * size + k] = -factor * reciprocal;
        }
    }
    for (slong k = size - 1; k >= 0; k--)
        swap_values(block + k, block + swaps[k], size, size);
    return true;
}

ALWAYS_INLINE void load(const block_lu *lu, const double *shared, const double *entries,
                        double scale)
{
    const sparse_pattern *pattern = lu->order->pattern;
    const slong size = lu->size;
    memset(lu->values, 0, (size_t)block_lu_bytes(lu));
    for (slong row = 0; row < pattern->count; row++)
        for (slong r = 0; r < size; r++)
            for (slong c = 0; c < size; c++)
                block_at(lu, pattern->starts[row])[c * size + r] = shared[r * size + c];
    for (slong entry = 0; entry < pattern->starts[pattern->count]; entry++) {
        const slong stride = is_dense(lu, entry) ? size + 1 : 1;
        for (slong k = 0; k < size; k++)
            block_at(lu, entry)[k * stride] -= scale * entries[entry * size + k];
    }
}

/* Subtracts below * inverse * right from the targets of one block on the pivot's right. */
ALWAYS_INLINE void update_column(const block_lu *lu, const pivot *p, slong which)
{
    const slong size = lu->size;
    const slong entry = p->right.links[which].entry;
    const double *right = block_at(lu, entry);
    for (slong c = 0; c < size; c++) {
        memset(lu->scratch, 0, (size_t)size * sizeof(double));
        if (is_dense(lu, entry))
            add_product(lu->scratch, lu, p->diagonal.entry, right + c * size, 1);
        else
            add_multiple(lu->scratch, block_at(lu, p->diagonal.entry) + c * size, right[c], size);
        for (slong i = 0; i < p->below.count; i++)
            add_product(block_at(lu, p->targets[i * p->right.count + which]) + c * size, lu,
                        p->below.links[i].entry, lu->scratch, -1);
    }
}

/* The compiler would export a vectorised function that is not static. */
VECTORISED static bool factor_blocks(block_lu *lu, const double *shared, const double *entries,
                                     double scale)
{
    const elimination *order = lu->order;
    if (lu->values == NULL) {
        lu->values = NEW(double, lu->offsets[order->entry_count]);
        lu->scratch = NEW(double, lu->size);
        lu->swaps = NEW(slong, lu->size);
    }
    load(lu, shared, entries, scale);
    for (const pivot *p = order->pivots; p < order->pivots + order->pattern->count; p++) {
        if (!invert(block_at(lu, p->diagonal.entry), lu->swaps, lu->size))
            return false;
        for (slong i = 0; i < p->right.count && p->below.count > 0; i++)
            update_column(lu, p, i);
    }
    return true;
}

bool block_lu_factor(block_lu *lu, const double *shared, const double *entries, double scale)
{
    return factor_blocks(lu, shared, entries, scale);
}

bool block_lu_has_positive_pivots(const block_lu *lu)
{
    const sparse_pattern *pattern = lu->order->pattern;
    for (slong row = 0; row < pattern->count; row++)
        if (!(*block_at(lu, pattern->starts[row]) > 0))
            return false;
    return true;
}

VECTORISED static void substitute(const block_lu *lu, double *vector)
{
    const slong size = lu->size;
    const size_t bytes = (size_t)size * sizeof(double);
    const pivot *first = lu->order->pivots;
    const pivot *p = first;
    for (; p < first + lu->order->pattern->count; p++) {
        double *own = vector + p->diagonal.index * size;
        memcpy(lu->scratch, own, bytes);
        memset(own, 0, bytes);
        add_product(own, lu, p->diagonal.entry, lu->scratch, 1);
        for (const sparse_link *l = p->below.links;
             l != NULL && l < p->below.links + p->below.count; l++)
            add_product(vector + l->index * size, lu, l->entry, own, -1);
    }
    while (p > first) {
        if ((--p)->right.count == 0)
            continue;
        memset(lu->scratch, 0, bytes);
        for (const sparse_link *l = p->right.links; l < p->right.links + p->right.count; l++)
            add_product(lu->scratch, lu, l->entry, vector + l->index * size, 1);
        add_product(vector + p->diagonal.index * size, lu, p->diagonal.entry, lu->scratch, -1);
    }
}

void block_lu_solve(const block_lu *lu, double *vector)
{
    substitute(lu, vector);
}
