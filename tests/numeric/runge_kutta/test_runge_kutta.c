#include "helpers.h"

#include <stdlib.h>

static const char *const PROBLEMS[][2] = {
    {"y'=-y; y(0)=1", "exp(-1)"},
    {"y'=y*(1-y); y(0)=0.1", "1/(1+9*exp(-1))"},
    {"y'=y*cos(t); y(0)=1", "exp(sin(1))"},
    {"y'=v; v'=-y+t; y(0)=1; v(0)=0; @ t0=-1", "1+2*cos(2)-sin(2)"},
};

TEST(each_stepper_has_its_order_on_every_problem)
{
    static const char *const methods[] = {"euler", "heun", "rk3", "rk4"};
    arb_t truth;
    arb_init(truth);
    for (slong p = 0; p < COUNT_OF(PROBLEMS); p++) {
        constant_value(truth, PROBLEMS[p][1]);
        for (int m = 0; m < 4; m++) {
            double errors[2];
            for (int halved = 0; halved < 2; halved++) {
                text options = {0};
                text_format(&options, "method=%s t=1 digits=17 step=1/%d", methods[m],
                            64 << halved);
                tabulate(varit_eval, PROBLEMS[p][0], options.bytes);
                errors[halved] = number_at(0, 1) - arf_get_d(arb_midref(truth), ARF_RND_NEAR);
                text_clear(&options);
            }
            assert_true(fabs(log2(errors[0] / errors[1]) - (m + 1)) < 0.1);
        }
    }
    arb_clear(truth);
}

TEST(a_time_between_nodes_takes_a_short_step_and_leaves_the_march_alone)
{
    tabulate(varit_eval, "y'=y; y(0)=1", "method=euler step=0.5 t=0.75,1,-0.75,0.25 digits=4");
    const char *const expected[] = {"1.875", "2.250", "0.3750", "1.250"};
    for (size_t row = 0; row < 4; row++)
        assert_row(row, expected[row]);
}

/* Three steps of 0.1 add up to more than 0.3 in doubles, and eight to less than 0.8. */
TEST(nodes_are_exact_multiples_of_the_step)
{
    tabulate(varit_eval, "x'=(t>0.3); y'=(t>=0.8); init x=0,y=0",
             "method=euler step=0.1 t=1 digits=3");
    assert_row(0, "0.600 0.200");
}

TEST(going_back_gives_the_same_values)
{
    tabulate(varit_eval, "dengue", "method=rk3 t=0:0.07:70 digits=17");
    varit_table *forward = last.table;
    last.table = NULL;
    tabulate(varit_eval, "dengue", "method=rk3 t=70:-0.07:0 digits=17");
    for (size_t row = 0; row <= 1000; row++)
        assert_string_equal(cell_at(row, 2), varit_table_text(forward, 1000 - row, 2));
    varit_table_free(forward);
}

TEST(overflow_and_endless_marches_are_refused)
{
    assert_refused(try_table(varit_eval, "y'=y^2; y(0)=1", "method=rk4 t=2"), VARIT_CANNOT_COMPUTE,
                   "y overflows");
    assert_refused(try_table(varit_eval, "y'=sqrt(y)-5; y(0)=1", "method=euler t=2"),
                   VARIT_CANNOT_COMPUTE, "undefined");
    assert_refused(try_table(varit_eval, "dengue", "method=rk4 step=1e-30 t=1"), VARIT_OVER_LIMIT,
                   "fixed steps");
}

RUN_TESTS(T(each_stepper_has_its_order_on_every_problem),
          T(a_time_between_nodes_takes_a_short_step_and_leaves_the_march_alone),
          T(nodes_are_exact_multiples_of_the_step), T(going_back_gives_the_same_values),
          T(overflow_and_endless_marches_are_refused))
