/* No model may lose a term by being written for the prime that tells which terms exist. */
#include "helpers.h"

#include "methods/algebra/iteration.h"

static ulong prime_of(const char *source, const fmpq *rate)
{
    varit_model *model = model_of(source);
    job j;
    job_init(&j);
    split_system split;
    split_init(&split, &model->system, true, (const fmpq *[]){rate, NULL, NULL});
    iteration it;
    assert_true(iteration_init(
        &it, &(iteration_setup){.model = model, .split = &split, .ring = &BALL_RING}, &j));
    const ulong prime = it.ctx.field.n;
    iteration_clear(&it);
    split_clear(&split);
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
