#include "numeric/taylor/kernels/kernel_double.h"

#include "numeric/taylor/kernels/lanes.h"

typedef lanes number;

#define KERNEL_NEW double_kernel_new
/* The shadows get 2^NOISE_BITS times the tolerance, to stay above the true rounding. */
enum { LEVEL = LEVEL_DOUBLE, NOISE_BITS = 3 };
/* In seconds of work. */
static const double PRODUCT_COST = 1e-9, FUNCTION_COST = 2e-7;

#define number_zero(out) (*(out) = lanes_of(0))
#define number_neg(out, a) (*(out) = -*(a))
#define number_add(out, a, b, j) (*(out) = *(a) + *(b))
#define number_sub(out, a, b, j) (*(out) = *(a) - *(b))
#define number_mul(out, a, b, j) (*(out) = *(a) * *(b))
#define number_div(out, a, b, j) (*(out) = *(a) / *(b))
#define number_mul_si(out, a, k, j) (*(out) = *(a) * (double)(k))
#define number_div_si(out, a, k, j) (*(out) = *(a) / (double)(k))
#define number_convolve(out, a, b, count, j) (*(out) = convolve(a, b, count))
#define number_apply(out, op, a, b, j) apply(out, op, a, b)

ALWAYS_INLINE number convolve(const number *a, const number *b, slong count)
{
    number sum = lanes_of(0);
    for (slong i = 0; i < count; i++)
        sum += a[i] * b[-i];
    return sum;
}

static void apply(number *out, operation op, const number *a, const number *b)
{
    for (int lane = 0; lane < LANE_COUNT; lane++)
        (*out)[lane] = operation_double(op, (*a)[lane], (*b)[lane], 0);
}

ALWAYS_INLINE number number_of(double_double value)
{
    return lanes_of(value.high);
}

ALWAYS_INLINE double_double lane_of(const number *value, int lane)
{
    return (double_double){(*value)[lane], 0};
}

ALWAYS_INLINE void set_lane(number *out, int lane, double_double value)
{
    (*out)[lane] = value.high;
}

ALWAYS_INLINE lanes leading(const number *value)
{
    return *value;
}

ALWAYS_INLINE double spread(const number *value)
{
    return lanes_norm(*value - (*value)[0]);
}

ALWAYS_INLINE number rescaled(const number *value, double power_of_two)
{
    return *value * power_of_two;
}

ALWAYS_INLINE void nudge(number *value, lanes change)
{
    *value += change;
}

ALWAYS_INLINE void multiply_add(number *sum, const number *factor, const number *term)
{
    *sum = *sum * *factor + *term;
}

#include "numeric/taylor/kernels/lanes_kernel_template.h"
