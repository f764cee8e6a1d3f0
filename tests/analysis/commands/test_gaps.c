/* compare, when a method or the solution cannot be followed to the end. */
#include "helpers.h"

#include "numeric/taylor/runaway.h"

#include <stdlib.h>

static const char RUNAWAY[] = "v'=1-v*cosh(v/10); v(0)=-10; @ total=300";

/* The error in the line of the last CSV that starts with `keys`. */
static const char *error_of(const char *keys)
{
    static char figure[64];
    text start = {0};
    text_format(&start, "\n%s,", keys);
    assert_contains(last.written, start.bytes);
    assert_int_equal(sscanf(strstr(last.written, start.bytes) + start.length, "%63s", figure), 1);
    text_clear(&start);
    return figure;
}

static void compare_with_gaps(const char *model, const char *options, varit_status status,
                              const char *reason)
{
    assert_refused(try_write(varit_write_compare, model, options), status, reason);
}

TEST(rows_short_of_the_solutions_pole_keep_their_figures)
{
    static const char *const options[] = {
        "format=csv method=sam n=1 metric=max until=-3,0.5,2,0.25,4",
        "format=csv method=sam n=1 metric=max until=-3,0.5,2,0.25,4 reference=taylor",
        "format=csv method=sam n=1 metric=max until=-3,0.5,2,0.25,4 reference=rk4"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        compare_with_gaps("y'=y^2; y(0)=1", options[i], VARIT_CANNOT_COMPUTE, "y ends at t ≈ 1");
        assert_digits(error_of("-3,sam,1,y"), "1/4+2", 4);
        assert_digits(error_of("0.25,sam,1,y"), "4/3-1.25", 4);
        assert_digits(error_of("0.5,sam,1,y"), "2-1.5", 4);
        assert_string_equal(error_of("2,sam,1,y"), "nan");
        assert_string_equal(error_of("4,sam,1,y"), "nan");
    }
    assert_int_equal(try_table(varit_compare, "y'=y^2; y(0)=1", "until=0.5,2"),
                     VARIT_CANNOT_COMPUTE);
    assert_null(last.table);
}

/* The first x of SAM is 1 - t, so its second y is -log(1 - t). The solution has no pole. */
static const char POLE[] = "x'=-x; y'=1/x; x(0)=1; y(0)=0";

TEST(a_lower_iterate_keeps_its_figures_when_a_higher_one_ends)
{
    compare_with_gaps(POLE, "format=csv method=sam,irvim n=2,1,3 metric=max until=0.5,3",
                      VARIT_CANNOT_COMPUTE, "SAM iterate 2 and later: y of SAM iterate 2 ends");
    assert_digits(error_of("0.5,sam,2,y"), "log(2)-(exp(0.5)-1)", 4);
    assert_digits(error_of("3,sam,1,y"), "exp(3)-1-3", 4);
    assert_digits(error_of("3,sam,1,x"), "exp(-3)+2", 4);
    assert_string_equal(error_of("3,sam,2,y"), "nan");
    assert_string_equal(error_of("3,sam,3,y"), "nan");
    assert_digits(error_of("3,irvim,1,y"), "exp(3)-1-3", 4);
    assert_string_equal(error_of("3,irvim,3,y"), "0");
}

TEST(automatic_stages_cover_the_intervals_short_of_a_pole)
{
    compare_with_gaps("y'=y^2; y(0)=1", "format=csv stage=auto tol=1e-3 until=0.25,0.5,4",
                      VARIT_CANNOT_COMPUTE, "y ends at t ≈ 1");
    assert_true(strtod(error_of("0.25,irvim,3,y"), NULL) < 1e-3);
    assert_true(strtod(error_of("0.5,irvim,3,y"), NULL) < 1e-3);
    assert_string_equal(error_of("4,irvim,3,y"), "nan");
}

TEST(every_format_shows_a_gap)
{
    static const char *const cases[][2] = {
        {"method=sam,irvim n=2 until=3 format=json", "[3, \"sam\", 2, \"y\", null]"},
        {"method=sam,irvim n=2 until=3 format=markdown", "| nan | 0 | nan | nan | 0 | nan |"},
        {"method=sam,irvim n=2 until=3 format=latex", "& nan & $0$ & nan"},
        {"method=sam,irvim n=2 until=3", "\nnan: "}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        compare_with_gaps(POLE, cases[i][0], VARIT_CANNOT_COMPUTE, "ends at t ≈ 1");
        assert_contains(last.written, cases[i][1]);
    }
}

TEST(an_overflow_of_runge_kutta_leaves_the_other_figures)
{
    compare_with_gaps(
        "y'=-y; y(0)=1",
        "format=csv method=euler,taylor n=1 step=11 until=22,4400 points=3 metric=max",
        VARIT_CANNOT_COMPUTE, "Euler: y overflows");
    assert_digits(error_of("22,euler,,y"), "100-exp(-22)", 4);
    assert_string_equal(error_of("4400,euler,,y"), "nan");
    assert_digits(error_of("4400,taylor,1,y"), "4399", 4);
}

TEST(what_runs_away_is_given_up_early)
{
    compare_with_gaps(RUNAWAY, "format=csv method=rvim n=1:3 metric=max until=2,9,300",
                      VARIT_OVER_LIMIT, "v of RVIM iterate 3 runs away");
    /* The solution has settled at the root of v cosh(v/10) = 1. */
    assert_digits(error_of("300,rvim,1,v"), "-10+300*(1+10*cosh(1))-0.995", 4);
    assert_string_not_equal(error_of("300,rvim,2,v"), "nan");
    assert_string_not_equal(error_of("2,rvim,3,v"), "nan");
    assert_string_equal(error_of("9,rvim,3,v"), "nan");

    compare_with_gaps("y'=y*exp(t); y(0)=1", "format=csv method=sam n=1 metric=max until=1,20",
                      VARIT_OVER_LIMIT, "the solution: y runs away");
    assert_digits(error_of("1,sam,1,y"), "exp(exp(1)-1)-exp(1)", 4);
}

TEST(growth_that_can_be_followed_is_followed)
{
    tabulate(varit_compare, "y'=y*exp(t); y(0)=1", "method=sam n=1 metric=max until=10");
    assert_digits(cell_at(0, 4), "exp(exp(10)-1)-exp(10)", 4);
}

TEST(forecasts_follow_the_law_of_the_growth)
{
    growth exponential = {0};
    growth square = {0};
    growth small = {0};
    for (int k = 0; k < GROWTH_MARKS; k++) {
        const double d = 10 + k;
        growth_add(&exponential, (growth_mark){d, exp(d), exp(d)});
        growth_add(&square, (growth_mark){d, 100 * d * d, 100 * d * d});
        growth_add(&small, (growth_mark){d, exp(d), d});
    }
    assert_true(fabs(growth_forecast(&exponential, 30, 1e9, true) / exp(30) - 1) < 1e-9);
    assert_true(fabs(growth_forecast(&square, 30, 1e9, true) / 90000 - 1) < 1e-9);
    assert_true(growth_forecast(&exponential, 30, 1e9, false) < 20 * exp(12));
    assert_true(growth_forecast(&small, 30, 1e9, true) == 0);
}

TEST(a_plot_of_convergence_draws_what_exists)
{
    const char *script =
        written(varit_write_plot, POLE, "format=gp convergence method=sam n=1:2 t=0:3");
    assert_contains(script, "\n1 2.05 16.09\n2 NaN NaN\n"); /* 2 + e^-3 and e^3 - 4 */
    assert_contains(text_string(&last.notes), "SAM iterate 2 ends");
    assert_refused(try_write(varit_write_plot, "y'=y^2; y(0)=1", "format=gp convergence t=0:2"),
                   VARIT_CANNOT_COMPUTE, "no error to draw");
}

RUN_TESTS(T(rows_short_of_the_solutions_pole_keep_their_figures),
          T(a_lower_iterate_keeps_its_figures_when_a_higher_one_ends), T(every_format_shows_a_gap),
          T(automatic_stages_cover_the_intervals_short_of_a_pole),
          T(an_overflow_of_runge_kutta_leaves_the_other_figures),
          T(what_runs_away_is_given_up_early), T(growth_that_can_be_followed_is_followed),
          T(forecasts_follow_the_law_of_the_growth), T(a_plot_of_convergence_draws_what_exists))
