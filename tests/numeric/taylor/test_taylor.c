#include "helpers.h"

/* A model, a time, and the closed form of its first state there. */
static const char *const SOLVED[][3] = {
    {"y'=1+y^2; y(0)=0", "1.5", "tan(1.5)"},
    {"y'=1+y^2; y(0)=0", "-1", "-tan(1)"},
    {"y'=y^2; y(0)=1", "0.999999999", "1e9"},
    {"y'=v; v'=-y; y(0)=0; v(0)=1", "3.14159265358979", "sin(3.14159265358979)"},
    {"y'=v; v'=-y; y(0)=0; v(0)=1", "300", "sin(300)"},
    {"y'=-y; y(0)=1", "1000", "exp(-1000)"},
    {"y'=y; y(0)=1", "1000", "exp(1000)"},
    {"y'=1e-300*y^2; y(0)=1e299", "1", "1e299/0.9"},
    {"y'=y*(1-y); y(0)=1", "5", "1"},
    {"y'=sqrt(y); y(0)=0", "5", "0"},
    {"y'=3*t^2; y(0)=0", "1e6", "1e18"},
    {"y'=t^40; y(0)=0", "0.5", "0.5^41/41"},
    {"y'=t^40; y(0)=1", "2", "1+2^41/41"},
    {"y'=x^30; x'=1; y(0)=1; x(0)=0", "2", "1+2^31/31"},
    {"y'=2*exp(-1/t^2)/t^3; y(0)=0", "1", "exp(-1)"},
    {"y'=x^1.5; x'=1; y(0)=0; x(0)=0", "4", "12.8"},
    {"y'=sqrt(x); x'=sqrt(t-2); y(0)=0; x(0)=0; @ t0=2", "3", "sqrt(2/3)*4/7"},
    {"y'=-200*(t-50)*exp(-100*(t-50)^2); y(0)=1", "50", "2"},
    {"y'=100/(1+(100*(t-50))^2); y(0)=0", "100", "2*atan(5000)"},
    {"y'=101*sin(t)^100*cos(t); y(0)=1", "1.5", "1+sin(1.5)^101"},
    {"y'=(t-1)*exp(t)/(exp(t-1)-1)*(1-exp(1-t)); y(0)=0", "3", "1.5*exp(1)"},
    {"y'=x-1; x'=1e-40; y(0)=0; x(0)=1", "1", "5e-41"},
    {"y'=exp(1e-30*t)-1; y(0)=0", "1", "(exp(1e-30)-1)*1e30-1"},
    {"y'=-1000*(y-t); y(0)=0", "2", "1.999+exp(-2000)/1000"},
    {"y'=cos(2*pi*t); y(0)=0; @ t0=2020", "2020.25", "1/(2*pi)"},
    {"y'=exp(-y); y(0)=0", "2", "log(3)"},
    {"y'=y*ln(y); y(0)=2", "1", "2^exp(1)"},
    {"y'=log10(1+t); y(0)=0", "9", "10-9/log(10)"},
    {"y'=tan(t); y(0)=0", "1", "-log(cos(1))"},
    {"y'=tanh(t)+sinh(t)+cosh(2*t); y(0)=0", "1", "log(cosh(1))+cosh(1)-1+sinh(2)/2"},
    {"y'=asin(t)-2*acos(t); y(0)=0", "0.5", "3*(pi/12+sqrt(0.75)-1)-pi/2"},
    {"y'=atan(t)+atan2(1+t,2+2*t)+atan2(t,1); y(0)=0", "1", "pi/2-log(2)+atan(0.5)"},
    {"y'=x^x*(1+log(x))+2^t; x'=1; y(0)=0; x(0)=1", "1", "3+1/log(2)"},
    {"y'=y^-2; y(0)=1", "7/3", "2"},
};

TEST(the_reference_has_every_digit_at_each_level_of_precision)
{
    static const slong digits[] = {6, 12, 20, 45};
    for (slong p = 0; p < COUNT_OF(SOLVED); p++)
        for (slong d = 0; d < COUNT_OF(digits); d++) {
            text options = {0};
            text_format(&options, "method=reference t=%s digits=%ld", SOLVED[p][1], digits[d]);
            tabulate(varit_eval, SOLVED[p][0], options.bytes);
            assert_digits(cell_at(0, 1), SOLVED[p][2], digits[d]);
            text_clear(&options);
        }
}

TEST(known_values_to_many_digits)
{
    tabulate(varit_eval, "dengue", "method=reference t=16 digits=25");
    assert_string_equal(cell_at(0, 1), "0.6111234346946189779004034");
    tabulate(varit_eval, "budworm", "method=reference t=5 digits=15");
    assert_row(0, "3.28388134769713 14.9057344126220 1.00463724910390");
    tabulate(varit_eval, "y'=1+y^2; y(0)=0", "method=reference t=1 digits=100");
    assert_digits(cell_at(0, 1), "tan(1)", 100);
}

/* Up to t = 10 a proven bound confirms the digits. By t = 45 errors have grown by e^30. */
TEST(chaos_gets_the_precision_that_it_needs)
{
    const char *lorenz = "x'=10*(y-x); y'=x*(28-z)-y; z'=x*y-8/3*z; init x=1,y=1,z=1";
    tabulate(varit_eval, lorenz, "method=reference t=10 certify");
    for (size_t column = 1; column <= 3; column++)
        assert_true(number_at(0, column + 3) < 1e-11 * fabs(number_at(0, column)));
    tabulate(varit_eval, lorenz, "method=reference t=45 digits=40");
    arb_ptr finer = balls_new(2);
    read_decimal(finer, finer + 1, cell_at(0, 1));
    static const char *const options[] = {"method=reference t=45 digits=3",
                                          "method=reference t=45 digits=12"};
    for (slong i = 0; i < 2; i++) {
        tabulate(varit_eval, lorenz, options[i]);
        assert_digits_of(cell_at(0, 1), finer, 3 + 9 * i);
    }
    balls_free(finer, 2);
}

TEST(dense_grids_have_every_digit)
{
    tabulate(varit_eval, "y'=v; v'=-y; y(0)=0; v(0)=1", "method=reference t=-20:0.01:20");
    arb_t truth;
    arb_init(truth);
    for (slong row = 0; row <= 4000; row++) {
        arb_set_si(truth, row - 2000);
        arb_div_si(truth, truth, 100, 200);
        arb_sin(truth, truth, 200);
        assert_digits_of(cell_at((size_t)row, 1), truth, 12);
    }
    arb_clear(truth);
}

TEST(the_end_of_a_solution_is_named)
{
    assert_refused(try_table(varit_eval, "y'=y^2; y(0)=1", "method=reference t=0:2"),
                   VARIT_CANNOT_COMPUTE, "y ends at t ≈ 1:");
    assert_refused(try_table(varit_eval, "y'=y^2; y(0)=1", "method=reference t=2 digits=300"),
                   VARIT_CANNOT_COMPUTE, "t ≈ 1:");
    assert_refused(try_table(varit_eval, "x'=1; y'=1+y^2; init x=0,y=0", "method=reference t=-2"),
                   VARIT_CANNOT_COMPUTE, "y ends at t ≈ -1.57:");
    assert_refused(try_table(varit_eval, "y'=-sqrt(y); y(0)=1", "method=reference t=3"),
                   VARIT_CANNOT_COMPUTE, "t ≈ 2:");
    assert_refused(try_table(varit_eval, "y'=1/t; y(0)=1", "method=reference t=3"),
                   VARIT_CANNOT_COMPUTE, "t ≈ 0:");
    assert_refused(try_table(varit_eval, "budworm", "n=2 t=1"), VARIT_CANNOT_COMPUTE,
                   "S of IRVIM iterate 2 ends at t ≈ 0.753");
}

TEST(a_value_that_may_be_zero_claims_no_digits)
{
    tabulate(varit_eval, "y'=cos(pi*t); y(0)=0", "method=reference t=1");
    assert_int_equal(strncmp(cell_at(0, 1), "0e-", 3), 0);
    assert_contains(text_string(&last.notes), "too near zero");
}

RUN_TESTS(T(the_reference_has_every_digit_at_each_level_of_precision),
          T(known_values_to_many_digits), T(chaos_gets_the_precision_that_it_needs),
          T(dense_grids_have_every_digit), T(the_end_of_a_solution_is_named),
          T(a_value_that_may_be_zero_claims_no_digits))
