/* What a step can be off by because the side of a switch is not known during it. */
#ifndef NUMERIC_SWITCHING_DOUBT_H
#define NUMERIC_SWITCHING_DOUBT_H

#include "numeric/switching/switching.h"

typedef enum {
    DOUBT_NONE,
    DOUBT_CROSSING, /* every open switch is being crossed at a definite speed */
    DOUBT_TANGENCY,
} doubt_kind;

/* After bound_defects. */
doubt_kind doubt_kind_of(const switching *sw, const kernel *k);

typedef struct {
    slong count;
    mag_ptr errors; /* by state */
    /* By state: the error outlives the step. Otherwise the crossing takes it back. */
    bool *lasting;
} doubt;

/* For the step from `time` over 0..s, in the kernel's expansion in `time_unit`. With `coincides`,
 * it starts or ends where something else changes, so the order of the two is open too. */
void doubt_init(doubt *d, const switching *sw, const kernel *k, const fmpq_t time, double time_unit,
                const fmpq_t s, bool coincides);
void doubt_clear(doubt *d);
/* log2 of the largest error, over its state's size or 2^least if that is more. */
double doubt_log2_share(const doubt *d, const kernel *k, double least);
/* After the step is accepted. */
void doubt_apply(const doubt *d, kernel *k, segment *record, const slong *outputs);

#endif
