/* What makes a long run quick must cost it no digit. */
#include "helpers.h"
#include "numeric/taylor/kernel.h"
#include "numeric/taylor/trajectory.h"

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

/* The late terms of the two large products cancel, and their rounding is all that is left. */
TEST(the_shadows_see_the_rounding_of_late_terms)
{
    run r;
    run_init(&r, "y'=1e6*((3*s)*(c/7)-(s/7)*(3*c))+c; s'=c; c'=-s; init y=0,s=0,c=1", "sin(T)");
    for (slong k = 1; k <= 60; k++)
        assert_true(enclosed_bits(&r, k, 3, LEVEL_DOUBLE_DOUBLE) >= 50);
    run_clear(&r);
    run_init(&r, "y'=s*s-u; s'=100*c; c'=-100*s; u'=200*s*c; init y=1,s=0,c=1,u=0", "1");
    for (slong k = 1; k <= 60; k++)
        assert_true(enclosed_bits(&r, k, 30, LEVEL_DOUBLE_DOUBLE) >= 70);
    run_clear(&r);
}

TEST(steps_taken_in_passing_are_taken_again_when_asked_for)
{
    static const slong times[] = {400, 399, 390, 800, 430, 5, 1200};
    run r;
    run_init(&r, CYCLE, "cos(T)");
    trajectory_keep(r.path, 1);
    for (slong k = 0; k < COUNT_OF(times); k++)
        assert_true(enclosed_bits(&r, times[k], 1, LEVEL_DOUBLE) >= 30);
    /* The limit on work stops a run between two such steps. */
    const double usual_work = r.job.max_work;
    const fmpq_t far = {{1000000000, 1}};
    arb_ptr value = balls_new(1);
    r.job.max_work = 0.02;
    assert_false(trajectory_enclose(r.path, value, far, LEVEL_DOUBLE, &r.job));
    balls_free(value, 1);
    assert_true(job_recover(&r.job));
    r.job.max_work = usual_work;
    for (slong back = 0; back < 3; back++)
        assert_true(enclosed_bits(&r, 1300 - 50 * back, 1, LEVEL_DOUBLE) >= 30);
    run_clear(&r);
}

RUN_TESTS(T(late_terms_in_doubles_keep_the_bits_of_pairs),
          T(the_shadows_see_the_rounding_of_late_terms),
          T(steps_taken_in_passing_are_taken_again_when_asked_for))
