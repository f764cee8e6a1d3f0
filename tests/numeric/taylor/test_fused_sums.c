/* A long sum of products is one instruction, and all that the engine does must hold for it. */
#include "helpers.h"
#include "numeric/tape/tape.h"
#include "numeric/taylor/kernel.h"
#include "numeric/taylor/trajectory.h"

static slong fused_products(const char *source)
{
    varit_model *model = model_of(source);
    tape t;
    tape_init_series(&t, &model->system, NULL);
    const slong count = t.product_count;
    tape_clear(&t);
    varit_model_free(model);
    return count;
}

#define GROWING "a'=a; b'=2*b; c'=3*c; init a=1,b=1,c=1"
#define WAVES "s'=c; c'=-s; u'=2*v; v'=-2*u; init s=0,c=1,u=0,v=1"

/* A model, a time, and the closed form of its first state there. */
static const char *const SOLVED[][3] = {
    {"y'=1+a*b+a*c+b*c; y(0)=0; " GROWING, "2", "2+(exp(6)-1)/3+(exp(8)-1)/4+(exp(10)-1)/5"},
    /* Each product has a scale of its own, and any of them may be the largest. */
    {"y'=c+a*b+c*c+b*c; y(0)=0; " GROWING, "100", "exp(600)/6+exp(500)/5"},
    {"y'=c*c+a*b+a*c+b*c; y(0)=0; " GROWING, "100", "exp(600)/6+exp(500)/5"},
    /* A partial sum and a product that are read elsewhere. */
    {"y'=(1+s*s+c*c+u*u+v*v)*(1+s*s+c*c+u*u)+v*v; y(0)=0; " WAVES, "7", "56-sin(28)/4"},
    {"y'=(1+s*s+c*c+u*u+v*v)*(1+s*s+c*c+u*u); y(0)=0; " WAVES, "7", "52.5-3*sin(28)/8"},
    /* The sum is an operand of a quotient and of a function. */
    {"y'=y/(1+s*s+c*c+u*u+v*v); y(0)=1; " WAVES, "30", "exp(10)"},
    {"y'=exp(t+s*s+c*c+u*u+v*v); y(0)=0; " WAVES, "3", "exp(5)-exp(2)"},
    /* The terms cancel. */
    {"y'=-2+s*s+c*c+u*u+v*v; y(0)=1e-9; " WAVES, "20", "1e-9"},
    /* A pulse in one product, which no coefficient at the start shows. */
    {"y'=1+t*t+((1-x*x)^30)^15*((1-x*x)^15)^30+x*t; x'=1; init y=0,x=-1", "2",
     "16/3+sqrt(pi)*gamma(901)/gamma(901.5)"},
};

TEST(fused_sums_have_every_digit_at_each_level)
{
    static const slong digits[] = {6, 12, 20, 45};
    for (slong p = 0; p < COUNT_OF(SOLVED); p++) {
        assert_true(fused_products(SOLVED[p][0]) > 0);
        for (slong d = 0; d < COUNT_OF(digits); d++)
            assert_solution(SOLVED[p][0], SOLVED[p][1], SOLVED[p][2], digits[d]);
    }
}

TEST(a_sum_is_zero_only_if_its_products_are)
{
    varit_model *model = model_of("y'=y+y*a+y*b+y*c; z'=z+z*a+a*b+z*c; init y=0,z=0; " GROWING);
    tape t;
    tape_init_series(&t, &model->system, NULL);
    assert_int_equal(t.product_count, 6);
    bool *zero = NEW(bool, t.slot_count);
    zero[0] = zero[1] = true;
    tape_follow_zeros(&t, zero);
    assert_true(zero[0]);
    assert_false(zero[1]);
    flint_free(zero);
    tape_clear(&t);
    varit_model_free(model);
}

/* That pairs of doubles enclose the first state at t = 1, 2, ..., with this many bits. */
static void assert_pairs_enclose(const char *source, const char *solution, slong bits)
{
    enum { TIMES = 40 };
    assert_true(fused_products(source) > 0);
    varit_model *model = model_of(source);
    job j;
    job_init(&j);
    const slong output = 0;
    trajectory *path = trajectory_new(&(trajectory_setup){.model = model,
                                                          .system = &model->system,
                                                          .outputs = &output,
                                                          .output_count = 1,
                                                          .fixed_order = ADAPTIVE_ORDER});
    arb_ptr values = balls_new(2);
    for (slong k = 1; k <= TIMES; k++) {
        const fmpq_t time = {{k, 1}};
        text written_time = {0};
        text_format(&written_time, "%ld", k);
        value_at(values + 1, solution, written_time.bytes);
        assert_true(trajectory_enclose(path, values, time, LEVEL_DOUBLE_DOUBLE, &j));
        assert_true(arb_contains(values, values + 1));
        assert_in_range(arb_rel_accuracy_bits(values), bits, level_bits(LEVEL_DOUBLE_DOUBLE));
        text_clear(&written_time);
    }
    balls_free(values, 2);
    trajectory_free(path);
    job_clear(&j);
    varit_model_free(model);
}

/* Late terms are summed in doubles, which must neither cost bits nor escape the shadows. */
TEST(pairs_of_doubles_keep_their_bits_and_their_honesty)
{
    assert_pairs_enclose("y'=1+s*s+c*c+u*u+v*v; y(0)=0; " WAVES, "3*T", 74);
    assert_pairs_enclose("y'=1+s*s+c*u+v*v; y(0)=0; " WAVES,
                         "2*T-sin(2*T)/4+2/3*(1-cos(T)^3)+sin(4*T)/8", 74);
    /* A fast decay keeps the steps short. Once it is gone they grow past any guess. */
    assert_pairs_enclose("y'=1+s*s+c*c+u*u+v*v; q'=-q*2000*exp(-200*t); init y=0,q=1; " WAVES,
                         "3*T", 60);
}

/* Far inside their radius of convergence the components sum to the solution. */
TEST(a_hundred_components_round_as_the_solution_does)
{
    char *figures[81];
    tabulate(varit_eval, "dengue", "method=reference t=0:0.1:8");
    for (size_t row = 0; row < 81; row++)
        figures[row] = strdup(cell_at(row, 1 + row % 3));
    tabulate(varit_eval, "dengue", "method=hpm n=100 t=0:0.1:8");
    for (size_t row = 0; row < 81; row++) {
        assert_string_equal(cell_at(row, 1 + row % 3), figures[row]);
        free(figures[row]);
    }
}

RUN_TESTS(T(fused_sums_have_every_digit_at_each_level), T(a_sum_is_zero_only_if_its_products_are),
          T(pairs_of_doubles_keep_their_bits_and_their_honesty),
          T(a_hundred_components_round_as_the_solution_does))
