#include "helpers.h"

static const char DUFFING[] = "x''+x+0.1*x^3=0; x(0)=1; x'(0)=0";
static const char VAN_DER_POL[] = "x''=(1-x^2)*x'/2-x; x(0)=2; x'(0)=0";

static void assert_value(const char *model, const char *options, const char *expected)
{
    tabulate(varit_eval, model, options);
    assert_string_equal(cell_at(0, 1), expected);
}

/* Each was computed in two independent ways. */
TEST(the_oscillators_have_their_known_second_iterates)
{
    assert_value(DUFFING, "n=2 t=2", "-0.476911979342");
    assert_value(DUFFING, "n=2 t=2 method=rvim", "-0.364209523810");
    assert_value(VAN_DER_POL, "n=2 t=1", "1.46917399984");
    assert_value(VAN_DER_POL, "n=2 t=1 guess=linear", "1.28789081844");
    assert_value(VAN_DER_POL, "n=2 t=1 method=rvim", "1.40714285714");
}

/* (D + 1)^3 x = 0, with the solution t^2 exp(-t) / 2. */
TEST(a_linear_equation_is_solved_by_its_first_iterate)
{
    static const char *const options[] = {"n=1 t=2 digits=30", "n=0 guess=linear t=2 digits=30",
                                          "n=1 stage=0.3 t=2 digits=30"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        tabulate(varit_eval, "x'''+3*x''+3*x'+x=0; init x=0, x'=0, x''=1", options[i]);
        assert_digits(cell_at(0, 1), "2*exp(-2)", 30);
        assert_digits(cell_at(0, 3), "-exp(-2)", 30);
    }
}

TEST(gauss_seidel_order_reads_the_new_derivatives_too)
{
    /* x = t^2/2, so y' = x' + x gives t^2/2 + t^3/6. */
    tabulate(varit_eval, "x''=1; y'=x'+x; init x=0, x'=0, y=0", "method=rvim-gs n=1 t=3 digits=3");
    assert_row(0, "4.50 3.00 9.00");
}

TEST(the_column_of_a_derivative_is_the_derivative_of_the_taylor_polynomial)
{
    static const char GROWTH[] = "x''=x; x(0)=1; x'(0)=1; aux v=x'";
    tabulate(varit_eval, GROWTH, "method=taylor n=2 t=1 digits=3");
    assert_row(0, "2.50 2.00 2.00");
    tabulate(varit_eval, GROWTH, "method=taylor n=0 t=0 digits=3");
    assert_row(0, "1.00 0 0");
    /* The second stage is 2.5 + 2 t + 1.25 t^2. */
    tabulate(varit_eval, GROWTH, "method=taylor n=2 stage=1 t=2 digits=3");
    assert_row(0, "5.75 4.50 4.50");
    tabulate(varit_eval, GROWTH, "method=taylor n=2 stage=1 t=2 digits=50");
    assert_digits(cell_at(0, 2), "4.5", 50);
    assert_refused(try_table(varit_eval, GROWTH, "method=taylor n=1 stage=1"), VARIT_BAD_INPUT,
                   "`n` 2 or more");
}

TEST(a_rate_is_for_equations_of_first_order)
{
    assert_refused(try_table(varit_eval, DUFFING, "rate=x=1"), VARIT_BAD_INPUT, "first order");
    tabulate(varit_eval, "x''=y; y'=-y; init x=0, x'=0, y=1", "rate=y=0 n=1 t=3 digits=2");
    assert_row(0, "4.5 3.0 -2.0");
}

TEST(readable_output_has_the_models_name_for_time)
{
    static const char MODEL[] = "d2y/dx2 = -x*y; y(0)=1; y'(0)=0";
    assert_contains(written(varit_write_eval, MODEL, "t=0 digits=2 format=markdown"),
                    "| x | y | y' |");
    assert_contains(written(varit_write_eval, MODEL, "t=0 format=csv"), "t,y,y'\n");
    assert_contains(written(varit_write_show, MODEL, ""), "y'' = -x*y\n");
    assert_contains(written(varit_write_plot, MODEL, "t=0:1 format=gp"),
                    "{/:Italic y}'.\"'\".'' norotate");
    assert_contains(last.written, "set xlabel '{/:Italic x}'");
}

TEST(repeated_integration_has_its_multiplier)
{
    assert_contains(written(varit_write_show, DUFFING, "method=rvim"), "x''  (s - t)\n");
    assert_contains(written(varit_write_show, "x'''=x", "method=rvim"), "  -1/2*(s - t)^2\n");
    assert_contains(written(varit_write_show, "2*x''''=x", "method=rvim format=latex"),
                    "\\frac{1}{6}\\,(s - t)^{3}");
    assert_contains(last.written, "\\frac{1}{2} \\Bigl[2\\,x_{n}^{(4)}(s)");
}

/* -K(t - s), from the partial fractions of 1/p(z) for the operator p(D). */
TEST(irvim_has_the_exact_multiplier)
{
    static const char *const cases[][2] = {
        {DUFFING, "x'' + x  sin(s - t)\n"},
        {"x''+4*x=0", "  0.5*sin(2*(s - t))\n"},
        {"x''+2*x=0", "  0.7071067811865475*sin(1.414213562373095*(s - t))\n"},
        {"x''+2*x'+x=0", "  (s - t)*exp(s - t)\n"},
        {"x''+2*x'+5*x=0", "  0.5*exp(s - t)*sin(2*(s - t))\n"},
        {"x''=x", "  -0.5*exp(t - s) + 0.5*exp(s - t)\n"},
        {"x'''+x'=0", "  -1 + cos(s - t)\n"},
        {"x''''+2*x''+x=0", "  -0.5*(s - t)*cos(s - t) + 0.5*sin(s - t)\n"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_contains(written(varit_write_show, cases[i][0], ""), cases[i][1]);
    assert_contains(written(varit_write_show, DUFFING, "format=latex"),
                    "+ \\int_{0}^{t} \\sin(s - t) ");
}

TEST(duffings_first_iterate_from_the_linear_guess_is_the_published_one)
{
    const char *formula = written(varit_write_formula, DUFFING, "n=1 guess=linear exact");
    assert_contains(formula, "= 319/320*cos(t)\n");
    assert_contains(formula, "- 3/80*t*sin(t)\n");
    assert_contains(formula, "+ 1/320*cos(3*t)\n");
}

RUN_TESTS(T(irvim_has_the_exact_multiplier),
          T(duffings_first_iterate_from_the_linear_guess_is_the_published_one),
          T(the_oscillators_have_their_known_second_iterates),
          T(a_linear_equation_is_solved_by_its_first_iterate),
          T(gauss_seidel_order_reads_the_new_derivatives_too),
          T(the_column_of_a_derivative_is_the_derivative_of_the_taylor_polynomial),
          T(a_rate_is_for_equations_of_first_order),
          T(readable_output_has_the_models_name_for_time),
          T(repeated_integration_has_its_multiplier))
