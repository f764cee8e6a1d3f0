/* How the curves of a panel are told apart, and the key that says so. */
#ifndef EMIT_PLOT_STYLES_H
#define EMIT_PLOT_STYLES_H

#include "emit/plot/labels.h"

/* Of a line. A picture of characters takes only its place among the others, and `marker`. */
typedef struct {
    unsigned colour; /* 0xRRGGBB */
    slong dash;      /* 0 for solid */
    slong marker;    /* or NO_MARKER */
    double width;
} style;

enum { NO_MARKER = -1 };

typedef struct {
    label label;
    slong style;
} key_entry;

typedef struct {
    style *styles; /* of the curves, by trace and then by layer; then those that only the key has */
    slong curve_count, style_count;
    key_entry *entries;
    slong entry_count;
    label title; /* what all curves have in common, if the entries do not say it */
} legend;

void legend_init(legend *l, const picture *p);
void legend_clear(legend *l);
/* Defines the line styles, numbered from 1. */
void add_styles(const picture *p, const legend *l);
/* After "with lines" or the like. */
void add_style_reference(const picture *p, slong index);

#endif
