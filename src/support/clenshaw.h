#ifndef SUPPORT_CLENSHAW_H
#define SUPPORT_CLENSHAW_H

/* A Chebyshev series of `count` terms at x, with `constant` for its first term. */
static inline double clenshaw_sum(double constant, const double *series, int count, double x)
{
    double sum = 0;
    double later = 0;
    for (int k = count - 1; k > 0; k--) {
        const double next = series[k] + 2 * x * sum - later;
        later = sum;
        sum = next;
    }
    return constant + x * sum - later;
}

#endif
