/* Balls as decimal digits that are all right. */
#ifndef SUPPORT_DECIMAL_H
#define SUPPORT_DECIMAL_H

#include "support/text.h"

/* d.ddd × 10^exponent. With the single digit 0 it stands for "within 10^exponent of zero". */
typedef struct {
    bool negative;
    text digits;
    slong exponent;
} decimal;

typedef enum {
    NOTATION_GENERAL,    /* like %g, but trailing zeros stay: they are significant */
    NOTATION_SCIENTIFIC, /* like %e */
    NOTATION_EXACT,      /* the value is exact, so padding with zeros claims nothing false */
} notation;

static inline slong digits_to_bits(slong digits)
{
    return (digits * 3322 + 999) / 1000;
}

void decimal_clear(decimal *d);
void decimal_drop_zeros(decimal *d);
void decimal_to_ball(arb_t ball, const decimal *d, slong prec);

/* log2 of the midpoint's size: -inf for zero, and +inf if it is not finite. */
double ball_log2(const arb_t ball);
/* About 2^exponent: zero for -inf, and infinite for +inf and NaN. */
void mag_set_log2(mag_t out, double exponent);

/* False if the ball is infinite, or its exponent too large to write. */
bool ball_is_printable(const arb_t ball);
/* Whether it is finite, but reaches sizes too large to write. */
bool ball_is_too_large(const arb_t ball);
/* Widens a ball whose exponent is too far below zero to write, to one around zero that is
 * printable. Returns whether all of it was that small, so that no precision would give it a digit.
 */
bool ball_widen_if_tiny(arb_t ball);
/* Whether decimal_round would give all `digits` digits. */
bool ball_has_digits(const arb_t ball, slong digits);
/* Whether they would also be those of the true value rounded to nearest, ties apart. */
bool ball_rounds_right(const arb_t ball, slong digits);

/* Rounds a printable ball to as many digits as are sure, at most `digits`. Every point of the
 * ball is within one unit of the last digit. */
void decimal_round(decimal *d, const arb_t ball, slong digits);
/* A decimal of `digits` digits that is not below any point of the non-negative ball, which is
 * finite and not too large. */
void decimal_round_up(decimal *d, const arb_t ball, slong digits);

void text_add_decimal(text *out, const decimal *d, notation style);
/* An exact one, in the general notation of its neighbours that have `digits` digits. */
void text_add_decimal_among(text *out, const decimal *d, slong digits);
/* decimal_round, then text_add_decimal; "nan" if the ball is not printable. */
void text_add_ball(text *out, const arb_t ball, slong digits, notation style);
/* For figures in messages: at most `digits` digits, without trailing zeros. */
void text_add_double(text *out, double value, slong digits);

/* units × 10^-places: a decimal whose digits fit a word. */
typedef struct {
    slong units, places;
} fixed_point;

/* The fast path of decimal_round, for value ± radius. Returns false unless all `digits` digits are
 * sure to be rounded right. */
enum { QUICK_DIGITS = 14 };
bool fixed_point_round(fixed_point *out, double value, double radius, slong digits);
void text_add_fixed_point(text *out, fixed_point number, notation style);

typedef struct {
    char string[48];
} short_text;

/* A double for use inside a message, to three digits or to `digits`. */
short_text rough(double value);
short_text rounded(double value, slong digits);

/* The double nearest to its midpoint. */
static inline double ball_to_double(const arb_t ball)
{
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

#endif
