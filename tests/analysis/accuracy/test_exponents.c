/* Values whose exponents are too long to write. */
#include "helpers.h"

static const char *const BOUND = "0e-10000000000000";

TEST(a_value_too_small_to_write_is_a_bound)
{
    const char *options[] = {"t=1", "t=1 method=reference", "t=1 method=taylor n=1",
                             "t=1 stage=0.5"};
    for (slong i = 0; i < COUNT_OF(options); i++) {
        /* y(1) < exp(-exp(39)), which is about 10^(-3.8e16). */
        tabulate(varit_eval, "x'=-1; y'=exp(-exp(x)); x(0)=40; y(0)=0", options[i]);
        assert_memory_equal(cell_at(0, 2), "0e-", 3);
        assert_contains(text_string(&last.notes), "too near zero");
        assert_null(strstr(text_string(&last.notes), "aux"));
    }
    tabulate(varit_eval, "x'=-x; x(0)=1", "t=1e20 n=1");
    assert_string_equal(cell_at(0, 1), BOUND);
    tabulate(varit_eval, "x'=0; x(0)=1e20; aux small=exp(-x); aux large=exp(x)", "t=1");
    assert_string_equal(cell_at(0, 2), BOUND);
    assert_contains(text_string(&last.notes), "an aux output's exponent is past the limit");
    assert_null(strstr(text_string(&last.notes), "undefined"));
}

TEST(a_bound_too_large_or_too_small_to_write)
{
    /* The polynomial is 0, and x(1) is exp(±1e20)/2. */
    const char *options = "method=taylor n=1 t=1 certify";
    tabulate(varit_eval, "x'=t*exp(y); y'=0; x(0)=0; y(0)=1e20", options);
    assert_true(isinf(number_at(0, 3)));
    assert_contains(text_string(&last.notes), "a bound's exponent is past the limit");
    tabulate(varit_eval, "x'=t*exp(y); y'=0; x(0)=0; y(0)=-1e20", options);
    assert_contains(cell_at(0, 3), "e-10000000000001");
}

TEST(a_coefficient_that_cannot_be_written_is_refused)
{
    const char *calls[][2] = {{"x'=t*exp(y); y'=0; x(0)=0; y(0)=1e20", "method=taylor n=2"},
                              {"x'=t*exp(-y); y'=0; x(0)=0; y(0)=1e20", "method=taylor n=2"},
                              {"x'=exp(t); init x=0; @ t0=1e20", "n=1"},
                              {"x'=exp(-t); init x=0; @ t0=1e20", "n=1 format=c"}};
    for (slong i = 0; i < COUNT_OF(calls); i++)
        assert_refused(try_write(varit_write_formula, calls[i][0], calls[i][1]),
                       VARIT_CANNOT_COMPUTE, "a coefficient's exponent");
}

RUN_TESTS(T(a_value_too_small_to_write_is_a_bound), T(a_bound_too_large_or_too_small_to_write),
          T(a_coefficient_that_cannot_be_written_is_refused))
