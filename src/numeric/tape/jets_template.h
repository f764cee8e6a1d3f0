/* The Taylor coefficients of a tape's slots, by the series recurrences, for any kind of number.
 *
 * The including file defines `number`, a struct `jets` with the members tape, series, stride and
 * scratch, and the number_* functions used below. Slot i has its coefficients from
 * series[i * stride] on. Those that a flat slot never gets stay zero. */

/* For numbers whose slots have scales of their own; see numeric/tape/slot_scales.h. */
#ifndef IS_SCALED
#define IS_SCALED(j) false
#define ALIGN_OPERANDS(j, a, b, in) ((void)(j))
#define ALIGN_TERM(j, term, index) ((void)0)
#define ALIGN_SLOPE(j, slope, state) ((void)0)
#endif

/* A kind of number may have a faster way to a later coefficient of some sums of products. */
#ifndef QUICK_PRODUCTS
#define QUICK_PRODUCTS(j, out, in, k) false
#endif

/* And to a coefficient of a square, whose terms come in equal pairs. */
#ifndef number_square
#define number_square(out, a, k, j) number_convolve(out, a, (a) + (k), (k) + 1, j)
#endif

/* And to the factor that integrates coefficient k. */
#ifndef number_step_share
#define number_step_share(out, unit, k, j) number_div_si(out, unit, (k) + 1, j)
#endif

ALWAYS_INLINE number *jets_slot(const jets *j, slong slot)
{
    return j->series + slot * j->stride;
}

ALWAYS_INLINE void jets_sum(jets *j, number *out, const number *a, const number *b,
                            const instruction *in)
{
    ALIGN_OPERANDS(j, a, b, in);
    if (in->op == OP_ADD)
        number_add(out, a, b, j);
    else
        number_sub(out, a, b, j);
}

/* Coefficient k of a sum with products. Each value on the way is settled, as if it had a slot. */
ALWAYS_INLINE void jets_products(jets *j, number *out, const instruction *in, slong k)
{
    const tape *t = j->tape;
    number_set(out, jets_slot(j, in->arg[0]) + k);
    ALIGN_TERM(j, out, in - t->code);
    for (slong p = in->first_product; p < in->first_product + in->product_count; p++) {
        const int32_t *factor = t->products[p].factor;
        number_convolve(j->scratch, jets_slot(j, factor[0]), jets_slot(j, factor[1]) + k, k + 1, j);
        if (k == 0)
            number_settle(j->scratch, j);
        if (k == 0 && p > in->first_product)
            number_settle(out, j);
        ALIGN_TERM(j, j->scratch, t->length + p);
        number_add(out, out, j->scratch, j);
    }
}

/* The first coefficient of every result, from those of the states, t and the constants. */
ALWAYS_INLINE void jets_values(jets *j)
{
    const tape *t = j->tape;
    number *out = jets_slot(j, t->first_result);
    for (const instruction *in = t->code; in < t->code + t->length; in++, out += j->stride) {
        const number *a = jets_slot(j, in->arg[0]);
        const number *b = jets_slot(j, in->arg[1]);
        switch (in->op) {
        case OP_ADD:
        case OP_SUB:
            if (in->product_count > 0)
                jets_products(j, out, in, 0);
            else
                jets_sum(j, out, a, b, in);
            break;
        case OP_MUL: number_mul(out, a, b, j); break;
        case OP_DIV: number_div(out, a, b, j); break;
        case OP_NEG: number_neg(out, a); break;
        default: number_apply(out, in->op, a, b, j);
        }
        number_settle(out, j);
    }
}

/* Coefficient k of a function of other slots, from k r_k = sum of i a_i slope_(k-i). */
ALWAYS_INLINE void jets_chain(jets *j, number *out, const instruction *in, slong k)
{
    number_zero(out);
    for (int i = 0; i < 2; i++) {
        if (in->slope[i] == NO_SLOT)
            continue;
        const number *a = jets_slot(j, in->arg[i]);
        number *weighted = jets_slot(j, in->weighted[i]);
        number_mul_si(weighted + k, a + k, k, j);
        slong zeros = 0;
        while (zeros <= k && number_is_negligible(a + zeros, j))
            zeros++;
        if (zeros > k) /* the root of a state that stays at zero has no finite slope */
            continue;
        number_convolve(j->scratch, weighted + 1, jets_slot(j, in->slope[i]) + k - 1, k, j);
        number_add(out, out, j->scratch, j);
    }
    number_div_si(out, out, k, j);
}

/* Coefficient k > 0 of one result. */
ALWAYS_INLINE void jets_term(jets *j, number *out, const instruction *in, slong k)
{
    const number *a = jets_slot(j, in->arg[0]);
    const number *b = jets_slot(j, in->arg[1]);
    switch (in->rule) {
    case RULE_FLAT: break;
    case RULE_SUM: jets_sum(j, out, a + k, b + k, in); break;
    case RULE_COPY:
    case RULE_NEG:
        if (IS_SCALED(j) && in->op != OP_NEG)
            jets_sum(j, out, a + k, b + k, in);
        else if (in->rule == RULE_NEG)
            number_neg(out, jets_slot(j, in->varying) + k);
        else
            number_set(out, jets_slot(j, in->varying) + k);
        break;
    case RULE_SCALE: number_mul(out, a, b + k, j); break;
    case RULE_MUL:
        if (a == b)
            number_square(out, a, k, j);
        else
            number_convolve(out, a, b + k, k + 1, j);
        break;
    case RULE_DIV:
        number_convolve(j->scratch, b + 1, out - 1, k, j);
        number_sub(out, a + k, j->scratch, j);
        number_div(out, out, b, j);
        break;
    case RULE_CHAIN: jets_chain(j, out, in, k); break;
    case RULE_PRODUCTS:
        if (!QUICK_PRODUCTS(j, out, in, k))
            jets_products(j, out, in, k);
        break;
    }
}

ALWAYS_INLINE void jets_order(jets *j, slong k)
{
    const tape *t = j->tape;
    number *out = jets_slot(j, t->first_result) + k;
    for (const instruction *in = t->code; in < t->code + t->length; in++, out += j->stride)
        jets_term(j, out, in, k);
}

/* Takes the states from k + 1 coefficients to k + 2. The series are in s, where the time is
 * t + time_unit * s, and the time slot holds those two. */
ALWAYS_INLINE void jets_raise(jets *j, slong k)
{
    const tape *t = j->tape;
    if (k == 0)
        jets_values(j);
    else
        jets_order(j, k);
    number_step_share(j->scratch, jets_slot(j, tape_time_slot(t)) + 1, k, j);
    for (slong i = 0; i < t->state_count; i++) {
        if (t->flat[i])
            continue;
        number *next = jets_slot(j, i) + k + 1;
        number_mul(next, jets_slot(j, t->rhs[i]) + k, j->scratch, j);
        ALIGN_SLOPE(j, next, i);
    }
}
