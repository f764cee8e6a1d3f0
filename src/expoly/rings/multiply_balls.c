/* Products of ball coefficients, where nearly all the time of a large formula goes.
 *
 * A midpoint is packed into signed digits of `width` bits, placed on multiples of that width.
 * Products of digits then add up in 128-bit columns with no shifts and no carries. A first pass
 * over the exponents finds, for each coefficient of the result, how far down its columns are worth
 * computing; the second pass multiplies only the digits that reach them.
 *
 * The gain over multiply_pairwise, on Arb's own products: `varit formula dengue -n 6` runs 1.44e9
 * instructions, against 4.45e9 (callgrind, one thread). */
#include "expoly/rings/multiply_balls.h"

#include "expoly/groups.h"
#include "expoly/rings/ball_poly.h"

__extension__ typedef __int128 column;

/* Exponents are bounded so that sums of two, or of two absent ones, fit an int32_t. */
enum { LARGEST_EXPONENT = 1 << 26, ABSENT = -(1 << 29) };
/* No digit is narrower, which bounds the stride before the width is known. */
enum { SHORTEST_WIDTH = 40 };
/* Beyond the precision: a partial digit at each end, and two for the operands' places. */
enum { SPARE_DIGITS = 4 };
/* Digit products are quadratic in the precision, so the highest ones go to Arb. */
enum { HIGHEST_PRECISION = 4096 };

typedef struct {
    int32_t log2_size;  /* every point of the ball is below 2^log2_size */
    int32_t log2_error; /* and within 2^log2_error of the digits */
    int32_t place;      /* digit i has the weight 2^(width * (place - i)) */
} magnitude;

typedef struct {
    slong *starts; /* by group: the index of its first coefficient */
    magnitude *magnitudes;
    int64_t *digits; /* `stride` for each coefficient */
    ulong *residues;
} packed;

typedef struct {
    parallel_loop loop;
    const product_plan *plan;
    const expoly_ctx *ctx;
    packed left, right;
    slong width, stride;
} ball_product;

static slong floor_div(slong a, slong b)
{
    return a / b - (a % b < 0);
}

static bool exponent_fits(const fmpz_t exponent)
{
    return !COEFF_IS_MPZ(*exponent) && FLINT_ABS(*exponent) < LARGEST_EXPONENT;
}

/* The `width` bits of `limbs` that start at `bit`. */
static int64_t bits_at(const ulong *limbs, slong bit, slong width)
{
    const slong offset = bit % FLINT_BITS;
    const ulong *limb = limbs + bit / FLINT_BITS;
    const ulong word = limb[0] >> offset | (offset == 0 ? 0 : limb[1] << (FLINT_BITS - offset));
    return (int64_t)(word & ((UWORD(1) << width) - 1));
}

static bool pack_ball(magnitude *s, int64_t *digits, const arb_t ball, ulong *limbs, fmpz_t integer,
                      const ball_product *product)
{
    const slong width = product->width;
    const slong stride = product->stride;
    const arf_struct *mid = arb_midref(ball);
    if (!arb_is_finite(ball) || !exponent_fits(ARF_EXPREF(mid)) ||
        !exponent_fits(MAG_EXPREF(arb_radref(ball))))
        return false;
    const slong error = arb_is_exact(ball) ? ABSENT : MAG_EXP(arb_radref(ball));
    const slong size = FLINT_MAX(arf_is_zero(mid) ? ABSENT : ARF_EXP(mid), error) + 1;
    const slong place = floor_div(size + 1, width);
    const slong lowest_bit = width * (place - stride + 1);
    const bool cut = arf_get_fmpz_fixed_si(integer, mid, lowest_bit) != 0;
    *s = (magnitude){(int32_t)size, (int32_t)(cut ? FLINT_MAX(error, lowest_bit) + 1 : error),
                     (int32_t)place};
    fmpz_abs(integer, integer);
    fmpz_get_ui_array(limbs, stride + 1, integer);
    int64_t carry = 0;
    for (slong i = 0; i < stride; i++) {
        int64_t digit = bits_at(limbs, i * width, width) + carry;
        carry = digit >= INT64_C(1) << (width - 1);
        digit -= carry << width;
        digits[stride - 1 - i] = arf_sgn(mid) < 0 ? -digit : digit;
    }
    return true;
}

static bool pack(packed *out, const expoly *e, const ball_product *product)
{
    const slong length = expoly_length(e, product->ctx);
    *out = (packed){NEW(slong, e->count + 1), NEW(magnitude, length),
                    NEW(int64_t, length * product->stride), NEW(ulong, length)};
    ulong *limbs = NEW(ulong, product->stride + 1);
    fmpz_t integer;
    fmpz_init(integer);
    bool ok = true;
    for (slong i = 0, n = 0; i < e->count; out->starts[++i] = n) {
        const ball_poly p = balls_of(&e->groups[i].poly);
        for (slong k = 0; k < p.length; k++, n++) {
            out->residues[n] = p.residues[k];
            if (ok && p.balls != NULL)
                ok = pack_ball(out->magnitudes + n, out->digits + n * product->stride, p.balls + k,
                               limbs, integer, product);
        }
    }
    fmpz_clear(integer);
    flint_free(limbs);
    return ok;
}

static void packed_clear(packed *p)
{
    flint_free(p->starts);
    flint_free(p->magnitudes);
    flint_free(p->digits);
    flint_free(p->residues);
}

/* Adds the first `count` columns of a*b, the last of them to columns[0]. */
static inline __attribute__((always_inline)) void
add_columns(column *restrict columns, const int64_t *a, const int64_t *b, int count)
{
#pragma GCC unroll 12
    for (int c = 0; c < count; c++) {
        column sum = columns[count - 1 - c];
#pragma GCC unroll 12
        for (int i = 0; i <= c; i++)
            sum += (column)a[i] * b[c - i];
        columns[count - 1 - c] = sum;
    }
}

#define UNROLLED(count)                                                                            \
    case count: add_columns(columns, a, b, count); break

static inline void add_product(column *restrict columns, const int64_t *a, const int64_t *b,
                               int count)
{
    switch (count) {
        UNROLLED(1);
        UNROLLED(2);
        UNROLLED(3);
        UNROLLED(4);
        UNROLLED(5);
        UNROLLED(6);
        UNROLLED(7);
        UNROLLED(8);
        UNROLLED(9);
        UNROLLED(10);
        UNROLLED(11);
        UNROLLED(12);
    default: add_columns(columns, a, b, count);
    }
}

/* One coefficient of the result while it is summed. `place` is that of its lowest column. */
typedef struct {
    column residue;
    magnitude magnitude;
} accumulator;

/* The first pass over one pair of polynomials: residues and exponents. */
static void survey_pair(accumulator *restrict sums, const ball_product *product, group_pair pair)
{
    const packed *a = &product->left;
    const packed *b = &product->right;
    const slong b_start = b->starts[pair.right];
    const slong b_length = b->starts[pair.right + 1] - b_start;
    for (slong i = a->starts[pair.left]; i < a->starts[pair.left + 1]; i++, sums++) {
        const magnitude x = a->magnitudes[i];
        const int64_t residue = (int64_t)a->residues[i];
        for (slong k = 0; k < b_length; k++) {
            const magnitude y = b->magnitudes[b_start + k];
            magnitude *s = &sums[k].magnitude;
            sums[k].residue += (column)residue * (int64_t)b->residues[b_start + k];
            s->log2_size = FLINT_MAX(s->log2_size, x.log2_size + y.log2_size);
            s->log2_error = FLINT_MAX(
                s->log2_error, FLINT_MAX(x.log2_size + y.log2_error, x.log2_error + y.log2_size));
        }
    }
}

__attribute__((noinline)) static void multiply_pair(column *restrict columns,
                                                    const accumulator *restrict sums,
                                                    const ball_product *product, group_pair pair)
{
    const packed *a = &product->left;
    const packed *b = &product->right;
    const slong stride = product->stride;
    const slong a_end = a->starts[pair.left + 1];
    const slong b_start = b->starts[pair.right];
    const slong b_length = b->starts[pair.right + 1] - b_start;
    const magnitude *b_magnitudes = b->magnitudes + b_start;
    const int64_t *b_digits = b->digits + b_start * stride;
    for (slong i = a->starts[pair.left]; i < a_end; i++, sums++, columns += stride) {
        const int64_t *a_digits = a->digits + i * stride;
        const int32_t place = a->magnitudes[i].place + 1;
        for (slong k = 0; k < b_length; k++)
            add_product(columns + k * stride, a_digits, b_digits + k * stride,
                        place + b_magnitudes[k].place - sums[k].magnitude.place);
    }
}

/* Carries from column to column, into one integer in two's complement. */
static void add_up_columns(fmpz_t total, const column *columns, const ball_product *product)
{
    enum { CARRY_LIMBS = 3 }; /* for the last column's own width, and a part of a limb */
    const slong width = product->width;
    const slong count = product->stride * width / FLINT_BITS + CARRY_LIMBS;
    ulong limbs[HIGHEST_PRECISION / SHORTEST_WIDTH + SPARE_DIGITS + CARRY_LIMBS + 1];
    memset(limbs, 0, (size_t)(count + 1) * sizeof *limbs);
    column carry = 0;
    for (slong c = 0, bit = 0; bit < count * FLINT_BITS; c++, bit += width) {
        carry += c < product->stride ? columns[c] : 0;
        const column digit = (carry & (((column)1 << width) - 1)) << bit % FLINT_BITS;
        limbs[bit / FLINT_BITS] |= (ulong)digit;
        limbs[bit / FLINT_BITS + 1] |= (ulong)(digit >> FLINT_BITS);
        carry >>= width;
    }
    fmpz_set_signed_ui_array(total, limbs, count);
}

/* Each of the `products` is off by under 2 * 2^log2_error from its operands' radii, and by under
 * stride * 2^(log2_error - 1) from the columns below `place`. */
static void unpack_ball(arb_t ball, const column *columns, magnitude s, slong products,
                        const ball_product *product)
{
    if (s.log2_size < ABSENT / 2)
        return;
    fmpz_t total;
    fmpz_init(total);
    add_up_columns(total, columns, product);
    arb_set_round_fmpz(ball, total, product->ctx->prec);
    arb_mul_2exp_si(ball, ball, product->width * s.place);
    mag_t error;
    mag_init(error);
    mag_set_ui_2exp_si(error, (ulong)(products * (product->stride + 4)), s.log2_error - 1);
    arb_add_error_mag(ball, error);
    mag_clear(error);
    fmpz_clear(total);
}

static void sum_balls(arb_ptr balls, accumulator *sums, slong k, const ball_product *product)
{
    const product_plan *plan = product->plan;
    const slong length = plan->lengths[k];
    for (slong i = 0; i < length; i++) {
        magnitude *s = &sums[i].magnitude;
        s->log2_error = FLINT_MAX(s->log2_error, s->log2_size - (int32_t)product->ctx->prec);
        s->place =
            s->log2_size < ABSENT / 2 ? 0 : (int32_t)floor_div(s->log2_error, product->width) - 1;
    }
    column *columns = NEW(column, length * product->stride);
    slong products = 0;
    for (slong p = plan->starts[k]; p < plan->starts[k + 1]; p++) {
        const slong *starts = product->left.starts + plan->pairs[p].left;
        products += starts[1] - starts[0];
        multiply_pair(columns, sums, product, plan->pairs[p]);
    }
    for (slong i = 0; i < length; i++)
        unpack_ball(balls + i, columns + i * product->stride, sums[i].magnitude, products, product);
    flint_free(columns);
}

static void multiply_group(parallel_loop *loop, slong k)
{
    const ball_product *product = (const ball_product *)loop;
    const product_plan *plan = product->plan;
    const ball_poly out = ball_poly_blank(plan->lengths[k], product->ctx);
    accumulator *sums = NEW(accumulator, out.length);
    for (slong i = 0; i < out.length; i++)
        sums[i].magnitude = (magnitude){ABSENT, ABSENT, 0};
    for (slong p = plan->starts[k]; p < plan->starts[k + 1]; p++)
        survey_pair(sums, product, plan->pairs[p]);
    for (slong i = 0; i < out.length; i++)
        out.residues[i] = (ulong)(sums[i].residue % product->ctx->field.n);
    if (out.balls != NULL)
        sum_balls(out.balls, sums, k, product);
    flint_free(sums);
    ball_poly_adopt(&plan->out.groups[k].poly, out);
}

bool multiply_balls(const product_plan *plan, const expoly_ctx *ctx)
{
    enum { MOST_RESIDUE_PRODUCTS = 1 << 22 }; /* more would overflow a column */
    const slong terms = FLINT_MIN(expoly_length(plan->left, ctx), expoly_length(plan->right, ctx));
    if (terms > MOST_RESIDUE_PRODUCTS || ctx->prec > HIGHEST_PRECISION)
        return multiply_pairwise(plan, ctx);
    /* A column sums at most terms * stride products, each below 2^(2 width - 2). */
    const ulong summands = (ulong)(terms * (ctx->prec / SHORTEST_WIDTH + SPARE_DIGITS));
    ball_product product = {.loop.run = multiply_group, .plan = plan, .ctx = ctx};
    product.width = (128 - (slong)FLINT_BIT_COUNT(summands)) / 2;
    product.stride = ctx->prec > 0 ? ctx->prec / product.width + SPARE_DIGITS : 0;
    const bool left_fits = pack(&product.left, plan->left, &product);
    const bool right_fits = pack(&product.right, plan->right, &product);
    const bool ok = left_fits && right_fits ? product_run(&product.loop, plan, ctx)
                                            : multiply_pairwise(plan, ctx);
    packed_clear(&product.left);
    packed_clear(&product.right);
    return ok;
}
