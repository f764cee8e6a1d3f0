#include "numeric/switching/leap.h"

#include "numeric/tape/slopes.h"
#include "support/decimal.h"

bool leap_over(arb_ptr changes, const kernel *k, const ode_system *system, const fmpq_t time,
               const fmpq_t step)
{
    arb_ptr states = kernel_states(k);
    const bool found =
        enclose_change(changes, system, time, step, states, true, k->bits + FLINT_BITS);
    balls_free(states, system->count);
    return found;
}

/* For u = limit + c (1 - x/s)^a, the first term at s is -a c and the second (1 - a)/2 times that.
 * A pole has a < 0 and a logarithm a = 0. */
bool leap_onto(arb_ptr changes, const kernel *k, const fmpq_t s)
{
    /* With a >= 1/8 the change is at most 8 first terms; twice that is for the other terms. */
    enum { RADIUS_IN_TERMS = 16 };
    static const double LEAST_POWER = 0.125;
    arb_ptr parts = balls_new(3);
    arb_set_fmpq(parts, s, FLINT_BITS);
    bool finite = true;
    for (slong i = 0; finite && i < k->tape->state_count; i++) {
        k->methods->read(k, parts + 1, i, 1, 0);
        k->methods->read(k, parts + 2, i, 2, 0);
        arb_mul(parts + 1, parts + 1, parts, FLINT_BITS);
        arb_mul(parts + 2, parts + 2, parts, FLINT_BITS);
        arb_mul(parts + 2, parts + 2, parts, FLINT_BITS);
        arb_zero(changes + i);
        arb_add_error(changes + i, parts + 1);
        arb_add_error(changes + i, parts + 2);
        mag_mul_ui(arb_radref(changes + i), arb_radref(changes + i), RADIUS_IN_TERMS);
        arb_div(parts + 2, parts + 2, parts + 1, FLINT_BITS);
        const double power = 1 - 2 * ball_to_double(parts + 2);
        finite = arb_is_finite(changes + i) && (arb_is_zero(changes + i) || power >= LEAST_POWER);
    }
    balls_free(parts, 3);
    return finite;
}

void leap_accept(kernel *k, segment *record, const slong *outputs, arb_srcptr changes)
{
    record->order = 0;
    record->prec = k->bits + FLINT_BITS;
    record->balls = balls_new(2 * record->count);
    for (slong i = 0; i < record->count; i++) {
        kernel_enclose(record->balls + 2 * i, k, outputs[i], -INFINITY);
        arb_add_error(record->balls + 2 * i, changes + outputs[i]);
    }
    arb_ptr shifts = balls_new(k->lanes);
    for (slong i = 0; i < k->tape->state_count; i++) {
        for (int lane = 0; lane < k->lanes; lane++)
            arb_get_mid_arb(shifts + lane, changes + i);
        kernel_shift(k, i, shifts);
        kernel_disturb(k, i, arb_radref(changes + i));
    }
    balls_free(shifts, k->lanes);
}
