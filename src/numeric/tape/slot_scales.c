#include "numeric/tape/slot_scales.h"

#include <math.h>

void slot_scales_init(slot_scales *s, const tape *t)
{
    s->exponents = NEW(slong, t->slot_count);
    s->operands = flint_calloc((size_t)(t->length + t->product_count) + 1, sizeof *s->operands);
    s->slopes = NEW(double, t->state_count);
}

void slot_scales_clear(slot_scales *s)
{
    flint_free(s->exponents);
    flint_free(s->operands);
    flint_free(s->slopes);
}

/* A factor near underflow would only make slow subnormal numbers, so it is zero. */
static double factor_of(slong exponent)
{
    enum { RANGE = 700 }; /* leaves the other factor some 300 bits of the range of doubles */
    return exponent < -RANGE ? 0 : ldexp(1, (int)FLINT_MIN(exponent, RANGE));
}

static slong product_exponent(const slot_scales *s, const fused_product *p)
{
    return s->exponents[p->factor[0]] + s->exponents[p->factor[1]];
}

bool slot_scales_update(slot_scales *s, const tape *t)
{
    enum { STEEPEST_SLOPE_BITS = 500 }; /* below RANGE, so that no slope's factor is capped */
    /* So that sums of exponents stay far inside a word. */
    static const slong LARGEST_EXPONENT = WORD(1) << 45;
    for (slong k = 0; k < t->length; k++) {
        const instruction *in = t->code + k;
        const slong a = s->exponents[in->arg[0]];
        const slong b = s->exponents[in->arg[1]];
        slong *result = s->exponents + t->first_result + k;
        *result = in->op == OP_MUL ? a + b : in->op == OP_DIV ? a - b : FLINT_MAX(a, b);
        const slong end = in->first_product + in->product_count;
        for (slong p = in->first_product; p < end; p++)
            *result = FLINT_MAX(*result, product_exponent(s, t->products + p));
        for (slong p = in->first_product; p < end; p++)
            s->operands[t->length + p][0] =
                factor_of(product_exponent(s, t->products + p) - *result);
        const bool arithmetic = operation_is_arithmetic(in->op);
        if (FLINT_ABS(*result) > LARGEST_EXPONENT || (!arithmetic && (a != 0 || b != 0)))
            return false;
        s->operands[k][0] = factor_of(a - *result);
        s->operands[k][1] = factor_of(b - *result);
    }
    for (slong i = 0; i < t->state_count; i++) {
        const slong exponent = s->exponents[t->rhs[i]] - s->exponents[i];
        if (exponent > STEEPEST_SLOPE_BITS)
            return false;
        s->slopes[i] = factor_of(exponent);
    }
    return true;
}
