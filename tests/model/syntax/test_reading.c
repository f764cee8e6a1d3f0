#include "helpers.h"

#include "model/bundled/bundled.h"

#include <stdlib.h>

static const char CLEAN[] =
    "par beta=0.0015, mu_h=0.5\nS' = -beta*S*I^2\nI' = beta*S*I^2 - mu_h*I\n"
    "init S=10, I=2\n";

static char *formula_of_bytes(const char *bytes, size_t length)
{
    varit_context *context = varit_context_new();
    varit_set(context, "n", "2");
    varit_set(context, "exact", "true");
    char *copy = string_copy_prefix(bytes, length);
    FILE *in = fmemopen(copy, length, "r");
    char *formula = NULL;
    FILE *out = open_memstream(&formula, &length);
    varit_model *model = NULL;
    if (varit_model_read(&model, "m", in, context) || varit_write_formula(out, model, context))
        fail_msg("%s", varit_message(context));
    assert_int_equal(fclose(in) | fclose(out), 0);
    flint_free(copy);
    varit_model_free(model);
    varit_context_free(context);
    return formula;
}

static void assert_same_formulas(const char *clean, const char *bytes, size_t length)
{
    char *expected = formula_of_bytes(clean, strlen(clean));
    char *actual = formula_of_bytes(bytes, length);
    assert_string_equal(actual, expected);
    free(expected);
    free(actual);
}

TEST(files_as_saved_and_pasted_give_the_clean_files_result)
{
    static const char *const forms[] = {
        "\xEF\xBB\xBFpar beta=0.0015, mu_h=0.5\r\nS' = -beta*S*I^2\r\nI' = beta*S*I^2 - "
        "mu_h*I\r\ninit S=10, I=2",
        "par beta=0.0015, mu_h=0.5\rS' = -beta*S*I^2\rI' = beta*S*I^2 - mu_h*I\rinit S=10, I=2\r",
        "# caf\xE9 \x93quoted\x94\npar\tbeta=1.5E-3,\tmu_h=.5;\nS'=-beta*S*I^2; # "
        "why\nI'=beta*S*I^2-mu_h*I;\nS(0)=10;I(0)=2;",
        "par\u00A0β=1.5×10^-3, μₕ=1/2\nS′ = −β·S·I²\nI’\u00A0=\u00A0β×S×I² − μ_h*I\ninit S=10, "
        "I=2\n",
        "par beta=0.0015, mu_h=0.5\nS'(t) = -beta*S(t)*I(t)^2\ndI/dt = beta*S(t)*I(t)^2 - "
        "mu_h*I(t)\nS(0)=10\nI(0)=2\n",
        "\" note\np BETA=0.0015 mu_h=0.5\ndS/dt=-force\nI'=force-\\\n  "
        "Mu_H*i\nforce=beta*s*I**2\ni S=10 I=2\n"
        "set fast {beta=1,total=5}\nbdry S-S'\naux force=force\n@ xp=S,yp=I,meth=cvode\nd\n",
        "params a=3\nnumber "
        "mu_h=0.5\n!beta=a/2000\nf(u,v)=u*v^2\nS'=-beta*f(S,I)\nI'=beta*f(S,I)-mu_h*I\ninit "
        "S=5*I(0),I=2\ndone\n",
    };
    for (slong i = 0; i < COUNT_OF(forms); i++)
        assert_same_formulas(CLEAN, forms[i], strlen(forms[i]));
    for (int form = 0; form < 4; form++) { /* UTF-16 in both orders, with and without its mark */
        char wide[2 * sizeof CLEAN] = {0};
        const int low = form % 2;
        wide[low] = '\xFF';
        wide[1 - low] = '\xFE';
        for (size_t i = 0; i < strlen(CLEAN); i++)
            wide[2 + 2 * i + low] = CLEAN[i];
        assert_same_formulas(CLEAN, form < 2 ? wide : wide + 2, sizeof wide - (form < 2 ? 0 : 2));
    }
}

TEST(expressions_have_their_usual_values)
{
    static const char *const cases[][2] = {{"-2^2", "-4"},           {"2^-1", "0.5"},
                                           {"1-2-3", "-4"},          {"12/3/2", "2"},
                                           {"2*3^2", "18"},          {"(2^3)^2", "64"},
                                           {"2^(3^2)", "512"},       {"0.1+0.2-0.3", "0"},
                                           {"4^0.5", "2"},           {"log10(1000)", "3"},
                                           {"heav(0)", "1"},         {"flr(-1.5)", "-2"},
                                           {"mod(-1,3)", "2"},       {"sign(-3)", "-1"},
                                           {"max(1,min(5,2))", "2"}, {"if(1<2)then(7)else(8)", "7"},
                                           {"(1<2)&(2<1)", "0"},     {"abs(-2.5)", "2.5"}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        text source = {0};
        text_format(&source, "y'=0; y(0)=%s", cases[i][0]);
        tabulate(varit_eval, source.bytes, "t=0");
        assert_true(number_at(0, 1) == strtod(cases[i][1], NULL));
        text_clear(&source);
    }
    tabulate(varit_eval, "par a=1, A=2, e=3, lambda=4; β₁'=a+10*A+100*e+1000*LAMBDA; beta1(0)=0",
             "t=1 digits=4");
    assert_row(0, "4321");
    assert_string_equal(varit_table_heading(last.table, 1), "β₁");
}

TEST(mistakes_get_their_place_their_cause_and_their_mend)
{
    static const char *const cases[][3] = {
        {"par alpha=0,232198\nx'=x", ":1:12:", "decimal point: 0.232198"},
        {"x'=0,5*x", ":1:5:", "decimal comma"},
        {"par N=7,675,893\nx'=x", ":1:8:", "thousands separator"},
        {"par N=7 675 893\nx'=x", ":1:9:", "thousands separator"},
        {"par beta=1\nS'=-beta S I\nI'=0", ":2:10:", "beta*S"},
        {"x'=2x", ":1:5:", "2*x"},
        {"par b=1,g=2\nx'=b(1-g)", ":2:4:", "b*(...)"},
        {"par gamma=1\nx'=gama*x", ":2:4:", "did you mean 'gamma'"},
        {"x'=k*x", ":1:4:", "par k=1"},
        {"x'=1\nx'=2", ":2:1:", "defined twice (first on line 1)"},
        {"a=b\nb=a\nx'=a", ":", "circular definition"},
        {"par k=0\nx'=x/k", ":2:5:", "division by zero"},
        {"x'=log(-1)", ":1:4:", "no real value"},
        {"x'=2^3^2", ":1:7:", "(a^b)^c"},
        {"x'=(1+x", ":1:4:", "never closed"},
        {"x'=1+", ":1:6:", "ends too soon"},
        {"x'=sin(x,1)", ":1:4:", "takes 1 argument"},
        {"par Ab=1,aB=2\nx'=ab", ":2:4:", "differ only in case"},
        {"x'=1\nx(0)=t", ":2:1:", "must be a constant"},
        {"x'=1\nx(3)=1\n@ t0=1", ":2:1:", "at t0 only"},
        {"x'=1\n@ dt=0", ":2:3:", "positive"},
        {"x'=x+1>2", ":1:", "ambiguous"},
        {"x'=1\npar k", ":2:6:", "expected '='"},
        {"# nothing", ":1:1:", "no differential equation"},
        {"x'=-delay(x,1)", ":1:5:", "delays"},
        {"x'=-x(t-1)", ":1:5:", "delays"},
        {"x'=w\nwiener w", ":2:1:", "noise"},
        {"x[1..3]'=1", ":1:2:", "arrays"},
        {"x'=1\ntable f data.tab", ":2:1:", "tables"},
        {"x'=1\nglobal -1 {x-1} {x=0}", ":2:1:", "events"},
        {"x(t)=int{exp(-t)#x}", ":1:", "integral equations"},
        {"x'=y\n0=x+y", ":2:1:", "algebraic equations"},
        {"x'=x/2\n@ meth=discrete", ":2:3:", "maps"},
        {"x(t+1)=x/2", ":1:", "maps"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(try_write(varit_write_show, cases[i][0], ""), VARIT_BAD_INPUT, cases[i][2]);
        assert_contains(last.message, cases[i][1]);
    }
    try_write(varit_write_show, "par β=1\nx′ = 2β", "");
    assert_contains(last.message, "\n    x′ = 2β\n          ^");
}

TEST(set_changes_parameters_initial_values_and_what_depends_on_them)
{
    const char *model = "par a=1\nb=2*a\ny'=b\ny(0)=a";
    tabulate(varit_eval, model, "t=1 set=a=5 digits=2");
    assert_row(0, "15");
    tabulate(varit_eval, model, "t=1 set=a=5 set=y=1/2 digits=3");
    assert_row(0, "10.5");
    assert_refused(try_table(varit_eval, "dengue", "set=alhpa=1"), VARIT_BAD_INPUT,
                   "did you mean 'alpha'");
    assert_refused(try_table(varit_eval, "dengue", "set=alpha=0,232198"), VARIT_BAD_INPUT,
                   "decimal comma");
    assert_refused(try_table(varit_eval, "dengue", "rate=q=1"), VARIT_BAD_INPUT, "no state 'q'");
    assert_refused(try_table(varit_eval, "meningitis", "set=N=0"), VARIT_BAD_INPUT,
                   "division by zero");
}

TEST(missing_values_are_zero_with_a_warning)
{
    tabulate(varit_eval, "x'=1", "t=2 digits=1");
    assert_row(0, "2");
    assert_contains(text_string(&last.notes), "no initial value for x");
    tabulate(varit_eval, "x'=y;y'=1\ninit x=1,y", "t=2 digits=1");
    assert_row(0, "3 2");
    assert_contains(text_string(&last.notes), "'y' has no value");
}

TEST(linear_rates_are_the_constant_coefficients)
{
    assert_contains(written(varit_write_show, "meningitis", ""),
                    "  S      0.62    -exp(0.62*(s - t))\n  E      0.62    -exp(0.62*(s - t))\n"
                    "  I      0.32    -exp(0.32*(s - t))\n  R      0.12    -exp(0.12*(s - t))\n");
    assert_contains(written(varit_write_show, "budworm", ""), "B      -1.52 ");
    assert_contains(written(varit_write_show, "y'=t*y+sin(y)+y/(1+y)", ""), "y      0       -1");
    assert_contains(written(varit_write_show, "dengue", "rate=x=0.1"),
                    "-exp(0.1*(s - t))   (from --rate)");
    assert_contains(last.written, "z' = gamma*(1 - z)*y - eta*z\n");
}

TEST(a_conserved_population_is_its_initial_value)
{
    const char *bundled = bundled_find("meningitis")->content;
    const char *parameter = strstr(bundled, ", N=15");
    text rewritten = {0};
    text_format(&rewritten, "%.*s\nN = S+E+I+R%s", (int)(parameter - bundled), bundled,
                parameter + 6);
    assert_same_formulas(bundled, rewritten.bytes, (size_t)rewritten.length);
    assert_contains(written(varit_write_show, rewritten.bytes, ""),
                    "N = S + E + I + R = 15   (conserved");
    text_clear(&rewritten);

    const char *dying = "N=S+I; S'=-S*I/N; I'=S*I/N-I; init S=1, I=1";
    assert_refused(try_write(varit_write_formula, dying, ""), VARIT_BAD_INPUT,
                   "'N' is not conserved");
    tabulate(varit_eval, dying, "n=25 t=1");
    assert_digits(cell_at(0, 1), "exp(-1/2)", 12); /* I/S stays 1, so S' = -S/2 */
    tabulate(varit_compare, dying, "until=1");
}

TEST(a_formula_refuses_a_kink_by_name)
{
    const char *model = "y'=heav(t-1)+abs(y); y(0)=0";
    assert_refused(try_write(varit_write_formula, model, ""), VARIT_BAD_INPUT,
                   ":1:14: this switch");
    tabulate(varit_eval, model, "method=euler step=0.5 t=2 digits=3");
    assert_row(0, "1.25");
}

RUN_TESTS(T(files_as_saved_and_pasted_give_the_clean_files_result),
          T(expressions_have_their_usual_values),
          T(mistakes_get_their_place_their_cause_and_their_mend),
          T(set_changes_parameters_initial_values_and_what_depends_on_them),
          T(missing_values_are_zero_with_a_warning), T(linear_rates_are_the_constant_coefficients),
          T(a_conserved_population_is_its_initial_value), T(a_formula_refuses_a_kink_by_name))
