/* What the cmocka tests share. */
#ifndef TESTS_HELPERS_H
#define TESTS_HELPERS_H

#include "model/model.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <math.h>
#include <setjmp.h>
#include <varit/varit.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        const int failures = cmocka_run_group_tests(tests, NULL, NULL);                            \
        forget_outcome();                                                                          \
        flint_cleanup_master();                                                                    \
        return failures;                                                                           \
    }
#define T cmocka_unit_test

/* Of the latest call below, which it lasts until. */
typedef struct {
    varit_status status;
    char *message, *written;
    text notes;
    varit_table *table;
} outcome;
extern outcome last;
void forget_outcome(void);

/* A model is a bundled name or the text of a file. Options are "name=value name=value". */
typedef varit_status (*tabulator)(varit_table **, const varit_model *, varit_context *);
typedef varit_status (*writer)(FILE *, const varit_model *, varit_context *);
varit_status set_options(varit_context *context, const char *options);
varit_status try_table(tabulator command, const char *model, const char *options);
varit_status try_write(writer write, const char *model, const char *options);
/* These fail the test unless the call succeeds. */
void tabulate(tabulator command, const char *model, const char *options);
const char *written(writer write, const char *model, const char *options);
varit_model *model_of(const char *model);

/* Callbacks. The first adds each note to a text. */
void keep_note(const char *note, void *notes);
int cancel_at_once(const char *activity, double fraction, void *unused);

const char *cell_at(size_t row, size_t column);
double number_at(size_t row, size_t column);
/* The figures of a row from column 1 on, with spaces between. */
void assert_row(size_t row, const char *expected);

void assert_contains(const char *string, const char *part);
void assert_refused(varit_status actual, varit_status expected, const char *part_of_message);

/* The value of a printed decimal, and the size of its last digit. */
void read_decimal(arb_t value, arb_t unit, const char *printed);
/* A constant such as "tan(1)", computed by MPFR to about 2000 bits. */
void constant_value(arb_t value, const char *expression);
/* The same, with `time` in place of each T. */
void value_at(arb_t value, const char *expression, const char *time);
/* That it has `digits` digits, and is within a unit of the last of them. */
void assert_digits_of(const char *printed, const arb_t truth, slong digits);
void assert_digits(const char *printed, const char *expression, slong digits);

/* That the first state of a model is this constant at a time, by the reference. */
void assert_solution(const char *model, const char *time, const char *expression, slong digits);

/* The value of a variable of a formula in one piece, printed as text. */
void printed_value_at(arb_t value, const char *printed, const char *name, const char *time);
/* That `dengue` has these three figures at t = 8, both from eval and from the printed formula. */
void assert_dengue_at_8(const char *options, const char *figures);

/* How many draws a property test makes: `usual`, unless VARIT_DRAWS says otherwise. */
slong draw_count(slong usual);
/* Appends the pattern, with values[k] in parentheses for each of its letters[k]. */
void add_filled(text *out, const char *pattern, const char *letters, const char *const *values);
/* The text of a small polynomial system in t, exp(c t) and the states u0, u1, ... */
void add_random_model(text *out, flint_rand_t random, bool with_exponentials);

#endif
