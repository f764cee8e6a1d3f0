#include "helpers.h"

#include "numeric/runge_kutta/rk4_reference.h"

static void assert_covers(const char *model_text, const char *value_at_one, double most_radius)
{
    varit_model *model = model_of(model_text);
    job j;
    job_init(&j);
    rk4_reference reference;
    rk4_reference_init(&reference, &model->system);
    rk4_reference_restart(&reference, 1.0 / 64);
    arb_ptr balls = balls_new(2);
    assert_true(rk4_reference_advance(&reference, balls, (fmpq_t){{1, 1}}, &j));
    constant_value(balls + 1, value_at_one);
    if (!arb_contains(balls, balls + 1) || mag_get_d(arb_radref(balls)) > most_radius)
        fail_msg("%s: %s", model_text, arb_get_str(balls, 15, ARB_STR_MORE));
    balls_free(balls, 2);
    rk4_reference_clear(&reference);
    job_clear(&j);
    varit_model_free(model);
}

TEST(the_estimate_covers_the_error_of_a_smooth_model)
{
    assert_covers("y'=y; y(0)=1", "exp(1)", 1e-8);
    assert_covers("y'=-2*t*y^2; y(0)=1", "1/2", 1e-8);
}

TEST(the_estimate_covers_the_error_wherever_a_jump_falls)
{
    for (int place = 1; place < 101; place++) {
        text model = {0};
        text value = {0};
        text_format(&model, "y'=heav(t-%d/101); y(0)=0", place);
        text_format(&value, "1-%d/101", place);
        assert_covers(model.bytes, value.bytes, 0.125);
        text_clear(&value);
        text_clear(&model);
    }
}

RUN_TESTS(T(the_estimate_covers_the_error_of_a_smooth_model),
          T(the_estimate_covers_the_error_wherever_a_jump_falls))
