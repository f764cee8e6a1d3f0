/* What `tools/check threads` runs under ThreadSanitizer. */
#include "helpers.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    const char *model;
    char *results;
    int failures;
} task;

static void *work(void *argument)
{
    task *t = argument;
    varit_context *context = varit_context_new();
    varit_model *model = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&t->results, &length);
    t->failures = varit_model_open(&model, t->model, context) || varit_set(context, "n", "4") ||
                  varit_write_formula(out, model, context) ||
                  varit_write_compare(out, model, context) || varit_set(context, "digits", "40") ||
                  varit_set(context, "certify", "true") || varit_write_eval(out, model, context);
    t->failures += fclose(out) != 0;
    varit_model_free(model);
    varit_context_free(context);
    return NULL;
}

TEST(two_threads_get_what_one_would)
{
    task alone[] = {{.model = "dengue"}, {.model = "meningitis"}};
    task together[] = {alone[0], alone[1]};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(threads + i, NULL, work, together + i), 0);
    for (int i = 0; i < 2; i++)
        work(alone + i);
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(alone[i].failures + together[i].failures, 0);
        assert_string_equal(alone[i].results, together[i].results);
        free(alone[i].results);
        free(together[i].results);
    }
}

TEST(output_does_not_depend_on_the_number_of_threads)
{
    char *one = string_copy(written(varit_write_formula, "dengue", "n=6 threads=1"));
    assert_true(strcmp(one, written(varit_write_formula, "dengue", "n=6 threads=5")) == 0);
    flint_free(one);
}

typedef struct {
    const varit_model *model;
    varit_solution *solution; /* made on another thread */
    double values[2][3];
    int failures;
} shared_task;

static void *solve(void *argument)
{
    shared_task *t = argument;
    const double time = 8;
    varit_context *context = varit_context_new();
    varit_model *copy = NULL;
    varit_solution *own = NULL;
    t->failures = varit_solution_values(t->values[0], t->solution, &time, 1, context) ||
                  varit_model_copy(&copy, t->model, context) || varit_set(context, "n", "5") ||
                  varit_solve(&own, t->model, context) ||
                  varit_solution_values(t->values[1], own, &time, 1, context) ||
                  varit_model_value(t->model, VARIT_MODEL_STATES, 2) != 0.056;
    varit_solution_free(own);
    varit_solution_free(t->solution);
    varit_model_free(copy);
    varit_context_free(context);
    return NULL;
}

TEST(threads_share_a_model_and_hand_solutions_on)
{
    varit_model *model = model_of("dengue");
    varit_context *context = varit_context_new();
    shared_task tasks[2] = {{.model = model}, {.model = model}};
    pthread_t threads[2];
    set_options(context, "method=hpm n=10");
    for (int i = 0; i < 2; i++) {
        assert_int_equal(varit_solve(&tasks[i].solution, model, context), VARIT_OK);
        assert_int_equal(pthread_create(threads + i, NULL, solve, tasks + i), 0);
    }
    for (int i = 0; i < 2; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(tasks[i].failures, 0);
        assert_true(fabs(tasks[i].values[0][0] - 0.865040121139) < 1e-12);
        assert_true(fabs(tasks[i].values[1][0] - 0.864494749692187) < 1e-15);
    }
    varit_context_free(context);
    varit_model_free(model);
}

RUN_TESTS(T(two_threads_get_what_one_would), T(output_does_not_depend_on_the_number_of_threads),
          T(threads_share_a_model_and_hand_solutions_on))
