/* One set of problems, on every row of the method table. */
#include "helpers.h"

#include "methods/table.h"

typedef struct {
    const char *model, *solution; /* of the first state, in T */
} known_problem;

static const known_problem PROBLEMS[] = {
    {"y'=-y; y(0)=1", "exp(-T)"},
    {"y'=y*(1-y); y(0)=1/2", "1/(1+exp(-T))"},
    {"x'=y; y'=-x; init x=1,y=0", "cos(T)"},
    {"x'=-x*y; y'=-y; init x=1,y=1", "exp(exp(-T)-1)"},
    {"y'=t*y; y(0)=1", "exp(T^2/2)"},
    {"x'=y-2*x; y'=exp(-t); init x=0,y=-1", "exp(-2*T)-exp(-T)"},
};

/* `effort` raises n, or halves the step. */
static double error_of(const method *m, const known_problem *p, int effort, const char *more)
{
    text options = {0};
    text_format(&options, "method=%s t=0.5 digits=20 quiet%s", m->name, more);
    if (m->family->takes_n)
        text_format(&options, " n=%d", 2 + 2 * effort);
    if (m->family->takes_step)
        text_format(&options, " step=1/%d", 8 << effort);
    tabulate(varit_eval, p->model, options.bytes);
    text_clear(&options);
    arb_t truth;
    arb_init(truth);
    value_at(truth, p->solution, "0.5");
    const double error = fabs(number_at(0, 1) - arf_get_d(arb_midref(truth), ARF_RND_NEAR));
    arb_clear(truth);
    return error;
}

static const double ROUNDING = 1e-15;

TEST(every_method_converges_to_the_solution)
{
    for (slong i = 0; method_at(i) != NULL; i++)
        for (const known_problem *p = PROBLEMS; p < PROBLEMS + COUNT_OF(PROBLEMS); p++) {
            const method *m = method_at(i);
            const double coarse = error_of(m, p, 0, "");
            const double fine = error_of(m, p, 3, "");
            assert_true(fine < coarse / 6 + ROUNDING && fine < 0.01);
            assert_true(!m->family->is_solution || coarse < ROUNDING);
        }
}

TEST(stages_shrink_the_error_of_every_method_that_has_them)
{
    for (slong i = 0; method_at(i) != NULL; i++)
        for (const known_problem *p = PROBLEMS; p < PROBLEMS + COUNT_OF(PROBLEMS); p++) {
            const method *m = method_at(i);
            if (m->family->has_stages)
                assert_true(error_of(m, p, 0, " stage=1/64") <
                            error_of(m, p, 0, "") / 10 + ROUNDING);
        }
}

TEST(a_method_has_what_its_row_says_and_is_refused_the_rest)
{
    for (slong i = 0; method_at(i) != NULL; i++) {
        const method *m = method_at(i);
        assert_ptr_equal(method_named(m->name), m);
        assert_true(*m->alias == '\0' || method_named(m->alias) == m);
        text options = {0};
        text_format(&options, "method=%s", m->name);
        assert_int_equal(try_write(varit_write_formula, PROBLEMS[1].model, options.bytes),
                         m->family->has_formulas ? VARIT_OK : VARIT_BAD_INPUT);
        text_add(&options, " t=1 stage=1/4");
        assert_int_equal(try_table(varit_eval, PROBLEMS[1].model, options.bytes),
                         m->family->has_stages ? VARIT_OK : VARIT_BAD_INPUT);
        text_clear(&options);
    }
}

RUN_TESTS(T(every_method_converges_to_the_solution),
          T(stages_shrink_the_error_of_every_method_that_has_them),
          T(a_method_has_what_its_row_says_and_is_refused_the_rest))
