#include "helpers.h"

static int keep_output(const char *bytes, size_t length, void *kept)
{
    assert_true(length > 0 && strlen(bytes) == length);
    text_append(kept, bytes, (slong)length);
    return 0;
}

TEST(a_callback_gets_what_a_stream_would)
{
    static const writer writers[] = {varit_write_formula, varit_write_eval, varit_write_table,
                                     varit_write_compare, varit_write_plot, varit_write_show};
    varit_model *model = model_of("dengue");
    varit_context *context = varit_context_new();
    text kept = {0};
    varit_on_output(context, keep_output, &kept);
    varit_set(context, "n", "5"); /* a formula of several parts */
    for (slong i = 0; i < COUNT_OF(writers); i++) {
        text_truncate(&kept, 0);
        assert_int_equal(writers[i](NULL, model, context), VARIT_OK);
        assert_string_equal(text_string(&kept), written(writers[i], "dengue", "n=5"));
    }
    assert_int_equal(varit_write_models(NULL, context), VARIT_OK);
    assert_contains(text_string(&kept), "meningitis");
    text_clear(&kept);
    varit_context_free(context);
    varit_model_free(model);
}

static int refuse_output(const char *bytes, size_t length, void *calls)
{
    (void)bytes;
    (void)length;
    return ++*(int *)calls;
}

TEST(output_that_is_refused_or_has_nowhere_to_go_fails)
{
    varit_model *model = model_of("dengue");
    varit_context *context = varit_context_new();
    varit_set(context, "n", "5");
    assert_int_equal(varit_write_formula(NULL, model, context), VARIT_BAD_INPUT);
    assert_contains(varit_message(context), "varit_on_output");
    assert_int_equal(varit_write_plot(NULL, model, context), VARIT_BAD_INPUT);
    assert_int_equal(varit_write_models(NULL, context), VARIT_BAD_INPUT);
    int calls = 0;
    varit_on_output(context, refuse_output, &calls);
    assert_int_equal(varit_write_formula(NULL, model, context), VARIT_WRITE_FAILED);
    assert_int_equal(calls, 1);
    varit_context_free(context);
    varit_model_free(model);
}

TEST(a_pace_holds_reports_back_until_they_are_due)
{
    varit_model *model = model_of("dengue");
    varit_context *context = varit_context_new();
    varit_formula *formula = NULL;
    varit_on_progress(context, cancel_at_once, NULL);
    varit_pace_progress(context, 1e-9);
    assert_int_equal(varit_formula_make(&formula, model, context), VARIT_CANCELLED);
    varit_pace_progress(context, 1e6);
    assert_int_equal(varit_formula_make(&formula, model, context), VARIT_OK);
    varit_formula_free(formula);
    varit_context_free(context);
    varit_model_free(model);
}

RUN_TESTS(T(a_callback_gets_what_a_stream_would),
          T(output_that_is_refused_or_has_nowhere_to_go_fails),
          T(a_pace_holds_reports_back_until_they_are_due))
