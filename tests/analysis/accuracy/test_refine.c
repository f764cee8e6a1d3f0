/* The rise of precision, on one figure whose radius at each level is known. */
#include "helpers.h"

#include "analysis/accuracy/refine.h"
#include "numeric/taylor/kernel.h"

typedef struct {
    figures figures;
    const char *value;
    slong lost_bits;
} lossy;

/* The midpoint is off by most of the radius, so stopping early gives a wrong digit. */
static bool compute(figures *f, arb_ptr out, int level)
{
    const lossy *l = (const lossy *)f;
    text shifted = {0};
    text_format(&shifted, "%s + 0.9*2^%ld", l->value, l->lost_bits - level_bits(level));
    constant_value(out, shifted.bytes);
    arb_add_error_2exp_si(out, l->lost_bits - level_bits(level));
    text_clear(&shifted);
    return true;
}

/* `expected` is the figure to 6 digits with "?" after it if it was given up, or else the failure.
 */
static void assert_refines(const char *value, slong lost_bits, const char *expected)
{
    job j;
    job_init(&j);
    const problem s = {.job = &j};
    lossy l = {.value = value, .lost_bits = lost_bits};
    figures_init(&l.figures, &s, 1, 6);
    l.figures.compute = compute;
    text out = {0};
    if (figures_refine(&l.figures)) {
        text_add_ball(&out, l.figures.values, 6, NOTATION_GENERAL);
        text_add(&out, l.figures.gave_up ? "?" : "");
        if (strncmp(out.bytes, "0e-", 3) == 0)
            assert_string_equal(expected, l.figures.gave_up ? "0e-?" : "0e-");
        else
            assert_string_equal(out.bytes, expected);
    } else {
        assert_contains(text_string(&j.message), expected);
    }
    text_clear(&out);
    figures_clear(&l.figures);
    job_clear(&j);
}

TEST(every_digit_comes_however_many_bits_are_lost)
{
    for (slong lost = 0; lost < 3000; lost += 1 + lost / 20)
        assert_refines("1/9", lost, "0.111111");
}

TEST(a_last_digit_in_doubt_gets_one_more_level)
{
    assert_refines("1.2345649999", 25, "1.23456");
}

TEST(a_tiny_figure_is_chased_and_a_zero_is_given_up)
{
    assert_refines("1e-150/9", 0, "1.11111e-151");
    assert_refines("0", 0, "0e-?");
}

TEST(what_cannot_be_printed_is_refused)
{
    assert_refines("2^(2^50)", 0, "exponent is past the limit");
    assert_refines("1", 1000000, "not sure even at the limit");
}

RUN_TESTS(T(every_digit_comes_however_many_bits_are_lost),
          T(a_last_digit_in_doubt_gets_one_more_level),
          T(a_tiny_figure_is_chased_and_a_zero_is_given_up), T(what_cannot_be_printed_is_refused))
