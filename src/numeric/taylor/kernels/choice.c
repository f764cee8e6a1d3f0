#include "numeric/taylor/kernels/choice.h"

#include "numeric/tape/ball_jets.h"
#include "numeric/taylor/kernels/kernel_ball.h"
#include "numeric/taylor/kernels/kernel_double.h"
#include "numeric/taylor/kernels/kernel_double_double.h"

static kernel *prepared(kernel *k, int level, slong highest_order)
{
    const tape *t = k->tape;
    k->level = level;
    k->order = k->highest_order = highest_order;
    k->likely_length = INFINITY;
    k->emerging = NEW(bool, t->state_count);
    k->zero = NEW(bool, t->slot_count);
    return k;
}

kernel *kernel_new(int level, const tape *t, slong highest_order)
{
    const slong bits = level_bits(level);
    kernel *k = level >= LEVEL_BALL     ? ball_kernel_new(t, highest_order, bits)
                : level == LEVEL_DOUBLE ? double_kernel_new(t, highest_order, bits)
                                        : double_double_kernel_new(t, highest_order, bits);
    return prepared(k, level, highest_order);
}

kernel *kernel_compensate(kernel *k, slong highest_order)
{
    kernel *made = prepared(double_double_kernel_new(k->tape, highest_order, COMPENSATED_BITS),
                            k->level, highest_order);
    made->log2_emerging_tolerance = k->log2_emerging_tolerance;
    kernel_free(k);
    return made;
}

kernel *kernel_move(kernel *k, const tape *t)
{
    kernel *moved = kernel_new(k->level, t, k->highest_order);
    moved->log2_emerging_tolerance = k->log2_emerging_tolerance;
    memcpy(moved->emerging, k->emerging, (size_t)t->state_count);
    memcpy(moved->zero, k->zero, (size_t)t->state_count);
    arb_ptr values = balls_new(k->lanes);
    for (slong i = 0; i < t->state_count; i++) {
        kernel_read_lanes(values, k, i);
        moved->methods->write(moved, i, 0, values);
    }
    balls_free(values, k->lanes);
    kernel_free(k);
    return moved;
}

double kernel_bytes(int level, const tape *t, slong highest_order)
{
    if (level >= LEVEL_BALL)
        return 2 * ball_jets_bytes(t, highest_order + 2, level_bits(level));
    return (double)t->slot_count * (double)(highest_order + 3) *
           (32 * (level + 1) + (t->product_count == 0 ? 32 * level : 0) + 12);
}
