/* What part of each axis a panel shows. */
#ifndef EMIT_PLOT_RANGES_H
#define EMIT_PLOT_RANGES_H

#include "emit/plot/picture.h"

typedef struct {
    double low, high;
} range;

/* For the `count` columns from `first` on, which share the axis. */
range picture_range(const picture *p, slong first, slong count);

#endif
