#include "numeric/taylor/kernels/kernel_double_double.h"

#include "numeric/taylor/kernels/kernel_double.h"

typedef struct {
    lanes high, low;
} number;
DEFINE_DOUBLE_DOUBLE(number, lanes, lanes_fma)

#define KERNEL_NEW double_double_kernel_new
/* The shadows get 2^NOISE_BITS times the tolerance, to stay above the true rounding. */
enum { NOISE_BITS = 6 };
/* In seconds of work. A function goes through Arb. */
static const double PRODUCT_COST = 2.5e-9, FUNCTION_COST = 6e-6;

ALWAYS_INLINE number number_of(double_double value)
{
    return (number){lanes_of(value.high), lanes_of(value.low)};
}

ALWAYS_INLINE number number_of_lanes(lanes value)
{
    return (number){value, lanes_of(0)};
}

ALWAYS_INLINE double_double lane_of(const number *value, int lane)
{
    return (double_double){value->high[lane], value->low[lane]};
}

ALWAYS_INLINE void set_lane(number *out, int lane, double_double value)
{
    out->high[lane] = value.high;
    out->low[lane] = value.low;
}

ALWAYS_INLINE lanes leading(const number *value)
{
    return value->high;
}

ALWAYS_INLINE double spread(const number *value)
{
    return lanes_norm((value->high - value->high[0]) + (value->low - value->low[0]));
}

ALWAYS_INLINE number rescaled(const number *value, double power_of_two)
{
    return (number){value->high * power_of_two, value->low * power_of_two};
}

ALWAYS_INLINE void nudge(number *value, lanes change)
{
    *value = number_add(*value, (number){.high = change});
}

ALWAYS_INLINE void multiply_add(number *sum, const number *factor, const number *term)
{
    *sum = number_add(number_raw_product(*sum, *factor), *term);
}

ALWAYS_INLINE number raw_convolve(const number *a, const number *b, slong count)
{
    number sum = number_raw_product(*a, *b);
    for (slong i = 1; i < count; i++)
        sum = number_raw_sum(sum, number_raw_product(a[i], b[-i]));
    return sum;
}

/* After cancellation the low part may be the larger one. */
ALWAYS_INLINE number tidied(number raw)
{
    const lanes sum = raw.high + raw.low;
    const lanes share = sum - raw.high;
    return (number){sum, (raw.high - (sum - share)) + (raw.low - share)};
}

ALWAYS_INLINE number convolve(const number *a, const number *b, slong count)
{
    return tidied(raw_convolve(a, b, count));
}

ALWAYS_INLINE number square(const number *a, slong k)
{
    const number half = raw_convolve(a, a + k, (k + 1) >> 1);
    const number twice = rescaled(&half, 2);
    return tidied(k & 1 ? twice : number_raw_sum(twice, number_raw_product(a[k >> 1], a[k >> 1])));
}

/* The unit of time is one double, the same in each lane. */
ALWAYS_INLINE number step_share(double unit, double divisor)
{
    const double high = unit / divisor;
    return number_of((double_double){high, fma(-high, divisor, unit) / divisor});
}

static void apply(number *out, operation op, const number *a, const number *b)
{
    arb_ptr balls = balls_new(3);
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        double_double_to_ball(balls + 1, lane_of(a, lane));
        double_double_to_ball(balls + 2, lane_of(b, lane));
        operation_ball(balls, op, balls + 1, balls + 2, balls + 2, 120);
        set_lane(out, lane, double_double_from_ball(balls));
    }
    balls_free(balls, 3);
}

/* The template calls by pointer. A macro's own name is not expanded again inside it. */
#define number_zero(out) (*(out) = number_of((double_double){0, 0}))
#define number_neg(out, a) (*(out) = (number){-(a)->high, -(a)->low})
#define number_add(out, a, b, j) (*(out) = number_add(*(a), *(b)))
#define number_sub(out, a, b, j) (*(out) = number_sub(*(a), *(b)))
#define number_mul(out, a, b, j) (*(out) = number_raw_product(*(a), *(b)))
#define number_div(out, a, b, j) (*(out) = number_div(*(a), *(b)))
#define number_mul_si(out, a, k, j)                                                                \
    (*(out) = (number_mul)(*(a), number_of((double_double){(double)(k), 0})))
#define number_div_si(out, a, k, j)                                                                \
    (*(out) = (number_div)(*(a), number_of((double_double){(double)(k), 0})))
#define number_convolve(out, a, b, count, j) (*(out) = convolve(a, b, count))
#define number_square(out, a, k, j) (*(out) = square(a, k))
#define number_step_share(out, unit, k, j) (*(out) = step_share((unit)->high[0], (double)(k) + 1))
#define number_apply(out, op, a, b, j) apply(out, op, a, b)

#include "numeric/taylor/kernels/lanes_kernel_template.h"
