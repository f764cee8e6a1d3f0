/* Automatic stages on models that settle, against closed forms. VARIT_DRAWS sets the draws. */
#include "helpers.h"

#include <stdlib.h>

typedef enum { LOGISTIC, OSCILLATOR, QUADRATIC_DECAY, FAMILY_COUNT } family;

typedef struct {
    family family;
    double rate, shape, span, tolerance;
    const char *method;
} problem;

static const char *const MODELS[] = {"x'=r*x*(1-x); x(0)=s", "x'=r*(y-s*x); y'=-r*(x+s*y); x(0)=1",
                                     "x'=-r*x^2; x(0)=s"};

static double solution_at(const problem *p, double time)
{
    const double t = p->rate * time;
    if (p->family == LOGISTIC)
        return 1 / (1 + (1 / p->shape - 1) * exp(-t));
    return p->family == OSCILLATOR ? exp(-p->shape * t) * cos(t) : 1 / (1 / p->shape + t);
}

/* Returns the number of stages. */
static long assert_tolerance_is_met(const problem *p, const char *model)
{
    enum { TIMES = 600 }; /* crowded towards the start, where things happen */
    text options = {0};
    text_format(&options, "%s stage=auto tol=%g t=%g", p->method, p->tolerance, p->span);
    for (int k = 1; k < TIMES; k++)
        text_format(&options, ",%.6g", p->span * pow((double)k / TIMES, 4));
    tabulate(varit_eval, model, options.bytes);
    text_clear(&options);
    for (size_t row = 0; row < TIMES; row++)
        if (!(fabs(number_at(row, 1) - solution_at(p, number_at(row, 0))) <= p->tolerance))
            fail_msg("%s, %s: over %g at t = %s", model, p->method, p->tolerance, cell_at(row, 0));
    return strtol(strstr(text_string(&last.notes), " in ") + 4, NULL, 10);
}

static void assert_equal_stages_fail(const problem *p, const char *model, long stages)
{
    text options = {0};
    text_format(&options, "%s stage=%.9g tol=%g until=%g", p->method, p->span / (double)stages,
                p->tolerance, p->span);
    tabulate(varit_horizon, model, options.bytes);
    if (isinf(number_at(0, 3)) && (p->family != OSCILLATOR || isinf(number_at(1, 3))))
        fail_msg("%s: %s is enough", model, options.bytes);
    text_clear(&options);
}

static long check(const problem *p)
{
    text model = {0};
    text_format(&model, "par r=%g,s=%g; %s%s", p->rate, p->shape, MODELS[p->family],
                p->family == OSCILLATOR ? "; y(0)=0" : "");
    const long stages = assert_tolerance_is_met(p, model.bytes);
    for (long fewer = (stages - 1) / 2; fewer > stages / 5; fewer = fewer * 3 / 4)
        assert_equal_stages_fail(p, model.bytes, fewer);
    text_clear(&model);
    return stages;
}

TEST(stages_stay_stable_at_an_equilibrium)
{
    assert_in_range(check(&(problem){LOGISTIC, 1, 0.1, 100, 0.01, "n=3"}), 1, 200);
    /* Stability allows a length near 1, while the rise needs 0.03. */
    assert_in_range(check(&(problem){LOGISTIC, 1, 0.1, 1000, 1e-6, "n=3"}), 1, 3000);
}

TEST(a_brief_start_of_a_long_span_is_held_to_the_tolerance)
{
    tabulate(varit_eval, "x'=-x^2; x(0)=1000", "stage=auto n=5 tol=1e-4 t=0.00025,10000");
    assert_true(fabs(number_at(0, 1) - 800) <= 1e-4);
    check(&(problem){QUADRATIC_DECAY, 1, 1000, 10000, 1e-4, "n=5"});
}

TEST(equal_stages_are_taken_where_the_series_mislead)
{
    /* The terms are large, but they cancel: one stage is off by 4/27 at most. */
    tabulate(varit_eval, "x'=2*t-3*t^2; x(0)=0", "method=taylor n=1 stage=auto tol=0.15 t=1");
    assert_contains(text_string(&last.notes), " in 1 stage;");
}

TEST(an_error_that_peaks_within_a_stage_counts)
{
    /* One stage is exact at t = 1, and off by 4/27 at t = 2/3. */
    tabulate(varit_eval, "x'=2*t-3*t^2; x(0)=0", "method=taylor n=1 stage=auto tol=0.147 t=2/3,1");
    assert_true(fabs(number_at(0, 1) - 4.0 / 27) <= 0.147);
}

TEST(a_narrow_pulse_gets_stages_of_its_own)
{
    tabulate(varit_eval, "x'=1000*exp(-((t-37)*1000)^2); x(0)=1",
             "method=taylor n=4 stage=auto tol=1e-6 t=37,100");
    assert_true(fabs(number_at(0, 1) - (1 + tgamma(0.5) / 2)) <= 1e-6);
    assert_true(fabs(number_at(1, 1) - (1 + tgamma(0.5))) <= 1e-6);
    assert_in_range(strtol(strstr(text_string(&last.notes), " in ") + 4, NULL, 10), 1, 1000);
}

static double draw_from(flint_rand_t random, const double choices[4])
{
    return choices[n_randint(random, 4)];
}

TEST(drawn_models_meet_the_tolerance_in_few_stages)
{
    static const char *const methods[] = {"method=irvim n=3",  "method=irvim n=6",
                                          "method=rvim n=2",   "method=rvim n=4",
                                          "method=taylor n=3", "method=taylor n=9"};
    static const double shapes[][4] = {{1e-4, 0.1, 0.7, 3}, {0.05, 0.2, 0.6, 2}, {0.1, 1, 8, 50}};
    const char *wanted = getenv("VARIT_DRAWS");
    flint_rand_t random;
    flint_rand_init(random);
    for (long left = wanted != NULL ? strtol(wanted, NULL, 10) : 20; left > 0; left--) {
        problem p = {.family = (family)n_randint(random, FAMILY_COUNT)};
        p.rate = draw_from(random, (const double[]){0.01, 1, 4, 500});
        p.shape = draw_from(random, shapes[p.family]);
        p.span = draw_from(random, (const double[]){8, 30, 100, 400}) / p.rate;
        p.tolerance = draw_from(random, (const double[]){0.1, 0.01, 1e-3, 1e-5});
        p.method = methods[n_randint(random, COUNT_OF(methods))];
        check(&p);
    }
    flint_rand_clear(random);
}

RUN_TESTS(T(stages_stay_stable_at_an_equilibrium),
          T(a_brief_start_of_a_long_span_is_held_to_the_tolerance),
          T(equal_stages_are_taken_where_the_series_mislead),
          T(an_error_that_peaks_within_a_stage_counts), T(a_narrow_pulse_gets_stages_of_its_own),
          T(drawn_models_meet_the_tolerance_in_few_stages))
