#include "helpers.h"

TEST(every_spelling_of_an_oscillator_has_its_solution)
{
    static const char *const forms[] = {
        "x''=-4*x; x(0)=1; x'(0)=2",
        "x″ = −4·x\nx(0)=1, x′(0)=2",
        "x\"=-4*x\ninit x=1 x'=2",
        "x’’(t)+4*x(t)=0, x(0)=1, x'(0)=2",
        "x(t)''=-4*X; init x'(0)=2*x(0), x=1",
        "d2x/dt2=-4*x; x(0)=1; dx/dt(0)=2",
        "d^2x/dt^2+4*x=0; x(0)=1; x'(0)=2",
        "d^2 x(t)/dt^2 + 0*dx/dt = -4*x; x(0)=1; x'(0)=2",
        "d²x/dt²=-4*x; x(0)=1; x'(0)=2",
        "d2θ/dξ2=-4*θ; θ(0)=1; θ'(0)=2",
        "y''(x)+4*y(x)=0*x; y(0)=1; y'(0)=2",
        "par m=2, k=8, F=0\nm*x''+k*x=F; x(0)=1; x'(0)=2",
        "par m=2, F=0\nF=m*x''+8*x; x(0)=1; x'(0)=2",
        "par d=2; x''+x*d^2=0; x(0)=1; x'(0)=2",
        "-x''/4=x; x(0)=1; x'(0)=2",
        "0=x''+4*x; x(0)=1; x'(0)=2",
        "x=-x''/4; x(0)=1; x'(0)=2",
        "x''=2*x''+4*x; x(0)=1; x'(0)=2",
        "sin(t)=x''+4*x+sin(t); x(0)=1; x'(0)=2",
        "(1+x^2)*(x''+4*x)=0; x(0)=1; x'(0)=2",
        "f(a,b)=a+4*b; f(x'',x)=0; x(0)=1; x'(0)=2",
        "v=x'; v'=-4*x; init x=1, v=2",
        "x'''=-4*dx/dt; x(0)=1; x'(0)=2; x''(0)=-4",
        "x⁗=16*x; x(0)=1; x'(0)=2; x″(0)=-4; x‴(0)=-8",
        ("d^8x/dt^8=256*x; init x=1, x'=2, x''=-4, x'''=-8, x''''=16, x'''''=32, x''''''=-64, "
         "x'''''''=-128"),
    };
    for (slong i = 0; i < COUNT_OF(forms); i++) {
        assert_solution(forms[i], "1", "cos(2)+sin(2)", 20);
        written(varit_write_show, forms[i], "");
        written(varit_write_show, forms[i], "format=latex");
    }
}

TEST(derivatives_are_states_beside_their_variable)
{
    const char *model = "y'=x'; x'''=6; v=x''; aux a=v+x'(t); z'=1; init y=1, x=0, z=0";
    tabulate(varit_eval, model, "method=reference t=2 digits=3");
    assert_row(0, "9.00 8.00 12.0 12.0 2.00 24.0");
    assert_string_equal(varit_table_heading(last.table, 4), "x''");
    assert_contains(text_string(&last.notes), "no initial value for x', x'':");
    tabulate(varit_eval, model, "method=reference t=2 digits=3 set=x'=1 set=x″(0)=2");
    assert_row(0, "15.0 14.0 17.0 14.0 2.00 31.0");
    assert_null(strstr(text_string(&last.notes), "no initial value"));
    assert_refused(try_table(varit_eval, model, "set=y'=1"), VARIT_BAD_INPUT, "state 'y''");
}

TEST(conserved_quantities_may_hold_derivatives)
{
    const char *model = "x''=y-x; y''=x-y; P=x'+y'; Q=x+y; init x=0, y=0, x'=1, y'=2";
    assert_contains(written(varit_write_show, model, ""), "P = x' + y' = 3   (conserved");
    assert_contains(last.written, "Q = x + y\n");
}

TEST(initial_values_name_the_start_and_quotients_the_variable)
{
    assert_solution("y'=y; y(1)=3", "2", "3*exp(1)", 20);
    assert_solution("par a=1/2; y''=0; y(a)=1; y'(a)=2*y(0.5)", "2", "4", 20);
    assert_solution("y'=y; y(0)=3; @ t0=1", "2", "3*exp(1)", 20);
    assert_solution("x*dy/dx=y+f; f(x)=x; y(1)=0", "2", "2*log(2)", 20);
}

TEST(a_models_own_names_come_first)
{
    assert_solution("y'=dy/dt; par dy=6, dt=2", "1", "3", 12);
    assert_solution("par D=2, a=D^2 b=1; f(u)=u; y'=D^f(2)-D^(b)*a/8+D^-f(0)-1", "1", "3", 12);
    assert_solution("y'=f(6); f(dy)=dy/dt; dt=2", "1", "3", 12);
    assert_solution("y'=d2x/dt2; par D2X=6, dt2=2", "1", "3", 12);
    assert_solution("y'=inf+Sec(1)+diff(cot(t),t); par inf=1; sec(u)=u; cot=t+1; diff(a,b)=a-b",
                    "1", "3", 12);
}

TEST(reciprocal_functions_and_inf_have_their_values)
{
    assert_solution("y'=cot(t); y(1)=0", "2", "log(sin(2)/sin(1))", 20);
    assert_solution("y'=sec(t)^2", "1", "tan(1)", 20);
    assert_solution("y'=csc(t)^2; y(1)=0", "2", "1/tan(1)-1/tan(2)", 20);
    assert_solution("y'=sech(t)^2", "1", "1-2/(exp(2)+1)", 20);
    assert_solution("y'=coth(t); y(1)=0", "2", "log(exp(1)+exp(-1))", 20);
    assert_solution("y'=csch(t)^2; y(1)=0", "2", "2/(exp(2)-1)-2/(exp(4)-1)", 20);
    static const char *const ones[] = {"t<off",
                                       "heav(off-t)-heav(t-off)",
                                       "min(off,1)*max(-off,1)",
                                       "1+y/off",
                                       "1/(1+exp((t-off)/pi))",
                                       "tanh(-2*low)",
                                       "if(t>off)then(y*off)else(1)",
                                       "1+2^low+off^-1"};
    for (slong i = 0; i < COUNT_OF(ones); i++) {
        text model = {0};
        text_format(&model, "par off=inf, low=-Inf; y'=%s", ones[i]);
        assert_solution(model.bytes, "3", "3", 12);
        assert_contains(written(varit_write_show, model.bytes, ""), "low = -inf\n");
        assert_contains(written(varit_write_show, model.bytes, "format=latex"), "-\\infty");
        text_clear(&model);
    }
    tabulate(varit_eval, "par off=inf; y'=t<off", "t=3 set=off=2 digits=2");
    assert_row(0, "2.0");
}

TEST(refusals_name_the_real_cause)
{
    static const char *const cases[][2] = {
        {"x'''''''''=x", "limited to 8"},
        {"d^9x/dt^9=x", "limited to 8"},
        {"d^2x/dt^3=x", "orders above and below"},
        {"x''^2=x", "not linear"},
        {"x'*x'=1", "not linear"},
        {"1/x'=1", "not linear"},
        {"sin(x'')+x=0", "not linear"},
        {"x''+y'=0; y'=1", "highest derivatives of two variables"},
        {"par m=0; m*x''+x'=0", "coefficient of x'' is zero"},
        {"x''=-x; x'=1", "x'(0) = "},
        {"x'=1; x'(0)=1", "of order 1"},
        {"x'=1; aux a=x'", "x' is not a state"},
        {"(t*x')'=0", "work this derivative out"},
        {"par m=1; m x''=1", "m*x"},
        {"x''+x", "expected '='"},
        {"dy/dx=1; dz/dt=1", "second independent variable"},
        {"dy/dx=t", "independent variable here is 'x'"},
        {"dy/dx=1; par x=2", "cannot be defined"},
        {"x'=death/duration", "unknown name 'death'"},
        {"D^0.9 y = -y", "fractional"},
        {"D^alpha y(t) + y = 0", "fractional"},
        {"D^(1/2)(y) = -y", "fractional"},
        {"d^0.9y/dt^0.9 = -y", "fractional"},
        {"y''=-D^1.5 y", "fractional"},
        {"y'(t-1)=y", "delays"},
        {"par x'=1; x''=1", "expected '='"},
        {"D^2 y = -y", "with primes"},
        {"u''=-u; u(0)=0; u(1)=0", "boundary value"},
        {"u''=-u; u(0)=0; u'(1)=0", "boundary value"},
        {"u''=-u; u(0)=0; u(pi)=0", "boundary value"},
        {"u''=u; u(0)=1; u'(inf)=0", "boundary value"},
        {"u''=-u; u(0)=0; u(1)=0; @ t0=1", "boundary value"},
        {"u'=-u; u(0)=0; u(0)=1", "defined twice"},
        {"u'=-u; u(pi)=1", "a decimal or a fraction"},
        {"u'=u(0); u(1)=1", "known only at t0"},
        {"y'=x+2*y^2", "write t for it, or dy/dx"},
        {"diff(S(t),t)=-S(t)", "Maple"},
        {"diff(S,t)=-S", "Maple"},
        {"a:=1; S'=a", "Maple"},
        {"S''=1; D(S)(0)=1", "Maple"},
        {"2\nvariables x=1,y=0", "-convert"},
        {"%[1..3]\nx'=1\n%", "array blocks"},
        {"x'=inf", "no finite value"},
        {"x'=heav(inf-inf)", "no finite value"},
        {"x'=exp(-x*inf)", "no finite value"},
        {"x'=1; @ total=inf", "no finite value"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_write(varit_write_show, cases[i][0], ""), VARIT_BAD_INPUT, cases[i][1]);
}

TEST(what_is_dropped_or_doubtful_gets_a_warning)
{
    static const char *const cases[][2] = {{"x'=1\nbdry x-1", "boundary value problem"},
                                           {"x'=1\nb x-x'", "boundary value problem"},
                                           {"x'=1; aux a=x; aux a=2*x", "two columns"},
                                           {"y^(4)+y''=0", "read as a power"}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        written(varit_write_show, cases[i][0], "");
        assert_contains(text_string(&last.notes), cases[i][1]);
    }
}

TEST(bundled_equations_are_the_published_ones)
{
    static const char *const cases[][2] = {
        {"duffing", "x''=-x-0.1*x^3; x(0)=1; x'(0)=0"},
        {"van-der-pol", "x'=v; v'=(1-x^2)*v/2-x; x(0)=2; v(0)=0"},
        {"seasonal-sir",
         "b=0.3*(1+0.2*cos(2*pi*t/365)); S'=-b*S*I; I'=b*S*I-0.1*I; S(0)=0.99; I(0)=0.01"}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        tabulate(varit_eval, cases[i][1], "method=reference t=2");
        const double expected = number_at(0, 1);
        tabulate(varit_eval, cases[i][0], "method=reference t=2");
        assert_true(number_at(0, 1) == expected);
    }
    assert_solution("lane-emden", "1", "sqrt(3)/2", 20);
}

RUN_TESTS(T(bundled_equations_are_the_published_ones),
          T(every_spelling_of_an_oscillator_has_its_solution),
          T(derivatives_are_states_beside_their_variable),
          T(conserved_quantities_may_hold_derivatives),
          T(initial_values_name_the_start_and_quotients_the_variable),
          T(a_models_own_names_come_first), T(reciprocal_functions_and_inf_have_their_values),
          T(refusals_name_the_real_cause), T(what_is_dropped_or_doubtful_gets_a_warning))
