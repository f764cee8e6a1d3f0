#include "helpers.h"

enum { ERROR_COLUMN = 4 };

TEST(grids_are_made_in_exact_arithmetic)
{
    static const struct {
        const char *option, *last_time;
        size_t rows;
    } cases[] = {{"t=0:0.1:0.3", "0.3", 4}, {"t=1:2", "2", 11},      {"t=0:0.3:1", "0.9", 4},
                 {"t=2:-1:-1", "-1", 4},    {"t=0,1,2.5", "2.5", 3}, {"t=1/3", "0.333333333333", 1},
                 {"quiet", "8", 81}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        tabulate(varit_eval, "dengue", cases[i].option);
        assert_int_equal(varit_table_rows(last.table), cases[i].rows);
        assert_string_equal(cell_at(cases[i].rows - 1, 0), cases[i].last_time);
    }
    assert_refused(try_table(varit_eval, "dengue", "t=0:0:1"), VARIT_BAD_INPUT, "step is zero");
    assert_refused(try_table(varit_eval, "dengue", "t=5:1"), VARIT_BAD_INPUT, "leads away");
    assert_refused(try_table(varit_eval, "dengue", "t=0:0,5:2"), VARIT_BAD_INPUT, "decimal comma");
    assert_refused(try_table(varit_eval, "dengue", "n=1,2"), VARIT_BAD_INPUT,
                   "one method and one n");
}

TEST(aux_outputs_have_every_digit_or_say_that_they_are_undefined)
{
    const char *model = "y'=-y; y(0)=1; aux rest=1-y; aux on=heav(t-0.3); aux rate=log(y)/t";
    tabulate(varit_eval, model, "t=0,1e-20,0.3");
    assert_row(0, "1.00000000000 0 0 nan");
    assert_digits(cell_at(1, 2), "1-exp(-1e-20)", 12);
    assert_digits(cell_at(1, 4), "-1", 12);
    assert_digits(cell_at(2, 3), "1", 12);
    assert_contains(text_string(&last.notes), "undefined");
}

TEST(errors_match_closed_forms_with_either_reference)
{
    const char *model = "y'=y; y(0)=1";
    tabulate(varit_compare, model, "method=rvim n=2 until=1 points=3 reference=rk4 digits=8");
    assert_digits(cell_at(0, ERROR_COLUMN), "(exp(0.5)-1.625+exp(1)-2.5)/3", 8);
    tabulate(varit_compare, model,
             "method=taylor,euler n=2 until=-1 metric=max step=0.5 reference=taylor digits=30");
    assert_digits(cell_at(0, ERROR_COLUMN), "0.5-exp(-1)", 30);
    assert_digits(cell_at(1, ERROR_COLUMN), "exp(-1)-0.25", 30);
    assert_string_equal(cell_at(1, 2), "");
    tabulate(varit_compare, model, "method=irvim until=1");
    assert_string_equal(cell_at(0, ERROR_COLUMN), "0");
}

/* The iterates of y' = y are the partial sums of e^t. */
TEST(one_run_gives_forty_iterates_errors_far_below_doubles)
{
    tabulate(varit_compare, "y'=y; y(0)=1", "method=sam n=1:40 until=1/16 metric=max");
    arb_ptr parts = balls_new(2);
    constant_value(parts, "exp(1/16)-1");
    arb_one(parts + 1);
    for (slong n = 1; n <= 40; n++) {
        arb_div_si(parts + 1, parts + 1, 16 * n, 2000);
        arb_sub(parts, parts, parts + 1, 2000);
        assert_digits_of(cell_at((size_t)n - 1, ERROR_COLUMN), parts, 4);
    }
    balls_free(parts, 2);
}

/* The independent route: values to 40 digits, which the proven bounds confirm for the solution. */
TEST(the_fifth_iterates_smallest_errors_have_every_digit)
{
    tabulate(varit_eval, "dengue", "method=reference t=0:1/64:1/16 digits=40 certify");
    varit_table *solution = last.table;
    last.table = NULL;
    arb_ptr sums = balls_new(6 + 3);
    arb_ptr parts = sums + 6;
    for (size_t m = 0; m < 2; m++) {
        tabulate(varit_eval, "dengue",
                 m == 0 ? "method=rvim n=5 t=0:1/64:1/16 digits=40"
                        : "n=5 t=0:1/64:1/16 digits=40");
        for (size_t k = 3; k < 15; k++) {
            assert_true(varit_table_number(solution, k / 3, 4 + k % 3) < 1e-39);
            read_decimal(parts, parts + 2, cell_at(k / 3, 1 + k % 3));
            read_decimal(parts + 1, parts + 2, varit_table_text(solution, k / 3, 1 + k % 3));
            arb_sub(parts, parts, parts + 1, 200);
            arb_abs(parts, parts);
            arb_div_si(parts, parts, 5, 200);
            arb_add(sums + 3 * m + k % 3, sums + 3 * m + k % 3, parts, 200);
        }
    }
    tabulate(varit_compare, "dengue", "n=5");
    for (size_t row = 0; row < 6; row++)
        assert_digits_of(cell_at(row, ERROR_COLUMN), sums + row, 4);
    balls_free(sums, 6 + 3);
    varit_table_free(solution);
}

TEST(a_figure_that_rk4_cannot_resolve_is_not_shown_as_if_it_could)
{
    assert_contains(written(varit_write_compare, "dengue", "n=9 until=0.0625 reference=rk4"),
                    " <1e-");
    assert_contains(last.written, "cannot resolve");
    assert_contains(written(varit_write_compare, "dengue", "n=9 until=0.0625"),
                    "Reference: Taylor");
    assert_contains(written(varit_write_compare, "dengue", ""), "Reference: RK4");
    assert_contains(last.written, "[0, 8]         1.118e-02  2.190e-04   51.1");
    tabulate(varit_compare, "y'=heav(t-1/3); y(0)=0", "method=euler step=0.25 until=1 points=2");
    assert_digits(cell_at(0, ERROR_COLUMN), "(2/3-1/2)/2", 4);
}

TEST(dengue_in_head_counts_is_dengue_after_scaling)
{
    static const char *const options[] = {"t=8 digits=15", "t=8 digits=15 method=rvim",
                                          "t=50 digits=15 method=reference"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        tabulate(varit_eval, "dengue-counts", options[i]);
        const double scaled[] = {number_at(0, 1) / 7675893, number_at(0, 2) / 7675893,
                                 number_at(0, 5) / 2500000};
        tabulate(varit_eval, "dengue", options[i]);

        for (size_t k = 0; k < 3; k++)
            assert_true(fabs(scaled[k] / number_at(0, k + 1) - 1) < 2e-14);
    }
}

RUN_TESTS(T(grids_are_made_in_exact_arithmetic),
          T(aux_outputs_have_every_digit_or_say_that_they_are_undefined),
          T(errors_match_closed_forms_with_either_reference),
          T(one_run_gives_forty_iterates_errors_far_below_doubles),
          T(the_fifth_iterates_smallest_errors_have_every_digit),
          T(a_figure_that_rk4_cannot_resolve_is_not_shown_as_if_it_could),
          T(dengue_in_head_counts_is_dengue_after_scaling))
