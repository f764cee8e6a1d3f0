/* A gnuplot script with its data. Only names, which are letters, digits, underscores and primes,
 * pass from the user into it. */
#ifndef EMIT_PLOT_PLOT_H
#define EMIT_PLOT_PLOT_H

#include "emit/plot/picture.h"

#include "emit/sink.h"

void write_plot(sink *out, const trace_set *set, const picture_kind *kind);

#endif
