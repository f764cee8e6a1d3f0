/* No model may lose a term by being written for the prime that tells which terms exist. */
#include "helpers.h"

#include "methods/algebra/interpreter.h"
#include "methods/schemes/iteration.h"

static ulong prime_of(const char *source, const fmpq *rate)
{
    varit_model *model = model_of(source);
    job j;
    job_init(&j);
    split_system split;
    split_init(&split, &model->system, OPERATOR_LINEAR, (const fmpq *[]){rate, NULL, NULL});
    recurrence r;
    recurrence_init_split(&r, &split, &ITERATION);
    assert_true(recurrence_extend(&r, 1, &j));
    interpreter it;
    expoly_ctx ctx;
    const form_request asked = {.n = 1, .ring = &BALL_RING, .prec = 64};
    assert_int_equal(interpreter_init(&it, &r, model, &asked, &ctx, &j), FORM_MADE);
    const ulong prime = ctx.field.n;
    interpreter_clear(&it);
    expoly_ctx_clear(&ctx);
    recurrence_clear(&r);
    job_clear(&j);
    varit_model_free(model);
    return prime;
}

TEST(a_model_written_for_a_prime_keeps_its_term)
{
    ulong prime = UWORD(4356218719834523);
    for (int attempt = 0; attempt < 4; attempt++) {
        text source = {0};
        text term = {0};
        text_format(&source, "z'=x-y; x'=0; y'=0; x(0)=1; y(0)=1+%lue-100; z(0)=0", prime);
        text_format(&term, "z(t) = -%lu.%015lue-85", prime / 1000000000000000,
                    prime % 1000000000000000);
        assert_contains(written(varit_write_formula, source.bytes, ""), term.bytes);
        text_truncate(&term, 0);
        text_format(&term, "-%lue-100", prime);
        tabulate(varit_eval, source.bytes, "t=1");
        assert_digits(cell_at(0, 1), term.bytes, 12);
        prime = prime_of(source.bytes, NULL);
        text_clear(&source);
        text_clear(&term);
    }
}

TEST(every_part_of_the_problem_changes_the_prime)
{
    const ulong prime = prime_of("x'=y*y+2; y'=x; init x=1,y=2", NULL);
    assert_int_equal(prime, prime_of("x'=y*y+2; y'=x; init x=1,y=2", NULL));
    assert_int_not_equal(prime, prime_of("x'=y*y+2; y'=x; init x=2,y=1", NULL));
    assert_int_not_equal(prime, prime_of("x'=y*y-2; y'=x; init x=1,y=2", NULL));
    assert_int_not_equal(prime, prime_of("x'=y*y+2; y'=x; init x=1,y=2; @ t0=1", NULL));
    assert_int_not_equal(prime, prime_of("x'=y*y+2; y'=x; init x=1,y=2", (fmpq_t){{1, 3}}));
}

/* The exponents differ by the modulus of hash_fmpz, over 10^100. */
TEST(exponentials_that_share_a_hash_do_not_cancel)
{
    assert_contains(written(varit_write_formula,
                            "z'=exp(t+1+4205401980491248771e-100)-exp(t+1); z(0)=0",
                            "n=1 digits=4"),
                    "1.143e-81");
}

RUN_TESTS(T(a_model_written_for_a_prime_keeps_its_term),
          T(every_part_of_the_problem_changes_the_prime),
          T(exponentials_that_share_a_hash_do_not_cancel))
