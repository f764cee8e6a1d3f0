/* Residuals, against closed forms worked by hand and against differences of the values. */
#include "helpers.h"

#include "analysis/staging/staged.h"
#include "api/context.h"
#include "methods/values/residual.h"

enum { PRECISION = 1000, FINE_LEVEL = LEVEL_BALL + 3 };

typedef struct {
    varit_context *context;
    varit_model *model;
    problem problem;
    evaluator *evaluator;
    residual_gauge *gauge;
    arb_ptr residuals;
    fmpq_t time;
} subject;

static void subject_init(subject *s, const char *model, const char *name, const char *n,
                         const char *stage, const char *time)
{
    *s = (subject){.context = varit_context_new(), .model = model_of(model)};
    assert_int_equal(varit_set(s->context, "method", name), VARIT_OK);
    assert_int_equal(varit_set(s->context, "n", n), VARIT_OK);
    assert_int_equal(varit_set(s->context, "stage", stage), VARIT_OK);
    job *j = context_start(s->context);
    fmpq_init(s->time);
    assert_true(rational_parse(s->time, time, "", j));
    assert_true(problem_init(&s->problem, s->model, &s->context->request, ONE_APPROXIMANT, j));
    s->evaluator = evaluator_open(&s->problem, *s->problem.approximants, s->time, s->time);
    assert_non_null(s->evaluator);
    s->gauge = residual_gauge_new(s->evaluator, s->problem.approximants);
    s->residuals = balls_new(s->problem.states);
}

static void subject_clear(subject *s)
{
    balls_free(s->residuals, s->problem.states);
    residual_gauge_free(s->gauge);
    evaluator_free(s->evaluator);
    problem_clear(&s->problem);
    fmpq_clear(s->time);
    varit_model_free(s->model);
    varit_context_free(s->context);
}

/* At each kind of arithmetic, for every state. */
static void assert_residual(subject *s, const arb_t truth)
{
    for (int level = LEVEL_DOUBLE; level <= LEVEL_BALL; level++) {
        assert_true(residual_enclose(s->gauge, s->residuals, s->time, level));
        for (slong i = 0; i < s->problem.states; i++) {
            assert_true(arb_overlaps(s->residuals + i, truth));
            assert_true(mag_cmp_2exp_si(arb_radref(s->residuals + i), -level_bits(level) / 2) < 0);
        }
    }
}

TEST(residuals_are_those_worked_by_hand)
{
    static const char SQUARE[] = "y'=y^2; y(0)=1";
    static const struct {
        const char *model, *method, *n, *stage, *time, *residual;
    } CASES[] = {
        {SQUARE, "rvim", "2", NULL, "1/2", "-553/576"},
        {SQUARE, "rvim", "0", NULL, "0", "-1"},
        {SQUARE, "taylor", "2", NULL, "-1/2", "-9/16"},
        {"y'=y; y(0)=1", "pade", "1", NULL, "1", "4-3"},
        {"y'=sin(y); y(1)=1", "rvim", "1", NULL, "3", "sin(1)-sin(1+2*sin(1))"},
        {"x''=-x; x(0)=1, x'(0)=0", "rvim", "1", NULL, "3", "-9/2"},
        /* The stage that ends there counts. */
        {SQUARE, "rvim", "1", "1/2", "1/2", "1-9/4"},
        {SQUARE, "taylor", "1", "1/2", "1/2", "1-9/4"},
        {SQUARE, "taylor", "1", "1/2", "-1/2", "1-1/4"},
        {SQUARE, "rvim", "1", "1/2", "1", "9/4-(21/8)^2"},
        /* So does the branch that ends there. */
        {"y'=y+heav(t-1/3); y(0)=1", "rvim", "1", NULL, "1/3", "-1/3"},
        {"y'=y*(1+heav(t-1/3)); y(0)=1", "rvim", "1", NULL, "1/3", "-1/3"},
        {"y'=y*(1+heav(t+1)); y(0)=1", "rvim", "1", NULL, "-1", "4"},
        {"y'=y*mod(t,1); y(0)=1", "rvim", "1", NULL, "1", "-1/2"},
        {"y'=if(t>0)then(y)else(5); y(0)=1", "rvim", "0", NULL, "0", "-1"},
    };
    arb_t truth;
    arb_init(truth);
    for (slong i = 0; i < COUNT_OF(CASES); i++) {
        subject s;
        subject_init(&s, CASES[i].model, CASES[i].method, CASES[i].n, CASES[i].stage,
                     CASES[i].time);
        constant_value(truth, CASES[i].residual);
        arb_add_error_2exp_si(truth, -PRECISION);
        assert_residual(&s, truth);
        subject_clear(&s);
    }
    arb_clear(truth);
}

static const char OSCILLATOR[] = "x''=-x'/2-x-x^2; x(0)=1/3, x'(0)=1/5";

/* Of OSCILLATOR, with x'' from values of x alone. */
static void residual_by_differences(arb_t out, subject *s)
{
    enum { GAP_BITS = 100, SURE_BITS = 180 };
    static const slong WEIGHTS[] = {1, -2, 1};
    arb_ptr x = s->residuals;
    fmpq_t time;
    fmpq_init(time);
    arb_zero(out);
    for (slong k = 0; k < COUNT_OF(WEIGHTS); k++) {
        fmpq_set_si(time, k - 1, 1);
        fmpq_div_2exp(time, time, GAP_BITS);
        fmpq_add(time, time, s->time);
        assert_true(evaluator_enclose(s->evaluator, x, time, FINE_LEVEL));
        arb_addmul_si(out, x, WEIGHTS[k], PRECISION);
    }
    arb_mul_2exp_si(out, out, 2L * GAP_BITS);
    assert_true(evaluator_enclose(s->evaluator, x, s->time, FINE_LEVEL));
    arb_mul_2exp_si(x + 1, x + 1, -1);
    arb_add(out, out, x + 1, PRECISION);
    arb_add(out, out, x, PRECISION);
    arb_addmul(out, x, x, PRECISION);
    arb_add_error_2exp_si(out, -SURE_BITS);
    assert_true(mag_cmp_2exp_si(arb_radref(out), 1 - SURE_BITS) < 0);
    fmpq_clear(time);
}

TEST(every_method_agrees_with_the_differences_of_its_values)
{
    arb_t truth;
    arb_init(truth);
    for (slong i = 0; method_at(i) != NULL; i++)
        for (int k = 0; k < 4 && method_has_residual(method_at(i)); k++) {
            const bool staged = k / 2 && method_at(i)->family->has_stages;
            subject reference;
            subject s;
            for (int copy = 0; copy < 2; copy++)
                subject_init(copy ? &s : &reference, OSCILLATOR, method_at(i)->name,
                             method_at(i)->scheme != NULL ? "2" : "3", staged ? "1/2" : NULL,
                             k % 2 ? "-0.7" : "0.7");
            residual_by_differences(truth, &reference);
            assert_residual(&s, truth);
            subject_clear(&reference);
            subject_clear(&s);
        }
    arb_clear(truth);
}

TEST(the_residual_at_the_start_is_exactly_zero_by_the_definition)
{
    for (slong i = 0; method_at(i) != NULL; i++) {
        if (!method_has_residual(method_at(i)))
            continue;
        subject s;
        subject_init(&s, OSCILLATOR, method_at(i)->name, "3", NULL, "0");
        assert_true(residual_enclose(s.gauge, s.residuals, s.time, LEVEL_DOUBLE));
        assert_true(arb_is_zero(s.residuals));
        subject_clear(&s);
    }
}

TEST(the_library_tabulates_the_residual_after_the_error)
{
    tabulate(varit_tabulate, "y'=y^2; y(0)=1", "method=rvim n=2 t=0.5 digits=30");
    assert_digits(cell_at(0, 6), "5/24", 30);
    assert_digits(cell_at(0, 7), "-553/576", 30);
}

RUN_TESTS(T(the_library_tabulates_the_residual_after_the_error),
          T(residuals_are_those_worked_by_hand),
          T(every_method_agrees_with_the_differences_of_its_values),
          T(the_residual_at_the_start_is_exactly_zero_by_the_definition))
