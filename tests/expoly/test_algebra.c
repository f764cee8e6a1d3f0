#include "helpers.h"

#include "expoly/expoly.h"
#include "expoly/rings/ball_poly.h"
#include "expoly/rings/exact_poly.h"

enum { TRIALS = 150, A = 0, B, C, LEFT, RIGHT, SPARE, SLOTS };

typedef struct {
    job job;
    expoly_ctx ctx;
    flint_rand_t random;
    expoly e[SLOTS];
} bench;

static void bench_init(bench *b, const coefficient_ring *ring, slong prec)
{
    *b = (bench){0};
    job_init(&b->job);
    expoly_ctx_init(&b->ctx, ring, prec, (fmpz_t){6}, &b->job);
    flint_rand_init(b->random);
}

static void bench_clear(bench *b)
{
    for (int i = 0; i < SLOTS; i++)
        expoly_clear(b->e + i, &b->ctx);
    expoly_ctx_clear(&b->ctx);
    job_clear(&b->job);
    flint_rand_clear(b->random);
}

static void draw(bench *b)
{
    fmpq *q = rationals_new(3);
    for (int i = A; i <= C; i++) {
        expoly_clear(b->e + i, &b->ctx);
        for (ulong terms = n_randint(b->random, 9); terms > 0; terms--) {
            fmpq_randtest(q, b->random, 150);
            fmpq_set_si(q + 1, (slong)n_randint(b->random, 7) - 4, 6);
            fmpq_set_si(q + 2, n_randint(b->random, 5) == 0, 2);
            expoly_set_term(b->e + SPARE, q, (slong)n_randint(b->random, 4), q + 1, q + 2, &b->ctx);
            assert_true(expoly_add(b->e + i, b->e + i, b->e + SPARE, &b->ctx));
        }
    }
    rationals_free(q, 3);
}

typedef bool (*binary)(expoly *, const expoly *, const expoly *, expoly_ctx *);

static void apply(bench *b, int out, binary op, int left, int right)
{
    assert_true(op(b->e + out, b->e + left, b->e + right, &b->ctx));
}

static void assert_same(bench *b, int left, int right)
{
    assert_true(expoly_equal(b->e + left, b->e + right, &b->ctx));
}

static void in_both_rings(void (*check)(bench *))
{
    for (int balls = 0; balls < 2; balls++) {
        bench b;
        bench_init(&b, balls ? &BALL_RING : &EXACT_RING, balls ? 200 : 0);
        for (int trial = 0; trial < TRIALS; trial++) {
            draw(&b);
            check(&b);
        }
        bench_clear(&b);
    }
}

static void check_ring_laws(bench *b)
{
    const binary ops[] = {expoly_add, expoly_mul};
    for (int i = 0; i < 2; i++) {
        apply(b, LEFT, ops[i], A, B);
        apply(b, RIGHT, ops[i], B, A);
        assert_same(b, LEFT, RIGHT);
        apply(b, LEFT, ops[i], LEFT, C);
        apply(b, RIGHT, ops[i], B, C);
        apply(b, RIGHT, ops[i], A, RIGHT);
        assert_same(b, LEFT, RIGHT);
    }
    apply(b, LEFT, expoly_sub, B, C);
    apply(b, LEFT, expoly_mul, A, LEFT);
    apply(b, RIGHT, expoly_mul, A, B);
    apply(b, SPARE, expoly_mul, A, C);
    apply(b, RIGHT, expoly_sub, RIGHT, SPARE);
    assert_same(b, LEFT, RIGHT);
    assert_true(expoly_pow(b->e + LEFT, b->e + A, 3, &b->ctx));
    apply(b, RIGHT, expoly_mul, A, A);
    apply(b, RIGHT, expoly_mul, RIGHT, A);
    assert_same(b, LEFT, RIGHT);
    apply(b, LEFT, expoly_add, A, B);
    assert_int_equal(expoly_equal(b->e + LEFT, b->e + A, &b->ctx), b->e[B].count == 0);
}

static void check_aliasing(bench *b)
{
    const binary ops[] = {expoly_add, expoly_sub, expoly_mul};
    for (int i = 0; i < 3; i++) {
        apply(b, LEFT, ops[i], A, B);
        expoly_set(b->e + RIGHT, b->e + A, &b->ctx);
        apply(b, RIGHT, ops[i], RIGHT, B);
        assert_same(b, LEFT, RIGHT);
        expoly_set(b->e + RIGHT, b->e + B, &b->ctx);
        apply(b, RIGHT, ops[i], A, RIGHT);
        assert_same(b, LEFT, RIGHT);
        expoly_set(b->e + RIGHT, b->e + A, &b->ctx);
        apply(b, LEFT, ops[i], A, RIGHT);
        apply(b, RIGHT, ops[i], RIGHT, RIGHT);
        assert_same(b, LEFT, RIGHT);
    }
}

static void check_calculus(bench *b)
{
    assert_true(expoly_integral(b->e + LEFT, b->e + A, &b->ctx));
    assert_true(expoly_derivative(b->e + LEFT, b->e + LEFT, &b->ctx));
    assert_same(b, LEFT, A);

    fmpq_t a; /* from the set of the rates, so resonance is common */
    fmpq_init(a);
    fmpq_set_si(a, (slong)n_randint(b->random, 7) - 2, 6);
    expoly_set_term(b->e + C, (fmpq_t){{3, 7}}, 0, NULL, NULL, &b->ctx);
    rate linear = {0};
    rate_set_rational(&linear, a, &b->ctx.basis);
    assert_true(expoly_solve(b->e + B, &linear, b->e + A, b->e + C, &b->ctx));
    rate_clear(&linear);
    for (slong g = 0; b->ctx.ring->exact && g < b->e[B].count; g++)
        assert_true(fmpq_poly_is_canonical(rationals_of(&b->e[B].groups[g].poly)));
    assert_true(expoly_derivative(b->e + LEFT, b->e + B, &b->ctx));
    expoly_set_term(b->e + RIGHT, a, 0, NULL, NULL, &b->ctx);
    apply(b, RIGHT, expoly_mul, RIGHT, B);
    apply(b, LEFT, expoly_add, LEFT, RIGHT);
    assert_same(b, LEFT, A);
    fmpq_clear(a);
    arb_t start;
    arb_init(start);
    expoly_enclose(start, b->e + B, (fmpq_t){{0, 1}}, 600, &b->ctx);
    assert_true(arb_is_finite(start) && arb_contains_fmpq(start, (fmpq_t){{3, 7}}));
    arb_clear(start);
}

TEST(ring_laws_hold)
{
    in_both_rings(check_ring_laws);
}

TEST(outputs_may_alias_inputs)
{
    in_both_rings(check_aliasing);
}

TEST(derivative_undoes_integral_and_the_solve_leaves_no_residual)
{
    in_both_rings(check_calculus);
}

TEST(ball_products_contain_the_exact_ones_and_keep_their_precision)
{
    arb_t coefficient;
    arb_init(coefficient);
    for (slong prec = 40; prec < 1000; prec = prec * 3 / 2) {
        bench exact;
        bench balls;
        bench_init(&exact, &EXACT_RING, 0);
        bench_init(&balls, &BALL_RING, prec);
        slong count = 0;
        slong accurate = 0;
        for (int trial = 0; trial < TRIALS / 3; trial++) {
            for (bench *b = &exact; b != NULL; b = b == &exact ? &balls : NULL) {
                draw(b);
                apply(b, LEFT, expoly_mul, A, B);
                apply(b, LEFT, expoly_mul, LEFT, C);
            }
            assert_int_equal(exact.e[LEFT].count, balls.e[LEFT].count);
            for (slong g = 0; g < exact.e[LEFT].count; g++) {
                const fmpq_poly_struct *p = rationals_of(&exact.e[LEFT].groups[g].poly);
                const ball_poly q = balls_of(&balls.e[LEFT].groups[g].poly);
                assert_int_equal(p->length, q.length);
                for (slong k = 0; k < p->length; k++, count++) {
                    arb_fmpz_div_fmpz(coefficient, p->coeffs + k, p->den, 4000);
                    assert_true(arb_overlaps(q.balls + k, coefficient));
                    assert_int_equal(arb_is_zero(q.balls + k), fmpz_is_zero(p->coeffs + k));
                    accurate += arb_rel_accuracy_bits(q.balls + k) > prec - 24;
                }
            }
        }
        assert_true(accurate > count * 9 / 10);
        bench_clear(&exact);
        bench_clear(&balls);
    }
    arb_clear(coefficient);
}

TEST(evaluation_survives_cancellation_and_finds_exact_zeros)
{
    bench b;
    bench_init(&b, &EXACT_RING, 0);
    const fmpq_t one = {{1, 1}};
    expoly_set_term(b.e + A, one, 0, one, NULL, &b.ctx);
    expoly_set_term(b.e + B, one, 0, NULL, NULL, &b.ctx);
    apply(&b, A, expoly_sub, A, B);
    assert_true(expoly_pow(b.e + A, b.e + A, 20, &b.ctx));
    arb_ptr values = balls_new(2);
    expoly_evaluate(values, b.e + A, (fmpq_t){{1, 1000000}}, 100, &b.ctx);
    constant_value(values + 1, "(exp(1e-6) - 1)^20");
    assert_true(arb_overlaps(values, values + 1) && arb_rel_accuracy_bits(values) >= 100);
    expoly_evaluate(values, b.e + A, (fmpq_t){{0, 1}}, 100, &b.ctx);
    assert_true(arb_is_zero(values));
    balls_free(values, 2);
    bench_clear(&b);
}

RUN_TESTS(T(ring_laws_hold), T(outputs_may_alias_inputs),
          T(derivative_undoes_integral_and_the_solve_leaves_no_residual),
          T(ball_products_contain_the_exact_ones_and_keep_their_precision),
          T(evaluation_survives_cancellation_and_finds_exact_zeros))
