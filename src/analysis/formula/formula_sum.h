/* One variable of a formula: a sum of terms c s^k e^(rate s + shift), each perhaps times the cosine
 * or sine of (frequency s), where s = t - start. */
#ifndef ANALYSIS_FORMULA_FORMULA_SUM_H
#define ANALYSIS_FORMULA_FORMULA_SUM_H

#include "expoly/expoly.h"
#include "support/decimal.h"

/* A decimal without its digits, which its group keeps. */
typedef struct {
    slong exponent;
    int32_t length; /* 0 for an absent term */
    bool negative;
    bool exact; /* it is the coefficient itself, as far as the ball can tell */
} rounded_coefficient;

/* A rate or a frequency. */
typedef struct {
    fmpq value;
    char
        *rounded; /* if it is irrational: a decimal with its sign, and then `value` means nothing */
} formula_rate;

/* The terms of one rate, shift and wave, by power. */
typedef struct {
    formula_rate rate, frequency;
    wave_kind wave;
    fmpq shift; /* 0 unless the sum is exact */
    slong length;
    union {
        fmpq_poly_struct fractions;
        rounded_coefficient *decimals; /* then the sum's `digits` bytes for each */
    };
} formula_group;

/* A zeroed one is 0. */
typedef struct {
    formula_group *groups;
    slong count;
    slong digits; /* the most that a coefficient has; 0 if they are fractions */
    double work;  /* of one pass that writes every coefficient */
} formula_sum;

/* A long group is cut into slices of this length, so that threads can share it. */
enum { SLICE_LENGTH = 128 };

/* How many digits the rounded numbers of a sum get. */
typedef struct {
    slong coefficients, rates;
} formula_digits;

typedef struct {
    bool keeps_zeros;   /* at the end of a coefficient that is a short decimal */
    bool spends_source; /* it is freed as it is read, while the cache has it */
} rounding_choices;

/* Both fill one sum for each of `count` expolys. The first moves exact
 * coefficients out of them. The second rounds, and leaves out coefficients that are around zero. */
bool formula_sums_take(formula_sum *sums, expoly *from, slong count, const expoly_ctx *ctx);
bool formula_sums_round(formula_sum *sums, expoly *from, slong count, formula_digits digits,
                        rounding_choices choices, const expoly_ctx *ctx);
void formula_sum_clear(formula_sum *sum);
slong formula_sum_terms(const formula_sum *sum);

/* As a fraction, or as a decimal if it is irrational. */
void text_add_formula_rate(text *out, const formula_rate *r);

/* A coefficient of a rounded sum. It borrows its digits, which have no terminator. */
decimal formula_decimal(const formula_sum *sum, const formula_group *group, slong power);

#endif
