/* Each operation that a formula may hold, against integrals done by hand. */
#include "helpers.h"

/* The terms of a formula in JSON, as an expression in T = t - t0. */
static void add_terms(text *out, const char *json)
{
    while ((json = strstr(json, "{\"coefficient\"")) != NULL) {
        char coefficient[200];
        char power[20];
        char rate_text[40];
        assert_int_equal(sscanf(json++,
                                "{\"coefficient\": \"%199[^\"]\", \"power\": %19[0-9], \"rate\": "
                                "\"%39[^\"]\"",
                                coefficient, power, rate_text),
                         3);
        text_format(out, " + (%s)*T^%s*exp((%s)*T)", coefficient, power, rate_text);
    }
}

TEST(formulas_are_the_integrals_of_their_right_hand_sides)
{
    /* Each has the second iterate of SAM. */
    static const char *const cases[][2] = {
        {"y'=sinh(2*t); y(0)=0", "(cosh(2*T)-1)/2"},
        {"y'=cosh(t/3); y(0)=1", "1+3*sinh(T/3)"},
        {"y'=sinh(1-t)+2*cosh(3*t+1/2); y(0)=0; @ t0=1", "1-cosh(T)+2*(sinh(3*T+7/2)-sinh(7/2))/3"},
        {"y'=y*cosh(t); y(0)=1", "1+sinh(T)+sinh(T)^2/2"},
        {"y'=(y+t)/3; y(0)=1", "1+T/3+2*T^2/9+T^3/54"},
        {"y'=y/exp(2*t); y(0)=1", "1+(1-exp(-2*T))/2+(1-exp(-2*T))^2/8"},
        {"y'=t/exp(t+1); y(0)=0; @ t0=1", "2*exp(-2)-(T+2)*exp(-T-2)"},
        {"y'=exp(t)/exp(3*t); y(0)=0", "(1-exp(-2*T))/2"},
        {"y'=-(y^2+t); y(0)=1", "1-(T-T^2+T^4/4+T^5/20)-T^2/2"},
        {"y'=(-cosh(t)+t)^2; y(0)=0", "T/2+sinh(2*T)/4-2*(T*sinh(T)-cosh(T)+1)+T^3/3"},
        {"y'=(-y)^3; y(0)=1", "1+((1-T)^4-1)/4"},
        {"y'=(y^2/3)^2; y(0)=1", "1+((1+T/9)^5-1)/5"},
        {"y'=-sinh(t); y(0)=0", "1-cosh(T)"},
        {"y'=exp(-(t+1)); y(0)=0", "exp(-1)-exp(-T-1)"},
        {"y'=sqrt(exp(t))+exp(t)^3; y(0)=0", "2*exp(T/2)+exp(3*T)/3-7/3"}};
    static const char *const options[] = {"method=sam n=2 format=json exact",
                                          "method=sam n=2 format=json digits=40"};
    arb_t difference;
    arb_init(difference);
    for (slong i = 0; i < 2 * COUNT_OF(cases); i++) {
        text expression = {0};
        text_format(&expression, "-(%s)", cases[i / 2][1]);
        add_terms(&expression, written(varit_write_formula, cases[i / 2][0], options[i % 2]));
        value_at(difference, expression.bytes, "0.7");
        if (ball_log2(difference) > -110)
            fail_msg("%s: %s is not zero", cases[i / 2][0], expression.bytes);
        text_clear(&expression);
    }
    arb_clear(difference);
}

RUN_TESTS(T(formulas_are_the_integrals_of_their_right_hand_sides))
