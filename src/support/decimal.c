#include "support/decimal.h"

#include <math.h>

static const double LOG10_OF_2 = 0.30102999566398120;
/* Rounding costs half a unit of the last digit; the radius may use most of the other half. */
static const double RADIUS_IN_UNITS = 0.45;
/* So that a double holds an exponent, with bits for a fraction. */
enum { LARGEST_EXPONENT_BITS = 48 };
/* Room for a sign, a point, zeros and an exponent, or for a word's digits. */
enum { LONGEST_DECORATION = 48 };

void decimal_clear(decimal *d)
{
    text_clear(&d->digits);
}

void decimal_drop_zeros(decimal *d)
{
    while (d->digits.length > 1 && d->digits.bytes[d->digits.length - 1] == '0')
        text_truncate(&d->digits, d->digits.length - 1);
}

static void scale_by_power_of_ten(arb_t out, const arb_t ball, slong exponent, slong prec)
{
    arb_t power;
    arb_init(power);
    if (FLINT_ABS(exponent) <= prec) { /* GMP's exact power is the faster while it is this short */
        mpz_t exact;
        mpz_init(exact);
        mpz_ui_pow_ui(exact, 5, (ulong)FLINT_ABS(exponent));
        arf_set_mpz(arb_midref(power), exact);
        mpz_clear(exact);
    } else {
        arb_ui_pow_ui(power, 5, (ulong)FLINT_ABS(exponent), prec);
    }
    (exponent >= 0 ? arb_mul : arb_div)(out, ball, power, prec);
    arb_mul_2exp_si(out, out, exponent);
    arb_clear(power);
}

void decimal_to_ball(arb_t ball, const decimal *d, slong prec)
{
    fmpz_t mantissa;
    fmpz_init(mantissa);
    fmpz_set_str(mantissa, text_string(&d->digits), 10);
    arb_set_fmpz(ball, mantissa);
    scale_by_power_of_ten(ball, ball, d->exponent + 1 - d->digits.length, prec);
    if (d->negative)
        arb_neg(ball, ball);
    fmpz_clear(mantissa);
}

double ball_log2(const arb_t ball)
{
    const arf_struct *mid = arb_midref(ball);
    if (arf_is_special(mid))
        return arf_is_zero(mid) ? -INFINITY : INFINITY;
    const mp_limb_t *limbs = NULL;
    slong count = 0;
    ARF_GET_MPN_READONLY(limbs, count, mid);
    return fmpz_get_d(ARF_EXPREF(mid)) + log2((double)limbs[count - 1]) - FLINT_BITS;
}

void mag_set_log2(mag_t out, double exponent)
{
    if (!isfinite(exponent)) {
        (exponent < 0 ? mag_zero : mag_inf)(out);
        return;
    }
    fmpz_t whole;
    fmpz_init(whole);
    fmpz_set_d(whole, floor(exponent));
    mag_set_d_2exp_fmpz(out, exp2(exponent - floor(exponent)), whole);
    fmpz_clear(whole);
}

bool ball_is_printable(const arb_t ball)
{
    return arb_is_finite(ball) &&
           fmpz_bits(ARF_EXPREF(arb_midref(ball))) <= LARGEST_EXPONENT_BITS &&
           (fmpz_bits(MAG_EXPREF(arb_radref(ball))) <= LARGEST_EXPONENT_BITS ||
            (fmpz_sgn(MAG_EXPREF(arb_radref(ball))) < 0 && !arf_is_zero(arb_midref(ball))));
}

bool ball_is_too_large(const arb_t ball)
{
    const fmpz *exponents[] = {ARF_EXPREF(arb_midref(ball)), MAG_EXPREF(arb_radref(ball))};
    bool large = false;
    for (slong i = 0; i < COUNT_OF(exponents); i++)
        large = large ||
                (fmpz_sgn(exponents[i]) > 0 && fmpz_bits(exponents[i]) > LARGEST_EXPONENT_BITS);
    return large && arb_is_finite(ball);
}

bool ball_widen_if_tiny(arb_t ball)
{
    /* The power of two that is written as 0e-10000000000000. */
    static const slong LEAST_BOUND_BITS = -33219280948875;
    if (ball_is_printable(ball) || !arb_is_finite(ball) || ball_is_too_large(ball))
        return false;
    arb_add_error_arf(ball, arb_midref(ball));
    arf_zero(arb_midref(ball));
    const bool tiny = mag_cmp_2exp_si(arb_radref(ball), LEAST_BOUND_BITS) < 0;
    if (tiny)
        mag_set_ui_2exp_si(arb_radref(ball), 1, LEAST_BOUND_BITS);
    return tiny;
}

typedef enum { DIGITS_WITHIN_A_UNIT, DIGITS_ROUNDED_RIGHT } certainty;

/* Rounds a nonzero midpoint to `digits` digits. Returns whether they are as sure as wanted. */
static bool round_midpoint(decimal *d, const arb_t ball, slong digits, arf_rnd_t direction,
                           certainty wanted)
{
    arb_t scaled;
    fmpz_t mantissa;
    arb_init(scaled);
    fmpz_init(mantissa);
    d->negative = arf_sgn(arb_midref(ball)) < 0;
    /* Never above the true exponent, so the loop only has to climb. */
    const double size = ball_log2(ball) * LOG10_OF_2;
    d->exponent = (slong)floor(size - 1e-14 * (1 + fabs(size))) - 1;
    do {
        d->exponent++;
        scale_by_power_of_ten(scaled, ball, digits - 1 - d->exponent,
                              digits_to_bits(digits) + LARGEST_EXPONENT_BITS + 16);
        arb_abs(scaled, scaled);
        if (direction == ARF_RND_CEIL)
            arb_get_ubound_arf(arb_midref(scaled), scaled, digits_to_bits(digits) + 32);
        arf_get_fmpz(mantissa, arb_midref(scaled), direction);
        text_truncate(&d->digits, 0);
        text_add_fmpz(&d->digits, mantissa);
    } while (d->digits.length > digits);
    const double radius = mag_get_d(arb_radref(scaled));
    bool sure = radius <= RADIUS_IN_UNITS;
    if (sure && wanted == DIGITS_ROUNDED_RIGHT) {
        arb_sub_fmpz(scaled, scaled, mantissa, FLINT_BITS);
        sure = fabs(arf_get_d(arb_midref(scaled), ARF_RND_UP)) + radius <= 0.5;
    }
    fmpz_clear(mantissa);
    arb_clear(scaled);
    return sure;
}

static bool is_as_sure(const arb_t ball, slong digits, certainty wanted)
{
    if (!ball_is_printable(ball))
        return false;
    const slong accuracy = arb_rel_accuracy_bits(ball);
    if (accuracy >= digits_to_bits(digits) + (wanted == DIGITS_ROUNDED_RIGHT ? 30 : 3))
        return true;
    if (accuracy < digits_to_bits(digits) - 8 || arb_contains_zero(ball))
        return false;
    decimal d = {0};
    const bool sure = round_midpoint(&d, ball, digits, ARF_RND_NEAR, wanted);
    decimal_clear(&d);
    return sure;
}

bool ball_has_digits(const arb_t ball, slong digits)
{
    return is_as_sure(ball, digits, DIGITS_WITHIN_A_UNIT);
}

bool ball_rounds_right(const arb_t ball, slong digits)
{
    return is_as_sure(ball, digits, DIGITS_ROUNDED_RIGHT);
}

static void set_zero(decimal *d, slong exponent)
{
    d->negative = false;
    d->exponent = exponent;
    text_truncate(&d->digits, 0);
    text_add(&d->digits, "0");
}

void decimal_round(decimal *d, const arb_t ball, slong digits)
{
    if (arb_is_zero(ball)) {
        set_zero(d, 0);
        return;
    }
    if (!arb_contains_zero(ball)) {
        const slong accuracy = FLINT_MIN(arb_rel_accuracy_bits(ball), 4 * digits);
        for (digits = FLINT_MIN(digits, accuracy / 3 + 2); digits > 0; digits--)
            if (round_midpoint(d, ball, digits, ARF_RND_NEAR, DIGITS_WITHIN_A_UNIT))
                return;
    }
    arb_t size;
    arb_init(size);
    arb_get_abs_ubound_arf(arb_midref(size), ball, MAG_BITS);
    round_midpoint(d, size, 1, ARF_RND_CEIL, DIGITS_WITHIN_A_UNIT);
    /* 0e+00 would read as the exact zero. */
    set_zero(d, d->exponent + (d->exponent == -1 ? 2 : 1));
    arb_clear(size);
}

void decimal_round_up(decimal *d, const arb_t ball, slong digits)
{
    arb_t top;
    arb_init(top);
    arb_set(top, ball);
    ball_widen_if_tiny(top);
    arb_get_ubound_arf(arb_midref(top), top, digits_to_bits(digits) + 32);
    mag_zero(arb_radref(top));
    if (arb_is_zero(top))
        set_zero(d, 0);
    else
        round_midpoint(d, top, digits, ARF_RND_CEIL, DIGITS_WITHIN_A_UNIT);
    arb_clear(top);
}

static char *write_bytes(char *out, const char *bytes, slong count)
{
    memcpy(out, bytes, (size_t)count);
    return out + count;
}

static char *write_exponent(char *out, slong exponent)
{
    char buffer[24];
    char *end = buffer + sizeof buffer;
    const char *start = write_backwards(end, (ulong)FLINT_ABS(exponent));
    start -= FLINT_ABS(exponent) < 10; /* two digits, as printf gives */
    return write_bytes(write_bytes(out, exponent < 0 ? "e-" : "e+", 2), start, end - start);
}

/* Exponents from `least` up to `past` are written out. */
static void add_within(text *out, const decimal *d, slong least, slong past)
{
    static const char zeros[] = "0.0000000000000000";
    const char *digits = d->digits.bytes;
    const slong count = d->digits.length;
    bool positional = d->exponent >= least && d->exponent < past;
    if (digits[0] == '0')
        positional = d->exponent == 0;

    char *end =
        text_room(out, count + LONGEST_DECORATION + (positional ? FLINT_MAX(d->exponent, 0) : 0));
    end = write_bytes(end, "-", d->negative);
    if (positional && d->exponent < 0) {
        end = write_bytes(write_bytes(end, zeros, 1 - d->exponent), digits, count);
    } else {
        const slong whole = positional ? d->exponent + 1 : 1;
        end = write_bytes(end, digits, FLINT_MIN(whole, count));
        if (whole >= count)
            end = (char *)memset(end, '0', (size_t)(whole - count)) + whole - count;
        else
            end = write_bytes(write_bytes(end, ".", 1), digits + whole, count - whole);
        if (!positional)
            end = write_exponent(end, d->exponent);
    }
    text_truncate(out, end - out->bytes);
}

enum { LEAST_WRITTEN_OUT = -4 }; /* as in %g */
enum { MOST_PADDED = 16 };       /* the digits of a double */

void text_add_decimal(text *out, const decimal *d, notation style)
{
    const slong count = d->digits.length;
    if (style == NOTATION_EXACT)
        add_within(out, d, -7, FLINT_MAX(count, MOST_PADDED));
    else
        add_within(out, d, LEAST_WRITTEN_OUT, style == NOTATION_GENERAL ? count : WORD_MIN);
}

void text_add_decimal_among(text *out, const decimal *d, slong digits)
{
    add_within(out, d, LEAST_WRITTEN_OUT, digits);
}

void text_add_ball(text *out, const arb_t ball, slong digits, notation style)
{
    if (!ball_is_printable(ball)) {
        text_add(out, "nan");
        return;
    }
    decimal d = {0};
    decimal_round(&d, ball, digits);
    if (style == NOTATION_EXACT)
        decimal_drop_zeros(&d);
    text_add_decimal(out, &d, style);
    decimal_clear(&d);
}

void text_add_double(text *out, double value, slong digits)
{
    if (isinf(value)) {
        text_add(out, value > 0 ? "inf" : "-inf");
        return;
    }
    arb_t ball;
    arb_init(ball);
    arb_set_d(ball, value);
    text_add_ball(out, ball, digits, NOTATION_EXACT);
    arb_clear(ball);
}

static slong digit_count(ulong value)
{
    slong count = 1;
    for (; value >= 100000000; value /= 100000000)
        count += 8;
    for (ulong power = 10; power <= value; power *= 10)
        count++;
    return count;
}

/* Most figures of a long table are like 12.345 or 0.0012345, and those are written in place.
 * Returns false, and adds nothing, for any other. */
static bool add_with_point(text *out, fixed_point number, notation style)
{
    static const char LEADING[] = "0.000"; /* a smaller figure may need an exponent */
    ulong units = (ulong)FLINT_ABS(number.units);
    slong places = number.places;
    for (; style == NOTATION_EXACT && places > 0 && units % 10 == 0; places--)
        units /= 10;
    const slong whole = digit_count(units) - places;
    if (style == NOTATION_SCIENTIFIC || units == 0 || places <= 0 ||
        2 - whole > (slong)strlen(LEADING))
        return false;
    char *start = text_room(out, LONGEST_DECORATION);
    *start = '-';
    start += number.units < 0;
    memcpy(start, LEADING, sizeof LEADING);
    char *end = start + FLINT_MAX(whole, 1) + 1 + places;
    write_backwards(end, units);
    for (slong i = 0; i < whole; i++)
        start[i] = start[i + 1];
    start[FLINT_MAX(whole, 1)] = '.';
    *end = '\0';
    out->length = end - out->bytes;
    return true;
}

void text_add_fixed_point(text *out, fixed_point number, notation style)
{
    if (add_with_point(out, number, style))
        return;
    char buffer[24];
    char *end = buffer + sizeof buffer - 1;
    char *start = write_backwards(end, (ulong)FLINT_ABS(number.units));
    decimal d = {number.units < 0,
                 {start, end - start, 0},
                 number.units == 0 ? 0 : end - start - 1 - number.places};
    if (style == NOTATION_EXACT)
        decimal_drop_zeros(&d);
    text_add_decimal(out, &d, style);
}

bool fixed_point_round(fixed_point *out, double value, double radius, slong digits)
{
    static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                          1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                          1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const slong largest = COUNT_OF(exact_powers) - 1;
    if (value == 0 && radius == 0) {
        *out = (fixed_point){0, 0};
        return true;
    }
    const double size = fabs(value);
    if (digits > QUICK_DIGITS || !(size > 1e-280 && size < 1e280))
        return false;
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    const double exponent = floor((double)((slong)(bits >> 52) - 1023) * LOG10_OF_2);
    for (slong places = digits - 1 - (slong)exponent;; places--) {
        double power = 1;
        int roundings = 2;
        slong rest = FLINT_ABS(places);
        for (; rest > largest; rest -= largest, roundings++)
            power *= exact_powers[largest];
        power *= exact_powers[rest];
        const double scaled = places >= 0 ? size * power : size / power;
        const ulong units = (ulong)(slong)(scaled + 0.5);
        if ((double)(slong)units >= exact_powers[digits])
            continue;
        const double rounded_by = fabs(scaled - (double)(slong)units);
        if (!((radius / size + roundings * 0x1p-53) * scaled + rounded_by < 0.5))
            return false;
        *out = (fixed_point){value < 0 ? -(slong)units : (slong)units, places};
        return true;
    }
}

short_text rounded(double value, slong digits)
{
    short_text result;
    text t = {0};
    text_add_double(&t, value, digits);
    (void)snprintf(result.string, sizeof result.string, "%s", text_string(&t));
    text_clear(&t);
    return result;
}

short_text rough(double value)
{
    return rounded(value, 3);
}
