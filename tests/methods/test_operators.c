/* Both interpreters solve an operator that couples its states. */
#include "helpers.h"

#include "methods/algebra/interpreter.h"
#include "methods/schemes/iteration.h"
#include "methods/values/cascade.h"
#include "numeric/tape/taylor_polynomial.h"

typedef struct {
    slong matrix[4];
    const char *solution[2]; /* of U' + M U = (1, 0) from (0, 1), in T */
} block_case;

static const block_case CASES[] = {
    {{0, -1, 2, 3}, {"3/2-exp(-T)-exp(-2*T)/2", "-1+exp(-T)+exp(-2*T)"}},
    {{1, -1, 0, 1}, {"1-exp(-T)+T*exp(-T)", "exp(-T)"}},                  /* defective */
    {{1, -1, -1, 1}, {"3/4+T/2-exp(-2*T)*3/4", "1/4+T/2+exp(-2*T)*3/4"}}, /* singular */
};

static void recurrence_of(recurrence *r, const varit_model *model, const block_case *c, job *j)
{
    split_system split;
    split_init(&split, &model->system, OPERATOR_DERIVATIVE, NULL);
    operator_clear(&split.linear);
    split.linear = (linear_operator){0};
    node_id *matrix = operator_add_block(&split.linear, 2);
    for (int k = 0; k < 4; k++)
        matrix[k] = graph_integer(&split.system.graph, c->matrix[k]);
    recurrence_init_split(r, &split, &ITERATION);
    assert_true(recurrence_extend(r, 1, j));
}

static void assert_is(const arb_t value, const char *expression, const char *time)
{
    arb_t error;
    arb_init(error);
    value_at(error, expression, time);
    arb_sub(error, error, value, 200);
    mag_t size;
    mag_init(size);
    arb_get_mag(size, error);
    assert_true(mag_cmp_2exp_si(size, -100) < 0);
    mag_clear(size);
    arb_clear(error);
}

static void check_algebra(const recurrence *r, const varit_model *model, const block_case *c,
                          job *j)
{
    interpreter it;
    expoly_ctx ctx;
    const form_request asked = {.n = 1, .ring = &EXACT_RING};
    assert_int_equal(interpreter_init(&it, r, model, &asked, &ctx, j), FORM_MADE);
    assert_true(interpreter_advance(&it, 1));
    arb_t value;
    arb_init(value);
    for (int i = 0; i < 2; i++) {
        expoly_evaluate(value, it.states + i, (fmpq_t){{3, 2}}, 200, &ctx);
        assert_is(value, c->solution[i], "1.5");
    }
    arb_clear(value);
    interpreter_clear(&it);
    expoly_ctx_clear(&ctx);
}

static void check_cascade(const recurrence *r, const block_case *c, job *j)
{
    enum { DEGREE = 60 };
    ode_system cascade;
    cascade_init(&cascade, r, true);
    tape t;
    tape_init_series(&t, &cascade, NULL);
    bool rational = false;
    fmpq *series = taylor_polynomial_exact(&rational, &t, cascade.t0, DEGREE, j);
    assert_non_null(series);
    arb_t sum;
    arb_t term;
    arb_init(sum);
    arb_init(term);
    for (int i = 0; i < 2; i++) {
        arb_zero(sum);
        for (slong k = 0; k <= DEGREE; k++) {
            arb_set_fmpq(term, series + recurrence_output(r, 1, i) * (DEGREE + 1) + k, 200);
            arb_add(sum, sum, term, 200);
        }
        assert_is(sum, c->solution[i], "1");
    }
    arb_clear(sum);
    arb_clear(term);
    rationals_free(series, cascade.count * (DEGREE + 1));
    tape_clear(&t);
    system_clear(&cascade);
}

TEST(a_block_of_two_has_its_closed_form_by_both_routes)
{
    varit_model *model = model_of("x'=1; y'=0; init x=0,y=1");
    job j;
    job_init(&j);
    for (const block_case *c = CASES; c < CASES + COUNT_OF(CASES); c++) {
        recurrence r;
        recurrence_of(&r, model, c, &j);
        check_algebra(&r, model, c, &j);
        check_cascade(&r, c, &j);
        recurrence_clear(&r);
    }
    job_clear(&j);
    varit_model_free(model);
}

RUN_TESTS(T(a_block_of_two_has_its_closed_form_by_both_routes))
