#include "numeric/tape/ball_jets.h"

#include "support/double_double.h"

typedef arb_struct number;
typedef ball_jets jets;

#define number_zero arb_zero
#define number_set arb_set
#define number_neg arb_neg
#define number_add(out, a, b, j) arb_add(out, a, b, (j)->prec)
#define number_sub(out, a, b, j) arb_sub(out, a, b, (j)->prec)
#define number_mul(out, a, b, j) arb_mul(out, a, b, (j)->prec)
#define number_div(out, a, b, j) arb_div(out, a, b, (j)->prec)
#define number_mul_si(out, a, k, j) arb_mul_si(out, a, k, (j)->prec)
#define number_div_si(out, a, k, j) arb_div_si(out, a, k, (j)->prec)

static void number_convolve(arb_t out, arb_srcptr a, arb_srcptr b, slong count, const jets *j)
{
    if (j->approximate) {
        arb_approx_dot(out, NULL, 0, a, 1, b, -1, count, j->prec);
        mag_zero(arb_radref(out));
    } else {
        arb_dot(out, NULL, 0, a, 1, b, -1, count, j->prec);
    }
}

static void number_apply(arb_t out, operation op, const arb_t a, const arb_t b, const jets *j)
{
    if (op == OP_ATAN2 && !j->approximate && arb_contains_zero(a) && !arb_is_positive(b))
        arb_indeterminate(out); /* it jumps on the negative axis */
    else
        operation_ball(out, op, a, b, b, j->prec);
}

static void number_settle(arb_t value, jets *j)
{
    if (j->approximate && !arb_is_finite(value))
        arb_indeterminate(value);
    else if (j->approximate)
        mag_zero(arb_radref(value));
    if (j->noise_bits > 0)
        ball_jets_disturb(j, value, value);
}

static bool number_is_negligible(const arb_t value, const jets *j)
{
    return j->approximate && arf_is_zero(arb_midref(value));
}

#include "numeric/tape/jets_template.h"

void ball_jets_init(ball_jets *j, const tape *t, slong order, slong prec)
{
    const slong stride = FLINT_MAX(order + 1, 2);
    *j = (ball_jets){t, balls_new(t->slot_count * stride), balls_new(2), stride, prec, false, 0, 0};
    arb_ptr inputs = tape_enclose_inputs(t, prec);
    for (slong slot = 0; slot < t->first_result; slot++)
        arb_swap(jets_slot(j, slot), inputs + slot);
    balls_free(inputs, t->first_result);
}

void ball_jets_clear(ball_jets *j)
{
    if (j->series != NULL)
        balls_free(j->series, j->tape->slot_count * j->stride);
    balls_free(j->scratch, 2);
    *j = (ball_jets){0};
}

void ball_jets_set_time(ball_jets *j, const arb_t time, double time_unit)
{
    arb_ptr slot = jets_slot(j, tape_time_slot(j->tape));
    arb_set(slot, time);
    number_settle(slot, j);
    arb_set_d(slot + 1, time_unit);
}

void ball_jets_raise(ball_jets *j, slong k)
{
    jets_raise(j, k);
}

void ball_jets_expand(ball_jets *j, slong order)
{
    for (slong k = 0; k < order; k++)
        ball_jets_raise(j, k);
}

void ball_jets_disturb(ball_jets *j, arb_t value, const arb_t size)
{
    enum { SHARE_BITS = 20 }; /* enough that two disturbances seldom cancel; within MAG_BITS */
    const uint64_t random = hash_mix(++j->random, 1);
    const slong share = (slong)(random >> (64 - SHARE_BITS)) | WORD(1) << (SHARE_BITS - 1);
    arf_struct *change = arb_midref(j->scratch + 1);
    arf_mul_si(change, arb_midref(size), random & 1 ? share : -share, MAG_BITS, ARF_RND_DOWN);
    arf_mul_2exp_si(change, change, -SHARE_BITS - j->noise_bits);
    arf_add(arb_midref(value), arb_midref(value), change, j->prec, ARF_RND_NEAR);
}

double ball_product_work(slong prec)
{
    return 1.2e-8 + 1.3e-9 * pow((double)prec / FLINT_BITS, 1.7);
}

double ball_jets_work(const tape *t, slong order, slong prec)
{
    const double product = ball_product_work(prec);
    const double terms = (double)order;
    return (double)t->convolutions * terms * terms / 2 * product +
           (double)(t->length + 3 * t->state_count) * terms * (3e-8 + product / 2) +
           (double)t->functions * 100 * product;
}

double ball_jets_bytes(const tape *t, slong order, slong prec)
{
    return (double)t->slot_count * (double)(order + 1) * (80 + (double)prec / 7);
}
