/* Formulas with waves, irrational rates and the roots of operators. */
#include "helpers.h"

#include "analysis/setup.h"
#include "methods/values/evaluator.h"

static const char *pick(flint_rand_t random, const char *const *choices, slong count)
{
    return choices[n_randint(random, (ulong)count)];
}

#define PICK(choices) pick(random, choices, COUNT_OF(choices))

/* Each is the left side of an equation in U: repeated, complex, irrational and cubic roots. */
static const struct {
    int order;
    const char *left;
} OPERATORS[] = {
    {1, "U'"},
    {1, "U'+log(2)/5*U"},
    {1, "U'-sqrt(2)*U"},
    {2, "U''+U"},
    {2, "U''+2*U"},
    {2, "U''+2*U'+U"},
    {2, "U''+U'/2+U"},
    {2, "U''-U'-U"},
    {2, "U''+2*pi*U'+pi^2*U"},
    {2, "U''+(2*pi/7)^2*U"},
    {3, "U'''+U'+U"},
    {3, "U'''+U'"},
    {3, "U'''-sqrt(3)*U"},
    {4, "U''''+2*U''+U"},
    {4, "U''''+4*U''+4*U"},
};

static void add_with_name(text *out, const char *pattern, slong index)
{
    for (; *pattern != '\0'; pattern++)
        if (*pattern == 'U')
            text_format(out, "u%ld", index);
        else
            text_add_byte(out, *pattern);
}

static void add_model(text *out, flint_rand_t random, bool shifted)
{
    static const char *const forcings[] = {"1",
                                           "t",
                                           "cos(t)",
                                           "sin(2*t+1)",
                                           "cos(sqrt(2)*t)",
                                           "sin(2*pi*t/7)",
                                           "2^(-t/5)",
                                           "exp(-t)*sin(t)",
                                           "cosh(sqrt(8)*t/2)",
                                           "sinh(t-pi)",
                                           "exp(-pi*t)/3",
                                           "1/3^t"};
    static const char *const numbers[] = {"1", "-1/2", "0.3", "2", "-0.7", "sqrt(5)", "1/pi"};
    const slong count = 1 + (slong)n_randint(random, 2);
    for (slong i = 0; i < count; i++) {
        const ulong which = n_randint(random, COUNT_OF(OPERATORS));
        add_with_name(out, OPERATORS[which].left, i);
        text_format(out, " = %s", PICK(forcings));
        text_format(out, " + (%s)*u%lu", PICK(numbers), n_randint(random, (ulong)count));
        const ulong other = n_randint(random, (ulong)count);
        if (n_randint(random, 2) == 0)
            text_format(out, "*u%lu\n", other);
        else
            text_format(out, "*%s\n", forcings[2 + n_randint(random, COUNT_OF(forcings) - 2)]);
        for (int k = 0; k < OPERATORS[which].order; k++)
            text_format(out, "u%ld%.*s(0)=%s\n", i, k, "'''", PICK(numbers));
    }
    text_format(out, "@ total=2, t0=%s\n", shifted ? "0.5" : "0");
}

/* By the cascade alone, which knows nothing of rates or roots. */
static void integrate(arb_t out, const char *source, const char *name, slong n, const fmpq_t time)
{
    varit_model *model = model_of(source);
    const request asked = {.methods = {method_named(name)},
                           .method_count = 1,
                           .iterates = &n,
                           .iterate_count = 1,
                           .hbar = {method_takes_hbar(method_named(name)) ? -3 : 0, 4}};
    job j;
    job_init(&j);
    problem p;
    assert_true(problem_init(&p, model, &asked, ONE_APPROXIMANT, &j));
    evaluator *e = evaluator_new(&p, p.approximants, 1, NULL);
    arb_ptr values = balls_new(p.states);
    assert_true(trajectory_enclose(e->trajectory, values, time, level_for_bits(160), &j));
    assert_true(arb_rel_accuracy_bits(values) > digits_to_bits(31));
    arb_set(out, values);
    balls_free(values, p.states);
    evaluator_free(e);
    problem_clear(&p);
    job_clear(&j);
    varit_model_free(model);
}

TEST(printed_formulas_equal_the_values_to_30_digits)
{
    static const char *const methods[] = {"irvim", "rvim", "irvim", "irvim-gs",
                                          "adm",   "hpm",  "ham"};
    flint_rand_t random;
    flint_rand_init(random);
    arb_t value;
    arb_t printed;
    arb_init(value);
    arb_init(printed);
    for (slong draw = 0; draw < draw_count(105); draw++) {
        text model = {0};
        text options = {0};
        add_model(&model, random, draw % 3 == 2);
        const char *name = methods[draw % COUNT_OF(methods)];
        const slong n = method_named(name)->scheme->is_sequential ? 1 : 1 + draw % 5 % 2;
        text_format(&options, "method=%s n=%ld digits=60%s", name, n,
                    method_takes_hbar(method_named(name)) ? " hbar=-3/4" : "");
        printed_value_at(printed, written(varit_write_formula, model.bytes, options.bytes), "u0",
                         "1.75");
        integrate(value, model.bytes, name, n, (fmpq_t){{7, 4}});
        arb_sub(printed, printed, value, 400);
        arb_div(printed, printed, value, 400);
        arb_abs(printed, printed);
        arb_set_str(value, "1e-30", 64);
        if (!arb_lt(printed, value))
            fail_msg("%s with %s", model.bytes, options.bytes);
        text_clear(&model);
        text_clear(&options);
    }
    arb_clear(value);
    arb_clear(printed);
    flint_rand_clear(random);
}

static slong count_of(const char *string, const char *part)
{
    slong count = 0;
    for (; (string = strstr(string, part)) != NULL; string++)
        count++;
    return count;
}

/* y' = a y + e^(b t) from 0 is t e^(a t) if a = b, and else has two exponentials. */
static void assert_resonance(const char *a, const char *b, bool resonant)
{
    text model = {0};
    text_format(&model, "y'=(%s)*y+exp((%s)*t); y(0)=0; @ total=1", a, b);
    const char *formula = written(varit_write_formula, model.bytes, "n=1");
    if (count_of(formula, "exp(") != (resonant ? 1 : 2) || count_of(formula, "t*exp(") != resonant)
        fail_msg("%s gives %s", model.bytes, formula);
    text_clear(&model);
}

TEST(resonance_does_not_depend_on_the_spelling)
{
    static const char *const equal[][2] = {
        {"sqrt(8)/2", "2^0.5"},
        {"sqrt(2)+sqrt(3)", "sqrt(5+2*sqrt(6))"},
        {"1/(sqrt(2)-1)", "1+sqrt(2)"},
        {"sqrt(2)^2", "2"},
        {"log(4)/10", "log(2)/5"},
        {"log(6)-log(2)", "log(3)"},
        {"2*pi/365", "8*atan(1)/365"},
        {"0.123456789123456789*pi*sqrt(2)", "sqrt(2*(pi*0.123456789123456789)^2)"},
        {"1e-60*sqrt(2)", "sqrt(2e-120)"},
    };
    static const char *const unequal[][2] = {
        {"sqrt(2)", "1.4142135623730950488016887242096980785696718753769"},
        {"sqrt(2)", "sqrt(2+1e-200)"},
        {"log(2)", "log(2+1e-900)"},
        {"pi", "pi+exp(-300)"},
        {"pi", "355/113"},
    };
    for (slong i = 0; i < COUNT_OF(equal); i++)
        assert_resonance(equal[i][0], equal[i][1], true);
    for (slong i = 0; i < COUNT_OF(unequal); i++)
        assert_resonance(unequal[i][0], unequal[i][1], false);
}

/* 2^(1/3) is a root of the operator, which only the roots of a cubic can tell. */
TEST(a_root_of_a_cubic_resonates_with_its_radical)
{
    static const char *const model = "x'''-2*x=exp(2^(1/3)*t); x(0)=0; x'(0)=0; x''(0)=0";
    assert_contains(written(varit_write_formula, model, "n=1 digits=6 quiet"),
                    "0.209987*t*exp(1.25992"); /* 1/(3 2^(2/3)) */
}

TEST(exact_formulas_need_rational_numbers_and_name_the_one_that_is_not)
{
    assert_contains(written(varit_write_formula, "y'=sqrt(2)^2*y+sin(t); y(0)=0", "n=1 exact"),
                    "y(t) = 1/5*exp(2*t)\n     - 1/5*cos(t)\n     - 2/5*sin(t)\n");
    static const char *const refused[][2] = {
        {"x''+2*x=0; x(0)=1; x'(0)=0", "the frequency 1.41421... of x"},
        {"y'=-log(2)*y; y(0)=1", "the rate 0.693147... of y"},
        {"y'=3^t; y(0)=1", "the rate 1.09861... of this power"},
        {"y'=sin(pi*t); y(0)=1", "the frequency 3.14159... of this 'sin'"},
        {"y'=cos(t+1); y(0)=1", "this 'cos' brings in an irrational factor"},
    };
    for (slong i = 0; i < COUNT_OF(refused); i++)
        assert_refused(try_write(varit_write_formula, refused[i][0], "exact"), VARIT_BAD_INPUT,
                       refused[i][1]);
}

TEST(what_is_no_wave_or_exponential_is_still_refused)
{
    static const char *const terms[] = {"sin(t^2)", "sin(y)", "1/cos(t)", "2^y", "t^t", "tan(t)"};
    for (slong i = 0; i < COUNT_OF(terms); i++) {
        text model = {0};
        text_format(&model, "y'=%s; y(0)=1", terms[i]);
        assert_refused(try_write(varit_write_formula, model.bytes, ""), VARIT_BAD_INPUT,
                       "no closed form");
        text_clear(&model);
    }
}

TEST(a_division_by_a_hidden_zero_is_refused)
{
    static const char *const terms[] = {"y/Z", "1/Z", "cos(t/Z)", "y^2/Z"};
    for (slong i = 0; i < COUNT_OF(terms); i++) {
        text model = {0};
        text_format(&model, "Z=pi-4*atan(1); y'=%s; y(0)=1", terms[i]);
        assert_refused(try_write(varit_write_formula, model.bytes, ""), VARIT_BAD_INPUT,
                       "division by zero");
        text_clear(&model);
    }
}

TEST(a_sum_of_waves_that_is_exactly_zero_is_printed_so)
{
    tabulate(varit_eval, "y'=cos(t)^2+sin(t)^2-1+cos(t)*(t-2)+sin(t); y(0)=0", "t=2");
    assert_row(0, "0");
}

RUN_TESTS(T(printed_formulas_equal_the_values_to_30_digits),
          T(resonance_does_not_depend_on_the_spelling),
          T(a_root_of_a_cubic_resonates_with_its_radical),
          T(exact_formulas_need_rational_numbers_and_name_the_one_that_is_not),
          T(what_is_no_wave_or_exponential_is_still_refused),
          T(a_division_by_a_hidden_zero_is_refused),
          T(a_sum_of_waves_that_is_exactly_zero_is_printed_so))
