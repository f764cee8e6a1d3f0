#include "numeric/taylor/kernels/kernel_double.h"

typedef lanes number;

#define KERNEL_NEW double_kernel_new
/* The shadows get 2^NOISE_BITS times the tolerance, to stay above the true rounding. */
enum { NOISE_BITS = 3 };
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
#define number_square(out, a, k, j) (*(out) = square(a, k))
#define number_apply(out, op, a, b, j) apply(out, op, a, b)

/* Runs `term(i)` for i from count - 1 down to 0. A jump into a row of them costs less than a loop.
 */
enum { TERMS_IN_A_ROW = 16 };
#define ONE_TERM(term, i)                                                                          \
    case (i) + 1:                                                                                  \
        term(i);                                                                                   \
        __attribute__((fallthrough))
#define FOUR_TERMS(term, i)                                                                        \
    ONE_TERM(term, (i) + 3);                                                                       \
    ONE_TERM(term, (i) + 2);                                                                       \
    ONE_TERM(term, (i) + 1);                                                                       \
    ONE_TERM(term, i)
#define EACH_TERM_DOWN(term, count)                                                                \
    switch (count) {                                                                               \
    default:                                                                                       \
        for (slong i = (count)-1; i >= TERMS_IN_A_ROW; i--)                                        \
            term(i);                                                                               \
        __attribute__((fallthrough));                                                              \
        FOUR_TERMS(term, 12);                                                                      \
        FOUR_TERMS(term, 8);                                                                       \
        FOUR_TERMS(term, 4);                                                                       \
        FOUR_TERMS(term, 0);                                                                       \
    case 0: break;                                                                                 \
    }

/* From the middle outwards, so that only the last sums wait for the newest coefficients. */
ALWAYS_INLINE number convolve(const number *a, const number *b, slong count)
{
    const slong half = count >> 1;
    const number *last_a = a + count - 1;
    const number *first_b = b - (count - 1);
    number sum = count & 1 ? a[half] * first_b[half] : lanes_of(0);
#define ADD_PAIR(i) (sum += a[i] * b[-(i)] + last_a[-(i)] * first_b[i])
    EACH_TERM_DOWN(ADD_PAIR, half)
    return sum;
}

ALWAYS_INLINE number square(const number *a, slong k)
{
    const number *last = a + k;
    number half = k & 1 ? lanes_of(0) : a[k >> 1] * a[k >> 1] * 0.5;
#define ADD_PRODUCT(i) (half += a[i] * last[-(i)])
    EACH_TERM_DOWN(ADD_PRODUCT, (k + 1) >> 1)
    return half + half;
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

ALWAYS_INLINE number number_of_lanes(lanes value)
{
    return value;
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

/* The compiler would export a vectorised function that is not static. */
VECTORISED static void extend(lanes *series, slong stride, const tape *t, const series_move *plan,
                              slong known, slong order)
{
    number scratch;
    jets j = {.tape = t, .series = series, .scratch = &scratch, .stride = stride};
    for (slong k = known; k < order; k++)
        plan_raise(&j, plan, k);
}

void double_series_extend(lanes *series, slong stride, const tape *t, const series_move *plan,
                          slong known, slong order)
{
    extend(series, stride, t, plan, known, order);
}
