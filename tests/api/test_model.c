#include "helpers.h"

static const char OSCILLATOR[] = "par k=2, m=1/3, w=sqrt(k/m), huge=1e999, never=inf\n"
                                 "c = -0.1; energy = k*x^2\n"
                                 "x'' = -w^2*x + c*x'; θ' = x\n"
                                 "init x=0.1, x'=-k, θ=0\n"
                                 "@ t0=1, total=5/2, dt=0.5\n";

static void assert_list(const varit_model *model, varit_model_list list, const char *expected)
{
    text all = {0};
    for (size_t i = 0; varit_model_name(model, list, i) != NULL; i++) {
        char value[30];
        varit_model_text(value, sizeof value, model, list, i);
        text_format(&all, "%s%s=%s", i > 0 ? " " : "", varit_model_name(model, list, i), value);
    }
    assert_string_equal(text_string(&all), expected);
    text_clear(&all);
}

TEST(a_model_lists_its_states_parameters_and_span)
{
    varit_model *model = model_of(OSCILLATOR);
    assert_list(model, VARIT_MODEL_STATES, "x=1/10 x'=-2 θ=0");
    assert_list(model, VARIT_MODEL_PARAMETERS,
                "k=2 m=1/3 w=2.4494897427831780982e+00 huge=10000000000000000000000000000 "
                "never=inf c=-1/10");
    assert_list(model, VARIT_MODEL_SPAN, "t0=1 total=5/2 dt=1/2");
    assert_int_equal(varit_model_text(NULL, 0, model, VARIT_MODEL_PARAMETERS, 3), 1000);
    assert_true(varit_model_value(model, VARIT_MODEL_STATES, 0) == 0.1);
    assert_true(varit_model_value(model, VARIT_MODEL_PARAMETERS, 2) == sqrt(6));
    assert_true(varit_model_value(model, VARIT_MODEL_PARAMETERS, 3) == INFINITY);
    assert_true(isnan(varit_model_value(model, VARIT_MODEL_SPAN, 3)));
    assert_null(varit_model_name(model, (varit_model_list)7, 0));
    assert_string_equal(varit_model_source(model), OSCILLATOR);
    varit_model_free(model);
}

static varit_model *copy_with(const varit_model *model, const char *option, const char *value)
{
    varit_context *context = varit_context_new();
    varit_model *copy = NULL;
    assert_int_equal(varit_set(context, option, value), VARIT_OK);
    varit_model_copy(&copy, model, context);
    varit_context_free(context);
    return copy;
}

TEST(a_copy_adds_its_values_to_the_earlier_ones)
{
    varit_model *model = model_of("par a=1, b=2, c=a*b; x'=c; x(0)=a");
    varit_model *first = copy_with(model, "set", "a=3");
    varit_model *second = copy_with(first, "set", "b=5");
    varit_model *third = copy_with(second, "set", "a=7");
    varit_model *symbolic = copy_with(first, "symbol", "b");
    assert_null(copy_with(model, "set", "d=1"));
    assert_list(model, VARIT_MODEL_PARAMETERS, "a=1 b=2 c=2");
    assert_list(second, VARIT_MODEL_PARAMETERS, "a=3 b=5 c=15");
    assert_list(third, VARIT_MODEL_PARAMETERS, "a=7 b=5 c=35");
    assert_list(third, VARIT_MODEL_STATES, "x=7");
    assert_int_equal(third->overrides.count, 2);
    assert_list(symbolic, VARIT_MODEL_PARAMETERS, "a=3 b=nan c=nan");
    varit_model_free(symbolic);
    varit_model_free(third);
    varit_model_free(second);
    varit_model_free(first);
    varit_model_free(model);
}

TEST(a_value_that_comes_after_the_model_gives_a_note)
{
    varit_context *context = varit_context_new();
    varit_model *model = NULL;
    text notes = {0};
    varit_on_note(context, keep_note, &notes);
    varit_set(context, "set", "a=1");
    varit_set(context, "set", "a=2");
    varit_set(context, "t", "1");
    varit_model_parse(&model, "line", "par a=0; x'=a; x(0)=0", context);
    for (int late = 0; late < 2; late++) {
        varit_table *table = NULL;
        assert_int_equal(varit_eval(&table, model, context), VARIT_OK);
        assert_true(varit_table_number(table, 0, 1) == 2);
        assert_int_equal(strstr(text_string(&notes), "`set` a came after") != NULL, late);
        varit_table_free(table);
        varit_set(context, "set", "a=1");
    }
    text_clear(&notes);
    varit_model_free(model);
    varit_context_free(context);
}

RUN_TESTS(T(a_model_lists_its_states_parameters_and_span),
          T(a_copy_adds_its_values_to_the_earlier_ones),
          T(a_value_that_comes_after_the_model_gives_a_note))
