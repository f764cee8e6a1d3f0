/* The work of one order past the first, with every choice made and every place found beforehand.
 * On a short tape, reading the instructions would cost more than their arithmetic. */
#ifndef NUMERIC_TAPE_SERIES_PLAN_H
#define NUMERIC_TAPE_SERIES_PLAN_H

#include "numeric/tape/tape.h"

typedef enum {
    MOVE_ADD,
    MOVE_SUB,
    MOVE_COPY,
    MOVE_NEG,
    MOVE_SCALE,
    MOVE_PRODUCT,
    MOVE_SQUARE,
    MOVE_BY_RULE, /* any other instruction */
    MOVE_INTEGRATE,
    MOVE_END,
} move_kind;

typedef struct {
    move_kind kind;
    int32_t instruction;
    slong out, a, b; /* slots, times the plan's spacing */
} series_move;

/* Ends with MOVE_END. Free it with flint_free. */
series_move *series_plan_new(const tape *t, slong spacing);

#endif
