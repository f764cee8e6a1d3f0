#include "helpers.h"

#include "support/fractions.h"

#include <stdlib.h>

static double random_double(flint_rand_t random)
{
    const double mantissa = 1 + ldexp((double)n_randint(random, UWORD(1) << 52), -52);
    return ldexp(n_randint(random, 2) ? mantissa : -mantissa, (int)n_randint(random, 400) - 200);
}

TEST(doubles_round_as_printf_does)
{
    flint_rand_t random;
    flint_rand_init(random);
    arb_t ball;
    arb_init(ball);
    int quick = 0;
    for (int trial = 0; trial < 20000; trial++) {
        const double value = random_double(random);
        const int digits = 1 + trial % 14;
        char expected[64];
        assert_true(snprintf(expected, sizeof expected, "%.*e", digits - 1, value) > 0);
        text out = {0};
        arb_set_d(ball, value);
        text_add_ball(&out, ball, digits, NOTATION_SCIENTIFIC);
        assert_string_equal(out.bytes, expected);
        text_truncate(&out, 0);
        fixed_point quickly;
        if (fixed_point_round(&quickly, value, 0, digits)) {
            text_add_fixed_point(&out, quickly, NOTATION_GENERAL);
            quick++;
            assert_true(strtod(out.bytes, NULL) == strtod(expected, NULL));
        }
        text_clear(&out);
    }
    assert_true(quick > 19000);
    arb_clear(ball);
    flint_rand_clear(random);
}

TEST(a_ball_gives_only_its_sure_digits)
{
    static const char *const cases[][2] = {{"1.2345678 +/- 3e-5", "1.2346"},
                                           {"0.9999999999 +/- 1e-20", "1.0000000"},
                                           {"1e-30 +/- 4e-20", "0e-19"},
                                           {"-123456789012 +/- 1", "-1.2345679e+11"},
                                           {"0", "0"},
                                           {"1e-5", "1.0000000e-05"}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        arb_t ball;
        arb_init(ball);
        arb_set_str(ball, cases[i][0], 200);
        text out = {0};
        text_add_ball(&out, ball, 8, NOTATION_GENERAL);
        assert_string_equal(out.bytes, cases[i][1]);
        text_clear(&out);
        arb_clear(ball);
    }
}

TEST(numbers_are_the_rationals_that_they_spell)
{
    static const char *const cases[][2] = {
        {"0.1", "1/10"}, {"1e-1", "1/10"},     {"2/4", "1/2"}, {".5", "1/2"},
        {"5.", "5"},     {"1.5E-3", "3/2000"}, {"−2", "-2"},   {"48.7/7", "487/70"},
        {"1/0", NULL},   {"0,5", NULL},        {"", NULL},     {"1e1001", NULL}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        job j;
        job_init(&j);
        fmpq_t value;
        fmpq_init(value);
        assert_int_equal(rational_parse(value, cases[i][0], "test", &j), cases[i][1] != NULL);
        char spelt[32];
        if (cases[i][1] != NULL)
            assert_string_equal(fmpq_get_str(spelt, 10, value), cases[i][1]);
        fmpq_clear(value);
        job_clear(&j);
    }
    assert_true(rational_to_double((fmpq_t){{1, 10}}) == 0.1);
}

static void assert_lowest_terms(const fmpq_poly_t p, slong first, slong end)
{
    fmpq_t c;
    fmpq_init(c);
    text out = {0};
    text_add_coefficients(&out, p, first, end);
    const char *spelt = out.bytes;
    for (slong k = first; k < end; k++, spelt += strlen(spelt) + 1) {
        fmpq_poly_get_coeff_fmpq(c, p, k);
        char *expected = fmpq_get_str(NULL, 10, c);
        assert_string_equal(spelt, fmpq_is_zero(c) ? "" : expected);
        flint_free(expected);
    }
    text_clear(&out);
    fmpq_clear(c);
}

TEST(short_polynomials_are_spelt_in_lowest_terms)
{
    flint_rand_t random;
    flint_rand_init(random);
    fmpq_poly_t p;
    fmpq_t c;
    fmpq_poly_init(p);
    fmpq_init(c);
    for (slong draw = 0; draw < 2000; draw++) {
        fmpq_poly_zero(p);
        for (slong k = 0; k <= draw % 30; k++) {
            fmpq_randtest(c, random, 8); /* small, so that they share primes in every way */
            fmpq_pow_si(c, c, 1 + draw % 20);
            fmpq_poly_set_coeff_fmpq(p, k, c);
        }
        assert_lowest_terms(p, (slong)n_randint(random, (ulong)p->length + 1) / 2, p->length);
    }
    fmpq_clear(c);
    fmpq_poly_clear(p);
    flint_rand_clear(random);
}

/* A polynomial as Picard iteration makes them, and one whose denominator has a stray prime. */
TEST(long_polynomials_are_reduced_as_flint_reduces_them)
{
    fmpq_poly_t p;
    fmpq_poly_t square;
    fmpq_t c;
    fmpq_poly_init(p);
    fmpq_poly_init(square);
    fmpq_init(c);
    for (int stray = 0; stray < 2; stray++) {
        fmpq_set_si(c, -487, 7675893000);
        fmpq_poly_set_fmpq(p, c);
        for (int n = 0; n < 8; n++) {
            fmpq_poly_mul(square, p, p);
            fmpq_poly_sub(square, square, p);
            fmpq_poly_integral(p, square);
            fmpq_poly_set_coeff_fmpq(p, 0, c);
        }
        fmpq_set_si(c, stray, 1000003);
        fmpq_poly_set_coeff_fmpq(p, 150, c);
        assert_lowest_terms(p, 100, 256);
    }
    fmpq_clear(c);
    fmpq_poly_clear(square);
    fmpq_poly_clear(p);
}

TEST(integers_are_spelt_as_gmp_spells_them)
{
    flint_rand_t random;
    flint_rand_init(random);
    fmpz_t integer;
    fmpz_init(integer);
    for (ulong draw = 0; draw < 4000; draw++) {
        fmpz_randtest(integer, random, 600);
        if (draw < 600) { /* beside the powers of ten, whose limbs are zeros or nines */
            fmpz_set_ui(integer, 10);
            fmpz_pow_ui(integer, integer, draw / 3);
            fmpz_add_si(integer, integer, (slong)(draw % 3) - 1);
        }
        char *expected = fmpz_get_str(NULL, 10, integer);
        text spelt = {0};
        text_add_fmpz(&spelt, integer);
        assert_string_equal(text_string(&spelt), expected);
        text_clear(&spelt);
        flint_free(expected);
    }
    fmpz_clear(integer);
    flint_rand_clear(random);
}

TEST(a_ball_around_zero_divides_at_any_precision)
{
    enum { PRECISION = 30000 };
    arb_ptr balls = balls_new(3);
    fmpz_t divisor;
    fmpz_init_set_ui(divisor, 3);
    fmpz_pow_ui(divisor, divisor, PRECISION);
    arb_set_fmpz(balls + 1, divisor);
    arb_add_error(balls, balls + 1);
    for (int way = 0; way < 3; way++) {
        if (way == 0)
            arb_div(balls + 2, balls, balls + 1, PRECISION);
        else if (way == 1)
            arb_div_arf(balls + 2, balls, arb_midref(balls + 1), PRECISION);
        else
            arb_div_fmpz(balls + 2, balls, divisor, PRECISION);
        assert_true(arb_contains_si(balls + 2, 1) && !arb_contains_si(balls + 2, 2));
    }
    fmpz_clear(divisor);
    balls_free(balls, 3);
}

RUN_TESTS(T(short_polynomials_are_spelt_in_lowest_terms),
          T(a_ball_around_zero_divides_at_any_precision), T(integers_are_spelt_as_gmp_spells_them),
          T(doubles_round_as_printf_does), T(a_ball_gives_only_its_sure_digits),
          T(numbers_are_the_rationals_that_they_spell),
          T(long_polynomials_are_reduced_as_flint_reduces_them))
