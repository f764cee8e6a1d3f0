#include "support/numeral.h"

#include "support/rational.h"

numeral numeral_from_decimal(decimal d, notation style)
{
    const numeral n = {NUMERAL_DECIMAL, style, .decimal = NEW(decimal, 1)};
    *n.decimal = d;
    return n;
}

numeral numeral_from_ball(const arb_t ball, slong digits, notation style)
{
    if (!ball_is_printable(ball))
        return (numeral){.kind = NUMERAL_NAN};
    decimal d = {0};
    decimal_round(&d, ball, digits);
    if (style == NOTATION_EXACT)
        decimal_drop_zeros(&d);
    return numeral_from_decimal(d, style);
}

numeral numeral_from_rational(const fmpq_t value, slong digits)
{
    const numeral n = {NUMERAL_RATIONAL, NOTATION_EXACT, .rational = {rationals_new(1), digits}};
    fmpq_set(n.rational.value, value);
    return n;
}

bool numeral_is_unresolved(const numeral *n, slong *exponent)
{
    if (n->kind != NUMERAL_DECIMAL || n->decimal->digits.bytes[0] != '0')
        return false;
    *exponent = n->decimal->exponent;
    return *exponent != 0;
}

void text_add_numeral(text *out, const numeral *n)
{
    switch (n->kind) {
    case NUMERAL_FIXED_POINT: text_add_fixed_point(out, n->fixed, n->style); break;
    case NUMERAL_DECIMAL: text_add_decimal(out, n->decimal, n->style); break;
    case NUMERAL_RATIONAL:
        text_add_rational_decimal(out, n->rational.value, n->rational.digits);
        break;
    case NUMERAL_INFINITY: text_add(out, "inf"); break;
    case NUMERAL_NAN: text_add(out, "nan"); break;
    }
}

void numeral_list_truncate(numeral_list *list, slong count)
{
    while (list->count > count)
        numeral_clear(list->items + --list->count);
}

void numeral_list_clear(numeral_list *list)
{
    numeral_list_truncate(list, 0);
    flint_free(list->items);
    *list = (numeral_list){0};
}
