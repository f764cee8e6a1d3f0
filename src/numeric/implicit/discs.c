#include "numeric/implicit/discs.h"

/* One instruction's operands and value, and room to work in. */
typedef struct {
    arb_srcptr a, b, value;
    mag_srcptr a_radius, b_radius;
    mag_ptr x, y;
} disc_operands;

static void add_product(mag_t out, const arb_t a, const mag_t a_radius, const arb_t b,
                        const mag_t b_radius, mag_t size)
{
    arb_get_mag(size, a);
    mag_add(size, size, a_radius);
    mag_addmul(out, size, b_radius);
    arb_get_mag(size, b);
    mag_addmul(out, size, a_radius);
}

/* The change of a function whose slope is at most 1 over the distance from a singular point, which
 * is at least `clearance` from the centre. */
static void logarithmic_change(mag_t out, const mag_t radius, mag_t clearance)
{
    mag_sub_lower(clearance, clearance, radius);
    mag_div(out, radius, clearance);
}

static void change_of_log(mag_t out, const disc_operands *d)
{
    arb_get_mag_lower(d->x, d->a);
    logarithmic_change(out, d->a_radius, d->x);
}

/* (|value| + offset) (e^exponent - 1) */
static void exponential_change(mag_t out, const disc_operands *d, const mag_t exponent,
                               ulong offset)
{
    mag_expm1(out, exponent);
    arb_get_mag(d->x, d->value);
    mag_add_ui(d->x, d->x, offset);
    mag_mul(out, out, d->x);
}

/* a^b = e^(b log a) */
static void change_of_power(mag_t out, const disc_operands *d)
{
    change_of_log(out, d);
    arb_get_mag(d->y, d->b);
    mag_add(d->y, d->y, d->b_radius);
    mag_mul(out, out, d->y);
    if (!mag_is_zero(d->b_radius)) {
        arb_t logarithm;
        arb_init(logarithm);
        arb_log(logarithm, d->a, MAG_BITS);
        arb_get_mag(d->y, logarithm);
        mag_addmul(out, d->y, d->b_radius);
        arb_clear(logarithm);
    }
    exponential_change(out, d, out, 0);
}

/* By the addition theorem, with T the size of the value and D = tan r:
 * (1 + T^2) D / (1 - T D), for tan and for tanh. */
static void change_of_tangent(mag_t out, const disc_operands *d, const mag_t size)
{
    mag_one(d->x);
    logarithmic_change(out, d->a_radius, d->x); /* tan r <= r / (1 - r) */
    mag_mul(d->x, size, out);
    mag_geom_series(d->x, d->x, 0);
    mag_mul(out, out, d->x);
    mag_one(d->x);
    mag_addmul(d->x, size, size);
    mag_mul(out, out, d->x);
}

/* Away from the poles, with w = e^(-2 |Re z|): |tanh z ∓ 1| <= 2w / (1 - w), and
 * |sech² z| <= 4w / (1 - w)². Twice the second covers the change of either. */
static void change_of_tanh(mag_t out, const disc_operands *d, bool squared)
{
    mag_one(d->y);
    change_of_tangent(out, d, d->y);
    if (squared) { /* sech² = 1 - tanh² */
        mag_add_ui(d->x, out, 2);
        mag_mul(out, out, d->x);
    }
    arb_get_mag_lower(d->x, d->a);
    mag_sub_lower(d->x, d->x, d->a_radius);
    mag_mul_2exp_si(d->x, d->x, 1);
    mag_expinv(d->x, d->x);
    mag_geom_series(d->y, d->x, 0);
    mag_mul(d->x, d->x, d->y);
    mag_mul(d->x, d->x, d->y);
    mag_mul_2exp_si(d->x, d->x, 3);
    mag_min(out, out, d->x);
}

/* An angle is a difference of the logarithms of b ± ia. Where it would jump, a switch is watched.
 */
static void change_of_angle(mag_t out, const disc_operands *d, bool has_b)
{
    arb_get_mag_lower(d->x, d->a);
    mag_one(d->y);
    mag_set(out, d->a_radius);
    if (has_b) {
        arb_get_mag_lower(d->y, d->b);
        mag_add(out, out, d->b_radius);
    }
    const bool may_jump = has_b && mag_cmp(d->x, d->a_radius) <= 0 && !arb_is_positive(d->b);
    mag_max(d->x, d->x, d->y);
    logarithmic_change(out, out, d->x);
    if (may_jump)
        mag_inf(out);
}

static void change_of_function(mag_t out, operation op, const disc_operands *d)
{
    switch (op) {
    case OP_EXP: exponential_change(out, d, d->a_radius, 0); break;
    case OP_SIN:
    case OP_COS:
    case OP_SINH:
    case OP_COSH: exponential_change(out, d, d->a_radius, 1); break;
    case OP_LOG:
    case OP_LOG10: change_of_log(out, d); break;
    case OP_SQRT:
        change_of_log(out, d);
        mag_mul_2exp_si(out, out, -1);
        exponential_change(out, d, out, 0);
        break;
    case OP_POW: change_of_power(out, d); break;
    case OP_TAN:
        arb_get_mag(d->y, d->value);
        change_of_tangent(out, d, d->y);
        break;
    case OP_TANH:
    case OP_SECH_SQUARED: change_of_tanh(out, d, op == OP_SECH_SQUARED); break;
    case OP_ASIN:
    case OP_ACOS:
        mag_one(d->x);
        arb_get_mag(d->y, d->a);
        mag_sub_lower(d->x, d->x, d->y);
        logarithmic_change(out, d->a_radius, d->x);
        break;
    case OP_ATAN:
    case OP_ATAN2: change_of_angle(out, d, op == OP_ATAN2); break;
    default: mag_inf(out);
    }
}

static void change_of(mag_t out, operation op, const disc_operands *d)
{
    mag_zero(out);
    if (mag_is_zero(d->a_radius) && mag_is_zero(d->b_radius))
        return;
    switch (op) {
    case OP_ADD:
    case OP_SUB: mag_add(out, d->a_radius, d->b_radius); break;
    case OP_NEG: mag_set(out, d->a_radius); break;
    case OP_MUL: add_product(out, d->a, d->a_radius, d->b, d->b_radius, d->x); break;
    case OP_DIV:
        arb_get_mag(d->x, d->value);
        mag_set(out, d->a_radius);
        mag_addmul(out, d->x, d->b_radius);
        arb_get_mag_lower(d->x, d->b);
        mag_sub_lower(d->x, d->x, d->b_radius);
        mag_div(out, out, d->x);
        break;
    default: change_of_function(out, op, d);
    }
}

void discs_follow(mag_ptr radii, const ball_jets *centres)
{
    const tape *t = centres->tape;
    mag_ptr scratch = _mag_vec_init(2);
    slong slot = t->first_result;
    for (const instruction *in = t->code; in < t->code + t->length; in++, slot++) {
        const disc_operands d = {ball_jets_slot(centres, in->arg[0]),
                                 ball_jets_slot(centres, in->arg[1]),
                                 ball_jets_slot(centres, slot),
                                 radii + in->arg[0],
                                 radii + in->arg[1],
                                 scratch,
                                 scratch + 1};
        if (in->product_count == 0)
            change_of(radii + slot, in->op, &d);
        else
            mag_set(radii + slot, d.a_radius);
        for (slong p = in->first_product; p < in->first_product + in->product_count; p++) {
            const int32_t *factor = t->products[p].factor;
            add_product(radii + slot, ball_jets_slot(centres, factor[0]), radii + factor[0],
                        ball_jets_slot(centres, factor[1]), radii + factor[1], scratch);
        }
        if (!arb_is_finite(d.value))
            mag_inf(radii + slot);
    }
    _mag_vec_clear(scratch, 2);
}
