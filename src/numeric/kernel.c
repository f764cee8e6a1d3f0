#include "numeric/kernel.h"

#include "numeric/ball_jets.h"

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

kernel *kernel_new(int level, const tape *t, slong highest_order)
{
    if (level >= LEVEL_BALL)
        return ball_kernel_new(t, highest_order, level_bits(level));
    return (level == LEVEL_DOUBLE ? double_kernel_new : twofold_kernel_new)(t, highest_order);
}

double kernel_bytes(int level, const tape *t, slong highest_order)
{
    if (level >= LEVEL_BALL)
        return 2 * ball_jets_bytes(t, highest_order + 2, level_bits(level));
    return (double)t->slot_count * (double)(highest_order + 3) * 32 * (level + 1);
}
