/* A number whose digits are settled, but not yet spelt. */
#ifndef SUPPORT_NUMERAL_H
#define SUPPORT_NUMERAL_H

#include "support/decimal.h"

typedef enum {
    NUMERAL_FIXED_POINT, /* needs no allocation, which long tables rely on */
    NUMERAL_DECIMAL,
    NUMERAL_RATIONAL,
    NUMERAL_INFINITY,
    NUMERAL_NAN,
} numeral_kind;

/* It owns what it points to, and may be moved by assignment. */
typedef struct {
    numeral_kind kind;
    notation style;
    union {
        fixed_point fixed;
        decimal *decimal;
        struct {
            fmpq *value;
            slong digits; /* shown if its decimals never end */
        } rational;
    };
} numeral;

static inline numeral numeral_from_fixed_point(fixed_point value, notation style)
{
    return (numeral){NUMERAL_FIXED_POINT, style, .fixed = value};
}

static inline numeral numeral_from_integer(slong value)
{
    return numeral_from_fixed_point((fixed_point){value, 0}, NOTATION_EXACT);
}

/* Takes over the digits of `d`. */
numeral numeral_from_decimal(decimal d, notation style);
/* As many digits as are sure, at most `digits`; NaN if the ball is not printable. */
numeral numeral_from_ball(const arb_t ball, slong digits, notation style);
numeral numeral_from_rational(const fmpq_t value, slong digits);

static inline bool numeral_is_finite(const numeral *n)
{
    return n->kind != NUMERAL_INFINITY && n->kind != NUMERAL_NAN;
}

/* Whether no digit is sure, and all that is known is a size below 10^exponent. */
bool numeral_is_unresolved(const numeral *n, slong *exponent);

static inline void numeral_clear(numeral *n)
{
    if (n->kind == NUMERAL_DECIMAL) {
        decimal_clear(n->decimal);
        flint_free(n->decimal);
    } else if (n->kind == NUMERAL_RATIONAL) {
        rationals_free(n->rational.value, 1);
    }
}

void text_add_numeral(text *out, const numeral *n);

/* A zeroed list is empty and ready. */
typedef struct {
    numeral *items;
    slong count, capacity;
} numeral_list;

/* The list takes `n` over. */
static inline void numeral_list_add(numeral_list *list, numeral n)
{
    RESERVE(list->items, list->capacity, list->count + 1);
    list->items[list->count++] = n;
}

/* Fills the item in place: a numeral built and then copied stalls the loop of a long table. */
static inline void numeral_list_add_fixed_point(numeral_list *list, fixed_point value,
                                                notation style)
{
    RESERVE(list->items, list->capacity, list->count + 1);
    numeral *n = list->items + list->count++;
    n->kind = NUMERAL_FIXED_POINT;
    n->style = style;
    n->fixed.units = value.units;
    n->fixed.places = value.places;
}

void numeral_list_truncate(numeral_list *list, slong count);
void numeral_list_clear(numeral_list *list);

#endif
