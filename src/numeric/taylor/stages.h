/* Where a multistage method restarts, as exact distances from t0. */
#ifndef NUMERIC_TAYLOR_STAGES_H
#define NUMERIC_TAYLOR_STAGES_H

#include "support/memory.h"

/* Stage k ends at ends[k] * unit. After the `count` listed ones, the last length repeats. */
typedef struct {
    fmpq_t unit;
    slong *ends;
    slong count, capacity;
} stage_list;

typedef struct {
    stage_list sides[2]; /* after t0, and before it */
} stage_plan;

static inline int side_of(int sign)
{
    return sign < 0;
}

/* Stages of equal length. */
void stage_plan_init(stage_plan *plan, const fmpq_t length);
void stage_plan_clear(stage_plan *plan);

void stage_list_add(stage_list *list, slong end);
/* Where stage `index` starts, which is where the one before it ends. */
void stage_start(fmpq_t distance, const stage_list *list, slong index);
/* How many stages it takes to cover a distance. */
double stages_within(const stage_list *list, const fmpq_t distance);

#endif
