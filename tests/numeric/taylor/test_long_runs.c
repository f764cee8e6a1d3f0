/* What makes a long run quick must cost it no digit. */
#include "helpers.h"
#include "numeric/taylor/kernels/choice.h"
#include "numeric/taylor/trajectory.h"
#include "numeric/taylor/window.h"

/* The unit circle attracts, and a slip along it is never made good. */
#define CYCLE "x'=-y+x*(1-x^2-y^2); y'=x+y*(1-x^2-y^2); init x=1,y=0"

/* The first state of a model, beside its closed form. */
typedef struct {
    varit_model *model;
    const char *solution;
    job job;
    trajectory *path;
} run;

static void run_init(run *r, const char *source, const char *solution)
{
    const slong output = 0;
    *r = (run){.model = model_of(source), .solution = solution};
    job_init(&r->job);
    r->path = trajectory_new(&(trajectory_setup){.model = r->model,
                                                 .system = &r->model->system,
                                                 .outputs = &output,
                                                 .output_count = 1,
                                                 .fixed_order = ADAPTIVE_ORDER});
}

static void run_clear(run *r)
{
    trajectory_free(r->path);
    job_clear(&r->job);
    varit_model_free(r->model);
}

/* Asserts that the ball at this time holds the solution, and returns -log2 of its radius. */
static slong enclosed_bits(run *r, slong numerator, ulong denominator, int level)
{
    arb_ptr values = balls_new(2);
    fmpq_t time;
    fmpq_init(time);
    fmpq_set_si(time, numerator, denominator);
    text written_time = {0};
    text_format(&written_time, "(%ld/%lu)", numerator, denominator);
    value_at(values + 1, r->solution, written_time.bytes);
    assert_true(trajectory_enclose(r->path, values, time, level, &r->job));
    assert_true(arb_contains(values, values + 1));
    const slong bits = -(slong)mag_get_d_log2_approx(arb_radref(values));
    text_clear(&written_time);
    fmpq_clear(time);
    balls_free(values, 2);
    return bits;
}

TEST(late_terms_in_doubles_keep_the_bits_of_pairs)
{
    static const char *const solved[][2] = {
        {CYCLE, "cos(T)"},
        {"y'=-y; y(0)=1", "exp(-T)"},
        {"y'=1-y^2; y(0)=0", "1-2/(exp(2*T)+1)"},
        {"y'=-2*t*y^2; y(0)=1", "1/(1+T^2)"},
        {"y'=1/(2*y); y(0)=1", "sqrt(1+T)"},
        {"y'=y*cos(t); y(0)=1", "exp(sin(T))"},
    };
    for (slong p = 0; p < COUNT_OF(solved); p++) {
        run r;
        run_init(&r, solved[p][0], solved[p][1]);
        for (slong k = 1; k <= 60; k++)
            assert_true(enclosed_bits(&r, k, 3, LEVEL_DOUBLE_DOUBLE) >= 74);
        run_clear(&r);
    }
}

/* However short a step was expected, each coefficient of tan t lies within its estimated error. */
TEST(the_shadows_see_the_rounding_of_late_terms)
{
    enum { ORDER = 33, PREC = 200 };
    varit_model *model = model_of("y'=1+y^2; y(0)=0.5");
    tape t;
    tape_init_series(&t, &model->system, NULL);
    kernel *k = kernel_new(LEVEL_DOUBLE_DOUBLE, &t, ORDER);
    k->likely_length = 1e-3;
    k->methods->expand(k, model->system.t0, 1);
    arb_ptr angle = balls_new(2);
    arb_ptr truth = balls_new(ORDER + 1);
    constant_value(angle, "atan(0.5)");
    arb_one(angle + 1);
    _arb_poly_tan_series(truth, angle, 2, ORDER + 1, PREC);
    for (slong p = 0; p <= ORDER; p++) {
        k->methods->read(k, angle, 0, p, 0);
        arb_sub(angle, angle, truth + p, PREC);
        assert_true(ball_log2(angle) < k->methods->log2_error(k, 0, p));
    }
    assert_true(ball_log2(angle) > ball_log2(truth + ORDER) - 64); /* it did come from doubles */
    balls_free(truth, ORDER + 1);
    balls_free(angle, 2);
    kernel_free(k);
    tape_clear(&t);
    varit_model_free(model);
}

TEST(a_window_holds_no_time_of_a_step_without_outputs)
{
    segment_window w = {0};
    for (slong k = 0; k < 3; k++)
        window_add(&w, (segment){.start = {k, 1}, .end = {k + 1, 1}, .count = k != 1}, INFINITY);
    for (slong halves = 1; halves <= 6; halves++) {
        fmpq_t time;
        fmpq_init(time);
        fmpq_set_si(time, halves, 2);
        assert_int_equal(window_holds(&w, time), halves > 4);
        assert_int_equal(window_has_dropped(&w, time), halves <= 4);
        fmpq_clear(time);
    }
    window_clear(&w);
}

/* Doubles alone would end with under 40 bits, and full pairs with over 65. */
TEST(a_long_run_in_doubles_is_compensated)
{
    static const slong times[] = {30000, 30010, 20000};
    run r;
    run_init(&r, CYCLE, "cos(T)");
    r.job.wanted_bits = 43;
    for (slong k = 0; k < COUNT_OF(times); k++)
        assert_in_range(enclosed_bits(&r, times[k], 1, LEVEL_DOUBLE), 44, 65);
    run_clear(&r);
}

TEST(a_long_run_with_bits_to_spare_takes_longer_steps)
{
    double lengths[2];
    for (int spare = 0; spare < 2; spare++) {
        run r;
        run_init(&r, CYCLE, "cos(T)");
        r.job.wanted_bits = spare ? 20 : 0;
        assert_true(enclosed_bits(&r, 20000, 1, LEVEL_DOUBLE) >= 30);
        lengths[spare] = trajectory_step_length(r.path);
        run_clear(&r);
    }
    assert_true(lengths[1] > 1.3 * lengths[0]);
}

TEST(steps_taken_in_passing_are_taken_again_when_asked_for)
{
    static const slong times[] = {400, 399, 390, 800, 430, 5, 1200};
    run r;
    run_init(&r, CYCLE, "cos(T)");
    trajectory_keep(r.path, 1);
    for (slong k = 0; k < COUNT_OF(times); k++)
        assert_true(enclosed_bits(&r, times[k], 1, LEVEL_DOUBLE) >= 30);
    run_clear(&r);
}

RUN_TESTS(T(late_terms_in_doubles_keep_the_bits_of_pairs),
          T(the_shadows_see_the_rounding_of_late_terms),
          T(a_window_holds_no_time_of_a_step_without_outputs),
          T(a_long_run_in_doubles_is_compensated),
          T(a_long_run_with_bits_to_spare_takes_longer_steps),
          T(steps_taken_in_passing_are_taken_again_when_asked_for))
