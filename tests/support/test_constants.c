/* The tests' own evaluator, against the C library. */
#include "helpers.h"

TEST(constants_have_the_values_of_the_c_library)
{
    const struct {
        const char *expression;
        double value;
    } cases[] = {
        {"1 - 2 - 3*4/8/2", -1.75},
        {"-2^2 + 2^-1 + (-2)**3", -11.5},
        {"1.5e-3*pi + .5", 1.5e-3 * acos(-1) + 0.5},
        {"sqrt(2)*exp(1)/log(3) + ln(5) - log10(7)", sqrt(2) * exp(1) / log(3) + log(5) - log10(7)},
        {"sin(1) + 2*cos(1) + 3*tan(1)", sin(1) + 2 * cos(1) + 3 * tan(1)},
        {"sinh(1) + 2*cosh(1) + 3*tanh(1)", sinh(1) + 2 * cosh(1) + 3 * tanh(1)},
        {"asin(0.3) + 2*acos(0.3) + atan(2) + atan2(1, -2)",
         asin(0.3) + 2 * acos(0.3) + atan(2) + atan2(1, -2)},
        {"abs(-3) + flr(-0.5) + min(1, 2)*max(3, 4) + erf(1) + gamma(5)", 30 + erf(1)}};
    arb_t value;
    arb_init(value);
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        constant_value(value, cases[i].expression);
        assert_true(fabs(arf_get_d(arb_midref(value), ARF_RND_NEAR) / cases[i].value - 1) < 1e-14);
        assert_true(arb_rel_accuracy_bits(value) > 2000);
    }
    constant_value(value, "exp(0) - 1");
    assert_true(arb_is_zero(value));
    constant_value(value, "sin(pi)");
    assert_true(arb_contains_zero(value));
    arb_clear(value);
}

RUN_TESTS(T(constants_have_the_values_of_the_c_library))
