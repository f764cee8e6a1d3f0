/* The proof, at precisions so low that each of its terms shows. */
#include "helpers.h"

#include "numeric/validated/validated.h"

/* The enclosure of the first state at t0 + offset. Nothing else here touches a validated run. */
static void enclose(arb_t out, const char *model_text, const fmpq_t offset, slong bits)
{
    varit_model *model = model_of(model_text);
    const ode_system *system = &model->system;
    job j;
    job_init(&j);
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_abs(distance, offset);
    arb_ptr states = balls_new(system->count);
    validated_run run;
    assert_true(validated_run_init(&run, system, fmpq_sgn(offset), bits, &j));
    assert_true(validated_enclose(&run, states, distance, &j));
    arb_set(out, states);
    validated_run_clear(&run);
    balls_free(states, system->count);
    fmpq_clear(distance);
    job_clear(&j);
    varit_model_free(model);
}

/* `solution` is in T, the offset from t0. */
static void assert_encloses(const char *model, const char *solution, slong sevenths, slong bits)
{
    enum { MOST_LOST_BITS = 16 };
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_set_si(offset, sevenths, 7);
    char time[32];
    arb_ptr balls = balls_new(2);
    enclose(balls, model, offset, bits);
    value_at(balls + 1, solution, fmpq_get_str(time, 10, offset));
    if (!arb_contains(balls, balls + 1) ||
        mag_cmp_2exp_si(arb_radref(balls), MOST_LOST_BITS - bits) > 0)
        fail_msg("%s at %s with %ld bits: %s", model, time, bits, arb_get_str(balls, 30, 0));
    balls_free(balls, 2);
    fmpq_clear(offset);
}

TEST(enclosures_hold_the_solution_and_are_narrow)
{
    static const char *const problems[][2] = {
        {"y'=y; y(0)=1", "exp(T)"},
        {"y'=1+y^2; y(0)=0", "tan(T)"},
        {"y'=y*(1-y); y(0)=0.1", "1/(1+9*exp(-T))"},
        {"y'=v; v'=-y; y(0)=0; v(0)=1", "sin(T)"},
        {"y'=-2*t*y; y(0)=1; @ t0=1/3", "exp(1/9-(T+1/3)^2)"},
        {"y'=exp(3*t); y(0)=0", "(exp(3*T)-1)/3"},
        {"y'=1/y; y(0)=2", "sqrt(4+2*T)"},
        /* All of the first polynomial is zero: only the remainder over the step's times sees it. */
        {"y'=t^30; y(0)=0", "T^31/31"},
        {"y'=(t*(t-1))^20*(2*t-1)/1e6; y(0)=0", "(T*(T-1))^21/21e6"}};
    for (slong p = 0; p < COUNT_OF(problems); p++)
        for (slong bits = 32; bits <= 96; bits += 32)
            for (slong sevenths = -7; sevenths <= 7; sevenths += 2)
                assert_encloses(problems[p][0], problems[p][1], sevenths, bits);
}

/* In so small a state any remainder looks negligible, so only the box keeps the steps short. */
TEST(a_tiny_solution_is_not_proven_past_its_pole)
{
    const char *model = "y'=1e200*y^2; y(0)=1e-200";
    arb_t ball;
    arb_init(ball);
    for (slong bits = 32; bits <= 96; bits += 32) {
        assert_encloses(model, "1e-200/(1-T)", 4, bits);
        enclose(ball, model, (fmpq_t){{1, 1}}, bits);
        assert_false(arb_is_finite(ball));
    }
    arb_clear(ball);
}

TEST(nothing_is_proven_past_a_singularity)
{
    static const char *const models[] = {"y'=y^2; y(0)=1", "y'=1/(1-t); y(0)=0", "y'=-1/y; y(0)=1",
                                         "y'=sqrt(y); y(0)=0", "y'=1; z'=log(1-y); y(0)=0; z(0)=0"};
    arb_t ball;
    arb_init(ball);
    for (slong i = 0; i < COUNT_OF(models); i++) {
        enclose(ball, models[i], (fmpq_t){{9, 8}}, 64);
        assert_false(arb_is_finite(ball));
    }
    arb_clear(ball);
}

RUN_TESTS(T(enclosures_hold_the_solution_and_are_narrow),
          T(a_tiny_solution_is_not_proven_past_its_pole), T(nothing_is_proven_past_a_singularity))
