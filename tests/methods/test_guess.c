#include "helpers.h"

static const char SECOND_ORDER[] = "par w=2; x''=-x*x'; x(0)=1; x'(0)=0; aux twice=2*x";

TEST(iterate_0_is_the_expression_with_its_derivatives)
{
    tabulate(varit_eval, SECOND_ORDER, "n=0 guess=x=3+sin(w*t)/(1+t^2) t=0,1 digits=30");
    assert_digits(cell_at(0, 1), "3", 30);
    assert_digits(cell_at(0, 2), "2", 30);
    assert_digits(cell_at(0, 3), "6", 30);
    assert_digits(cell_at(1, 1), "3+sin(2)/2", 30);
    assert_digits(cell_at(1, 2), "cos(2)-sin(2)/2", 30);
    tabulate(varit_eval, SECOND_ORDER, "n=0 guess=x=pi*exp(t) t=0 digits=100");
    assert_digits(cell_at(0, 2), "pi", 100);
}

TEST(the_next_iterate_meets_the_initial_values)
{
    /* x'' = -2 t^3 gives 1 - t^5/10. */
    tabulate(varit_eval, SECOND_ORDER, "n=1 guess=x=t^2 t=2 digits=3");
    assert_row(0, "-2.20 -8.00 -4.40");
    assert_contains(written(varit_write_formula, SECOND_ORDER, "n=1 guess=x(t)=t^2 exact"),
                    "1\n     - 1/10*t^5\n");
    tabulate(varit_eval, "dy/dx=y^2; y(1)=0", "n=1 guess=y=x t=4 digits=3");
    assert_row(0, "21.0");
    tabulate(varit_eval, "x'=x^2; x(0)=0", "n=1 guess=x=2*heav(t-1) t=3 digits=3");
    assert_row(0, "8.00");
}

TEST(a_guess_moves_a_state_that_rests_in_the_solution)
{
    static const char RESTING[] = "x'=x*(1-x); x(0)=1";
    /* x' - x = -exp(2 t). */
    tabulate(varit_eval, RESTING, "n=1 guess=linear t=1");
    assert_digits(cell_at(0, 1), "2*exp(1)-exp(2)", 12);
    tabulate(varit_compare, "x'=x^2; x(0)=0", "method=irvim n=1 guess=x=1 until=1 metric=max");
    assert_digits(cell_at(0, 4), "1", 4);
}

TEST(the_linear_guess_serves_every_stage)
{
    tabulate(varit_eval, "x'=-x+x^2; x(0)=2", "n=0 guess=linear stage=0.25 t=1");
    assert_digits(cell_at(0, 1), "2*exp(-1)", 12);
}

TEST(a_guess_that_cannot_serve_is_refused)
{
    static const char *const cases[][2] = {
        {"guess=linear method=rk4", "`guess` is for sam, rvim"},
        {"guess=quadratic", "write linear or name=expression"},
        {"guess=x'=1", "the derivatives follow"},
        {"guess=y=1", "no state 'y'"},
        {"guess=x=q*t", "unknown name 'q'"},
        {"guess=x=x+1", "no state in it"},
        {"guess=x=x(0)", "no state in it"},
        {"guess=x=1;y'=2", "one expression"},
        {"guess=x=sqrt(t)", "gives x' no value"},
        {"guess=x=1 stage=1", "does not go with `stage`"},
        {"guess=x=heav(t-1) n=0", "with a switch"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_table(varit_eval, SECOND_ORDER, cases[i][0]), VARIT_BAD_INPUT,
                       cases[i][1]);
    assert_refused(try_write(varit_write_formula, SECOND_ORDER, "guess=x=tan(t)"), VARIT_BAD_INPUT,
                   "in `guess`");
}

RUN_TESTS(T(iterate_0_is_the_expression_with_its_derivatives),
          T(the_next_iterate_meets_the_initial_values),
          T(a_guess_moves_a_state_that_rests_in_the_solution),
          T(the_linear_guess_serves_every_stage), T(a_guess_that_cannot_serve_is_refused))
