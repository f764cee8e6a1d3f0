#include "helpers.h"

/* `dengue` at t = 8 with n = 2, each computed in two independent ways. */
TEST(dengues_second_iterates_have_their_known_values)
{
    static const char *const cases[][2] = {
        {"method=rvim-gs n=2 t=8", "0.831928617975 0.0321056437443 0.0897441286208"},
        {"method=irvim-gs n=2 t=8", "0.868540571037 0.0514564227655 0.118362395247"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        tabulate(varit_eval, "dengue", cases[i][0]);
        assert_row(0, cases[i][1]);
    }
}

/* The printed formulas of x, y and z, read back as the outputs of a model. */
static void assert_formula_gives(const char *options, const char *expected)
{
    text model = {0};
    for (const char *at = written(varit_write_formula, "dengue", options); *at != '\0';) {
        const slong length = (slong)strcspn(at, "\n");
        if (length > 0 && *at == ' ') {
            text_append(&model, at, length);
        } else if (length > 0 && *at != '#') {
            text_format(&model, "\n%c'=0; %c(0)=", *at, *at);
            text_append(&model, at + strlen("x(t) ="), length - (slong)strlen("x(t) ="));
        }
        at += length + 1;
    }
    for (char *at = model.bytes; *at != '\0'; at++)
        if (*at == 't')
            *at = '8';
    tabulate(varit_eval, model.bytes, "t=0");
    assert_row(0, expected);
    text_clear(&model);
}

TEST(their_printed_formulas_have_the_same_values)
{
    assert_formula_gives("method=rvim-gs n=2", "0.831928617975 0.0321056437443 0.0897441286208");
    assert_formula_gives("method=irvim-gs n=2", "0.868540571037 0.0514564227655 0.118362395247");
}

TEST(an_equation_reads_the_new_iterate_of_those_above_it_only)
{
    const char *formula =
        written(varit_write_formula, "x'=y; y'=x; init x=1,y=1", "method=rvim-gs n=1 exact");
    assert_contains(formula, "x(t) = 1\n     + t\n");
    assert_contains(formula, "y(t) = 1\n     + t\n     + 1/2*t^2\n");
    assert_null(strstr(strstr(formula, "x(t)"), "t^2\n\n"));
    const char *shown =
        written(varit_write_show, "x'=y; y'=x; init x=1,y=1", "method=rvim-gs format=latex");
    assert_contains(shown, "x_{n}'(s) - \\bigl(y_{n}(s)");
    assert_contains(shown, "y_{n}'(s) - \\bigl(x_{n+1}(s)");
}

RUN_TESTS(T(dengues_second_iterates_have_their_known_values),
          T(their_printed_formulas_have_the_same_values),
          T(an_equation_reads_the_new_iterate_of_those_above_it_only))
