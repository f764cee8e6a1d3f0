/* The formula object, against iterates worked by hand. */
#include "helpers.h"

/* `options` is name, value, ..., NULL. The model and the context are gone when it returns. */
static varit_formula *make(const char *source, const char *const *options, varit_status expected)
{
    varit_context *context = varit_context_new();
    varit_model *model = model_of(source);
    for (; *options != NULL; options += 2)
        assert_int_equal(varit_set(context, options[0], options[1]), VARIT_OK);
    varit_formula *made = NULL;
    assert_int_equal(varit_formula_make(&made, model, context), expected);
    varit_model_free(model);
    varit_context_free(context);
    return made;
}

/* `expected` has each term as "coefficient power rate shift;". */
static void assert_terms(const varit_sum *sum, const char *expected)
{
    text found = {0};
    for (size_t k = 0; k < varit_sum_terms(sum); k++)
        text_format(&found, "%s %s %s %s;", varit_sum_term(sum, k, VARIT_TERM_COEFFICIENT).text,
                    varit_sum_term(sum, k, VARIT_TERM_POWER).text,
                    varit_sum_term(sum, k, VARIT_TERM_RATE).text,
                    varit_sum_term(sum, k, VARIT_TERM_SHIFT).text);
    assert_string_equal(text_string(&found), expected);
    text_clear(&found);
}

static const char *const DECAY = "x'=1-3*x/2; y'=0; x(0)=0; y(0)=0";

TEST(exact_terms_are_fractions)
{
    varit_formula *f = make(DECAY, (const char *[]){"n", "1", "exact", "true", NULL}, VARIT_OK);
    assert_int_equal(varit_formula_pieces(f), 1);
    assert_string_equal(varit_formula_variable(f, 1), "y");
    const varit_sum *x = varit_formula_sum(f, 0, 0);
    assert_terms(x, "2/3 0 0 0;-2/3 0 -3/2 0;");
    assert_true(varit_sum_term(x, 1, VARIT_TERM_COEFFICIENT).value == -2.0 / 3);
    assert_true(varit_sum_term(x, 1, VARIT_TERM_RATE).value == -1.5);
    assert_non_null(varit_formula_sum(f, 0, 1));
    assert_terms(varit_formula_sum(f, 0, 1), "");
    varit_formula_free(f);
}

TEST(decimal_terms_have_the_digits_asked_for)
{
    varit_formula *f = make(DECAY, (const char *[]){"n", "1", "digits", "5", NULL}, VARIT_OK);
    const varit_sum *x = varit_formula_sum(f, 0, 0);
    assert_terms(x, "0.66667 0 0 0;-0.66667 0 -3/2 0;");
    assert_true(varit_sum_term(x, 0, VARIT_TERM_COEFFICIENT).value == 0.66667);
    varit_formula_free(f);
}

TEST(a_late_start_gives_shifts_and_absent_powers_are_left_out)
{
    varit_formula *f = make("x'=exp(t); y'=(t-2)^200; init x=0, y=1; @ t0=2, total=1",
                            (const char *[]){"n", "1", "exact", "true", NULL}, VARIT_OK);
    assert_string_equal(varit_formula_time(f, 0, VARIT_PIECE_T0).text, "2");
    assert_terms(varit_formula_sum(f, 0, 0), "1 0 1 2;-1 0 0 2;");
    assert_terms(varit_formula_sum(f, 0, 1), "1 0 0 0;1/201 201 0 0;");
    varit_formula_free(f);
}

TEST(a_wave_has_a_frequency_and_a_derivative_is_a_variable)
{
    varit_formula *f =
        make("x''=2-2*x; x(0)=0; x'(0)=0", (const char *[]){"n", "1", NULL}, VARIT_OK);
    const varit_sum *x = varit_formula_sum(f, 0, 0); /* 1 - cos(√2 t) */
    assert_true(varit_sum_term(x, 0, VARIT_TERM_WAVE).value == VARIT_WAVE_NONE);
    assert_string_equal(varit_sum_term(x, 0, VARIT_TERM_FREQUENCY).text, "0");
    assert_true(varit_sum_term(x, 1, VARIT_TERM_WAVE).value == VARIT_WAVE_COS);
    assert_true(varit_sum_term(x, 1, VARIT_TERM_FREQUENCY).value == sqrt(2));
    assert_string_equal(varit_formula_variable(f, 1), "x'");
    assert_true(varit_sum_term(varit_formula_sum(f, 0, 1), 0, VARIT_TERM_WAVE).value ==
                VARIT_WAVE_SIN);
    varit_formula_free(f);
}

TEST(each_stage_is_a_piece)
{
    varit_formula *f =
        make("x'=2; x(0)=1; @ total=1",
             (const char *[]){"n", "1", "stage", "0.5", "digits", "3", NULL}, VARIT_OK);
    assert_int_equal(varit_formula_pieces(f), 2);
    assert_string_equal(varit_formula_time(f, 1, VARIT_PIECE_T0).text, "1/2");
    assert_true(varit_formula_time(f, 1, VARIT_PIECE_FROM).value == 0.5);
    assert_true(varit_formula_time(f, 1, VARIT_PIECE_TO).value == 1);
    assert_terms(varit_formula_sum(f, 0, 0), "1.00 0 0 0;2.00 1 0 0;");
    assert_terms(varit_formula_sum(f, 1, 0), "2.00 0 0 0;2.00 1 0 0;");
    varit_formula_free(f);
}

TEST(outside_the_formula_there_is_nothing)
{
    varit_formula *f = make(DECAY, (const char *[]){NULL}, VARIT_OK);
    const varit_sum *x = varit_formula_sum(f, 0, 0);
    assert_null(varit_formula_variable(f, 2));
    assert_null(varit_formula_sum(f, 1, 0));
    assert_null(varit_formula_sum(f, 0, 2));
    assert_null(varit_formula_time(f, SIZE_MAX, VARIT_PIECE_TO).text);
    assert_null(varit_sum_term(x, 2, VARIT_TERM_POWER).text);
    assert_true(isnan(varit_sum_term(NULL, 0, VARIT_TERM_RATE).value));
    assert_int_equal(varit_sum_terms(NULL), 0);
    varit_formula_free(f);
    assert_null(make(DECAY, (const char *[]){"method", "rk4", NULL}, VARIT_BAD_INPUT));
}

RUN_TESTS(T(exact_terms_are_fractions), T(decimal_terms_have_the_digits_asked_for),
          T(a_late_start_gives_shifts_and_absent_powers_are_left_out), T(each_stage_is_a_piece),
          T(a_wave_has_a_frequency_and_a_derivative_is_a_variable),
          T(outside_the_formula_there_is_nothing))
