/* Horizons, stages and proven bounds. */
#include "helpers.h"

#include <stdlib.h>

enum { HORIZON_COLUMN = 3 };

TEST(horizons_are_roots)
{
    static const char *const dengue[] = {"2.911", "2.173", "2.328", "8.067", "8.381", "3.182"};
    tabulate(varit_horizon, "dengue", "tol=1e-3");
    for (size_t row = 0; row < 6; row++)
        assert_string_equal(cell_at(row, HORIZON_COLUMN), dengue[row]);
    tabulate(varit_horizon, "y'=y; y(0)=1", "method=sam n=0 tol=2 digits=25");
    assert_digits(cell_at(0, HORIZON_COLUMN), "log(3)", 25);
    tabulate(varit_horizon, "y'=y; y(0)=1", "method=sam n=0 tol=0.5 until=-5");
    assert_digits(cell_at(0, HORIZON_COLUMN), "-log(2)", 4);
    tabulate(varit_horizon, "y'=y; y(0)=1; @ t0=2020", "method=sam n=0 tol=2");
    assert_string_equal(cell_at(0, HORIZON_COLUMN), "2021.099");
    tabulate(varit_horizon, "y'=3*t^2; y(0)=1", "method=taylor n=2 tol=1e-60");
    assert_digits(cell_at(0, HORIZON_COLUMN), "1e-20", 4);
}

TEST(a_brief_crossing_between_samples_is_found)
{
    tabulate(varit_horizon, "y'=cos(t); y(0)=0", "method=sam n=0 tol=0.999999999 digits=8");
    assert_digits(cell_at(0, HORIZON_COLUMN), "asin(0.999999999)", 8);
    tabulate(varit_horizon, "y'=cos(t); y(0)=0", "method=sam n=0 tol=1.000000001");
    assert_string_equal(cell_at(0, HORIZON_COLUMN), "inf");
    assert_contains(text_string(&last.notes), "never passes the tolerance up to t = 200");
}

TEST(the_table_tells_of_negative_iterates_and_of_poles)
{
    assert_contains(written(varit_write_horizon, "y'=-y/3; y(0)=1", "method=sam n=1 tol=1e9"),
                    "> 200          3.000\n");
    assert_contains(written(varit_write_horizon, "budworm", "method=irvim n=2 tol=1000"),
                    "IRVIM iterate 2 cannot be followed past t = 0.753");
    assert_refused(try_table(varit_horizon, "dengue", ""), VARIT_BAD_INPUT, "`tol`");
}

TEST(stages_restart_from_the_end_values_in_true_time)
{
    tabulate(varit_eval, "dengue", "stage=1 t=100");
    assert_row(0, "0.00534388814253 0.000323630526994 0.0748265852128");
    tabulate(varit_eval, "y'=y; y(0)=1", "method=sam n=2 stage=0.5 t=1.25,-1 digits=30");
    assert_digits(cell_at(0, 1), "1.625^2*(1+0.25+0.25^2/2)", 30);
    assert_digits(cell_at(1, 1), "0.625^2", 30);
    tabulate(varit_eval, "y'=y; y(0)=1", "method=taylor n=1 stage=1/3000 t=1");
    assert_digits(cell_at(0, 1), "exp(3000*log(1+1/3000))", 12);
    tabulate(varit_eval, "y'=y^2; y(0)=1/2", "method=sam n=1 stage=1e-4 t=1 digits=19");
    arb_t euler; /* one Picard iterate of an autonomous system is an Euler step */
    arb_t change;
    arb_init(euler);
    arb_init(change);
    arb_set_d(euler, 0.5);
    for (int stage = 0; stage < 10000; stage++) {
        arb_sqr(change, euler, 200);
        arb_div_si(change, change, 10000, 200);
        arb_add(euler, euler, change, 200);
    }
    assert_digits_of(cell_at(0, 1), euler, 19);
    arb_clear(euler);
    arb_clear(change);
    tabulate(varit_eval, "y'=t*y; y(0)=1; @ t0=1", "n=1 stage=1 t=3 digits=20");
    assert_digits(cell_at(0, 1), "(1+3/2)*(1+5/2)", 20);
    assert_contains(
        written(varit_write_formula, "y'=t*y; y(0)=1; @ t0=1, total=1.5", "n=1 stage=1"),
        "# for 2 <= t <= 2.5\ny(t) = 2.5\n     + 5*(t - 2)\n     + 1.25*(t - 2)^2\n");
    tabulate(varit_eval, "a'=0; b'=a; c'=b; d'=c; init a=1,b=0,c=0,d=0",
             "n=1 stage=1 t=1,2,3 digits=2");
    assert_row(0, "1.0 1.0 0 0");
    assert_row(1, "1.0 2.0 1.0 0");
    assert_row(2, "1.0 3.0 3.0 1.0");
    assert_refused(try_write(varit_write_formula, "dengue", "stage=1 exact"), VARIT_BAD_INPUT,
                   "drop `exact`");
    assert_refused(try_table(varit_eval, "dengue", "stage=1 method=rk4"), VARIT_BAD_INPUT,
                   "`step`");
}

TEST(automatic_stages_meet_the_tolerance_without_waste)
{
    static const char *const cases[][2] = {
        {"dengue", "8"},  {"dengue-counts", "8"}, {"dengue-sirs", "100"}, {"meningitis", "30"},
        {"budworm", "5"}, {"dengue", "365"},      {"dengue", "-3"}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        text options = {0};
        text_format(
            &options,
            "method=irvim stage=auto tol=1e-8 metric=max points=1999 reference=taylor until=%s",
            cases[i][1]);
        tabulate(varit_compare, cases[i][0], options.bytes);
        double worst = 0;
        for (size_t row = 0; row < varit_table_rows(last.table); row++)
            worst = fmax(worst, number_at(row, 4));
        assert_true(worst <= 1e-8 && worst > 3e-9);
        assert_contains(text_string(&last.notes), " stages; the largest error found");
        text_clear(&options);
    }
    assert_refused(try_table(varit_eval, "dengue", "stage=auto"), VARIT_BAD_INPUT, "`tol`");
    assert_refused(try_table(varit_eval, "dengue", "stage=auto tol=1e-30 n=1"), VARIT_OVER_LIMIT,
                   "raise `n`");
    tabulate(varit_eval, "y'=-y; y(0)=1", "stage=auto tol=1e-8");
    assert_contains(text_string(&last.notes), " in 1 stage;");
}

static void assert_bound_is_tight(size_t row, const char *solution)
{
    text expression = {0};
    for (const char *c = solution; *c != '\0'; c++)
        text_format(&expression, *c == 'T' ? "(%s)" : "%.1s", *c == 'T' ? cell_at(row, 0) : c);
    arb_ptr b = balls_new(5);
    constant_value(b, expression.bytes);
    read_decimal(b + 1, b + 2, cell_at(row, 1));
    read_decimal(b + 3, b + 4, cell_at(row, (varit_table_columns(last.table) + 1) / 2));
    arb_sub(b, b, b + 1, 1000);
    arb_abs(b, b);
    assert_true(arb_le(b, b + 3));
    arb_addmul_si(b + 2, b, 2, 1000);
    assert_true(arb_le(b + 3, b + 2));
    balls_free(b, 5);
    text_clear(&expression);
}

TEST(certified_bounds_are_at_least_the_error_and_at_most_twice_it)
{
    static const char *const problems[][3] = {
        {"y'=y*(1-y); y(0)=0.1", "-2:1:4", "1/(1+9*exp(-T))"},
        {"y'=1+y^2; y(0)=0", "0.25:0.25:1.5", "tan(T)"},
        {"c'=b-c; b'=a-b; a'=-a; init a=1,b=0,c=0", "1:7:60", "T^2/2*exp(-T)"},
        {"y'=v; v'=-y+3*cos(2*t); y(0)=0; v(0)=0", "1:6:60", "cos(T)-cos(2*T)"}};
    static const char *const methods[] = {"n=3", "stage=0.25 n=5", "method=rk4",
                                          "method=reference digits=30", "method=taylor n=8"};
    for (slong p = 0; p < COUNT_OF(problems); p++)
        for (slong m = 0; m < COUNT_OF(methods); m++) {
            text options = {0};
            text_format(&options, "certify quiet t=%s %s", problems[p][1], methods[m]);
            tabulate(varit_eval, problems[p][0], options.bytes);
            for (size_t row = 0; row < varit_table_rows(last.table); row++)
                assert_bound_is_tight(row, problems[p][2]);
            text_clear(&options);
        }
}

TEST(where_there_is_no_proof_there_is_no_bound)
{
    tabulate(varit_eval, "y'=y^2; y(0)=1", "certify t=0.5,1.5");
    assert_string_equal(varit_table_heading(last.table, 2), "y_bound");
    assert_true(isfinite(number_at(0, 2)));
    assert_string_equal(cell_at(1, 2), "inf");
    assert_contains(text_string(&last.notes), "no proof was reached from t = 1.5");
    tabulate(varit_eval, "y'=sqrt(y); y(0)=0", "certify t=1"); /* t^2/4 is a solution too */
    assert_row(0, "0 inf");
}

TEST(eval_says_from_when_an_iterate_is_far_off)
{
    tabulate(varit_eval, "y'=-y; y(0)=1", "method=sam n=0 t=5");
    assert_contains(text_string(&last.notes), "from t ≈ 0.0101 "); /* -log(0.99) */
    assert_contains(text_string(&last.notes), "`stage`");
    tabulate(varit_eval, "dengue", "t=100 digits=3");
    assert_string_equal(cell_at(0, 1), "-4.67");
    assert_contains(text_string(&last.notes), "far from the solution");
    static const char *const silent[] = {"t=100 quiet", "t=0:2", "t=100 stage=1"};
    for (slong i = 0; i < COUNT_OF(silent); i++) {
        tabulate(varit_eval, "dengue", silent[i]);
        assert_string_equal(text_string(&last.notes), "");
    }
}

TEST(a_time_is_called_the_first_only_if_it_was_found_to_be)
{
    tabulate(varit_eval, "dengue", "n=16 t=100 max-work=1");
    assert_contains(text_string(&last.notes), "from t ≈ 32."); /* 32.36 by SciPy's DOP853 */
    tabulate(varit_eval, "y'=y; y(0)=1", "method=sam n=1 stage=0.001 t=30 max-work=1");
    assert_contains(text_string(&last.notes), "at t ≈ 30.0 ");
}

RUN_TESTS(T(horizons_are_roots), T(a_brief_crossing_between_samples_is_found),
          T(the_table_tells_of_negative_iterates_and_of_poles),
          T(stages_restart_from_the_end_values_in_true_time),
          T(automatic_stages_meet_the_tolerance_without_waste),
          T(certified_bounds_are_at_least_the_error_and_at_most_twice_it),
          T(where_there_is_no_proof_there_is_no_bound),
          T(eval_says_from_when_an_iterate_is_far_off),
          T(a_time_is_called_the_first_only_if_it_was_found_to_be))
