#include "helpers.h"

#include "numeric/implicit/stiffness.h"
#include "numeric/taylor/integrator.h"

static const char ROBERTSON[] =
    "a'=-0.04*a+1e4*b*c; b'=0.04*a-1e4*b*c-3e7*b^2; c'=3e7*b^2; init a=1,b=0,c=0";

/* The figures are those of the Test Set for IVP Solvers. */
TEST(robertson_and_the_oregonator_agree_with_the_test_set)
{
    tabulate(varit_eval, ROBERTSON, "method=reference t=1e11");
    assert_row(0, "2.08334014970e-08 8.33336077033e-14 0.999999979167");
    tabulate(varit_eval, ROBERTSON, "method=reference t=1e11 digits=4");
    assert_row(0, "2.083e-08 8.333e-14 1.000");
    tabulate(varit_eval,
             "a'=77.27*(b+a*(1-8.375e-6*a-b)); b'=(c-(1+a)*b)/77.27; c'=0.161*(a-c);"
             "init a=1,b=2,c=3",
             "method=reference t=360");
    assert_row(0, "1.00081487032 1228.17852155 132.055494285");
}

/* The Test Set has this in the time t/1000, with y a thousand times as large. */
TEST(van_der_pol_passes_its_jumps)
{
    tabulate(varit_eval, "x'=y; y'=1000*(1-x^2)*y-x; init x=2,y=0", "method=reference t=2000");
    assert_row(0, "1.70616773217 -0.000892809701025");
    /* Between jumps ln|x| - x^2/2 grows as t/mu, from |x| = 2. Each jump is late by about
     * 2.338 mu^(-1/3), which is 2e-8 of mu. */
    tabulate(varit_eval, "x'=y; y'=1e6*(1-x^2)*y-x; init x=2,y=0", "method=reference t=1e6,2e6");
    for (size_t row = 0; row < 2; row++) {
        const double x = number_at(row, 1);
        const double jumps = (double)row + 1;
        const double slow_time = log(fabs(x) / 2) - x * x / 2 + 2;
        assert_true((x < 0) == (row == 0));
        assert_true(fabs(jumps * (1.5 - log(2)) + slow_time - jumps) < 1e-7);
    }
}

TEST(known_solutions_have_every_digit)
{
    static const char FORCED[] = "y'=-1e9*(y-cos(t)); y(0)=0";
    for (slong digits = 5; digits <= 50; digits += 15)
        assert_solution(FORCED, "10", "(1e18*cos(10)+1e9*sin(10))/(1e18+1)", digits);
    assert_solution("y'=1e9*(y-cos(t)); y(0)=0", "-10", "(1e18*cos(10)+1e9*sin(10))/(1e18+1)", 20);
    /* Kaps's problem. */
    assert_solution("x'=-(1e10+2)*x+1e10*y^2; y'=x-y-y^2; init x=1,y=1", "3", "exp(-6)", 50);
    /* Fast modes that spiral in. */
    assert_solution("x'=-1e7*(x-sin(t))+3e7*(y-1)+cos(t); y'=-3e7*(x-sin(t))-1e7*(y-1);"
                    "init x=1,y=0",
                    "5", "sin(5)", 30);
}

TEST(every_function_has_its_discs)
{
    static const char *const FUNCTIONS[] = {
        "sqrt(2+T)", "log(2+T)", "tan(T/4)",  "asin(T/6)",     "acos(T/6)", "atan(T)",    "sinh(T)",
        "cosh(T)",   "tanh(T)",  "1/(1+T^2)", "exp(-(T-2)^2)", "(1+T)^2.5", "(1+T)^(T/3)"};
    for (slong i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        text model = {0};
        text truth = {0};
        add_filled(&model, FUNCTIONS[i], "T", (const char *[]){"t"});
        add_filled(&truth, FUNCTIONS[i], "T", (const char *[]){"5"});
        text whole = {0};
        text_format(&whole, "y'=-1e16*(y-(%s)); y(0)=0", text_string(&model));
        assert_solution(text_string(&whole), "5", text_string(&truth), 12);
        text_clear(&whole);
        text_clear(&truth);
        text_clear(&model);
    }
}

TEST(values_between_steps_are_right)
{
    tabulate(varit_eval, "y'=-1e8*(y-sin(t))+cos(t); y(0)=1", "method=reference t=1:0.125:9");
    for (size_t row = 0; row <= 64; row++) {
        text truth = {0};
        text_format(&truth, "sin(%s)", cell_at(row, 0));
        assert_digits(cell_at(row, 1), text_string(&truth), 12);
        text_clear(&truth);
    }
}

TEST(no_pulse_hides_between_the_nodes)
{
    assert_solution("x'=exp(-(100*(t-50))^2); y'=-1e8*(y-x); init x=1,y=1", "100", "1+sqrt(pi)/100",
                    12);
    assert_solution("x'=exp(-(100*(s-50))^2); s'=1; y'=-1e8*(y-x); init x=1,s=0,y=1", "100",
                    "1+sqrt(pi)/100", 12);
    assert_solution("x'=1-tanh(1000*(t-50))^2; y'=-1e8*(y-x); init x=1,y=1", "100", "1.002", 12);
}

TEST(switches_are_followed)
{
    /* y lags 1e-8 behind x, and so reaches 1/2 that much later. */
    assert_solution("x'=if(y<0.5)then(1)else(2)+heav(t-2); y'=-1e8*(y-x); init x=0,y=0", "3",
                    "6.5-1e-8", 20);
    assert_solution("x'=heav(y-50)*heav(50.001-y); y'=-1e8*(y-t); init x=1,y=0", "100", "1.001",
                    12);
}

/* x falls far below the resolution of the implicit steps, and comes back. */
TEST(a_mode_that_turns_unstable_is_not_damped)
{
    assert_solution("x'=3e3*(t-1)*x; y'=-2e4*(y-1); init x=1,y=2", "2", "1", 6);
    /* This is sin(2) + 1, from a distance of e^-5000000 on the way. Damping would give sin(2). */
    assert_int_not_equal(try_table(varit_eval, "y'=1e7*(t-1)*(y-sin(t))+cos(t); y(0)=1",
                                   "method=reference t=2 max-work=0.5"),
                         VARIT_OK);
}

TEST(a_state_that_has_died_out_claims_no_digits)
{
    tabulate(varit_eval, "b'=1e9*a-b; a'=-1e9*a; init a=1,b=0",
             "method=reference t=10 digits=30 max-work=20");
    assert_digits(cell_at(0, 1), "1e9/(1e9-1)*exp(-10)", 30);
    assert_int_equal(strncmp(cell_at(0, 2), "0e-", 3), 0);
}

TEST(a_fast_mode_that_rings_is_refused)
{
    assert_refused(try_table(varit_eval, "x'=1e9*y; y'=-1e9*(x-1); z'=-z; init x=1.000001,y=0,z=1",
                             "method=reference t=10"),
                   VARIT_OVER_LIMIT, "stiff");
}

TEST(steps_leap_past_a_ringing_that_has_died_out)
{
    /* The endemic equilibrium: x = (gamma mu + beta eta) / (gamma (alpha + mu)). */
    assert_solution("dengue", "1e20", "(0.375*46e-6+0.328879*0.0323)/(0.375*(0.232198+46e-6))", 25);
    assert_solution("x'=y; y'=1-x-y/1000+t/1e6; init x=0,y=0", "1e9", "1+1e9/1e6-1e-9", 14);
    /* Here it comes back: x + iy = 1 + i + exp(it + t(t/1e6 - 1)/1000). */
    assert_int_not_equal(try_table(varit_eval,
                                   "a=(2*t/1e6-1)/1000; x'=a*(x-1)-(y-1); y'=a*(y-1)+x-1;"
                                   "init x=2,y=1",
                                   "method=reference t=1e6 max-work=1"),
                         VARIT_OK);
}

TEST(iterates_and_stages_agree_with_their_formulas)
{
    /* The quotient leaves no formula for eval to fall back on. */
    static const char POLYNOMIAL[] = "y'=-1e7*y+1e7*x^2; x'=-x-x*y/4; init x=1,y=0";
    static const char HIDDEN[] = "y'=-1e7*y+1e7*x^2; x'=-x-x*y/4; z'=1/(1+z); init x=1,y=0,z=1";
    arb_t truth;
    arb_init(truth);
    printed_value_at(truth, written(varit_write_formula, POLYNOMIAL, "n=3 digits=60"), "y", "2");
    tabulate(varit_eval, HIDDEN, "n=3 t=2 digits=20");
    assert_digits_of(cell_at(0, 1), truth, 20);
    arb_clear(truth);
    /* Each stage is exact from the second iterate on. */
    tabulate(varit_eval, "y'=-1e7*y+1e7*x^2; x'=-x; z'=1/(1+z); init x=1,y=0,z=1",
             "n=2 stage=0.25 t=2");
    assert_digits(cell_at(0, 1), "1e7/(1e7-2)*exp(-4)", 12);
}

/* A sine is a mode of the chain. */
TEST(a_diffusion_chain_decays_at_its_rate)
{
    enum { STATES = 99 };
    text model = {0};
    for (int i = 1; i <= STATES; i++)
        text_format(&model, "u%d'=1e8*(u%d-2*u%d+u%d); u%d(0)=sin(pi*%d/100);", i, i - 1, i, i + 1,
                    i, i);
    text_add(&model, "par u0=0,u100=0");
    assert_solution(text_string(&model), "1e-4", "sin(pi/100)*exp(-4e4*sin(pi/200)^2)", 12);
    text_clear(&model);
}

/* The states at t = 3/2. Returns how many steps were implicit. */
static slong integrate(arb_ptr out, const varit_model *model, int level, bool may_be_implicit)
{
    static const slong OUTPUTS[] = {0, 1, 2};
    tape t;
    tape_init_series(&t, &model->system, NULL);
    const integration_task task = {.tape = &t,
                                   .t0 = model->system.t0,
                                   .outputs = OUTPUTS,
                                   .output_count = 3,
                                   .block = 3,
                                   .fixed_order = ADAPTIVE_ORDER};
    const fmpq_t end = {{3, 2}};
    integrator in;
    integrator_init(&in, &task, level, 1, 1);
    in.stiffness->most_bytes = may_be_implicit ? 1e8 : 0;
    slong implicit_steps = 0;
    while (fmpq_cmp(in.position, end) < 0) {
        segment step;
        assert_int_equal(integrator_step(&in, &step, end), STEPPED);
        implicit_steps += step.order < in.kernel->order;
        if (fmpq_cmp(in.position, end) >= 0)
            segment_enclose(out, &step, end);
        segment_clear(&step);
    }
    integrator_clear(&in);
    tape_clear(&t);
    return implicit_steps;
}

TEST(explicit_and_implicit_routes_agree_on_random_models)
{
    static const char *const TERMS[] = {"x*y", "y*z", "sin(x+t)", "exp(-y^2)", "z/(2+x^2)",
                                        "x",   "t*z", "tanh(z)",  "cos(2*t)",  "sqrt(1+y^2)"};
    flint_rand_t random;
    flint_rand_init(random);
    arb_ptr values = balls_new(6);
    for (slong draw = 0; draw < draw_count(6); draw++) {
        const int level = draw % 6 == 5 ? LEVEL_BALL : (int)(draw % 2);
        text source = {0};
        for (int i = 0; i < 3; i++) {
            const bool fast = i == 0 || (i == 1 && n_randint(random, 2) == 0);
            text_format(&source, "%c(0)=%lu/10; %c'=%lu*(-%c", "xyz"[i], 1 + n_randint(random, 9),
                        "xyz"[i], fast ? 8000 + n_randint(random, 8000) : 1, "xyz"[i]);
            for (int term = 0; term < 2; term++)
                text_format(&source, "+(%ld/10)*%s", 2 * (slong)n_randint(random, 4) - 3,
                            TERMS[n_randint(random, COUNT_OF(TERMS))]);
            text_add(&source, "+1/2);");
        }
        varit_model *model = model_of(text_string(&source));
        assert_int_equal(integrate(values, model, FLINT_MAX(level, LEVEL_DOUBLE_DOUBLE), false), 0);
        assert_true(integrate(values + 3, model, level, true) > 0);
        for (int i = 0; i < 3; i++) {
            assert_true(arb_overlaps(values + i, values + 3 + i));
            assert_true(mag_cmp_2exp_si(arb_radref(values + 3 + i), 32 - level_bits(level)) < 0);
        }
        varit_model_free(model);
        text_clear(&source);
    }
    balls_free(values, 6);
    flint_rand_clear(random);
}

RUN_TESTS(T(robertson_and_the_oregonator_agree_with_the_test_set), T(van_der_pol_passes_its_jumps),
          T(known_solutions_have_every_digit), T(every_function_has_its_discs),
          T(values_between_steps_are_right), T(no_pulse_hides_between_the_nodes),
          T(switches_are_followed), T(a_mode_that_turns_unstable_is_not_damped),
          T(a_state_that_has_died_out_claims_no_digits), T(a_fast_mode_that_rings_is_refused),
          T(steps_leap_past_a_ringing_that_has_died_out),
          T(iterates_and_stages_agree_with_their_formulas), T(a_diffusion_chain_decays_at_its_rate),
          T(explicit_and_implicit_routes_agree_on_random_models))
