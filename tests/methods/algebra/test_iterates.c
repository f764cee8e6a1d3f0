#include "helpers.h"

#include "methods/algebra/interpreter.h"
#include "methods/schemes/iteration.h"
#include "numeric/tape/taylor_polynomial.h"

typedef struct {
    job job;
    varit_model *model;
    recurrence recurrence;
    expoly_ctx ctx;
    interpreter it;
} run;

enum { DEEPEST = 4 };

static void run_init(run *r, const char *model, bool find_rates, slong n)
{
    job_init(&r->job);
    r->model = model_of(model);
    split_system split;
    split_init(&split, &r->model->system, find_rates ? OPERATOR_LINEAR : OPERATOR_DERIVATIVE, NULL);
    recurrence_init_split(&r->recurrence, &split, &ITERATION);
    assert_true(recurrence_extend(&r->recurrence, DEEPEST, &r->job));
    const form_request asked = {.n = DEEPEST, .ring = &EXACT_RING};
    assert_int_equal(interpreter_init(&r->it, &r->recurrence, r->model, &asked, &r->ctx, &r->job),
                     FORM_MADE);
    assert_true(interpreter_advance(&r->it, n));
}

static void run_clear(run *r)
{
    interpreter_clear(&r->it);
    expoly_ctx_clear(&r->ctx);
    recurrence_clear(&r->recurrence);
    varit_model_free(r->model);
    job_clear(&r->job);
}

/* Adds c u v to `sum`; NULL stands for 1. */
static void add_product(expoly *sum, slong millionths, const expoly *u, const expoly *v,
                        expoly_ctx *ctx)
{
    fmpq_t c;
    fmpq_init(c);
    fmpq_set_si(c, millionths, 1000000);
    expoly term = {0};
    expoly_set_term(&term, c, 0, NULL, NULL, ctx);
    assert_true((u == NULL || expoly_mul(&term, &term, u, ctx)) &&
                (v == NULL || expoly_mul(&term, &term, v, ctx)) &&
                expoly_add(sum, sum, &term, ctx));
    expoly_clear(&term, ctx);
    fmpq_clear(c);
}

enum { ALPHA = 232198, BETA = 328879, GAMMA = 375000, ETA = 32300, MU = 46 };

/* u - e^(-a t) ∫ e^(a s) (u' - f) ds, with dengue's f typed in here. */
static void correct(expoly *u, const slong *rates, expoly_ctx *ctx)
{
    expoly residuals[3] = {{0}};
    for (int i = 0; i < 3; i++)
        assert_true(expoly_derivative(residuals + i, u + i, ctx));
    add_product(residuals, -MU, NULL, NULL, ctx);
    add_product(residuals, MU, u, NULL, ctx);
    add_product(residuals, ALPHA, u, u + 2, ctx);
    add_product(residuals + 1, -ALPHA, u, u + 2, ctx);
    add_product(residuals + 1, BETA, u + 1, NULL, ctx);
    add_product(residuals + 2, -GAMMA, u + 1, NULL, ctx);
    add_product(residuals + 2, GAMMA, u + 1, u + 2, ctx);
    add_product(residuals + 2, ETA, u + 2, NULL, ctx);
    fmpq_t a;
    fmpq_init(a);
    for (int i = 0; i < 3; i++) {
        expoly *r = residuals + i;
        expoly factor = {0};
        fmpq_set_si(a, rates[i], 1000000);
        expoly_set_term(&factor, (fmpq_t){{1, 1}}, 0, a, NULL, ctx);
        assert_true(expoly_mul(r, r, &factor, ctx) && expoly_integral(r, r, ctx));
        fmpq_neg(a, a);
        expoly_set_term(&factor, (fmpq_t){{1, 1}}, 0, a, NULL, ctx);
        assert_true(expoly_mul(r, r, &factor, ctx) && expoly_sub(u + i, u + i, r, ctx));
        expoly_clear(&factor, ctx);
        expoly_clear(r, ctx);
    }
    fmpq_clear(a);
}

/* With every multiplier -1 the functional is RVIM, and the engine's iterates are Picard's. */
TEST(iterates_equal_the_papers_correction_functionals)
{
    static const slong rates[2][3] = {{0, 0, 0}, {MU, BETA, ETA}};
    static const fmpq starts[] = {{7675406, 7675893}, {487, 7675893}, {7, 125}};
    for (int improved = 0; improved < 2; improved++) {
        run r;
        run_init(&r, "dengue", improved, 0);
        expoly u[3] = {{0}};
        for (int i = 0; i < 3; i++)
            expoly_set_term(u + i, starts + i, 0, NULL, NULL, &r.ctx);
        for (slong n = 1; n <= DEEPEST; n++) {
            correct(u, rates[improved], &r.ctx);
            assert_true(interpreter_advance(&r.it, n));
            for (int i = 0; i < 3; i++)
                assert_true(expoly_equal(u + i, r.it.states + i, &r.ctx));
        }
        for (int i = 0; i < 3; i++)
            expoly_clear(u + i, &r.ctx);
        run_clear(&r);
    }
}

static void assert_matches_series(run *r, slong n)
{
    tape t;
    tape_init_series(&t, &r->model->system, NULL);
    bool rational = false;
    fmpq *series = taylor_polynomial_exact(&rational, &t, r->model->system.t0, n, &r->job);
    assert_non_null(series);
    arb_t value;
    arb_init(value);
    for (slong i = 0; i < r->it.count; i++)
        for (slong k = 0; k <= n; k++) {
            expoly_evaluate(value, r->it.states + i, (fmpq_t){{0, 1}}, 200, &r->ctx);
            arb_div_ui(value, value, (ulong[]){1, 1, 2, 6, 24}[k], 200);
            assert_true(arb_contains_fmpq(value, series + i * (n + 1) + k) &&
                        arb_rel_accuracy_bits(value) > 150);
            assert_true(expoly_derivative(r->it.states + i, r->it.states + i, &r->ctx));
        }
    arb_clear(value);
    rationals_free(series, r->it.count * (n + 1));
    tape_clear(&t);
}

TEST(iterate_n_matches_the_taylor_series_through_degree_n)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (int trial = 0; trial < 120; trial++) {
        text model = {0};
        add_random_model(&model, random, false);
        run r;
        run_init(&r, model.bytes, trial % 2, 1 + trial / 2 % 4);
        assert_matches_series(&r, r.it.n);
        run_clear(&r);
        text_clear(&model);
    }
    flint_rand_clear(random);
}

static void assert_term_counts(const char *options, const slong *expected)
{
    const char *json = written(varit_write_formula, "dengue", options);
    for (int i = 0; i < 3; i++) {
        json = strstr(json, "\"terms\": [");
        const char *end = strchr(json, ']');
        slong count = 0;
        for (; json < end; json++)
            count += *json == '{';
        assert_int_equal(count, expected[i]);
    }
}

TEST(dengue_has_the_known_numbers_of_terms)
{
    assert_term_counts("format=json exact", (slong[]){21, 21, 20});
    assert_term_counts("format=json n=5 exact", (slong[]){1258, 1258, 1248});
    assert_term_counts("format=json n=5", (slong[]){1258, 1258, 1248});
    assert_term_counts("format=json n=6", (slong[]){14680, 14680, 14680});
    assert_term_counts("format=json n=6 method=rvim", (slong[]){64, 64, 64});
}

TEST(formulas_of_small_models_are_their_closed_forms)
{
    static const char *const cases[][3] = {
        {"E'=-(0.1+0.2)*E; I'=E-0.3*I; E(0)=1; I(0)=0", "n=2 exact", "I(t) = t*exp(-3/10*t)\n"},
        {"y'=y; y(0)=2", "n=1", "y(t) = 2*exp(t)\n"},
        {"y'=y; y(0)=1", "n=2 method=picard exact", "y(t) = 1\n     + t\n     + 1/2*t^2\n"},
        {"y'=y; y(0)=1", "n=1 rate=y=1 exact", "y(t) = 2\n     - exp(-t)\n"},
        {"y'=2*t; y(0)=0; @ t0=-3", "n=1 exact", "y(t) = -6*(t + 3)\n     + (t + 3)^2\n"},
        {"y'=exp(2*t); y(0)=0; @ t0=1", "n=1 exact",
         "y(t) = 1/2*exp(2*(t - 1) + 2)\n     - 1/2*exp(2)\n"},
        {"y'=exp(2*t); y(0)=0; @ t0=1, total=1", "n=1 digits=5",
         "y(t) = 3.6945*exp(2*(t - 1))\n     - 3.6945\n"},
        {"y'=(y+2)*(y-3)-y^2+6; y(0)=1", "n=1 exact", "y(t) = exp(-t)\n"},
        {"y'=pi; y(0)=0", "n=1", "y(t) = 3.141592653589793*t\n"},
        {"y'=sqrt(2)^2-2; y(0)=1", "n=1", "y(t) = 1\n"},
        {"y'=0*y; y(0)=0", "", "y(t) = 0\n"},
        {"y'=1+y^2; y(0)=0", "method=taylor n=7 exact",
         "y(t) = t\n     + 1/3*t^3\n     + 2/15*t^5\n     + 17/315*t^7\n"},
        {"y'=1/y; y(0)=1", "method=taylor exact",
         "y(t) = 1\n     + t\n     - 1/2*t^2\n     + 1/2*t^3\n"},
        {"y'=cos(t); y(0)=0; @ t0=1", "method=taylor n=1 digits=6", "y(t) = 0.540302*(t - 1)\n"},
    };
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        const char *formula = written(varit_write_formula, cases[i][0], cases[i][1]);
        assert_contains(formula, cases[i][2]);
        assert_string_equal(strstr(formula, cases[i][2]), cases[i][2]);
    }
}

TEST(what_has_no_formula_or_too_large_a_one_is_refused)
{
    assert_refused(try_write(varit_write_formula, "budworm", ""), VARIT_BAD_INPUT,
                   "budworm:6:18: this quotient");
    assert_contains(last.message, "`method` taylor");
    assert_refused(try_write(varit_write_formula, "y'=y*sin(y);y(0)=1", ""), VARIT_BAD_INPUT,
                   ":1:6: this 'sin'");
    assert_refused(try_write(varit_write_formula, "y'=pi;y(0)=1", "exact"), VARIT_BAD_INPUT,
                   "irrational");
    assert_refused(try_write(varit_write_formula, "y'=sin(y);y(0)=1", "exact method=taylor"),
                   VARIT_BAD_INPUT, "drop `exact`");
    assert_refused(try_write(varit_write_formula, "y'=1/t;y(0)=1", "method=taylor"),
                   VARIT_CANNOT_COMPUTE, "no Taylor polynomial");
    assert_refused(try_write(varit_write_formula, "dengue", "method=rk4"), VARIT_BAD_INPUT,
                   "no formula");
    assert_refused(try_write(varit_write_formula, "dengue", "n=8"), VARIT_OVER_LIMIT,
                   "iterate 8, with about");
    assert_refused(try_write(varit_write_formula, "dengue", "n=7 exact"), VARIT_OVER_LIMIT,
                   "exact coefficients of some");
    assert_refused(try_write(varit_write_formula, "dengue", "n=5 max-terms=1000"), VARIT_OVER_LIMIT,
                   "`max-terms`");
    assert_refused(try_write(varit_write_formula, "dengue", "n=6 max-memory=2"), VARIT_OVER_LIMIT,
                   "`max-memory`");
}

RUN_TESTS(T(iterates_equal_the_papers_correction_functionals),
          T(iterate_n_matches_the_taylor_series_through_degree_n),
          T(dengue_has_the_known_numbers_of_terms),
          T(formulas_of_small_models_are_their_closed_forms),
          T(what_has_no_formula_or_too_large_a_one_is_refused))
