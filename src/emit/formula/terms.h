/* The terms of a formula in the syntax of a language with infix operators. */
#ifndef EMIT_FORMULA_TERMS_H
#define EMIT_FORMULA_TERMS_H

#include "analysis/formula/formula.h"
#include "emit/formula/spelling.h"
#include "emit/sink.h"

typedef struct {
    const char *exp_open, *exp_close, *cos_open, *sin_open, *wave_close;
} function_names;

/* exp(x), cos(x) and sin(x). */
extern const function_names USUAL_FUNCTIONS;

typedef struct {
    const char *time, *times, *power_open, *power, *power_close;
    const function_names *functions;
    /* Both are given a number with no sign: 12, 0.5, 1.5e-07 or 3/7. */
    void (*add_exact)(text *out, const char *number, slong length);
    void (*add_decimal)(text *out, const char *number, slong length);
    bool decimal_rates; /* a rate such as 23/500000 is given to add_exact as 0.000046 */
} dialect;

/* The shortest decimal that reads back as this double. */
void text_add_literal(text *out, double value);

/* Spells the terms of one piece. Initialise it with term_speller_init. */
typedef struct {
    const dialect *dialect;
    bool exact, in_doubles;
    text time;    /* t, or (t - start) */
    text factors; /* the exponential and the wave of `group` */
    const formula_group *group;
} term_speller;

void term_speller_init(term_speller *s, const dialect *d, const formula *f,
                       const formula_piece *piece);
void term_speller_clear(term_speller *s);

/* The terms of this group that come next get these names, unless NULL, in place of the sizes of
 * their rate and frequency. */
void spell_factors(term_speller *s, const formula_group *group, const char *rate_name,
                   const char *frequency_name);
/* The term without its sign. A `coefficient` that is not NULL stands in for the term's own. */
void spell_term(text *out, term_speller *s, const term_cursor *term, const char *coefficient);
/* With its sign. */
void spell_rational(text *out, const dialect *d, const fmpq_t value);

/* All the terms of a new cursor, or 0, with `between` before the sign of each after the first. */
void spell_sum(sink *out, term_speller *s, term_cursor term, const char *between);
/* The same for a sum that is not yet spelt. */
void spell_one_sum(sink *out, term_speller *s, const formula_sum *sum, const char *between);

#endif
