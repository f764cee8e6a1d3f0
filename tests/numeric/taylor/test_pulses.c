/* No step may pass over a pulse, however it is spelt. */
#include "helpers.h"

TEST(pulses_far_from_the_start_are_found)
{
    static const char *const cases[][3] = {
        {"x'=2^(-(t-50)^2); x(0)=1", "100", "1+sqrt(pi/log(2))"},
        {"x'=(1+((t-50)/0.1)^2)^(-20.5); x(0)=1", "100", "1+0.1*sqrt(pi)*gamma(20)/gamma(20.5)"},
        {"x'=1/(1+((t-50)/0.1)^6)^6; x(0)=1", "100", "1+gamma(1/6)*gamma(35/6)/gamma(6)/30"},
        {"x'=((sin(pi*t)^6)^6)^6; x(0)=1", "10", "1+10*gamma(108.5)/gamma(109)/sqrt(pi)"},
        /* Polynomial, with the pulse in a state. */
        {"x'=((y^6)^6)^6; y'=pi*z; z'=-pi*y; init x=1,y=0,z=1", "0.9",
         "1+gamma(108.5)/gamma(109)/sqrt(pi)"},
        {"x'=((1-y*y)^30)^30; y'=1; init x=1,y=-1", "2", "1+sqrt(pi)*gamma(901)/gamma(901.5)"},
        /* Costly at the pulse, and nowhere else. */
        {"x'=sqrt(exp(-2*((t-132e-4)/4e-5)^2)); x(0)=5", "0.1", "5+4e-5*sqrt(pi)"},
        /* In doubles the first factor is zero, and the second underflows under its root. */
        {"x'=(x-1)*50/sqrt(pi)*exp(-(t-50)^2); x(0)=1+1e-20", "100", "1+1e-20*exp(50)"},
        {"x'=exp(-(t-30)^2)^0.01; x(0)=0", "30", "5*sqrt(pi)*erf(3)"}};
    for (slong i = 0; i < COUNT_OF(cases); i++)
        for (slong digits = 4; digits <= 20; digits += 8)
            assert_solution(cases[i][0], cases[i][1], cases[i][2], digits);
}

TEST(iterates_stages_and_errors_see_them_too)
{
    const char *model = "x'=2^(-(t-50)^2); x(0)=1; @ total=100, dt=25";
    static const char *const options[] = {"t=100", "t=100 method=rvim n=1", "t=100 stage=100",
                                          "t=100 stage=0.03 n=1"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        tabulate(varit_eval, model, options[i]);
        assert_digits(cell_at(0, 1), "1+sqrt(pi/log(2))", 12);
    }
    tabulate(varit_compare, model, "method=taylor until=100 points=2 metric=max");
    assert_digits(cell_at(0, 4), "sqrt(pi/log(2))", 4);
    tabulate(varit_horizon, model, "method=sam n=0 tol=1.06446701943 digits=8");
    assert_string_equal(cell_at(0, 3), "50.000000"); /* half of the pulse is 1.064467019431 */
}

/* After many short stages the order is low, and the pulse is of a far higher one. */
TEST(a_lowered_order_hides_nothing)
{
    tabulate(varit_eval, "x'=(1e3*y)^999; y'=1; init x=1,y=-0.001", "n=2 stage=1e-5 t=0.001 quiet");
    assert_digits(cell_at(0, 1), "1-1e-6", 12);
}

/* A pulse in U, and its integral. */
static const char *const SHAPES[][2] = {
    {"exp(-U^2)", "sqrt(pi)/2*erf(U)"},
    {"1/exp(U*U)", "sqrt(pi)/2*erf(U)"},
    {"exp(-U^2/2)^2", "sqrt(pi)/2*erf(U)"},
    {"10^(-U^2)", "sqrt(pi/log(10))/2*erf(U*sqrt(log(10)))"},
    {"0.5^(U^2)", "sqrt(pi/log(2))/2*erf(U*sqrt(log(2)))"},
    {"sqrt(exp(-2*U^2))", "sqrt(pi)/2*erf(U)"},
    {"1/cosh(U)^2", "tanh(U)"},
    {"1-tanh(U)^2", "tanh(U)"},
    {"4/(exp(U)+exp(-U))^2", "tanh(U)"},
    {"exp(U)/(1+exp(U))^2", "1/(1+exp(-U))"},
    {"1/(1+exp(-U))-1/(1+exp(1-U))", "log((1+exp(U))/(1+exp(U-1)))"},
    {"tanh(U+1)-tanh(U-1)", "log(cosh(U+1)/cosh(U-1))"},
    {"exp(U-exp(U))", "-exp(-exp(min(U,9)))"},
    {"1/(1+U^2)", "atan(U)"},
    {"(1+U^2)^(-1.5)", "U/sqrt(1+U^2)"},
    {"cos(atan(U))^3", "U/sqrt(1+U^2)"},
    {"(1+U^20)^(-1.05)", "U/(1+U^20)^0.05"},
    {"1/((1+(U^4)^10)*(1+U^40)^(1/40))", "U/(1+U^40)^(1/40)"},
};

/* What carries the pulse: its equation, its slope and its value at T. Each starts at 0. */
static const char *const CARRIERS[][4] = {{"t", "", "1", "T"},
                                          {"y", "y'=1; y(0)=0", "1", "T"},
                                          {"y", "y'=(y+S)/S; y(0)=0", "(y+S)/S", "S*(exp(T/S)-1)"}};

static void check_random_pulse(flint_rand_t random)
{
    const char *const *shape = SHAPES[n_randint(random, COUNT_OF(SHAPES))];
    const char *const *carrier = CARRIERS[n_randint(random, COUNT_OF(CARRIERS))];
    const slong span = (slong)n_randint(random, 5) - 1;
    const char *sign = n_randint(random, 5) == 0 ? "-" : "";
    const bool multiplies = n_randint(random, 3) == 0;
    text parts[8] = {{0}};
    enum { TIME, PATTERN, ARGUMENT, PULSE, MODEL, AT_END, AT_START, TRUTH };
    text_format(parts + TIME, "%s1e%ld", sign, span);
    text_format(parts + PATTERN, "(V-%s%lue%ld)", sign, 50 + n_randint(random, 900), span - 3);
    const slong width_start = parts[PATTERN].length + 1;
    text_format(parts + PATTERN, "/%lue%ld", 1 + n_randint(random, 9),
                span - 2 - (slong)n_randint(random, 5));
    add_filled(parts + ARGUMENT, parts[PATTERN].bytes, "V", carrier);
    add_filled(parts + PULSE, shape[0], "U", (const char *[]){parts[ARGUMENT].bytes});
    const char *values[] = {parts[PULSE].bytes, parts[PATTERN].bytes + width_start,
                            parts[TIME].bytes};
    add_filled(parts + MODEL, multiplies ? "x(0)=1; x'=x*P/W*" : "x(0)=5; x'=P/W*", "PWS", values);
    add_filled(parts + MODEL, carrier[2], "PWS", values);
    text_add(parts + MODEL, "\n");
    add_filled(parts + MODEL, carrier[1], "PWS", values);
    for (int at = AT_END; at <= AT_START; at++) {
        text carried = {0};
        add_filled(&carried, at == AT_END ? carrier[3] : "0", "PWS", values);
        text_truncate(parts + ARGUMENT, 0);
        add_filled(parts + ARGUMENT, parts[PATTERN].bytes, "V", (const char *[]){carried.bytes});
        add_filled(parts + at, shape[1], "U", (const char *[]){parts[ARGUMENT].bytes});
        text_clear(&carried);
    }
    add_filled(parts + TRUTH, multiplies ? "exp(A-B)" : "5+A-B", "AB",
               (const char *[]){parts[AT_END].bytes, parts[AT_START].bytes});
    assert_solution(parts[MODEL].bytes, parts[TIME].bytes, parts[TRUTH].bytes,
                    4 + 8 * (slong)n_randint(random, 3));
    for (slong i = 0; i < COUNT_OF(parts); i++)
        text_clear(parts + i);
}

TEST(random_pulses_have_every_digit)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (slong draw = draw_count(40); draw > 0; draw--)
        check_random_pulse(random);
    flint_rand_clear(random);
}

RUN_TESTS(T(pulses_far_from_the_start_are_found), T(iterates_stages_and_errors_see_them_too),
          T(a_lowered_order_hides_nothing), T(random_pulses_have_every_digit))
