#include "helpers.h"

static int cancel_after(const char *activity, double fraction, void *calls_left)
{
    assert_true(*activity != '\0' && fraction >= 0 && fraction <= 1);
    return --*(int *)calls_left < 0;
}

/* Under the sanitizers this also shows that no point of cancellation leaks. */
TEST(every_command_can_be_cancelled_at_any_report)
{
    static const struct {
        writer write;
        const char *option, *value;
    } cases[] = {{varit_write_formula, "n", "4"},          {varit_write_formula, "exact", "true"},
                 {varit_write_formula, "format", "c"},     {varit_write_formula, "stage", "auto"},
                 {varit_write_eval, "certify", "true"},    {varit_write_eval, "digits", "60"},
                 {varit_write_compare, "n", "1:7"},        {varit_write_table, "residual", "true"},
                 {varit_write_horizon, "n", "3"},          {varit_write_plot, "error", "true"},
                 {varit_write_plot, "convergence", "true"}};
    varit_model *model = model_of("dengue");
    FILE *out = fopen("/dev/null", "w");
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        varit_context *context = varit_context_new();
        varit_set(context, "tol", "1e-3");
        varit_set(context, cases[i].option, cases[i].value);
        int allowed = 0;
        for (int left = -1; left < 0; allowed += 1 + allowed / 3) {
            left = allowed;
            varit_on_progress(context, cancel_after, &left);
            const varit_status status = cases[i].write(out, model, context);
            assert_int_equal(status, left < 0 ? VARIT_CANCELLED : VARIT_OK);
        }
        assert_true(allowed > 1);
        varit_context_free(context);
    }
    assert_int_equal(fclose(out), 0);
    varit_model_free(model);
}

TEST(a_refused_option_changes_nothing_and_null_restores_the_default)
{
    varit_context *context = varit_context_new();
    varit_model *model = model_of("y'=1; y(0)=0; @ total=1, dt=1");
    varit_table *table = NULL;
    assert_int_equal(varit_set(context, "t", "3"), VARIT_OK);
    assert_int_equal(varit_set(context, "t", "3:x"), VARIT_BAD_INPUT);
    assert_int_equal(varit_set(context, "digit", "3"), VARIT_BAD_INPUT);
    assert_contains(varit_message(context), "did you mean `digits`");
    assert_int_equal(varit_eval(&table, model, context), VARIT_OK);
    assert_string_equal(varit_message(context), "");
    assert_true(varit_table_number(table, 0, 1) == 3 && isnan(varit_table_number(table, 1, 0)));
    assert_null(varit_table_heading(table, 2));
    varit_table_free(table);
    varit_set(context, "t", NULL);
    assert_int_equal(varit_eval(&table, model, context), VARIT_OK);
    assert_int_equal(varit_table_rows(table), 2);
    varit_table_free(table);

    FILE *full = fopen("/dev/full", "w");
    assert_int_equal(varit_write_eval(full, model, context), VARIT_WRITE_FAILED);
    (void)fclose(full);
    varit_model_free(model);
    assert_int_equal(varit_model_open(&model, "denge", context), VARIT_BAD_INPUT);
    assert_null(model);
    assert_contains(varit_message(context), "did you mean 'dengue'");
    varit_context_free(context);
}

TEST(best_searches_again_only_for_another_model_or_other_options)
{
    /* Each solution is its own shortest formula. */
    varit_model *models[] = {model_of("x'=-x; x(0)=1; @ total=9"),
                             model_of("x'=-x^2; x(0)=1; @ total=9")};
    const double values[] = {exp(-4), 0.2};
    static const struct {
        const char *options;
        int model;
        bool searches;
    } calls[] = {{"method=best tol=1e-9 t=4", 0, true},
                 {"format=json", 0, false},
                 {"", 1, true},
                 {"", 1, false},
                 {"tol=1e-10", 1, true}};
    varit_context *context = varit_context_new();
    text notes = {0};
    varit_on_note(context, keep_note, &notes);
    for (slong k = 0; k < COUNT_OF(calls); k++) {
        varit_table *table = NULL;
        text_truncate(&notes, 0);
        set_options(context, calls[k].options);
        assert_int_equal(varit_eval(&table, models[calls[k].model], context), VARIT_OK);
        assert_true(fabs(varit_table_number(table, 0, 1) - values[calls[k].model]) < 1e-9);
        assert_int_equal(strstr(text_string(&notes), "the shortest formula") != NULL,
                         calls[k].searches);
        varit_table_free(table);
    }
    text_clear(&notes);
    varit_model_free(models[0]);
    varit_model_free(models[1]);
    varit_context_free(context);
}

RUN_TESTS(T(best_searches_again_only_for_another_model_or_other_options),
          T(every_command_can_be_cancelled_at_any_report),
          T(a_refused_option_changes_nothing_and_null_restores_the_default))
