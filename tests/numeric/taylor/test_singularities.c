/* Points where the equations are undefined as written, and what the solution does there. */
#include "helpers.h"

TEST(gating_functions_pass_their_removable_singularity)
{
    tabulate(varit_eval, "v'=0.1; x'=(v+40)/(1-exp(-(v+40)/10))-x; init v=-41,x=0",
             "method=reference t=20");
    assert_string_equal(cell_at(0, 2), "10.4568323440");
    static const char *const options[] = {"method=reference t=100", "t=100", "t=100 stage=7"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        tabulate(varit_eval, "v'=-v; x'=v/(exp(v)-1); init v=1,x=0", options[i]);
        assert_string_equal(cell_at(0, 2), "99.5413248546");
    }
    /* It is not zero with its first factor. */
    assert_solution("x'=y*(1/(exp(y)-1)); y'=-y; init x=0,y=0", "3", "3", 12);
    assert_solution("x'=x*(1/sin(x)); x(0)=0", "1e-30", "1e-30", 12);
}

TEST(every_usual_spelling_is_analytic)
{
    /* Each is a polynomial in disguise, and has its integral over u from -1 to 2. */
    static const char *const spellings[][2] = {
        {"u/(exp(u)-1)-u/(1-exp(-u))", "-1.5"},
        {"(2*u)*(exp(u)-1)^-1+(u*4)/(2*exp(-u)-2)", "-3"},
        {"(0.1*y-0.1)/(exp(0.1-0.1*y)-1)+(y-1)/10/(exp(u/10)-1)", "-0.15"},
        {"u*exp(u)/(exp(u)-1)-u/(exp(u)-1)", "1.5"},
        {"u/(2^u-1)-u/(1-2^(-u))", "-1.5"},
        {"(y^2-y)/(exp(u/pi)-1)-y*u/(1-exp(-u/pi))", "-4.5"},
        {"u/(exp(y)-exp(1))-u/(exp(1)-exp(2-y))", "-1.5/exp(1)"},
        {"(exp(u)-1)/u+(exp(-u)-1)/u-2*(cosh(u)-1)/u+1", "3"},
        {"sin(u)/u*cos(u)-sin(2*u)/(2*u)+1", "3"},
        {"(sin(pi*u)/(pi*u))^2-(1-cos(2*pi*u))/(2*pi^2*u^2)+1", "3"},
        {"u/sin(u)*cos(u/2)-(u/2)/sin(u/2)+1", "3"},
        {"tan(u/2)/u*cos(u/2)-sin(u/2)/u+1", "3"},
        {"tanh(u)/u*cosh(u)-sinh(u)/u+1", "3"},
        {"log(1+u/2)/u-log((y+1)/2)/u+1", "3"},
        {"atan(u/3)/u-asin(u/sqrt(9+u^2))/u+1", "3"},
        {"(y^2-1)/(y-1)", "7.5"},
        {"if(abs(u)<1e-6)then(-u)else(u/(exp(u)-1)-u/(1-exp(-u)))", "-1.5"}};
    for (slong i = 0; i < COUNT_OF(spellings); i++)
        for (slong digits = 6; digits <= 40; digits += 17) {
            text model = {0};
            text_format(&model, "x'=%s; u=y-1; y'=1; init x=0,y=0", spellings[i][0]);
            assert_solution(model.bytes, "3", spellings[i][1], digits);
            text_clear(&model);
        }
    /* Si(1) and Ein(1), from Abramowitz and Stegun's table 5.1. */
    assert_solution("x'=sin(t)/t; x(0)=0", "1", "0.946083070367183", 12);
    assert_solution("x'=(1-exp(-t))/t; x(0)=0", "1", "0.796599599297053", 12);
    assert_contains(written(varit_write_formula, "x'=sin(t)/t; x(0)=0", "method=taylor n=17 exact"),
                    "+ 1/6046686277632000*t^17");
}

TEST(a_pole_beside_a_zero_is_still_a_pole)
{
    static const char *const models[] = {"x'=(t-1.001)/(exp(t-1)-1); x(0)=0",
                                         "x'=(t-1-1e-30)/(exp(t-1)-1); x(0)=0",
                                         "x'=sin(t-1)/(t-1)^2; x(0)=0"};
    for (slong i = 0; i < COUNT_OF(models); i++)
        assert_refused(try_table(varit_eval, models[i], "method=reference t=2"),
                       VARIT_CANNOT_COMPUTE, "x ends at t ≈ 1:");
}

TEST(a_solution_has_a_value_where_it_ends)
{
    for (slong digits = 6; digits <= 30; digits += 12) {
        assert_solution("y'=sqrt(1/1000-t); y(0)=0", "0.001", "2/3*0.001^1.5", digits);
        assert_solution("y'=sqrt(1-t^2); y(0)=0", "-1", "-pi/4", digits);
    }
    assert_solution("y'=1/sqrt(1-t); y(0)=0", "1", "2", 12);
    assert_solution("y'=log(1-t); y(0)=0", "1", "-1", 12);
    assert_solution("y'=-1/(2*(y-3)); y(0)=4", "1", "3", 12);
    assert_solution("y'=y^2; y(0)=1", "0.99999999999999999999", "1e20", 12);
    static const char *const without[][2] = {
        {"y'=1/(1-t); y(0)=0", "method=reference t=1"},
        {"y'=y^2; y(0)=1", "method=reference t=1"},
        {"y'=sqrt(1-t); y(0)=0", "method=reference t=1,1.1"},
        {"y'=sqrt(1-1e-45-t); y(0)=0", "method=reference t=1"}};
    for (slong i = 0; i < COUNT_OF(without); i++)
        assert_refused(try_table(varit_eval, without[i][0], without[i][1]), VARIT_CANNOT_COMPUTE,
                       "y ends at t ≈ 1:");
}

TEST(an_output_has_its_value_at_such_points)
{
    tabulate(
        varit_eval,
        "x'=1; x(0)=0; aux y=abs(sin(pi*t))^1.5; aux z=sqrt(cos(pi*t/2)); aux s=sin(t-1)/(t-1)",
        "t=1");
    assert_row(0, "1.00000000000 0 0 1.00000000000");
    tabulate(varit_eval, "x'=cos(pi*t); x(0)=0; aux y=1+abs(x)^1.5+sqrt(x^2); aux g=x/(exp(x)-1)",
             "method=reference t=1");
    assert_digits(cell_at(0, 2), "1", 12);
    assert_digits(cell_at(0, 3), "1", 12);
}

TEST(a_factor_of_zero_does_not_define_a_term)
{
    static const char *const models[] = {
        "y'=1+0*sqrt(-1-y^2); y(0)=0",    "y'=y*log(-1-t); y(0)=0",
        "r=log(y-2); y'=1+(r-r); y(0)=0", "par k=0; f(u)=k*asin(u); y'=1+f(3+y); y(0)=0",
        "y'=sqrt(-1-y^2)^0; y(0)=0",      "y'=1+heav(t-5)*sqrt(t-5); y(0)=0"};
    static const char *const methods[] = {"t=1", "t=1 method=reference", "t=1 digits=50"};
    for (slong i = 0; i < COUNT_OF(models); i++) {
        for (slong m = 0; m < COUNT_OF(methods); m++)
            assert_refused(try_table(varit_eval, models[i], methods[m]), VARIT_CANNOT_COMPUTE,
                           "ends at t ≈ 0: a term of its equations leaves a function's domain");
        if (try_table(varit_eval, models[i], "t=1 method=euler certify") == VARIT_OK)
            assert_string_equal(cell_at(0, 2), "inf");
    }
    const char *later = "y'=1+0*sqrt(2-y); y(0)=0";
    assert_solution(later, "1.5", "1.5", 12);
    assert_refused(try_table(varit_eval, later, "method=reference t=3"), VARIT_CANNOT_COMPUTE,
                   "ends at t ≈ 2:");
    tabulate(varit_eval, "y'=1+0/(y-1); y(0)=0", "method=euler step=0.25 t=0.5,2 certify");
    assert_row(0, "0.500000000000 0");
    assert_string_equal(cell_at(1, 2), "inf");
    /* A branch that is not taken is not part of the equation. */
    assert_solution("y'=if(t<5)then(1)else(0*sqrt(t-5)); y(0)=0", "7", "5", 12);
}

RUN_TESTS(T(gating_functions_pass_their_removable_singularity), T(every_usual_spelling_is_analytic),
          T(a_pole_beside_a_zero_is_still_a_pole), T(a_solution_has_a_value_where_it_ends),
          T(an_output_has_its_value_at_such_points), T(a_factor_of_zero_does_not_define_a_term))
