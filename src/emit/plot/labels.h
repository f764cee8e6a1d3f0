/* The words of a picture, to go within gnuplot's single quotes. */
#ifndef EMIT_PLOT_LABELS_H
#define EMIT_PLOT_LABELS_H

#include "emit/plot/picture.h"

typedef struct {
    text markup;
    slong width; /* in characters, as drawn */
} label;

/* Upright. */
void label_add(label *l, const char *words);
/* In italics, with subscripts, primes and Greek letters; a picture of characters has `ascii`. */
void label_add_name(label *l, const picture *p, const char *name, const char *ascii);
void label_add_state(label *l, const picture *p, slong column);
void label_add_number(label *l, const picture *p, const char *number);
void label_add_rational(label *l, const picture *p, const fmpq_t value);
/* "IRVIM, n = 3". */
void label_add_approximant(label *l, const picture *p, approximant a);
/* "β = 0.1", or "x(0) = 2". */
void label_add_variant(label *l, const picture *p, slong variant);

#endif
