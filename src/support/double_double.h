/* A number as the unevaluated sum of two doubles, good to about 104 bits: Dekker's double-double,
 * with Knuth's exact sum and an exact product by fused multiply-add. */
#ifndef SUPPORT_DOUBLE_DOUBLE_H
#define SUPPORT_DOUBLE_DOUBLE_H

#include "support/flint_compat.h"

#include <math.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Compiles a function twice, and picks at run time. Both give the same bits. */
#if defined(HAVE_TARGET_CLONES) && !defined(__clang__) /* which may be linting a build by GCC */
#define VECTORISED __attribute__((target_clones("fma", "default")))
#else
#define VECTORISED
#endif

/* `part` is double or a vector of doubles. The error of a sum is relative to its operands. */
#define DEFINE_DOUBLE_DOUBLE(name, part, fused)                                                    \
    ALWAYS_INLINE name name##_normal(part high, part low)                                          \
    {                                                                                              \
        const part sum = high + low;                                                               \
        return (name){sum, low - (sum - high)};                                                    \
    }                                                                                              \
    ALWAYS_INLINE name name##_raw_sum(name a, name b)                                              \
    {                                                                                              \
        const part sum = a.high + b.high;                                                          \
        const part share = sum - a.high;                                                           \
        return (name){sum, ((a.high - (sum - share)) + (b.high - share)) + (a.low + b.low)};       \
    }                                                                                              \
    ALWAYS_INLINE name name##_raw_product(name a, name b)                                          \
    {                                                                                              \
        const part product = a.high * b.high;                                                      \
        const part error = fused(a.high, b.high, -product);                                        \
        return (name){product, fused(a.high, b.low, fused(a.low, b.high, error))};                 \
    }                                                                                              \
    ALWAYS_INLINE name name##_add(name a, name b)                                                  \
    {                                                                                              \
        const name sum = name##_raw_sum(a, b);                                                     \
        return name##_normal(sum.high, sum.low);                                                   \
    }                                                                                              \
    ALWAYS_INLINE name name##_sub(name a, name b)                                                  \
    {                                                                                              \
        return name##_add(a, (name){-b.high, -b.low});                                             \
    }                                                                                              \
    ALWAYS_INLINE name name##_mul(name a, name b)                                                  \
    {                                                                                              \
        const name product = name##_raw_product(a, b);                                             \
        return name##_normal(product.high, product.low);                                           \
    }                                                                                              \
    ALWAYS_INLINE name name##_div(name a, name b)                                                  \
    {                                                                                              \
        const name guess = {.high = a.high / b.high};                                              \
        return name##_normal(guess.high, name##_sub(a, name##_mul(guess, b)).high / b.high);       \
    }

typedef struct {
    double high, low;
} double_double;
DEFINE_DOUBLE_DOUBLE(double_double, double, fma)

double_double double_double_from_rational(const fmpq_t value);
/* The midpoint; NaN if the ball is not finite. */
double_double double_double_from_ball(const arb_t ball);
/* Exact. */
void double_double_to_ball(arb_t ball, double_double value);

#endif
