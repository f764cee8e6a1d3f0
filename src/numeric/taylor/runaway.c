#include "numeric/taylor/runaway.h"

#include <math.h>

void growth_add(growth *g, growth_mark mark)
{
    for (int i = 1; i < GROWTH_MARKS; i++)
        g->marks[i - 1] = g->marks[i];
    g->marks[GROWTH_MARKS - 1] = mark;
}

/* The p with which the bits grow as distance^p. */
static double power_between(growth_mark from, growth_mark to)
{
    return log(to.bits / from.bits) / log(to.distance / from.distance);
}

/* The r with which they grow as e^(r distance). */
static double rate_between(growth_mark from, growth_mark to)
{
    return log(to.bits / from.bits) / (to.distance - from.distance);
}

/* By the fastest law that the marks keep up with, as a share of the last mark's bits. */
static double further_growth(const growth *g, double distance, bool may_speed_up)
{
    static const double STEADY_SHARE = 0.98; /* lets a constant pass for one that does not fall */
    const growth_mark *m = g->marks;
    const double rate = rate_between(m[1], m[2]);
    const double power = power_between(m[1], m[2]);
    const double stretch = power * log(distance / m[2].distance);
    if (may_speed_up && rate >= STEADY_SHARE * rate_between(m[0], m[1]))
        return expm1(rate * (distance - m[2].distance));
    if (may_speed_up && power >= STEADY_SHARE * power_between(m[0], m[1]))
        return expm1(stretch);
    return stretch; /* as for a polynomial */
}

bool growth_is_runaway(const growth *g)
{
    /* Past the range of doubles, which no quantity of a model needs. */
    static const double RUNAWAY_BITS = 1024;
    return RUNAWAY_BITS < g->marks[1].bits && g->marks[1].bits < g->marks[2].bits;
}

double growth_forecast(const growth *g, double distance, double step_work, bool may_speed_up)
{
    /* About what a step of pure growth gains. Steps that gain less are short for another cause. */
    static const double BITS_PER_STEP = 4;
    const growth_mark first = g->marks[0];
    const growth_mark middle = g->marks[1];
    const growth_mark last = g->marks[2];
    if (!(growth_is_runaway(g) && 0 < first.bits && first.bits < middle.bits &&
          middle.distance < last.distance && last.distance < distance))
        return 0;
    const double more_bits = last.bits * further_growth(g, distance, may_speed_up);
    const double work_per_bit = (last.work - middle.work) / (last.bits - middle.bits);
    return last.work + more_bits * fmin(work_per_bit, step_work / BITS_PER_STEP);
}
