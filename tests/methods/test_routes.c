/* The cascade, exact formulas and decimal formulas are three routes to one iterate. */
#include "helpers.h"

#include "analysis/formula/formula.h"
#include "emit/formula/spelling.h"
#include "methods/algebra/closed_form.h"
#include "methods/values/evaluator.h"

typedef struct {
    job job;
    varit_model *model;
    request request;
    slong n;
    problem problem;
} subject;

static void subject_init(subject *s, const char *model, const char *name, slong n)
{
    *s = (subject){.model = model_of(model), .n = n};
    s->request = (request){
        .methods = {method_named(name)}, .method_count = 1, .iterates = &s->n, .iterate_count = 1};
    job_init(&s->job);
    assert_true(problem_init(&s->problem, s->model, &s->request, ONE_APPROXIMANT, &s->job));
}

static void subject_clear(subject *s)
{
    problem_clear(&s->problem);
    varit_model_free(s->model);
    job_clear(&s->job);
}

/* At every level the estimated radius must cover the true error. */
static void assert_routes_agree(subject *s, const fmpq_t offset, slong bits)
{
    const slong states = s->problem.states;
    recipe r;
    recipe_init(&r, &s->problem, s->problem.approximants->method);
    closed_form form = {0};
    assert_int_equal(closed_form_make(&form, &r, &(form_request){.n = s->n, .ring = &EXACT_RING}),
                     FORM_MADE);
    arb_ptr values = balls_new(states + 1);
    arb_ptr truth = values + states;
    fmpq_t time;
    fmpq_init(time);
    fmpq_add(time, offset, s->problem.t0);
    bool sure = false;
    for (int level = LEVEL_DOUBLE; !sure; level++) {
        assert_true(level <= LEVEL_BALL + 3);
        sure = true;
        evaluator *e = evaluator_new(&s->problem, s->problem.approximants, 1, NULL);
        assert_true(trajectory_enclose(e->trajectory, values, time, level, &s->job));
        for (slong i = 0; i < states; i++) {
            expoly_evaluate(truth, form.states + i, offset, 300, &form.ctx);
            assert_true(arb_overlaps(values + i, truth));
            sure = sure && (arb_is_zero(truth) || arb_rel_accuracy_bits(values + i) >= bits);
        }
        evaluator_free(e);
    }
    fmpq_clear(time);
    balls_free(values, states + 1);
    closed_form_clear(&form);
    recipe_clear(&r);
}

static void on_random_models(int trials, void (*check)(subject *, int trial))
{
    flint_rand_t random;
    flint_rand_init(random);
    for (int trial = 0; trial < trials; trial++) {
        text model = {0};
        add_random_model(&model, random, true);
        subject s;
        subject_init(&s, model.bytes, trial % 3 == 0 ? "rvim" : "irvim", 1 + trial % 4);
        check(&s, trial);
        subject_clear(&s);
        text_clear(&model);
    }
    flint_rand_clear(random);
}

static void check_cascade(subject *s, int trial)
{
    assert_routes_agree(s, (fmpq_t){{trial % 5 == 0 ? -9 : 17, 7}}, digits_to_bits(30));
}

TEST(the_cascade_equals_the_closed_form_to_30_digits)
{
    on_random_models(200, check_cascade);
}

TEST(iterates_beyond_the_range_of_doubles_agree_too)
{
    subject s;
    subject_init(&s, "x'=x*y-x; y'=x^2+y; x(0)=3; y(0)=2", "irvim", 4);
    assert_routes_agree(&s, (fmpq_t){{300, 1}}, digits_to_bits(30));
    subject_clear(&s);
}

static void check_decimals(subject *s, int trial)
{
    (void)trial;
    formula decimal_form;
    formula exact_form;
    assert_true(formula_make(&decimal_form, &s->problem, FOR_PARSING));
    s->request.exact = true;
    assert_true(formula_make(&exact_form, &s->problem, FOR_PARSING));
    fmpq_t c;
    arb_t truth;
    fmpq_init(c);
    arb_init(truth);
    spelling decimals;
    spelling fractions;
    spelling_init(&decimals, decimal_form.pieces->sums, s->problem.states, &s->job);
    spelling_init(&fractions, exact_form.pieces->sums, s->problem.states, &s->job);
    /* With t0 ≠ 0 several exact terms can make one decimal term. */
    for (slong i = 0; i < s->problem.states && fmpq_is_zero(s->problem.t0); i++) {
        term_cursor rounded_term = spelling_terms(&decimals, i);
        for (term_cursor term = spelling_terms(&fractions, i); next_term(&term);) {
            assert_true(next_term(&rounded_term));
            assert_true(fmpq_equal(&term.group->rate.value, &rounded_term.group->rate.value) &&
                        term.power == rounded_term.power && term.negative == rounded_term.negative);
            fmpq_set_str(c, term.magnitude, 10);
            arb_set_fmpq(truth, c, 1000);
            assert_digits_of(rounded_term.magnitude, truth,
                             decimal_form.pieces->digits.coefficients);
        }
        assert_false(next_term(&rounded_term));
    }
    assert_true(decimal_form.pieces->digits.coefficients >= 16);
    arb_clear(truth);
    fmpq_clear(c);
    spelling_clear(&fractions);
    spelling_clear(&decimals);
    formula_clear(&decimal_form);
    formula_clear(&exact_form);
}

TEST(decimal_formulas_are_the_rounded_exact_ones_term_for_term)
{
    on_random_models(200, check_decimals);
    subject s;
    subject_init(&s, "dengue", "irvim", 5);
    check_decimals(&s, 0);
    subject_clear(&s);
    subject_init(&s, "dengue", "rvim", 8);
    check_decimals(&s, 0);
    subject_clear(&s);
}

TEST(dengues_iterates_have_their_known_values)
{
    tabulate(varit_eval, "dengue", "n=5 t=8 digits=15");
    assert_row(0, "0.864494749692187 0.0549737665970098 0.116603279330234");
    tabulate(varit_eval, "dengue", "n=20 t=16 digits=15");
    assert_row(0, "0.611123436463418 0.100808571754428 0.262067829769987");
    tabulate(varit_eval, "dengue", "t=16 digits=15");
    assert_row(0, "0.626245995599472 0.0956105016980823 0.133368058649522");
    tabulate(varit_eval, "dengue", "t=16 digits=15 method=rvim");
    assert_row(0, "0.193807002882081 1.33936119535626 -0.399718383956544");
    tabulate(varit_eval, "dengue", "n=300 t=16 digits=15");
    assert_row(0, "0.611123434694619 0.100808573117973 0.262067827814171");
    tabulate(varit_eval, "dengue", "n=10 t=100 digits=2");
    assert_string_equal(cell_at(0, 1), "3.6e+22");
    assert_refused(try_table(varit_eval, "dengue", "n=30 t=100"), VARIT_OVER_LIMIT, "has grown to");
    /* Its iterates are polynomials, so however they grow they have no pole. */
    assert_refused(try_table(varit_eval, "dengue", "n=100 t=52 max-work=2e9"), VARIT_CANNOT_COMPUTE,
                   "too fast to be followed");
}

TEST(a_closed_form_serves_where_integration_cannot)
{
    tabulate(varit_eval, "y'=1-1e12*y; y(0)=1", "t=1e6 quiet");
    assert_digits(cell_at(0, 1), "1e-12", 12);
    tabulate(varit_eval, "y'=2*t-1; y(0)=0", "t=1");
    assert_row(0, "0");
    tabulate(varit_eval, "y'=y; y(0)=1", "t=2 method=taylor digits=30");
    assert_digits(cell_at(0, 1), "1+2+2+8/6", 30);
}

TEST(too_few_digits_get_a_warning_with_the_damage)
{
    written(varit_write_formula, "dengue", "n=5 digits=16");
    assert_contains(text_string(&last.notes), "may be off by 1e1");
    written(varit_write_formula, "dengue", "n=3 digits=6 method=rvim");
    assert_string_equal(text_string(&last.notes), "");
}

RUN_TESTS(T(the_cascade_equals_the_closed_form_to_30_digits),
          T(iterates_beyond_the_range_of_doubles_agree_too),
          T(decimal_formulas_are_the_rounded_exact_ones_term_for_term),
          T(dengues_iterates_have_their_known_values),
          T(a_closed_form_serves_where_integration_cannot),
          T(too_few_digits_get_a_warning_with_the_damage))
