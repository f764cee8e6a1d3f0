/* What the parts of a gnuplot script share. */
#ifndef EMIT_PLOT_PICTURE_H
#define EMIT_PLOT_PICTURE_H

#include "analysis/traces/trace_set.h"

typedef struct {
    const char *terminal; /* up to its size; NULL leaves the choice to the user */
    double units_per_inch;
    bool characters; /* it draws with text */
} picture_kind;

enum { MOST_PANELS = 24 }; /* eight rows of three, already taller than a page */

typedef struct {
    text *text;
    const trace_set *set;
    const picture_kind *kind;
    slong shown[MOST_PANELS]; /* the state of each column of the data, after the positions */
    slong shown_count;
    slong panels;
    slong layers; /* the states that a panel has up its axis */
    bool is_phase;
} picture;

/* The place in `shown` of a layer of a panel. A phase plane has the first across. */
static inline slong picture_column(const picture *p, slong panel, slong layer)
{
    return p->is_phase ? 1 : panel + layer;
}

static inline bool picture_is_logarithmic(const picture *p)
{
    return p->set->quantity != TRACE_VALUES;
}

/* NaN if it cannot be drawn. */
static inline double picture_value(const picture *p, const trace *t, slong point, slong column)
{
    const double value = t->values[point * p->set->model->system.count + p->shown[column]];
    return fabs(value) < 1e300 && (!picture_is_logarithmic(p) || value > 1e-300) ? value : NAN;
}

#endif
