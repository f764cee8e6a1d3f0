/* Solutions as doubles, against closed forms in Arb. */
#include "helpers.h"

#include <float.h>

typedef struct {
    varit_context *context;
    varit_solution *solution;
    text notes;
} solver;

/* The model and the first context are gone before any value is asked for. */
static void solver_init(solver *s, const char *source, const char *options)
{
    *s = (solver){.context = varit_context_new()};
    varit_on_note(s->context, keep_note, &s->notes);
    varit_model *model = model_of(source);
    varit_context *first = varit_context_new();
    assert_int_equal(set_options(first, options), VARIT_OK);
    assert_int_equal(varit_solve(&s->solution, model, first), VARIT_OK);
    varit_context_free(first);
    varit_model_free(model);
}

static void solver_clear(solver *s)
{
    varit_solution_free(s->solution);
    varit_context_free(s->context);
    text_clear(&s->notes);
}

/* Of the first state; the notes are those of this call alone. */
static double value_of(solver *s, double time)
{
    double values[8];
    text_truncate(&s->notes, 0);
    varit_solution_values(values, s->solution, &time, 1, s->context);
    return values[0];
}

static void assert_last_bits(double value, const arb_t truth)
{
    arb_t error;
    arb_init(error);
    arb_set_d(error, value);
    arb_sub(error, error, truth, 200);
    const double ulp = nextafter(fabs(value), INFINITY) - fabs(value);
    if (!(fabs(ball_to_double(error)) <= 2 * ulp))
        fail_msg("%.17g is not %.17g", value, ball_to_double(truth));
    arb_clear(error);
}

enum { PRECISION = 300 };

static void logistic(arb_t out, const arb_t t)
{
    arb_neg(out, t);
    arb_exp(out, out, PRECISION);
    arb_mul_si(out, out, 9, PRECISION);
    arb_add_si(out, out, 1, PRECISION);
    arb_inv(out, out, PRECISION);
}

static void sine(arb_t out, const arb_t t)
{
    arb_sin(out, t, PRECISION);
}

static void decay(arb_t out, const arb_t t)
{
    arb_mul_si(out, t, -3, PRECISION);
    arb_exp(out, out, PRECISION);
}

/* Of t - 1000.1, which no pair of doubles holds. */
static void late_sine(arb_t out, const arb_t t)
{
    arb_set_str(out, "1000.1", PRECISION);
    arb_sub(out, t, out, PRECISION);
    arb_sin(out, out, PRECISION);
}

static void tent(arb_t out, const arb_t t)
{
    arb_set_str(out, "10.1", PRECISION);
    arb_sub(out, t, out, PRECISION);
    arb_abs(out, out);
}

/* Euler's steps of 0.1 for x' = -19x, which zigzag, and the lines between them. */
static void zigzag(arb_t out, const arb_t t)
{
    arb_t factor;
    arb_init(factor);
    arb_mul_si(out, t, 10, PRECISION);
    const slong stage = arf_get_si(arb_midref(out), ARF_RND_FLOOR);
    arb_sub_si(out, out, stage, PRECISION);
    arb_set_str(factor, "-1.9", PRECISION);
    arb_mul(out, out, factor, PRECISION);
    arb_add_si(out, out, 1, PRECISION);
    arb_add_si(factor, factor, 1, PRECISION);
    arb_pow_ui(factor, factor, (ulong)stage, PRECISION);
    arb_mul(out, out, factor, PRECISION);
    arb_clear(factor);
}

static const struct {
    const char *model, *options;
    void (*truth)(arb_t, const arb_t);
    double low, high, special; /* times crowd around the last */
} CASES[] = {
    {"y'=y*(1-y); y(0)=0.1", "method=reference", logistic, -30, 30, 0},
    {"x''=-x; init x=0, x'=1", "method=reference", sine, -40, 40, 3 * M_PI},
    {"x'=-3*x; x(0)=1", "method=reference", decay, -200, 200, 1},
    {"x'=-3*x; x(0)=1", "method=laplace-pade n=2", decay, -5, 5, 1},
    {"x''=-x; init x=0, x'=1; @ t0=1000.1", "n=1", late_sine, 990.003, 1010, 1000.1},
    {"x'=sign(t-10.1); x(0)=10.1", "method=reference", tent, 0, 20, 10.1},
    {"x'=-19*x; x(0)=1", "method=rvim n=1 stage=0.1", zigzag, 0, 10, 7.3},
    {"x'=-1e9*(x-sin(t))+cos(t); x(0)=0", "method=reference", sine, 0, 7, M_PI},
};

TEST(values_are_right_to_the_last_bits_at_times_in_any_order)
{
    enum { COUNT = 3000, NEIGHBOURS = 50 };
    flint_rand_t random;
    flint_rand_init(random);
    double *times = NEW(double, COUNT);
    double *values = NEW(double, 2 * COUNT);
    arb_ptr balls = balls_new(2);
    for (slong c = 0; c < 2 * COUNT_OF(CASES); c++) {
        const double low = CASES[c / 2].low;
        const double special = CASES[c / 2].special;
        for (slong p = 0; p < COUNT; p++) {
            const double share = c % 2 == 0 ? (double)p / COUNT
                                            : 0x1p-53 * (double)n_randint(random, UWORD(1) << 53);
            times[p] = low + share * (CASES[c / 2].high - low);
        }
        for (slong p = 0; c % 2 == 1 && p < 2 * NEIGHBOURS; p++)
            times[p] =
                special + ldexp(p % 2 == 0 ? 1 : -1, ilogb(fmax(special, 1)) - 3 - (int)p / 2);
        solver s;
        solver_init(&s, CASES[c / 2].model, CASES[c / 2].options);
        assert_int_equal(varit_solution_values(values, s.solution, times, COUNT, s.context),
                         VARIT_OK);
        for (slong p = 0; p < COUNT; p++) {
            arb_set_d(balls, times[p]);
            CASES[c / 2].truth(balls + 1, balls);
            assert_last_bits(values[p], balls + 1);
        }
        solver_clear(&s);
    }
    balls_free(balls, 2);
    flint_free(values);
    flint_free(times);
    flint_rand_clear(random);
}

TEST(the_double_nearest_to_t0_stands_for_it)
{
    solver s;
    solver_init(&s, "x'=sqrt(t-0.3); x(0.3)=0", "method=reference"); /* that double is below 0.3 */
    assert_true(value_of(&s, 0.3) == 0);
    solver_clear(&s);
    solver_init(&s, "x'=1; x(0.1)=0", "method=reference");
    assert_true(value_of(&s, 0.1) == 0);
    solver_clear(&s);
}

TEST(every_kind_of_method_gives_what_eval_gives_with_more_digits)
{
    static const char *const options[] = {"n=5",
                                          "method=ham hbar=-0.7 n=6",
                                          "method=pade pade=2/3",
                                          "method=rk4 step=0.5",
                                          "method=jvim stage=1",
                                          "guess=x=1-t guess=y=t",
                                          "stage=auto tol=1e-6 t=0,8",
                                          "method=best tol=1e-2 t=0,8"};
    static const double times[] = {0, 2.5, 8};
    for (slong k = 0; k < COUNT_OF(options); k++) {
        solver s;
        solver_init(&s, "dengue", options[k]);
        double values[9];
        assert_int_equal(varit_solution_values(values, s.solution, times, 3, s.context), VARIT_OK);
        text more = {0};
        text_format(&more, "%s t=0,2.5,8 digits=30", options[k]);
        tabulate(varit_eval, "dengue", text_string(&more));
        for (size_t i = 0; i < 9; i++)
            assert_true(fabs(values[i] / number_at(i % 3, 1 + i / 3) - 1) <= 2 * DBL_EPSILON);
        text_clear(&more);
        solver_clear(&s);
    }
}

TEST(what_a_double_cannot_hold_comes_with_a_note)
{
    solver s;
    solver_init(&s, "x'=x; x(0)=1", "method=reference");
    assert_true(value_of(&s, 800) == INFINITY);
    assert_contains(text_string(&s.notes), "too large for a double");
    assert_true(value_of(&s, -800) == 0);
    assert_contains(text_string(&s.notes), "too small for a double");
    assert_true(value_of(&s, 700) > 1e304 && s.notes.length == 0);
    solver_clear(&s);
    solver_init(&s, "x'=cos(pi*t); x(0)=0", "method=reference");
    assert_true(value_of(&s, 1) == 0);
    assert_contains(text_string(&s.notes), "too near zero");
    assert_true(value_of(&s, 0.5) > 0 && s.notes.length == 0);
    solver_clear(&s);
}

TEST(a_solution_outlives_its_failures)
{
    solver s;
    solver_init(&s, "x'=x^2; x(0)=1", "method=reference");
    const double bad[] = {2, NAN, -INFINITY, 1e51};
    for (slong k = 0; k < COUNT_OF(bad); k++) {
        const double times[] = {0.25, bad[k]};
        double values[2];
        assert_int_equal(varit_solution_values(values, s.solution, times, 2, s.context),
                         k == 0 ? VARIT_CANNOT_COMPUTE : VARIT_BAD_INPUT);
        assert_true(isnan(values[0]) && isnan(values[1]) && *varit_message(s.context) != '\0');
        assert_true(value_of(&s, 0.5) == 2 && *varit_message(s.context) == '\0');
    }
    varit_on_progress(s.context, cancel_at_once, NULL);
    assert_true(isnan(value_of(&s, 0.75)));
    assert_string_equal(varit_message(s.context), "interrupted");
    varit_on_progress(s.context, NULL, NULL);
    assert_true(value_of(&s, 0.75) == 4);
    assert_int_equal(varit_solution_values(NULL, s.solution, NULL, 0, s.context), VARIT_OK);
    solver_clear(&s);
}

TEST(poles_departures_and_a_tolerance_left_behind_are_noted_once)
{
    static const struct {
        const char *model, *options, *note;
    } cases[] = {{"x'=x^2; x(0)=1/4", "method=pade n=1", "a pole at t = 4.0"},
                 {"dengue", "method=rvim n=3", "is far from the solution"},
                 {"dengue", "stage=auto tol=1e-4 t=0,2", "`tol` holds only from 0 to 2;"}};
    for (slong k = 0; k < COUNT_OF(cases); k++) {
        solver s;
        solver_init(&s, cases[k].model, cases[k].options);
        assert_true(isfinite(value_of(&s, 1)) && s.notes.length == 0);
        assert_true(isfinite(value_of(&s, 7)));
        assert_contains(text_string(&s.notes), cases[k].note);
        assert_true(isfinite(value_of(&s, 7.5)) && s.notes.length == 0);
        solver_clear(&s);
    }
}

TEST(an_option_that_comes_after_the_solution_gives_a_note)
{
    solver s;
    solver_init(&s, "x'=x; x(0)=1", "method=rvim n=1");
    set_options(s.context, "n=1 max-work=5 quiet");
    assert_true(value_of(&s, 1) == 2 && s.notes.length == 0);
    set_options(s.context, "n=2");
    assert_true(value_of(&s, 1) == 2);
    assert_contains(text_string(&s.notes), "`n` came after the solution");
    solver_clear(&s);
}

TEST(a_request_that_eval_refuses_makes_no_solution)
{
    varit_model *model = model_of("dengue");
    varit_context *context = varit_context_new();
    varit_solution *solution = NULL;
    set_options(context, "n=1:3");
    assert_int_equal(varit_solve(&solution, model, context), VARIT_BAD_INPUT);
    assert_null(solution);
    assert_contains(varit_message(context), "one method and one n");
    varit_context_free(context);
    varit_model_free(model);
}

RUN_TESTS(T(values_are_right_to_the_last_bits_at_times_in_any_order),
          T(the_double_nearest_to_t0_stands_for_it),
          T(every_kind_of_method_gives_what_eval_gives_with_more_digits),
          T(what_a_double_cannot_hold_comes_with_a_note), T(a_solution_outlives_its_failures),
          T(poles_departures_and_a_tolerance_left_behind_are_noted_once),
          T(an_option_that_comes_after_the_solution_gives_a_note),
          T(a_request_that_eval_refuses_makes_no_solution))
