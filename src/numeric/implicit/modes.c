#include "numeric/implicit/modes.h"

#include "support/double_double.h"

/* In seconds, measured. */
static const double DENSE_PRODUCT_COST = 5e-10, SPARSE_PRODUCT_COST = 2e-8;

void mode_test_init(mode_test *m, const elimination *order)
{
    *m = (mode_test){.entries = NEW(double, order->entry_count)};
    block_lu_init(&m->comparison, order, 1);
}

void mode_test_clear(mode_test *m)
{
    block_lu_clear(&m->comparison);
    flint_free(m->entries);
}

/* With its entries off the diagonal made positive, a matrix grows at least as fast as before. If
 * the identity minus that has positive pivots, it is an M-matrix, and every real part is below 1.
 * That covers diffusion and compartments, at the cost of a sparse factorisation. */
static bool is_dominated(mode_test *m, const double *entries, slong stride, double scale)
{
    const sparse_pattern *p = m->comparison.order->pattern;
    for (slong row = 0; row < p->count; row++)
        for (slong entry = p->starts[row]; entry < p->starts[row + 1]; entry++) {
            const double value = scale * entries[entry * stride];
            m->entries[entry] = entry == p->starts[row] ? value : fabs(value);
        }
    const double identity = 1;
    m->work += SPARSE_PRODUCT_COST * m->comparison.products;
    return block_lu_factor(&m->comparison, &identity, m->entries, 1) &&
           block_lu_has_positive_pivots(&m->comparison);
}

typedef struct {
    slong size;
    double *product;
    double work;
} dense_algebra;

/* a = a * b, which may be a itself */
VECTORISED static void multiply(dense_algebra *d, double *a, const double *b)
{
    const slong n = d->size;
    double *restrict out = memset(d->product, 0, (size_t)(n * n) * sizeof(double));
    for (slong i = 0; i < n; i++)
        for (slong k = 0; k < n; k++)
            for (slong j = 0; j < n; j++)
                out[i * n + j] += a[i * n + k] * b[k * n + j];
    memcpy(a, out, (size_t)(n * n) * sizeof(double));
    d->work += DENSE_PRODUCT_COST * (double)(n * n * (n + 8));
}

static double total_size(const double *a, slong count)
{
    double sum = 0;
    for (slong i = 0; i < count; i++)
        sum += fabs(a[i]);
    return sum;
}

/* e^Z - 1 by scaling and squaring. With the 1 in it, the slow modes would be rounded away. */
static bool exponential_less_one(double *out, double *square, dense_algebra *d, const double *z)
{
    enum { SMALL_BITS = 20 }; /* two terms of the series then have 40 bits */
    const slong count = d->size * d->size;
    const double norm = total_size(z, count);
    if (!isnormal(norm))
        return false;
    const int halvings = FLINT_MAX(ilogb(norm) + SMALL_BITS, 0);
    for (slong i = 0; i < count; i++)
        out[i] = ldexp(z[i], -halvings);
    for (int round = 0; round <= halvings; round++) {
        multiply(d, memcpy(square, out, (size_t)count * sizeof(double)), out);
        for (slong i = 0; i < count; i++)
            out[i] = round == 0 ? out[i] + square[i] / 2 : 2 * out[i] + square[i];
    }
    return true;
}

/* The logarithm of the norm of a high power, divided by that power. It destroys the matrix. */
static double log_radius_bound(dense_algebra *d, double *a)
{
    enum { SQUARINGS = 7 }; /* states whose units differ by 1e20 then cost a factor of 1.4 */
    const slong count = d->size * d->size;
    double bound = 0;
    for (int round = 0; round <= SQUARINGS; round++) {
        if (round > 0)
            multiply(d, a, a);
        const double norm = total_size(a, count);
        if (norm == 0)
            return -INFINITY;
        bound += ldexp(log(norm), -round);
        for (slong i = 0; i < count; i++)
            a[i] /= norm;
    }
    return bound;
}

/* The eigenvalues of Z e^Z are large both for a mode that grows and for one that rings. */
static bool is_damped(mode_test *m, const double *entries, slong stride, double scale)
{
    const sparse_pattern *p = m->comparison.order->pattern;
    const slong n = p->count;
    double *z = NEW(double, 4 * n * n);
    double *exponential = z + n * n;
    dense_algebra d = {n, z + 3 * n * n, 0};
    for (slong row = 0; row < n; row++)
        for (slong entry = p->starts[row]; entry < p->starts[row + 1]; entry++)
            z[row * n + p->columns[entry]] = scale * entries[entry * stride];
    bool damped = exponential_less_one(exponential, z + 2 * n * n, &d, z);
    if (damped) {
        for (slong i = 0; i < n; i++)
            exponential[i * n + i] += 1;
        multiply(&d, z, exponential);
        damped = log_radius_bound(&d, z) <= 1;
    }
    m->work += d.work;
    flint_free(z);
    return damped;
}

bool modes_are_tame(mode_test *m, const double *entries, slong stride, double scale)
{
    enum { MOST_DENSE_STATES = 64 }; /* the test then takes 10 ms */
    return is_dominated(m, entries, stride, scale) ||
           (m->comparison.order->pattern->count <= MOST_DENSE_STATES &&
            is_damped(m, entries, stride, scale));
}
