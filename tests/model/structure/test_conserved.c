#include "helpers.h"

#include "model/graph/identity.h"

static bool is_conserved(const char *source)
{
    varit_model *model = model_of(source);
    const bool conserved = model->meanings[syntax_lookup(&model->tree, "N")].conserved;
    varit_model_free(model);
    return conserved;
}

/* With no modular test before it. */
static bool is_proven(const char *expression)
{
    text source = {0};
    text_format(&source, "x'=%s; y'=0; z'=0", expression);
    varit_model *model = model_of(source.bytes);
    slong steps = 100000;
    const bool proven = graph_prove_zero(&model->system.graph, model->system.rhs[0], &steps);
    varit_model_free(model);
    text_clear(&source);
    return proven;
}

TEST(identities_are_proven_and_near_misses_are_not)
{
    const char *pairs[][2] = {{"(x+y)^2-x^2-y*y-2*x*y", "(x+y)^2-x^2-y*y-(2+1e-99)*x*y"},
                              {"x/(1+x)+1/(x+1)-1", "x/(1+x)+1/(x+2)-1"},
                              {"(-x)^3+x^3+(-y)^2-y^2", "(-x)^3-x^3"},
                              {"1/(1/x+1/y)-x*y/(x+y)", "1/(1/x-1/y)-x*y/(x-y)"},
                              {"(x-y)^(-2)*(x*x-y*y)-(x+y)/(x-y)", "(x-y)^(-2)*(x*x-y*y)-(x+y)"},
                              {"(x+y+z)^999*2*x*t-t*(x+y+z)^999*x*2", "(x+y+z)^999-(x+y+t)^999"},
                              {"pi*sin(x)/3-sin(x)*(pi/3)", "sin(x)-sin(y)"}};
    for (slong i = 0; i < COUNT_OF(pairs); i++) {
        assert_true(is_proven(pairs[i][0]));
        assert_false(is_proven(pairs[i][1]));
    }
}

TEST(a_rate_that_is_a_multiple_of_many_primes_conserves_nothing)
{
    const char *k = "3.58043832612150196373688858379603461833187381648470757073";
    text options = {0};
    text truth = {0};
    text_format(&options, "set=k=%s t=1", k);
    text_format(&truth, "exp(-%s)", k);
    tabulate(varit_eval, "par k=1\nN=x\nx'=-k*N\ninit x=1\n", options.bytes);
    assert_digits(cell_at(0, 1), truth.bytes, 12);
    text_clear(&options);
    text_clear(&truth);
}

TEST(only_what_is_proven_is_conserved)
{
    assert_true(is_conserved("N=S+I; S'=-3*S*I/N+I/7; I'=I*(3*S/N-1/7); init S=1, I=1"));
    assert_true(is_conserved("N=pi*(x-y/2)+1; x'=exp(2*(x+y)); y'=2*exp(2*x+2*y)"));
    assert_true(is_conserved("N=x+y; x'=(x+y+t)^999; y'=-(t+y+x)^999"));
    /* True, but far too long to expand. */
    assert_false(is_conserved("N=x+y; x'=(x*x-(y+t)^2)^999; y'=-(x-y-t)^999*(x+y+t)^999"));
}

TEST(a_ring_of_the_most_states_is_conserved)
{
    enum { STATES = 10000 };
    text source = {0};
    text_add(&source, "N=x0");
    for (int i = 1; i < STATES; i++)
        text_format(&source, "+x%d", i);
    for (int i = 0; i < STATES; i++) {
        const int from = (i + STATES - 1) % STATES;
        text_format(&source, "\nx%d'=3*x%d*x%d/N+x%d/(1+t+x%d)-x%d*(x%d/N*3+1/(x%d+t+1))", i, from,
                    i, from, from, i, (i + 1) % STATES, i);
    }
    text_add(&source, "\nx0(0)=1");
    assert_true(is_conserved(source.bytes));
    text_clear(&source);
}

TEST(many_flows_may_each_be_spelt_in_two_ways)
{
    enum { PAIRS = 100 };
    text source = {0};
    text_add(&source, "N=0");
    for (int i = 0; i < PAIRS; i++)
        text_format(&source, "+x%d+y%d", i, i);
    for (int i = 0; i < PAIRS; i++)
        text_format(&source, "\nx%d'=-3*x%d/(2+x%d); y%d'=3/(1+2/x%d)", i, i, i, i, i);
    assert_true(is_conserved(source.bytes));
    text_clear(&source);
}

RUN_TESTS(T(many_flows_may_each_be_spelt_in_two_ways),
          T(identities_are_proven_and_near_misses_are_not),
          T(a_rate_that_is_a_multiple_of_many_primes_conserves_nothing),
          T(only_what_is_proven_is_conserved), T(a_ring_of_the_most_states_is_conserved))
