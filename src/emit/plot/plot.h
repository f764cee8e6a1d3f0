/* A gnuplot script with its data. Only variable names, which are letters, digits and underscores,
 * pass from the user into it. */
#ifndef EMIT_PLOT_PLOT_H
#define EMIT_PLOT_PLOT_H

#include "analysis/commands/traces.h"
#include "emit/sink.h"

typedef struct {
    const char *terminal; /* up to its size; NULL leaves the choice to the user */
    double units_per_inch;
    bool characters; /* it draws with text */
} picture_kind;

void write_plot(sink *out, const problem *s, const trace_set *set, const picture_kind *kind);

#endif
