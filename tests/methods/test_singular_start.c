#include "helpers.h"

static const char LANE_EMDEN[] = "u''+2/t*u'+u^5=0; u(0)=1; u'(0)=0";
/* Its solution is sin(t)/t. */
static const char LINEAR[] = "u''+2/t*u'+u=0; u(0)=1; u'(0)=0";

/* The solution is (1 + t^2/3)^(-1/2). */
TEST(every_spelling_has_the_taylor_polynomial)
{
    static const char *const models[] = {
        LANE_EMDEN,
        "t*u''+2*u'+t*u^5=0; u(0)=1; u'(0)=0",
        "t^2*u''+2*t*u'=-t^2*u^5; u(0)=1; u'(0)=0",
        "u''=-u^5-u'*(2*t^(-1)+1)+u'; u(0)=1; u'(0)=0",
        "u'=v; v'=-u^5-2*v/t; init u=1, v=0",
    };
    for (slong i = 0; i < COUNT_OF(models); i++) {
        assert_contains(written(varit_write_formula, models[i], "method=taylor n=6 exact"),
                        "u(t) = 1\n     - 1/6*t^2\n     + 1/24*t^4\n     - 5/432*t^6\n");
        tabulate(varit_eval, models[i], "method=taylor n=80 t=0.5 digits=30");
        assert_digits(cell_at(0, 1), "sqrt(12/13)", 30);
    }
}

TEST(the_constant_may_be_irrational_and_the_rest_removable)
{
    tabulate(varit_eval, "u''+pi/t*u'=1; u(0)=0; u'(0)=0", "method=taylor n=2 t=1 digits=30");
    assert_digits(cell_at(0, 1), "1/(2+2*pi)", 30);
    /* t v is the integral of cos(t) - 1. */
    tabulate(varit_eval, "v'=(cos(t)-1-v)/t; v(0)=0", "method=taylor n=40 t=1 digits=30");
    assert_digits(cell_at(0, 1), "sin(1)-1", 30);
}

TEST(another_start_has_no_polynomial)
{
    static const char *const models[] = {"u''+2/t*u'+u=0; u(0)=1; u'(0)=1",
                                         "u''-2/t*u'+u=0; u(0)=1; u'(0)=0",
                                         "u''+2/t*u'+u/t=0; u(0)=1; u'(0)=0"};
    for (slong i = 0; i < COUNT_OF(models); i++)
        assert_refused(try_write(varit_write_formula, models[i], "method=taylor"),
                       VARIT_CANNOT_COMPUTE, "no Taylor polynomial");
}

TEST(taylor_stages_start_from_that_polynomial)
{
    /* 1 - t^2/6 ends with u = 5/6 and u' = -1/3, where u'' = -1/6. */
    tabulate(varit_eval, LINEAR, "method=taylor n=2 stage=1 t=-2,2 digits=30");
    for (size_t row = 0; row < 2; row++)
        assert_digits(cell_at(row, 1), "5/12", 30);
}

/* Each iterate of the linear equation adds a term of the series. */
TEST(irvim_has_the_singular_operator)
{
    static const char *const options[] = {"n=2 t=2", "n=2 t=-2 digits=40", "n=2 t=2 stage=2"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        tabulate(varit_eval, LINEAR, options[i]);
        assert_digits(cell_at(0, 1), "1-4/6+16/120", i == 1 ? 40 : 12);
    }
    assert_contains(written(varit_write_show, LINEAR, ""), "u'' + 2/t*u'  s*(s/t - 1)\n");
}

/* Iterate 2 integrates (1 - t^2/6)^5, with t^j giving t^(j+2) / ((j + 2)(j + 3)). */
TEST(its_iterates_have_formulas_while_they_are_polynomials)
{
    assert_contains(written(varit_write_formula, LANE_EMDEN, "n=2 exact"),
                    "u(t) = 1\n     - 1/6*t^2\n     + 1/24*t^4\n     - 5/756*t^6\n");
    assert_contains(written(varit_write_formula, LANE_EMDEN, "n=2"), "- 0.00661375661375661");
    assert_contains(written(varit_write_formula, "2*t*u''+u'=t^2; u(0)=3; u'(0)=0", "n=1 exact"),
                    "u(t) = 3\n     + 1/15*t^3\n");
    /* Its solution is (exp(t) (t - 2) + 2) / t + 1. */
    static const char FORCED[] = "u''+2/t*u'=exp(t); u(0)=0; u'(0)=0";
    assert_refused(try_write(varit_write_formula, FORCED, "n=1"), VARIT_BAD_INPUT,
                   "a polynomial in t");
    tabulate(varit_eval, FORCED, "n=1 t=1 digits=40");
    assert_digits(cell_at(0, 1), "3-exp(1)", 40);
}

TEST(later_stages_have_the_usual_operator)
{
    /* Iterate 0 is 1 in the first stage, and then solves u'' + u = 0. */
    tabulate(varit_eval, "u''+2/t*u'+u=0; u(0)=1; u'(0)=0", "n=0 guess=linear stage=1 t=2");
    assert_digits(cell_at(0, 1), "cos(1)", 12);
    /* From u = 5/6 and u' = -1/3 at t = 1, u'' = -1 + 2/(3 t). */
    tabulate(varit_eval, "u''+2/t*u'+1=0; u(0)=1; u'(0)=0", "n=1 stage=1 t=-2,2 digits=20");
    for (size_t row = 0; row < 2; row++)
        assert_digits(cell_at(row, 1), "(4*log(2)-2)/3", 20);
    assert_refused(try_write(varit_write_formula, LINEAR, "stage=1 t=0:2"), VARIT_BAD_INPUT,
                   "only the first piece");
}

RUN_TESTS(T(every_spelling_has_the_taylor_polynomial),
          T(the_constant_may_be_irrational_and_the_rest_removable),
          T(another_start_has_no_polynomial), T(taylor_stages_start_from_that_polynomial),
          T(irvim_has_the_singular_operator),
          T(its_iterates_have_formulas_while_they_are_polynomials),
          T(later_stages_have_the_usual_operator))
