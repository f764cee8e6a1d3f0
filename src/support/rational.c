#include "support/rational.h"

#include "support/bounds.h"
#include "support/decimal.h"
#include "support/unicode.h"

#include <math.h>

static slong digit_run(const char *string)
{
    return (slong)strspn(string, "0123456789");
}

slong literal_length(const char *string)
{
    slong length = digit_run(string);
    slong digits = length;
    if (string[length] == '.') {
        digits += digit_run(string + length + 1);
        length = digits + 1;
    }
    if (digits == 0)
        return 0;
    if (lower_case(string[length]) == 'e') {
        const char *exponent = string + length + 1;
        exponent += strncmp(exponent, "−", strlen("−")) == 0 ? (slong)strlen("−")
                    : strncmp(exponent, "–", strlen("–")) == 0
                        ? (slong)strlen("–")
                        : *exponent == '+' || *exponent == '-';
        if (digit_run(exponent) > 0)
            length = exponent + digit_run(exponent) - string;
    }
    return length;
}

const char *literal_value(fmpq_t value, const char *string, slong length)
{
    if (length > MAX_NUMBER_LENGTH)
        return "this number is longer than the limit of 2000 characters; round it";
    char digits[MAX_NUMBER_LENGTH + 1];
    slong count = 0;
    slong decimals = 0;
    slong i = 0;
    for (bool after_point = false; i < length && lower_case(string[i]) != 'e'; i++) {
        decimals += after_point;
        if (string[i] == '.')
            after_point = true;
        else
            digits[count++] = string[i];
    }
    digits[count] = '\0';

    const bool negative = i < length && string[i + 1] != '+' && !is_digit(string[i + 1]);
    slong exponent = 0;
    for (; i < length && exponent <= MAX_DECIMAL_EXPONENT; i++)
        if (is_digit(string[i]))
            exponent = 10 * exponent + (string[i] - '0');
    if (exponent > MAX_DECIMAL_EXPONENT)
        return "this number's exponent is past the limit of 1000; use other units";

    fmpz_t mantissa;
    fmpz_init(mantissa);
    fmpz_set_str(mantissa, digits, 10);
    rational_power_of_ten(value, (negative ? -exponent : exponent) - decimals);
    fmpq_mul_fmpz(value, value, mantissa);
    fmpz_clear(mantissa);
    return NULL;
}

/* Reads a literal with the blanks around it. Returns NULL, or what is wrong. */
static const char *take_literal(fmpq_t value, const char **cursor)
{
    *cursor += strspn(*cursor, " \t");
    const slong length = literal_length(*cursor);
    if (length == 0)
        return "write a number such as 0.25, 1/4 or 2.5e-1";
    const char *problem = literal_value(value, *cursor, length);
    *cursor += length;
    *cursor += strspn(*cursor, " \t");
    return problem;
}

static const char *take_rational(fmpq_t value, const char *cursor)
{
    cursor += strspn(cursor, " \t");
    const bool typeset_minus = strncmp(cursor, "−", strlen("−")) == 0;
    const bool negative = typeset_minus || *cursor == '-';
    cursor += typeset_minus ? strlen("−") : (size_t)(negative || *cursor == '+');
    const char *problem = take_literal(value, &cursor);
    if (problem == NULL && *cursor == '/') {
        fmpq_t divisor;
        fmpq_init(divisor);
        cursor++;
        problem = take_literal(divisor, &cursor);
        if (problem == NULL && fmpq_is_zero(divisor))
            problem = "division by zero; change the divisor";
        if (problem == NULL)
            fmpq_div(value, value, divisor);
        fmpq_clear(divisor);
    }
    if (negative)
        fmpq_neg(value, value);
    if (problem != NULL || *cursor == '\0')
        return problem;
    if (cursor[0] == ',' && is_digit(cursor[1]))
        return "a decimal comma or a thousands separator is ambiguous; write a decimal point, "
               "and no separators";
    return "write one number, such as 0.25, 1/4 or 2.5e-1, with no thousands separators";
}

bool rational_parse(fmpq_t value, const char *string, const char *label, job *j)
{
    const char *problem = take_rational(value, string);
    if (problem != NULL)
        return job_fail(j, VARIT_BAD_INPUT, "%s: cannot read '%.60s': %s", label, string, problem);
    return true;
}

bool integer_parse(slong *value, const char *string, slong least, slong most, const char *label,
                   job *j)
{
    fmpq_t parsed;
    fmpq_init(parsed);
    const bool ok = take_rational(parsed, string) == NULL && fmpz_is_one(fmpq_denref(parsed)) &&
                    fmpz_cmp_si(fmpq_numref(parsed), least) >= 0 &&
                    fmpz_cmp_si(fmpq_numref(parsed), most) <= 0;
    if (ok)
        *value = fmpz_get_si(fmpq_numref(parsed));
    fmpq_clear(parsed);
    return ok || job_fail(j, VARIT_BAD_INPUT,
                          "%s: give a whole number from %ld to the limit of %ld, not '%.60s'",
                          label, least, most, string);
}

bool rational_is_moderate(const fmpq_t value)
{
    return fmpq_is_zero(value) ||
           fabs(log10(fabs(rational_to_double(value)))) <= MAX_TIME_EXPONENT + 1e-9;
}

slong rational_bits(const fmpq_t value)
{
    return (slong)(fmpz_bits(fmpq_numref(value)) + fmpz_bits(fmpq_denref(value)));
}

double rational_to_double(const fmpq_t value)
{
    if (fmpz_bits(fmpq_numref(value)) <= 53 && fmpz_bits(fmpq_denref(value)) <= 53)
        return (double)*fmpq_numref(value) / (double)*fmpq_denref(value);
    mpfr_t rounded; /* fmpq_get_d would round toward zero */
    mpfr_init2(rounded, 53);
    fmpq_get_mpfr(rounded, value, MPFR_RNDN);
    const double nearest = mpfr_get_d(rounded, MPFR_RNDN);
    mpfr_clear(rounded);
    return nearest;
}

void rational_from_double(fmpq_t value, double finite)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, finite);
    arf_get_fmpq(value, exact);
    arf_clear(exact);
}

void rational_power_of_ten(fmpq_t value, slong exponent)
{
    fmpq_set_si(value, 10, 1);
    fmpq_pow_si(value, value, exponent);
}

slong rational_decimal_places(const fmpq_t value)
{
    const fmpz_t five = {5};
    fmpz_t rest;
    fmpz_init(rest);
    const slong twos = (slong)fmpz_val2(fmpq_denref(value));
    fmpz_tdiv_q_2exp(rest, fmpq_denref(value), twos);
    const slong fives = fmpz_remove(rest, rest, five);
    const slong places = fmpz_is_one(rest) ? FLINT_MAX(twos, fives) : -1;
    fmpz_clear(rest);
    return places;
}

void text_add_fraction(text *out, const fmpq_t value)
{
    text_add_fmpz(out, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value))) {
        text_add(out, "/");
        text_add_fmpz(out, fmpq_denref(value));
    }
}

static void add_terminating(text *out, const fmpq_t value, slong places)
{
    fmpq_t scaled;
    fmpq_init(scaled);
    rational_power_of_ten(scaled, places);
    fmpq_mul(scaled, scaled, value);
    fmpq_abs(scaled, scaled);
    decimal d = {.negative = fmpq_sgn(value) < 0};
    text_add_fmpz(&d.digits, fmpq_numref(scaled));
    d.exponent = d.digits.length - 1 - places;
    decimal_drop_zeros(&d);
    text_add_decimal(out, &d, NOTATION_EXACT);
    decimal_clear(&d);
    fmpq_clear(scaled);
}

void text_add_rational(text *out, const fmpq_t value)
{
    const slong places = rational_decimal_places(value);
    if (places < 0)
        text_add_fraction(out, value);
    else
        add_terminating(out, value, places);
}

void text_add_rational_decimal(text *out, const fmpq_t value, slong digits)
{
    const slong places = rational_decimal_places(value);
    if (places >= 0) {
        add_terminating(out, value, places);
        return;
    }
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, value, digits_to_bits(digits) + 64);
    text_add_ball(out, ball, digits, NOTATION_GENERAL);
    arb_clear(ball);
}
