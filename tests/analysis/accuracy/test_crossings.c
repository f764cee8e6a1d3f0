/* Crossings that lie between any likely samples. */
#include "helpers.h"

enum { HORIZON_COLUMN = 3 };

static void assert_horizon(const char *model, const char *options, const char *expected)
{
    tabulate(varit_horizon, model, options);
    assert_string_equal(cell_at(0, HORIZON_COLUMN), expected);
}

TEST(a_transient_is_searched_on_its_own_time_scale)
{
    /* The root of exp(-s) - 0.81*(1.2 - s) = 0.01, with s = 1e5*t, is 0.2683. */
    assert_horizon("x'=-1e5*x; x(0)=1; @ total=0.1,dt=1e-6", "method=euler tol=0.01", "2.683e-06");
    assert_horizon("x'=-1e11*x; x(0)=1; @ total=1e-7,dt=1e-12", "method=euler tol=0.01",
                   "2.683e-12");
    assert_horizon("x'=1e5*x; x(0)=1; @ dt=1e-6", "method=euler tol=0.01 until=-1", "-2.683e-06");
}

/* Euler's error for x' = -x peaks at the node t = 1, where it is 1/e - (1 - h)^(1/h). */
TEST(an_error_that_peaks_at_a_node_or_a_stage_end_is_found)
{
    static const char *const methods[] = {"method=euler step", "method=taylor n=1 stage",
                                          "method=sam n=1 stage"};
    for (slong m = 0; m < COUNT_OF(methods); m++)
        for (int steps = 4; steps <= 1024; steps *= 16)
            for (int sign = -1; sign <= 1; sign += 2) {
                const double peak = exp(-1) - pow(1 - 1.0 / steps, steps);
                text options = {0};
                text_format(&options, "%s=1/%d until=7 tol=%.17g", methods[m], steps,
                            peak * (1 + sign * 1e-8));
                assert_horizon("x'=-x; x(0)=1", options.bytes, sign < 0 ? "1.000" : "inf");
                text_clear(&options);
            }
}

TEST(a_peak_within_a_step_is_bounded)
{
    /* The error t*(0.6 - t) peaks at 0.09. */
    assert_horizon("x'=0.6-2*t; x(0)=0", "method=sam n=0 until=0.6 tol=0.089999999999 digits=8",
                   "0.29999900");
    assert_horizon("x'=0.6-2*t; x(0)=0", "method=taylor n=0 until=0.6 tol=0.089999999999 digits=8",
                   "0.29999900");
}

TEST(an_iterate_that_reaches_zero_just_before_the_solution_is_negative_from_then)
{
    /* 1 - t^2/2 + t^4/24 - t^6/720 has its root at 1.56991, and cos(t) at 1.57080. */
    assert_contains(written(varit_write_horizon, "x'=-sin(t); x(0)=1", "method=taylor n=6 tol=1"),
                    " 1.570\n");
}

RUN_TESTS(T(a_transient_is_searched_on_its_own_time_scale),
          T(an_error_that_peaks_at_a_node_or_a_stage_end_is_found),
          T(a_peak_within_a_step_is_bounded),
          T(an_iterate_that_reaches_zero_just_before_the_solution_is_negative_from_then))
