/* Every route of a product, against sums of products of single coefficients. */
#include "helpers.h"

#include "expoly/expoly.h"
#include "expoly/rings/ball_poly.h"
#include "expoly/rings/exact_poly.h"
#include "expoly/rings/multiply_long.h"

enum { RATES = 3, PRODUCT_RATES = 2 * RATES - 1 };

typedef struct {
    const coefficient_ring *ring;
    slong prec, length;
    slong radius_bits; /* how far a radius is below its midpoint; 0 for exact balls */
    slong exponent;    /* of a power of two that scales the left operand */
} route;

/* A sum over the rates 0..RATES-1. `points` gets a point of each coefficient: an end, for a ball.
 */
static void draw(expoly *out, fmpq *points, const route *r, slong exponent, expoly_ctx *ctx,
                 flint_rand_t random)
{
    arb_ptr balls = balls_new(r->length);
    expoly poly = {0};
    expoly growth = {0};
    for (slong rate_index = 0; rate_index < RATES; rate_index++, points += r->length) {
        for (slong k = 0; k < r->length; k++) {
            fmpz_randbits(fmpq_numref(points + k), random, 150);
            if (r->ring->exact) {
                fmpq_div_fmpz(points + k, points + k, (fmpz_t){1 + (slong)n_randint(random, 30)});
                continue;
            }
            const slong shift = (slong)n_randint(random, 40);
            arb_set_fmpz(balls + k, fmpq_numref(points + k));
            if (r->radius_bits > 0 && n_randint(random, 4) == 0) {
                arb_add_error_2exp_si(balls + k, 150 - r->radius_bits);
                fmpz_t step = {0};
                fmpz_one_2exp(step, (ulong)(150 - r->radius_bits));
                (n_randint(random, 2) ? fmpq_add_fmpz : fmpq_sub_fmpz)(points + k, points + k,
                                                                       step);
                fmpz_clear(step);
            }
            fmpq_mul_2exp(points + k, points + k, (ulong)shift);
            arb_mul_2exp_si(balls + k, balls + k, shift + exponent);
        }
        if (r->ring->exact)
            expoly_set_rationals(&poly, points, r->length, ctx);
        else
            expoly_set_balls(&poly, balls, r->length, ctx);
        expoly_set_term(&growth, (fmpq_t){{1, 1}}, 0, (fmpq_t){{rate_index, 1}}, NULL, ctx);
        assert_true(expoly_mul(&poly, &poly, &growth, ctx) && expoly_add(out, out, &poly, ctx));
    }
    expoly_clear(&growth, ctx);
    expoly_clear(&poly, ctx);
    balls_free(balls, r->length);
}

static void assert_coefficient(const expoly_group *group, slong power, const fmpq_t expected,
                               const route *r)
{
    if (r->ring->exact) {
        fmpq_t found;
        fmpq_init(found);
        fmpq_poly_get_coeff_fmpq(found, rationals_of(&group->poly), power);
        assert_true(fmpq_equal(found, expected) &&
                    fmpq_poly_is_canonical(rationals_of(&group->poly)));
        fmpq_clear(found);
        return;
    }
    assert_true(power < balls_of(&group->poly).length);
    arb_t found;
    arb_init(found);
    arb_mul_2exp_si(found, balls_of(&group->poly).balls + power, -r->exponent);
    assert_true(arb_contains_fmpq(found, expected));
    /* No coefficient of an operand passes 2^190. */
    const slong sure_bits = r->radius_bits > 0 ? FLINT_MIN(r->radius_bits, r->prec) : r->prec;
    assert_true(mag_cmp_2exp_si(arb_radref(found), 2 * 190 + 20 - sure_bits) < 0);
    arb_clear(found);
}

static void check_route(const route *r, flint_rand_t random)
{
    job j;
    job_init(&j);
    expoly_ctx ctx;
    expoly_ctx_init(&ctx, r->ring, r->prec, (fmpz_t){1}, &j);
    const slong count = RATES * r->length;
    const slong length = 2 * r->length - 1;
    fmpq *points = rationals_new(2 * count);
    fmpq *sums = rationals_new(PRODUCT_RATES * length);
    expoly a = {0};
    expoly b = {0};
    draw(&a, points, r, r->exponent, &ctx, random);
    draw(&b, points + count, r, 0, &ctx, random);
    for (slong i = 0; i < count; i++)
        for (slong k = 0; k < count; k++)
            fmpq_addmul(sums + (i / r->length + k / r->length) * length + i % r->length +
                            k % r->length,
                        points + i, points + count + k);
    assert_true(expoly_mul(&a, &a, &b, &ctx));
    assert_int_equal(a.count, PRODUCT_RATES);
    for (const expoly_group *group = a.groups; group < a.groups + a.count; group++)
        for (slong k = 0; k < length; k++)
            assert_coefficient(
                group, k, sums + fmpz_get_si(&group->exponent.growth.rational) * length + k, r);
    expoly_clear(&a, &ctx);
    expoly_clear(&b, &ctx);
    rationals_free(sums, PRODUCT_RATES * length);
    rationals_free(points, 2 * count);
    expoly_ctx_clear(&ctx);
    job_clear(&j);
}

static void check_routes(const route *routes, slong count, int trials)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (slong i = 0; i < count * trials; i++)
        check_route(routes + i % count, random);
    flint_rand_clear(random);
}

TEST(short_polynomials_are_multiplied_right)
{
    static const route routes[] = {{&EXACT_RING, 0, 4, 0, 0},   {&BALL_RING, 50, 4, 0, 0},
                                   {&BALL_RING, 170, 3, 0, -7}, {&BALL_RING, 200, 2, 30, 0},
                                   {&BALL_RING, 900, 5, 90, 0}, {&BALL_RING, 200, 40, 30, 0}};
    check_routes(routes, COUNT_OF(routes), 20);
}

TEST(long_polynomials_high_precisions_and_huge_exponents_are_too)
{
    static const route routes[] = {{&EXACT_RING, 0, 160, 0, 0},
                                   {&BALL_RING, 200, 160, 60, 0},
                                   {&BALL_RING, 5000, 3, 0, 0},
                                   {&BALL_RING, 200, 3, 60, WORD(1) << 32}};
    check_routes(routes, COUNT_OF(routes), 1);
}

/* The square of c (1 + t + ... ), where c has digits of the largest size at any alignment. */
TEST(the_largest_digits_overflow_no_sum)
{
    enum { LENGTH = 120, PREC = 4096, DIGIT_BITS = 58 };
    job j;
    job_init(&j);
    expoly_ctx ctx;
    expoly_ctx_init(&ctx, &BALL_RING, PREC, (fmpz_t){1}, &j);
    arb_ptr balls = balls_new(LENGTH + 1);
    arb_ptr expected = balls + LENGTH;
    for (slong k = 0; k < LENGTH; k++)
        for (slong bit = DIGIT_BITS; bit < PREC; bit += DIGIT_BITS) {
            arb_mul_2exp_si(balls + k, balls + k, DIGIT_BITS);
            arb_add_si(balls + k, balls + k, (WORD(1) << (DIGIT_BITS - 1)) - 1, PREC);
        }
    expoly a = {0};
    expoly_set_balls(&a, balls, LENGTH, &ctx);
    assert_true(expoly_mul(&a, &a, &a, &ctx));
    for (slong k = 0; k < LENGTH; k++) {
        arb_sqr(expected, balls, ARF_PREC_EXACT);
        arb_mul_si(expected, expected, k + 1, ARF_PREC_EXACT);
        arb_srcptr found = balls_of(&a.groups->poly).balls + k;
        assert_true(arb_contains(found, expected) && arb_rel_accuracy_bits(found) > PREC - 20);
    }
    expoly_clear(&a, &ctx);
    balls_free(balls, LENGTH + 1);
    expoly_ctx_clear(&ctx);
    job_clear(&j);
}

/* Coefficient k is near 2^(slope k - bend k^2); every `gap`th is 0, and every other is `dip` bits
 * smaller. With a radius, all are positive and `points` are their upper ends: the worst case. */
typedef struct {
    slong length;
    double slope, bend;
    slong gap, dip, radius_bits;
} shape;

static void draw_shape(arb_ptr balls, arb_ptr points, const shape *s, flint_rand_t random)
{
    fmpz_t digits;
    fmpz_init(digits);
    for (slong k = 0; k < s->length; k++) {
        if (s->gap > 0 && k % s->gap == 0)
            continue;
        const slong size = (slong)((s->slope - s->bend * (double)k) * (double)k) - k % 2 * s->dip;
        fmpz_randbits(digits, random, 300);
        arb_set_fmpz(balls + k, digits);
        arb_mul_2exp_si(balls + k, balls + k, size - 300);
        if (s->radius_bits > 0) {
            arb_abs(balls + k, balls + k);
            arb_add_error_2exp_si(balls + k, size - s->radius_bits);
        }
        arb_get_ubound_arf(arb_midref(points + k), balls + k, ARF_PREC_EXACT);
    }
    fmpz_clear(digits);
}

static void check_shapes(const shape *a, const shape *b, slong prec, flint_rand_t random)
{
    const slong length = a->length + b->length - 1;
    arb_ptr all = balls_new(5 * (length + 1));
    arb_ptr points = all + length + 1;
    arb_ptr found = points + length + 1;
    arb_ptr truth = found + length + 1;
    arb_ptr sizes = truth + length + 1;
    draw_shape(all, points, a, random);
    draw_shape(all + a->length, points + a->length, b, random);
    multiply_long(found, all, a->length, all + a->length, b->length, prec);
    _arb_poly_mullow_classical(truth, points, a->length, points + a->length, b->length, length,
                               prec + 400);
    for (slong k = 0; k <= length; k++)
        arb_abs(points + k, points + k);
    _arb_poly_mullow_classical(sizes, points, a->length, points + a->length, b->length, length, 30);
    const slong radius_bits = FLINT_MAX(a->radius_bits, b->radius_bits);
    for (slong k = 0; k < length; k++) {
        assert_true(arb_contains(found + k, truth + k));
        arb_mul_2exp_si(sizes + k, sizes + k, 30 - (radius_bits > 0 ? radius_bits : prec));
        assert_true(arb_is_zero(sizes + k) ||
                    arf_cmpabs_mag(arb_midref(sizes + k), arb_radref(found + k)) > 0);
    }
    balls_free(all, 5 * (length + 1));
}

TEST(every_coefficient_of_a_long_product_keeps_its_bits)
{
    static const shape shapes[][2] = {
        {{500, -3.4, 0.01, 0, 0, 0}, {400, 2.5, 0.03, 0, 0, 0}},
        {{500, -3.4, 0.01, 0, 0, 60}, {300, -1.5, 0.02, 0, 0, 60}},
        {{400, 0, 0, 0, 0, 70}, {400, 0, 0, 0, 0, 70}},
        {{300, 0, 0.01, 0, 0, 0}, {300, 1, 0.01, 0, 0, 50}},
        {{300, 0, 0.01, 0, 0, 50}, {300, 1, 0.01, 0, 0, 0}},
        {{400, -700, 0, 0, 0, 0}, {300, 900, 0, 0, 0, 0}},
        {{400, 0.5, 0.01, 2, 0, 0}, {300, 0, 0.01, 7, 0, 0}},
        {{300, 0, 300, 0, 0, 0}, {300, 10, 500, 0, 0, 0}},
        {{300, 0, -0.02, 0, 0, 0}, {300, 0, 0.02, 0, 0, 0}},
        {{300, -1, 0.01, 0, 500, 0}, {300, -1, 0.01, 0, 500, 0}},
        {{300, 1e6, 0, 0, 0, 0}, {300, 1, 0, 1, 0, 0}},
    };
    flint_rand_t random;
    flint_rand_init(random);
    for (slong i = 0; i < 2 * COUNT_OF(shapes); i++)
        check_shapes(shapes[i / 2], shapes[i / 2] + 1, i % 2 == 0 ? 90 : 260, random);
    flint_rand_clear(random);
}

/* In (1 + t)^n (1 - t)^n = (1 - t^2)^n, all that is left is far below the fixed point's unit. */
TEST(a_long_product_that_cancels_holds_the_truth)
{
    enum { N = 400, PREC = 90 };
    arb_ptr plus = balls_new(4 * (N + 1));
    arb_ptr minus = plus + N + 1;
    arb_ptr found = minus + N + 1;
    for (slong k = 0; k <= N; k++) {
        arb_bin_uiui(plus + k, N, (ulong)k, 4 * N);
        arb_mul_si(minus + k, plus + k, k % 2 == 0 ? 1 : -1, 4 * N);
    }
    multiply_long(found, plus, N + 1, minus, N + 1, PREC);
    for (slong k = 0; k <= 2 * N; k++)
        assert_true(k % 2 == 0 ? arb_contains(found + k, minus + k / 2)
                               : arb_contains_zero(found + k));
    balls_free(plus, 4 * (N + 1));
}

RUN_TESTS(T(a_long_product_that_cancels_holds_the_truth), T(the_largest_digits_overflow_no_sum),
          T(every_coefficient_of_a_long_product_keeps_its_bits),
          T(short_polynomials_are_multiplied_right),
          T(long_polynomials_high_precisions_and_huge_exponents_are_too))
