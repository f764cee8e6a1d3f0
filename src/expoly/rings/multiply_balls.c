/* Products of ball coefficients, where nearly all the time of a large formula goes.
 *
 * A midpoint is packed into signed digits of WIDTH bits, placed on multiples of that width.
 * Products of digits then add up in 128-bit columns with no shifts and few carries. A first pass
 * over the exponents finds, for each coefficient of the result, how far down its columns are worth
 * computing; the second pass multiplies only the digits that reach them.
 *
 * Winograd's identity a_i b_j + a_j b_i = (a_i + b_i)(a_j + b_j) - a_i a_j - b_i b_j halves those
 * products. The last two belong to one coefficient each, so their sums over i < j, its corrections,
 * are packed with it. */
#include "expoly/rings/multiply_balls.h"

#include "expoly/groups.h"
#include "expoly/rings/ball_poly.h"
#include "support/double_double.h"

__extension__ typedef __int128 column;

/* Exponents are bounded so that sums of two, or of two absent ones, are exact in a float. */
enum { LARGEST_EXPONENT = 1 << 20, ABSENT = -(1 << 23) };
/* The widest digits with which carries are rare. In so many products a word gains at most
 * 2^WIDTH of corrections each, and a column under 2^(2 WIDTH) for every two digits. */
enum { WIDTH = 58, PRODUCTS_BETWEEN_CARRIES = 31 };
static const int64_t DIGIT_MASK = (INT64_C(1) << WIDTH) - 1, HALF_DIGIT = INT64_C(1) << (WIDTH - 1);
/* Beyond the precision: a partial digit at each end, and two for the operands' places. */
enum { SPARE_DIGITS = 4 };
/* Digit products are quadratic in the precision, so the highest ones go to Arb. */
enum { HIGHEST_PRECISION = 4096 };
enum { LONGEST_STRIDE = HIGHEST_PRECISION / WIDTH + SPARE_DIGITS };

/* Every point of a ball is below 2^SIZE, and within 2^ERROR of the digits. A product has an error
 * from each factor. They are floats, four at once, since every processor has a maximum of those. */
enum { SIZE, ERROR, OTHER_ERROR, EXPONENTS = 4 };
typedef struct {
    float of[EXPONENTS];
} exponents;

typedef struct {
    slong *starts;     /* by group: the index of its first coefficient */
    exponents *bounds; /* with the size in the other factor's place, so that a product's are sums */
    int32_t *places;   /* digit i has the weight 2^(WIDTH * (place - i)) */
    int64_t *digits; /* for each coefficient `stride` from the top, and as many corrections from the
                        bottom */
    ulong *residues;
} packed;

typedef struct {
    parallel_loop loop;
    const product_plan *plan;
    const expoly_ctx *ctx;
    packed left, right;
    slong stride;
} ball_product;

static slong floor_div(slong a, slong b)
{
    return a / b - (a % b < 0);
}

static bool exponent_fits(const fmpz_t exponent)
{
    return !COEFF_IS_MPZ(*exponent) && FLINT_ABS(*exponent) < LARGEST_EXPONENT;
}

/* The WIDTH bits of `limbs` that start at `bit`. */
static int64_t bits_at(const ulong *limbs, slong bit)
{
    const slong offset = bit % FLINT_BITS;
    const ulong *limb = limbs + bit / FLINT_BITS;
    const ulong word = limb[0] >> offset | (offset == 0 ? 0 : limb[1] << (FLINT_BITS - offset));
    return (int64_t)word & DIGIT_MASK;
}

/* Takes the lowest signed digit off a number. */
static int64_t take_digit(column *number)
{
    const int64_t digit = (((int64_t)*number & DIGIT_MASK) ^ HALF_DIGIT) - HALF_DIGIT;
    *number = (*number - digit) >> WIDTH;
    return digit;
}

/* Carried from column to column, so that each is a digit. */
static void set_corrections(int64_t *digits, slong stride)
{
    int64_t *correction = digits + stride;
    column sum = 0;
    for (slong c = stride - 1; c >= 0; c--) {
        for (slong i = 0; i < c - i; i++)
            sum += (column)digits[i] * digits[c - i];
        *correction++ = take_digit(&sum);
    }
}

static bool pack_ball(packed *out, slong index, const arb_t ball, ulong *limbs, fmpz_t integer,
                      const ball_product *product)
{
    const slong stride = product->stride;
    int64_t *digits = out->digits + 2 * index * stride;
    const arf_struct *mid = arb_midref(ball);
    if (!arb_is_finite(ball) || !exponent_fits(ARF_EXPREF(mid)) ||
        !exponent_fits(MAG_EXPREF(arb_radref(ball))))
        return false;
    const slong error = arb_is_exact(ball) ? ABSENT : MAG_EXP(arb_radref(ball));
    const slong size = FLINT_MAX(arf_is_zero(mid) ? ABSENT : ARF_EXP(mid), error) + 1;
    const slong place = floor_div(size + 1, WIDTH);
    const slong lowest_bit = WIDTH * (place - stride + 1);
    const bool cut = arf_get_fmpz_fixed_si(integer, mid, lowest_bit) != 0;
    out->bounds[index] = (exponents){{(float)size, (float)size, (float)size}};
    out->bounds[index].of[out == &product->left ? ERROR : OTHER_ERROR] =
        (float)(cut ? FLINT_MAX(error, lowest_bit) + 1 : error);
    out->places[index] = (int32_t)place;
    fmpz_abs(integer, integer);
    fmpz_get_ui_array(limbs, stride + 1, integer);
    column carry = 0;
    for (slong i = 0; i < stride; i++) {
        carry += bits_at(limbs, i * WIDTH);
        digits[stride - 1 - i] = arf_sgn(mid) * take_digit(&carry);
    }
    set_corrections(digits, stride);
    return true;
}

static bool pack(packed *out, const expoly *e, const ball_product *product)
{
    const slong length = expoly_length(e, product->ctx);
    *out = (packed){NEW(slong, e->count + 1), NEW(exponents, length), NEW(int32_t, length),
                    NEW(int64_t, 2 * length * product->stride), NEW(ulong, length)};
    ulong *limbs = NEW(ulong, product->stride + 1);
    fmpz_t integer;
    fmpz_init(integer);
    bool ok = true;
    for (slong i = 0, n = 0; i < e->count; out->starts[++i] = n) {
        const ball_poly p = balls_of(&e->groups[i].poly);
        for (slong k = 0; k < p.length; k++, n++) {
            out->residues[n] = p.residues[k];
            if (ok && p.balls != NULL)
                ok = pack_ball(out, n, p.balls + k, limbs, integer, product);
        }
    }
    fmpz_clear(integer);
    flint_free(limbs);
    return ok;
}

static void packed_clear(packed *p)
{
    flint_free(p->starts);
    flint_free(p->bounds);
    flint_free(p->places);
    flint_free(p->digits);
    flint_free(p->residues);
}

/* The sums of a polynomial of the result: `stride` of each kind for a coefficient, from the bottom.
 */
typedef struct {
    column *columns;
    int64_t *corrections; /* still to be taken from the columns */
    int32_t *places;      /* of each lowest column */
    slong length;
    slong products; /* no coefficient has had more */
} column_sums;

#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed" /* where the count is no constant */
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 16")
#endif

/* Adds the first `count` columns of a*b, the last of them to the first of the sums. */
ALWAYS_INLINE void add_columns(column *restrict columns, int64_t *restrict corrections,
                               const int64_t *a, const int64_t *b, slong stride, int count)
{
    const slong first = 2 * stride - count;
    for (int c = 0; c < count; c++)
        corrections[c] += a[first + c] + b[first + c];
    int64_t both[LONGEST_STRIDE];
    UNROLL
    for (int c = 0; c < count; c++) {
        both[c] = a[c] + b[c];
        column sum = columns[count - 1 - c];
        if (c % 2 == 0)
            sum += (column)a[c / 2] * b[c / 2];
        UNROLL
        for (int i = 0; i < c - i; i++)
            sum += (column)both[i] * both[c - i];
        columns[count - 1 - c] = sum;
    }
}

#define UNROLLED(count)                                                                            \
    case count: add_columns(columns, corrections, a, b, stride, count); break

ALWAYS_INLINE void add_product(column *restrict columns, int64_t *restrict corrections,
                               const int64_t *a, const int64_t *b, slong stride, int count)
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
        UNROLLED(13);
        UNROLLED(14);
    default: add_columns(columns, corrections, a, b, stride, count);
    }
}

/* One coefficient of the result while it is summed. */
typedef struct {
    column residue;
    exponents bounds;
} accumulator;

/* The first pass over one pair of polynomials: residues and exponents. */
static void survey_pair(accumulator *restrict sums, const ball_product *product, group_pair pair)
{
    const packed *a = &product->left;
    const packed *b = &product->right;
    const slong b_start = b->starts[pair.right];
    const slong b_length = b->starts[pair.right + 1] - b_start;
    for (slong i = a->starts[pair.left]; i < a->starts[pair.left + 1]; i++, sums++) {
        const exponents x = a->bounds[i];
        const int64_t residue = (int64_t)a->residues[i];
        for (slong k = 0; k < b_length; k++) {
            sums[k].residue += (column)residue * (int64_t)b->residues[b_start + k];
            exponents largest = sums[k].bounds;
            for (int e = 0; e < EXPONENTS; e++) {
                const float sum = x.of[e] + b->bounds[b_start + k].of[e];
                largest.of[e] = largest.of[e] > sum ? largest.of[e] : sum;
            }
            sums[k].bounds = largest;
        }
    }
}

/* Takes the corrections, and leaves WIDTH bits in each column but the top one. That weighs more
 * than any one product, so it stays small. */
static void carry_columns(column_sums *out, slong stride)
{
    for (slong first = 0; first < out->length * stride; first += stride) {
        column *columns = out->columns + first;
        const int64_t *corrections = out->corrections + first;
        column carry = 0;
        for (slong c = 0; c < stride - 1; c++) {
            carry += columns[c] - corrections[c];
            columns[c] = carry & DIGIT_MASK;
            carry >>= WIDTH;
        }
        columns[stride - 1] += carry - corrections[stride - 1];
    }
    memset(out->corrections, 0, (size_t)(out->length * stride) * sizeof *out->corrections);
}

__attribute__((noinline)) static void multiply_pair(column_sums *out, const ball_product *product,
                                                    group_pair pair)
{
    const packed *a = &product->left;
    const packed *b = &product->right;
    const slong stride = product->stride;
    const slong a_end = a->starts[pair.left + 1];
    const slong b_start = b->starts[pair.right];
    const slong b_length = b->starts[pair.right + 1] - b_start;
    const int32_t *b_places = b->places + b_start;
    const int32_t *places = out->places;
    const int64_t *b_digits = b->digits + 2 * b_start * stride;
    for (slong i = a->starts[pair.left], row = 0; i < a_end; i++, places++, row += stride) {
        const int64_t *a_digits = a->digits + 2 * i * stride;
        const int32_t place = a->places[i] + 1;
        column *columns = out->columns + row;
        int64_t *corrections = out->corrections + row;
        for (slong k = 0; k < b_length; k++)
            add_product(columns + k * stride, corrections + k * stride, a_digits,
                        b_digits + 2 * k * stride, stride, place + b_places[k] - places[k]);
        if (++out->products % PRODUCTS_BETWEEN_CARRIES == 0)
            carry_columns(out, stride);
    }
}

/* Carried columns as one integer. */
static void join_columns(fmpz_t total, const column *columns, slong stride)
{
    ulong limbs[LONGEST_STRIDE + 1];
    slong count = 0;
    slong bits = 0;
    column rest = 0;
    for (slong c = 0; c < stride; c++) {
        rest += columns[c] * (column)(UWORD(1) << bits);
        bits += WIDTH;
        if (bits >= FLINT_BITS) {
            limbs[count++] = (ulong)rest;
            rest >>= FLINT_BITS;
            bits -= FLINT_BITS;
        }
    }
    limbs[count++] = (ulong)rest;
    fmpz_set_signed_ui_array(total, limbs, count);
}

static bool is_absent(exponents bounds)
{
    return (slong)bounds.of[SIZE] < ABSENT / 2;
}

static slong log2_error_of(exponents bounds, const ball_product *product)
{
    const slong error = (slong)FLINT_MAX(bounds.of[ERROR], bounds.of[OTHER_ERROR]);
    return FLINT_MAX(error, (slong)bounds.of[SIZE] - product->ctx->prec);
}

/* Each of the products is off by under 2 * 2^log2_error from its operands' radii, and by under
 * (stride + 1) * 2^(log2_error - 1) from the columns left out: half of that is their products,
 * and half is what they carried into the corrections. */
static void unpack_ball(arb_t ball, const column_sums *sums, slong power, exponents bounds,
                        const ball_product *product)
{
    if (is_absent(bounds))
        return;
    fmpz_t total;
    fmpz_init(total);
    join_columns(total, sums->columns + power * product->stride, product->stride);
    arb_set_round_fmpz(ball, total, product->ctx->prec);
    arb_mul_2exp_si(ball, ball, (slong)WIDTH * sums->places[power]);
    mag_t error;
    mag_init(error);
    mag_set_ui_2exp_si(error, (ulong)(sums->products * (product->stride + 5)),
                       log2_error_of(bounds, product) - 1);
    arb_add_error_mag(ball, error);
    mag_clear(error);
    fmpz_clear(total);
}

static void sum_balls(arb_ptr balls, const accumulator *sums, slong k, const ball_product *product)
{
    const product_plan *plan = product->plan;
    const slong length = plan->lengths[k];
    const slong size = length * product->stride;
    column_sums out = {NEW(column, size), NEW(int64_t, size), NEW(int32_t, length), length, 0};
    for (slong i = 0; i < length; i++)
        if (!is_absent(sums[i].bounds))
            out.places[i] = (int32_t)floor_div(log2_error_of(sums[i].bounds, product), WIDTH) - 1;
    for (slong p = plan->starts[k]; p < plan->starts[k + 1]; p++)
        multiply_pair(&out, product, plan->pairs[p]);
    carry_columns(&out, product->stride);
    for (slong i = 0; i < length; i++)
        unpack_ball(balls + i, &out, i, sums[i].bounds, product);
    flint_free(out.columns);
    flint_free(out.corrections);
    flint_free(out.places);
}

static void multiply_group(parallel_loop *loop, slong k)
{
    const ball_product *product = (const ball_product *)loop;
    const product_plan *plan = product->plan;
    const ball_poly out = ball_poly_blank(plan->lengths[k], product->ctx);
    accumulator *sums = NEW(accumulator, out.length);
    for (slong i = 0; i < out.length; i++)
        sums[i].bounds = (exponents){{ABSENT, ABSENT, ABSENT}};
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
    ball_product product = {.loop.run = multiply_group, .plan = plan, .ctx = ctx};
    product.stride = ctx->prec > 0 ? ctx->prec / WIDTH + SPARE_DIGITS : 0;
    const bool left_fits = pack(&product.left, plan->left, &product);
    const bool right_fits = pack(&product.right, plan->right, &product);
    const bool ok = left_fits && right_fits ? product_run(&product.loop, plan, ctx)
                                            : multiply_pairwise(plan, ctx);
    packed_clear(&product.left);
    packed_clear(&product.right);
    return ok;
}
