#include "helpers.h"

/* `dengue` at t = 8 with n = 2, each computed in two independent ways. */
TEST(dengues_second_iterates_have_their_known_values)
{
    assert_dengue_at_8("method=rvim-gs n=2", "0.831928617975 0.0321056437443 0.0897441286208");
    assert_dengue_at_8("method=irvim-gs n=2", "0.868540571037 0.0514564227655 0.118362395247");
}

TEST(an_equation_reads_the_new_iterate_of_those_above_it_only)
{
    const char *formula =
        written(varit_write_formula, "x'=y; y'=x; init x=1,y=1", "method=rvim-gs n=1 exact");
    assert_contains(formula, "x(t) = 1\n     + t\n");
    assert_contains(formula, "y(t) = 1\n     + t\n     + 1/2*t^2\n");
    assert_null(strstr(strstr(formula, "x(t)"), "t^2\n\n"));
    const char *shown =
        written(varit_write_show, "x'=y; y'=x; init x=1,y=1", "method=rvim-gs format=latex");
    assert_contains(shown, "x_{n}'(s) - \\bigl(y_{n}(s)");
    assert_contains(shown, "y_{n}'(s) - \\bigl(x_{n+1}(s)");
}

RUN_TESTS(T(dengues_second_iterates_have_their_known_values),

          T(an_equation_reads_the_new_iterate_of_those_above_it_only))
