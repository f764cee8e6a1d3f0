/* Tells growth that no integration can follow from work that is merely long. A step gains only a
 * few bits of size, so the work grows with the exponent of the largest state. */
#ifndef NUMERIC_TAYLOR_RUNAWAY_H
#define NUMERIC_TAYLOR_RUNAWAY_H

#include <stdbool.h>

typedef struct {
    double distance, work;
    double bits; /* log2 of the largest state, over the size of the initial values */
} growth_mark;

enum { GROWTH_MARKS = 3 }; /* two rates, to tell whether the growth keeps up */

/* The latest marks, the newest last. It starts zeroed. */
typedef struct {
    growth_mark marks[GROWTH_MARKS];
} growth;

void growth_add(growth *g, growth_mark mark);
/* Whether the last two marks rise, and are both past the range of doubles. */
bool growth_is_runaway(const growth *g);
/* A low forecast of the work to reach `distance`, or 0 unless the states are running away.
 * Without `may_speed_up`, they are taken to grow no faster than a polynomial from here on. */
double growth_forecast(const growth *g, double distance, double step_work, bool may_speed_up);

#endif
