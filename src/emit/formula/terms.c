#include "emit/formula/terms.h"

#include "support/decimal.h"
#include "support/rational.h"

#include <float.h>

const function_names USUAL_FUNCTIONS = {"exp(", ")", "cos(", "sin(", ")"};

void text_add_literal(text *out, double value)
{
    enum { ROUND_TRIP_DIGITS = 17 };
    const slong start = out->length;
    fmpq_t read;
    fmpq_init(read);
    for (slong digits = ROUND_TRIP_DIGITS - 2;; digits++) {
        text_truncate(out, start);
        text_add_double(out, value, digits);
        const char *magnitude = out->bytes + start + (value < 0);
        if (digits == ROUND_TRIP_DIGITS ||
            (literal_value(read, magnitude, (slong)strlen(magnitude)) == NULL &&
             rational_to_double(read) == fabs(value)))
            break;
    }
    fmpq_clear(read);
    text_add(out, strpbrk(out->bytes + start, ".e") == NULL ? ".0" : "");
}

static void add_magnitude(text *out, const dialect *d, const fmpq_t value)
{
    text plain = {0};
    (d->decimal_rates ? text_add_rational : text_add_fraction)(&plain, value);
    const bool negative = fmpq_sgn(value) < 0;
    d->add_exact(out, plain.bytes + negative, plain.length - negative);
    text_clear(&plain);
}

void spell_rational(text *out, const dialect *d, const fmpq_t value)
{
    text_add(out, fmpq_sgn(value) < 0 ? "-" : "");
    add_magnitude(out, d, value);
}

/* In doubles, a quotient of long integers would be rounded three times, or overflow. */
static void add_constant(text *out, const term_speller *s, const fmpq_t value)
{
    if (s->in_doubles &&
        FLINT_MAX(fmpz_bits(fmpq_numref(value)), fmpz_bits(fmpq_denref(value))) > DBL_MANT_DIG)
        text_add_literal(out, fabs(rational_to_double(value)));
    else
        add_magnitude(out, s->dialect, value);
}

void term_speller_init(term_speller *s, const dialect *d, const formula *f,
                       const formula_piece *piece)
{
    *s = (term_speller){.dialect = d, .exact = f->exact, .in_doubles = f->in_doubles};
    if (fmpq_is_zero(&piece->start)) {
        text_add(&s->time, d->time);
        return;
    }
    text_format(&s->time, "(%s %c ", d->time, fmpq_sgn(&piece->start) > 0 ? '-' : '+');
    add_constant(&s->time, s, &piece->start);
    text_add(&s->time, ")");
}

void term_speller_clear(term_speller *s)
{
    text_clear(&s->time);
    text_clear(&s->factors);
}

/* A rate or a frequency, with its sign, as a factor of the time. */
static void add_rate(text *out, const term_speller *s, const formula_rate *r, const char *name)
{
    const bool negative = r->rounded != NULL ? *r->rounded == '-' : fmpq_sgn(&r->value) < 0;
    text_add(out, negative ? "-" : "");
    if (name != NULL)
        text_add(out, name);
    else if (r->rounded != NULL)
        s->dialect->add_decimal(out, r->rounded + negative, (slong)strlen(r->rounded + negative));
    else if (!fmpq_is_pm1(&r->value))
        add_constant(out, s, &r->value);
    else
        return;
    text_add(out, s->dialect->times);
}

static void add_exponential(text *out, const term_speller *s, const char *rate_name)
{
    const formula_group *group = s->group;
    const bool grows = group->rate.rounded != NULL || !fmpq_is_zero(&group->rate.value);
    if (!grows && fmpq_is_zero(&group->shift))
        return;
    text_add(out, s->dialect->functions->exp_open);
    if (grows) {
        add_rate(out, s, &group->rate, rate_name);
        text_append(out, s->time.bytes, s->time.length);
    }
    if (!fmpq_is_zero(&group->shift)) {
        const bool negative = fmpq_sgn(&group->shift) < 0;
        text_add(out, grows ? (negative ? " - " : " + ") : negative ? "-" : "");
        add_constant(out, s, &group->shift);
    }
    text_add(out, s->dialect->functions->exp_close);
}

static void add_wave(text *out, const term_speller *s, const char *frequency_name)
{
    const function_names *names = s->dialect->functions;
    text_add(out, out->length > 0 ? s->dialect->times : "");
    text_add(out, s->group->wave == WAVE_COS ? names->cos_open : names->sin_open);
    const slong start = out->length;
    add_rate(out, s, &s->group->frequency, frequency_name);
    const slong spare_brackets = out->length == start && *s->time.bytes == '(';
    text_append(out, s->time.bytes + spare_brackets, s->time.length - 2 * spare_brackets);
    text_add(out, names->wave_close);
}

void spell_factors(term_speller *s, const formula_group *group, const char *rate_name,
                   const char *frequency_name)
{
    text_truncate(&s->factors, 0);
    s->group = group;
    add_exponential(&s->factors, s, rate_name);
    if (group->wave != WAVE_NONE)
        add_wave(&s->factors, s, frequency_name);
}

void spell_term(text *out, term_speller *s, const term_cursor *term, const char *coefficient)
{
    const dialect *d = s->dialect;
    if (term->group != s->group)
        spell_factors(s, term->group, NULL, NULL);
    const slong start = out->length;
    if (coefficient != NULL)
        text_add(out, coefficient);
    else if (strcmp(term->magnitude, "1") != 0 || (term->power == 0 && s->factors.length == 0))
        (s->exact ? d->add_exact : d->add_decimal)(out, term->magnitude, term->length);
    if (term->power > 0) {
        text_add(out, out->length > start ? d->times : "");
        text_add(out, term->power > 1 ? d->power_open : "");
        text_append(out, s->time.bytes, s->time.length);
    }
    if (term->power > 1) {
        text_add(out, d->power);
        text_add_fmpz(out, (fmpz_t){term->power});
        text_add(out, d->power_close);
    }
    if (s->factors.length > 0) {
        text_add(out, out->length > start ? d->times : "");
        text_append(out, s->factors.bytes, s->factors.length);
    }
}

void spell_one_sum(sink *out, term_speller *s, const formula_sum *sum, const char *between)
{
    spelling spelt;
    spelling_init(&spelt, sum, 1, out->job);
    spell_sum(out, s, spelling_terms(&spelt, 0), between);
    spelling_clear(&spelt);
}

void spell_sum(sink *out, term_speller *s, term_cursor term, const char *between)
{
    bool empty = true;
    for (; next_term(&term) && sink_drain(out); empty = false) {
        text_add(&out->text, empty ? "" : between);
        text_add(&out->text, empty ? (term.negative ? "-" : "") : term.negative ? "- " : "+ ");
        spell_term(&out->text, s, &term, NULL);
    }
    text_add(&out->text, empty ? "0" : "");
}
