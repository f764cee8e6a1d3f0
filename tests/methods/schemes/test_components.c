/* Adomian's decomposition, homotopy perturbation and homotopy analysis. */
#include "helpers.h"

/* `dengue` at t = 8, each computed in two independent ways. */
TEST(dengue_has_its_known_figures_as_values_and_as_formulas)
{
    static const char *const cases[][2] = {
        {"method=adm n=5", "0.835218098881 0.136304844480 0.0770795360742"},
        {"method=ladm n=5", "0.835218098881 0.136304844480 0.0770795360742"},
        {"method=hpm n=4", "0.871574605956 0.0504032971912 0.120715252954"},
        {"method=hpm n=10", "0.865040121139 0.0545967919379 0.119505281127"},
        {"method=ham hbar=-0.7 n=6", "0.865926479040 0.0547323673655 0.119246912352"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_dengue_at_8(cases[i][0], cases[i][1]);
}

TEST(forcing_in_t_sets_adm_apart_from_the_taylor_polynomial)
{
    tabulate(varit_eval, "y'=y/3+t*y^4/6; y(0)=-2", "method=adm n=5 t=0.6 quiet");
    assert_row(0, "-1.91214994773");
    tabulate(varit_eval, "y'=y/3+t*y^4/6; y(0)=-2", "method=taylor n=5 t=0.6 digits=6 quiet");
    assert_row(0, "-2.02437");
}

static void assert_equals_taylor(const char *model, const char *name, slong n)
{
    text options = {0};
    text_format(&options, "n=%ld t=0.3 digits=30 quiet method=taylor", n);
    tabulate(varit_eval, model, options.bytes);
    char *expected = string_copy(cell_at(0, 1));
    text_truncate(&options, options.length - (slong)strlen("taylor"));
    text_add(&options, name);
    tabulate(varit_eval, model, options.bytes);
    assert_digits(cell_at(0, 1), expected, 30);
    flint_free(expected);
    text_clear(&options);
}

/* With u_0 constant, component k is the term of degree k. So this tests each function's rule. */
TEST(every_function_has_its_adomian_polynomials)
{
    static const char *const sides[] = {"exp(-y)",
                                        "log(y)",
                                        "log10(y)",
                                        "sqrt(y)",
                                        "y^1.5",
                                        "y^-3",
                                        "y^5",
                                        "2^y",
                                        "y^y",
                                        "sin(y)",
                                        "cos(y)",
                                        "tan(y)",
                                        "asin(y)",
                                        "acos(y)",
                                        "atan(y)",
                                        "atan2(y,1+y^2)",
                                        "sinh(y)",
                                        "cosh(y)",
                                        "tanh(y)",
                                        "y/(1+y^2)",
                                        "-y*exp(sin(y))/sqrt(y)"};
    for (slong i = 0; i < COUNT_OF(sides); i++) {
        text model = {0};
        text_format(&model, "y'=%s; y(0)=0.6", sides[i]);
        assert_equals_taylor(model.bytes, "adm", 6);
        text_clear(&model);
    }
    assert_equals_taylor("y'=y^3+cos(y); y(0)=0", "adm", 7); /* no division by the base */
}

TEST(ham_with_hbar_minus_1_is_the_taylor_polynomial_of_an_autonomous_system)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (slong draw = 0; draw < draw_count(40); draw++) {
        text model = {0};
        add_random_model(&model, random, false);
        /* Time becomes a state, and the start 0. */
        text autonomous = {0};
        for (const char *c = model.bytes; *c != '\0' && *c != '@'; c++)
            text_add_byte(&autonomous, *c == 't' ? 'w' : *c);
        text_add(&autonomous, "\nw'=1; w(0)=0.25");
        assert_equals_taylor(autonomous.bytes, "ham", 1 + draw % 6);
        text_clear(&autonomous);
        text_clear(&model);
    }
    flint_rand_clear(random);
}

TEST(a_function_of_a_simple_first_component_has_a_formula)
{
    static const char *const cases[][3] = {
        /* log(1 + t) */
        {"y'=exp(-y); y(0)=0", "method=adm exact", "= t\n     - 1/2*t^2\n     + 1/3*t^3\n"},
        {"y'=exp(-y); y(0)=1", "method=adm n=1 exact", "= 1\n     + t*exp(-1)\n"},
        /* u_0 = t, and u_1'' = -sin t */
        {"x''=-sin(x); x(0)=0; x'(0)=1", "method=adm n=1 exact", "x(t) = sin(t)\n"},
        /* u_0 = e^-t, and u_1' + u_1 = e^t */
        {"y'=1/y-y; y(0)=1", "method=hpm n=1 exact", "= 1/2*exp(t)\n     + 1/2*exp(-t)\n"},
        /* The isothermal sphere */
        {"u''+2/t*u'+exp(u)=0; u(0)=0; u'(0)=0", "method=adm exact",
         "= -1/6*t^2\n     + 1/120*t^4\n     - 1/1890*t^6\n"},
        /* The second stage starts from 1 with the slope 1/e. */
        {"y'=exp(-y); y(0)=0", "method=adm n=1 stage=1 t=0:2 digits=8",
         "= 1\n     + 0.36787944*(t - 1)\n"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_contains(written(varit_write_formula, cases[i][0], cases[i][1]), cases[i][2]);
    assert_refused(try_write(varit_write_formula, "y'=t+exp(y); y(0)=0", "method=adm"),
                   VARIT_BAD_INPUT, "this 'exp'");
}

/* The solution rests, but u_0 = 1 - t and u_1 = t - t^2/2 do not. */
TEST(components_leave_an_equilibrium)
{
    tabulate(varit_eval, "y'=y-1; y(0)=1", "method=adm n=1 t=1 quiet");
    assert_digits(cell_at(0, 1), "1/2", 12);
    tabulate(varit_eval, "y'=y-1; y(0)=1", "method=adm n=1 t=1 stage=1 quiet");
    assert_digits(cell_at(0, 1), "1/2", 12);
    assert_contains(
        written(varit_write_compare, "y'=y-1; y(0)=1", "method=adm n=1 until=1 metric=max"),
        "5.000e-01");
}

TEST(a_switch_in_t_is_followed_and_one_in_the_states_is_refused)
{
    /* u_0 = 1 + (t - 1), and u_1 its integral, both from t = 1 */
    static const char model[] = "y'=if(t<1)then(0)else(1+y); y(0)=1; @ total=2";
    tabulate(varit_eval, model, "method=adm n=1 t=2 quiet");
    assert_digits(cell_at(0, 1), "7/2", 12);
    assert_contains(written(varit_write_formula, model, "method=adm n=1 exact"),
                    "= 1\n     + 2*(t - 1)\n     + 1/2*(t - 1)^2\n");
    assert_refused(try_write(varit_write_formula, "y'=exp(y*heav(t-1)); y(0)=0", "method=adm"),
                   VARIT_BAD_INPUT, "a switch inside a function");
    static const char *const options[] = {"method=adm", "method=hpm", "method=ham"};
    for (slong i = 0; i < COUNT_OF(options); i++)
        assert_refused(try_table(varit_eval, "y'=1-abs(y); y(0)=0", options[i]), VARIT_BAD_INPUT,
                       "this 'abs' is a switch in the states");
}

TEST(ham_takes_a_rate_and_a_guess)
{
    /* L u_0 = 1, so u_1' + u_1 = ħ. */
    tabulate(varit_eval, "y'=-y^2; y(0)=1", "method=ham n=1 hbar=-0.5 rate=y=1 t=1 quiet");
    assert_digits(cell_at(0, 1), "1-(1-exp(-1))/2", 12);
    /* u_0 = 2 e^-t stays in the sum, though it misses y(0), and u_1' = ħ (4 e^-2t - 2 e^-t). */
    tabulate(varit_eval, "y'=-y^2; y(0)=1", "method=ham n=1 guess=y=2*exp(-t) t=0,1 quiet");
    assert_digits(cell_at(0, 1), "2", 12);
    assert_digits(cell_at(1, 1), "2*exp(-2)", 12);
    /* Each order takes only the part -ħ of what is left. */
    assert_contains(
        written(varit_write_compare, "y'=1; y(0)=0", "method=ham hbar=-0.5 until=1 metric=max"),
        "1.250e-01");
}

/* The residual of 1 + ħ t is 1 + ħ + ħ t, whose mean square on 0..1 is least at ħ = -9/14. */
TEST(hbar_auto_finds_the_least_mean_square)
{
    tabulate(varit_eval, "y'=-y; y(0)=1; @ total=1", "method=ham n=1 hbar=auto t=1");
    assert_contains(text_string(&last.notes), "`hbar` -0.6429 ");
    assert_contains(text_string(&last.notes), "about 0.036 "); /* 1/28 */
    assert_digits(cell_at(0, 1), "1-0.6429", 12);
}

/* For y' = 1 + y^2 from 0, the components are the terms of tan t. */
TEST(components_are_listed_one_by_one)
{
    static const char model[] = "y'=1+y^2; y(0)=0";
    assert_contains(written(varit_write_formula, model, "method=adm n=2 components exact"),
                    "y_0(t) = t\n\ny_1(t) = 1/3*t^3\n\ny_2(t) = 2/15*t^5\n");
    assert_contains(written(varit_write_formula, model, "method=adm n=2 components format=json"),
                    "\"name\": \"y_2\"");
    assert_contains(
        written(varit_write_formula, model, "method=adm n=2 components exact format=latex"),
        "y_{1}(t) &= \\frac{1}{3}");
    /* The second stage starts from the whole sum, 1 + 1/3. */
    assert_contains(
        written(varit_write_formula, model, "method=adm n=1 components stage=1 t=0:2 digits=4"),
        "y_0(t) = 1.333\n       + (t - 1)\n");
    assert_contains(written(varit_write_formula, "y'=heav(t-1)*(1+y); y(0)=1; @ total=2",
                            "method=adm n=1 components exact"),
                    "y_1(t) = (t - 1)\n       + 1/2*(t - 1)^2\n");
    assert_refused(try_write(varit_write_formula, model, "components"), VARIT_BAD_INPUT,
                   "`components` is for adm, hpm and ham");
    assert_refused(try_write(varit_write_formula, model, "method=adm components format=c"),
                   VARIT_BAD_INPUT, "the sum alone");
}

TEST(an_option_that_no_listed_method_takes_is_refused)
{
    assert_refused(try_table(varit_eval, "dengue", "hbar=-0.5"), VARIT_BAD_INPUT,
                   "`hbar` is for ham");
    assert_refused(try_table(varit_eval, "dengue", "method=adm guess=linear"), VARIT_BAD_INPUT,
                   "`guess` is for");
    assert_refused(try_table(varit_eval, "dengue", "method=adm rate=x=1"), VARIT_BAD_INPUT,
                   "`rate` is for");
}

RUN_TESTS(T(dengue_has_its_known_figures_as_values_and_as_formulas),
          T(forcing_in_t_sets_adm_apart_from_the_taylor_polynomial),
          T(every_function_has_its_adomian_polynomials),
          T(ham_with_hbar_minus_1_is_the_taylor_polynomial_of_an_autonomous_system),
          T(a_function_of_a_simple_first_component_has_a_formula),
          T(components_leave_an_equilibrium),
          T(a_switch_in_t_is_followed_and_one_in_the_states_is_refused),
          T(ham_takes_a_rate_and_a_guess), T(hbar_auto_finds_the_least_mean_square),
          T(components_are_listed_one_by_one), T(an_option_that_no_listed_method_takes_is_refused))
