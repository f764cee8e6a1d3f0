/* What is printed for a ball, against both of its ends. */
#include "helpers.h"

#include <stdlib.h>

enum { TRIALS = 20000, DIGITS = 4 };

/* A midpoint from 1 to 1000, and a radius from far below the last digit to far above the first. */
static void draw(double *mid, double *radius, arb_t ball, flint_rand_t random)
{
    *mid = pow(10, (double)n_randint(random, 3000000) / 1e6);
    arb_set_d(ball, *mid);
    mag_set_d(arb_radref(ball), *mid * pow(10, 1 - (double)n_randint(random, 7000) / 1e3));
    *radius = mag_get_d(arb_radref(ball));
}

/* The farthest point of the ball from what was printed, in units of its last digit. */
static double farthest(const char *printed, double mid, double radius)
{
    arb_ptr parts = balls_new(2);
    read_decimal(parts, parts + 1, printed);
    const double unit = arf_get_d(arb_midref(parts + 1), ARF_RND_NEAR);
    balls_free(parts, 2);
    return (fabs(strtod(printed, NULL) - mid) + radius) / unit;
}

TEST(each_claim_about_digits_holds_for_the_whole_ball)
{
    flint_rand_t random;
    flint_rand_init(random);
    arb_t ball;
    arb_init(ball);
    int right = 0;
    int quick = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        double mid = 0;
        double radius = 0;
        draw(&mid, &radius, ball, random);
        text out = {0};
        text_add_ball(&out, ball, DIGITS, NOTATION_SCIENTIFIC);
        const double units = farthest(out.bytes, mid, radius);
        assert_true(units <= 1);
        assert_int_equal(ball_has_digits(ball, DIGITS), strcspn(out.bytes, "e") == DIGITS + 1);
        if (ball_rounds_right(ball, DIGITS)) {
            assert_true(units <= 0.5);
            right++;
        }
        text_truncate(&out, 0);
        fixed_point quickly;
        if (fixed_point_round(&quickly, mid, radius, DIGITS)) {
            text_add_fixed_point(&out, quickly, NOTATION_GENERAL);
            assert_true(farthest(out.bytes, mid, radius) <= 0.5);
            quick++;
        }

        decimal up = {0};
        decimal_round_up(&up, ball, DIGITS);
        text_truncate(&out, 0);
        text_add_decimal(&out, &up, NOTATION_SCIENTIFIC);
        const double excess = strtod(out.bytes, NULL) / (mid + radius) - 1;
        assert_true(excess > -1e-15 && excess < 1.001e-3);
        decimal_clear(&up);
        text_clear(&out);
    }
    assert_true(right > TRIALS / 8 && quick > TRIALS / 8);
    arb_clear(ball);
    flint_rand_clear(random);
}

RUN_TESTS(T(each_claim_about_digits_holds_for_the_whole_ball))
