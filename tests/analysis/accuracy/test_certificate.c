#include "helpers.h"

/* That the bound in the last table covers the distance of `value` from e^t. */
static void assert_bounded(size_t row, const char *value)
{
    text slack = {0};
    text_format(&slack, "%s - abs(%s - exp(T))", cell_at(row, 2), value);
    arb_t ball;
    arb_init(ball);
    value_at(ball, slack.bytes, cell_at(row, 0));
    if (!arb_is_nonnegative(ball))
        fail_msg("%s is negative at T = %s", slack.bytes, cell_at(row, 0));
    arb_clear(ball);
    text_clear(&slack);
}

/* With two digits, rounding moves the value as far as the method does, towards e^t or away. */
TEST(a_bound_covers_both_the_approximation_and_what_is_printed)
{
    tabulate(varit_eval, "y'=y; y(0)=1", "method=taylor n=2 t=-1:0.03:1 digits=2 certify quiet");
    for (size_t row = 0; row < varit_table_rows(last.table); row++) {
        assert_bounded(row, cell_at(row, 1));
        assert_bounded(row, "1+T+T^2/2");
    }
}

/* The enclosures of a rotation widen as e^t, which the first precision cannot bear. */
TEST(the_precision_rises_until_the_bound_is_near_the_error)
{
    tabulate(varit_eval, "y'=v; v'=-y; y(0)=0; v(0)=1", "method=reference t=50:5:90 certify");
    for (size_t row = 0; row < varit_table_rows(last.table); row++)
        assert_true(number_at(row, 3) < 1e-12);
}

RUN_TESTS(T(a_bound_covers_both_the_approximation_and_what_is_printed),
          T(the_precision_rises_until_the_bound_is_near_the_error))
