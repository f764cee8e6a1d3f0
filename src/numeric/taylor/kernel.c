#include "numeric/taylor/kernel.h"

#include "support/decimal.h"

slong level_bits(int level)
{
    if (level < LEVEL_BALL)
        return level == LEVEL_DOUBLE ? 52 : 92;
    return (slong)(150 * pow(1.5, level - LEVEL_BALL));
}

int level_for_bits(slong bits)
{
    static const slong margins[] = {9, 12, 32}; /* for the noise in the shadows */
    int level = LEVEL_DOUBLE;
    while (level < LEVEL_COUNT - 1 &&
           level_bits(level) - margins[FLINT_MIN(level, LEVEL_BALL)] < bits)
        level++;
    return level;
}

void kernel_free(kernel *k)
{
    flint_free(k->emerging);
    flint_free(k->zero);
    k->methods->free(k);
}

void kernel_read_lanes(arb_ptr values, const kernel *k, slong state)
{
    for (int lane = 0; lane < k->lanes; lane++)
        k->methods->read(k, values + lane, state, 0, lane);
}

void kernel_enclose(arb_t out, const kernel *k, slong slot, double extent)
{
    enum { MARGIN_BITS = 2 }; /* a switch is left at three times the estimated error */
    mag_t term;
    mag_init(term);
    k->methods->read(k, out, slot, 0, 0);
    for (slong p = 0; p == 0 || (p < k->order && extent > -INFINITY); p++) {
        const double size = p > 0 ? k->methods->log2_size(k, slot, p) : -INFINITY;
        mag_set_log2(term, fmax(size, k->methods->log2_error(k, slot, p)) + MARGIN_BITS +
                               (p > 0 ? (double)p * extent : 0));
        arb_add_error_mag(out, term);
    }
    mag_set_log2(term, extent > -INFINITY ? k->methods->bounds(k, slot).log2_remainder : -INFINITY);
    arb_add_error_mag(out, term);
    mag_clear(term);
}

arb_ptr kernel_states(const kernel *k)
{
    arb_ptr states = balls_new(k->tape->state_count);
    for (slong i = 0; i < k->tape->state_count; i++)
        kernel_enclose(states + i, k, i, -INFINITY);
    return states;
}

void kernel_shift(kernel *k, slong state, arb_srcptr changes)
{
    if (_arb_vec_is_zero(changes, k->lanes) || !_arb_vec_is_finite(changes, k->lanes))
        return;
    arb_ptr values = balls_new(k->lanes);
    kernel_read_lanes(values, k, state);
    _arb_vec_add(values, values, changes, k->lanes, k->bits + FLINT_BITS);
    k->methods->write(k, state, 0, values);
    k->zero[state] = false;
    balls_free(values, k->lanes);
}

/* Each shadow moves further the way that it has drifted, so that two errors never cancel. */
void kernel_disturb(kernel *k, slong state, const mag_t error)
{
    arb_ptr changes = balls_new(k->lanes);
    kernel_read_lanes(changes, k, state);
    for (int lane = 1; lane < k->lanes; lane++) {
        const bool below = arf_cmp(arb_midref(changes + lane), arb_midref(changes)) < 0;
        arf_set_mag(arb_midref(changes + lane), error);
        arb_mul_si(changes + lane, changes + lane, below ? -1 : 1, MAG_BITS);
    }
    arb_zero(changes);
    kernel_shift(k, state, changes);
    balls_free(changes, k->lanes);
}
