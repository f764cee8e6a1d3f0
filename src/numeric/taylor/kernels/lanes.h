/* Four doubles at once: the solution in lane 0, and three shadows. */
#ifndef NUMERIC_TAYLOR_KERNELS_LANES_H
#define NUMERIC_TAYLOR_KERNELS_LANES_H

#include "numeric/tape/slot_scales.h"
#include "numeric/taylor/kernel.h"
#include "support/decimal.h"

enum { LANE_COUNT = 4, NOISE_COUNT = 64, CACHE_LINE = 64 };
typedef double lanes __attribute__((vector_size(LANE_COUNT * sizeof(double)), aligned(8)));
typedef int64_t lane_bits __attribute__((vector_size(LANE_COUNT * sizeof(double))));

ALWAYS_INLINE lanes lanes_of(double value)
{
    return (lanes){value, value, value, value};
}

ALWAYS_INLINE lanes lanes_abs(lanes a)
{
    return (lanes)((lane_bits)a & INT64_MAX);
}

/* In each lane; `b` if one of them is NaN. */
ALWAYS_INLINE lanes lanes_larger(lanes a, lanes b)
{
    const lane_bits first = a > b;
    return (lanes)(((lane_bits)a & first) | ((lane_bits)b & ~first));
}

ALWAYS_INLINE lanes lanes_fma(lanes a, lanes b, lanes c)
{
    return (lanes){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1]), fma(a[2], b[2], c[2]),
                   fma(a[3], b[3], c[3])};
}

/* At least the largest size in a lane, and NaN if one is NaN. */
ALWAYS_INLINE double lanes_norm(lanes a)
{
    const lanes size = lanes_abs(a);
    return (size[0] + size[1]) + (size[2] + size[3]);
}

#endif
