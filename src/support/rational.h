/* Exact rationals to and from text and doubles. */
#ifndef SUPPORT_RATIONAL_H
#define SUPPORT_RATIONAL_H

#include "support/job.h"

/* The length of the unsigned literal (12, .5, 1.5E-3) that starts `string`; 0 if there is none. */
slong literal_length(const char *string);
/* The exact value of such a literal. Returns NULL, or why it is past a limit. */
const char *literal_value(fmpq_t value, const char *string, slong length);

/* Parses a whole string as [sign] literal [/ literal]. Messages start with `label`. */
bool rational_parse(fmpq_t value, const char *string, const char *label, job *j);
bool integer_parse(slong *value, const char *string, slong least, slong most, const char *label,
                   job *j);

/* Whether a time or a step is zero or of a size that the integrators can handle. */
bool rational_is_moderate(const fmpq_t value);
slong rational_bits(const fmpq_t value);
/* The nearest double. */
double rational_to_double(const fmpq_t value);
void rational_from_double(fmpq_t value, double finite);
void rational_power_of_ten(fmpq_t value, slong exponent);
/* The number of decimals that spell `value` exactly, or -1 if they never end. */
slong rational_decimal_places(const fmpq_t value);

/* The time at a distance before t0 if `direction` is negative, and else after it. */
static inline void time_at_distance(fmpq_t time, const fmpq_t t0, int direction,
                                    const fmpq_t distance)
{
    (direction < 0 ? fmpq_sub : fmpq_add)(time, t0, distance);
}

/* "-3/7" or "5". */
void text_add_fraction(text *out, const fmpq_t value);
/* An exact decimal where there is one, else a fraction. */
void text_add_rational(text *out, const fmpq_t value);
/* An exact decimal where there is one, else one rounded to `digits` digits. */
void text_add_rational_decimal(text *out, const fmpq_t value, slong digits);

#endif
