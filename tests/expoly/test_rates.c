/* Rates over the basis 1, log 2, √2, in the ball ring. */
#include "helpers.h"

#include "expoly/expoly.h"

enum { PREC = 200, UNIT = 6, TRIALS = 60 };

static void enclose_log_2(arb_t out, const rate_generator *self, slong prec)
{
    (void)self;
    arb_set_ui(out, 2);
    arb_log(out, out, prec);
}

static ulong any_residue(const rate_generator *self, nmod_t field)
{
    (void)self;
    return hash_mix(1, 2) % field.n;
}

static void enclose_root_2(arb_t out, const rate_generator *self, slong prec)
{
    (void)self;
    arb_set_ui(out, 2);
    arb_sqrt(out, out, prec);
}

static ulong root_2_residue(const rate_generator *self, nmod_t field)
{
    (void)self;
    return n_sqrtmod(2, field.n);
}

static rate_generator LOG_2 = {enclose_log_2, any_residue, NULL};
static rate_generator ROOT_2 = {enclose_root_2, root_2_residue, NULL};

typedef struct {
    job job;
    expoly_ctx ctx;
    term_exponent x;
    expoly u, g, term;
} bench;

static void bench_init(bench *b, slong prec)
{
    *b = (bench){0};
    job_init(&b->job);
    expoly_ctx_init(&b->ctx, &BALL_RING, prec, (fmpz_t){UNIT}, &b->job);
    assert_int_equal(b->ctx.field.n % 8, 1); /* so 2 is a square */
    assert_int_equal(expoly_ctx_add_generator(&b->ctx, &LOG_2), 0);
    assert_int_equal(expoly_ctx_add_generator(&b->ctx, &ROOT_2), 1);
}

static void bench_clear(bench *b)
{
    expoly_clear(&b->u, &b->ctx);
    expoly_clear(&b->g, &b->ctx);
    expoly_clear(&b->term, &b->ctx);
    exponent_clear(&b->x);
    expoly_ctx_clear(&b->ctx);
    job_clear(&b->job);
}

/* (ones + logs log 2 + roots √2)/2. */
static void set_halves(rate *out, slong ones, slong logs, slong roots, const bench *b)
{
    fmpq_poly_t real;
    fmpq_poly_t none;
    fmpq_poly_init(real);
    fmpq_poly_init(none);
    for (int k = 0; k < 3; k++)
        fmpq_poly_set_coeff_si(real, k, (slong[]){ones, logs, roots}[k]);
    fmpq_poly_scalar_div_si(real, real, 2);
    rate_set_coordinates(out, real, none, &b->ctx.basis);
    fmpq_poly_clear(real);
    fmpq_poly_clear(none);
}

static void set_growing(expoly *out, slong ones, slong logs, slong roots, bench *b)
{
    set_halves(&b->x.growth, ones, logs, roots, b);
    expoly_set_exponential(out, &b->x, &b->ctx);
}

static void assert_value_at_3(const expoly *e, const char *expected, const bench *b)
{
    arb_ptr values = balls_new(2);
    expoly_enclose(values, e, (fmpq_t){{3, 1}}, PREC, &b->ctx);
    constant_value(values + 1, expected);
    assert_true(arb_overlaps(values, values + 1) && arb_rel_accuracy_bits(values) > PREC - 30);
    balls_free(values, 2);
}

TEST(an_exact_ring_admits_no_generator)
{
    bench b;
    bench_init(&b, PREC);
    expoly_ctx exact;
    expoly_ctx_init(&exact, &EXACT_RING, 0, (fmpz_t){1}, &b.job);
    assert_int_equal(expoly_ctx_add_generator(&exact, &LOG_2), -1);
    expoly_ctx_clear(&exact);
    bench_clear(&b);
}

TEST(products_add_the_vectors)
{
    bench b;
    bench_init(&b, PREC);
    set_growing(&b.u, 1, 2, -2, &b);
    set_growing(&b.term, -1, -2, 2, &b);
    assert_true(expoly_add(&b.u, &b.u, &b.term, &b.ctx) && expoly_pow(&b.u, &b.u, 4, &b.ctx));
    assert_int_equal(b.u.count, 5);
    assert_true(rate_is_zero(&b.u.groups[2].exponent.growth));
    assert_value_at_3(&b.u, "(8*exp(1.5 - 3*sqrt(2)) + exp(3*sqrt(2) - 1.5)/8)^4", &b);
    assert_true(fabs(expoly_growth(&b.u, 0, &b.ctx) - (2 + 4 * M_LN2 - 4 * M_SQRT2)) < 1e-14);
    assert_int_equal(expoly_log2_decay(&b.u, &b.ctx), -1); /* that rate is -0.88 */
    bench_clear(&b);
}

TEST(resonance_is_equality_of_vectors)
{
    bench b;
    bench_init(&b, PREC);
    rate a = {0};
    set_halves(&a, 0, -2, 0, &b);
    set_growing(&b.g, 0, 2, 0, &b); /* u' - u log 2 = 2^t gives t 2^t */
    assert_true(expoly_solve(&b.u, &a, &b.g, &(expoly){0}, &b.ctx));
    assert_int_equal(b.u.count, 1);
    assert_value_at_3(&b.u, "24", &b);
    set_growing(&b.g, 0, 0, 2, &b);
    assert_true(expoly_solve(&b.u, &a, &b.g, &(expoly){0}, &b.ctx));
    assert_int_equal(b.u.count, 2);
    assert_value_at_3(&b.u, "(exp(3*sqrt(2)) - 8)/(sqrt(2) - log(2))", &b);
    rate_clear(&a);
    bench_clear(&b);
}

TEST(an_irrational_shift_is_absorbed)
{
    bench b;
    bench_init(&b, PREC);
    set_halves(&b.x.shift, 1, 4, 0, &b);
    set_growing(&b.u, 0, 2, 0, &b);
    assert_value_at_3(&b.u, "32*exp(0.5)", &b);
    assert_true(expoly_absorb_shifts(&b.u, &b.ctx));
    assert_true(rate_is_zero(&b.u.groups->exponent.shift));
    assert_value_at_3(&b.u, "32*exp(0.5)", &b);
    bench_clear(&b);
}

/* At precision 0 the residues alone must see each cancellation. */
TEST(the_solve_leaves_no_residual_and_residues_know_the_square_of_the_root)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (int trial = 0; trial < TRIALS; trial++) {
        bench b;
        bench_init(&b, trial % 2 == 0 ? PREC : 0);
        set_growing(&b.u, 0, 0, 2, &b);
        assert_true(expoly_add(&b.g, &b.u, &b.u, &b.ctx));
        assert_true(expoly_derivative(&b.u, &b.u, &b.ctx) && !expoly_equal(&b.u, &b.g, &b.ctx));
        assert_true(expoly_derivative(&b.u, &b.u, &b.ctx) && expoly_equal(&b.u, &b.g, &b.ctx));

        expoly_set_term(&b.g, (fmpq_t){{3, 7}}, 1, NULL, NULL, &b.ctx);
        for (int k = 0; k < 5; k++) {
            const slong digits = (slong)n_randint(random, 27);
            set_growing(&b.term, digits % 3 - 1, digits / 3 % 3 - 1, digits / 9 - 1, &b);
            assert_true(expoly_add(&b.g, &b.g, &b.term, &b.ctx));
        }
        assert_true(expoly_pow(&b.g, &b.g, 2, &b.ctx));
        const rate *a = &b.x.growth; /* from the same set, so resonance is common */
        assert_true(expoly_solve(&b.u, a, &b.g, &(expoly){0}, &b.ctx));
        expoly_set_rate(&b.term, a, &b.ctx);
        assert_true(expoly_mul(&b.term, &b.term, &b.u, &b.ctx) &&
                    expoly_derivative(&b.u, &b.u, &b.ctx) &&
                    expoly_add(&b.u, &b.u, &b.term, &b.ctx) && expoly_equal(&b.u, &b.g, &b.ctx));
        bench_clear(&b);
    }
    flint_rand_clear(random);
}

RUN_TESTS(T(an_exact_ring_admits_no_generator), T(products_add_the_vectors),
          T(resonance_is_equality_of_vectors), T(an_irrational_shift_is_absorbed),
          T(the_solve_leaves_no_residual_and_residues_know_the_square_of_the_root))
