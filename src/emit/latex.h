/* Names, numbers and text for LaTeX, and lines that fit the page. */
#ifndef EMIT_LATEX_H
#define EMIT_LATEX_H

#include "emit/sink.h"

/* The text width of the standard article class, in points, less a margin for these estimates. */
enum { LATEX_LINE_WIDTH = 335 };

/* In math mode. `index`, if not NULL, joins the name's own subscript. */
void latex_add_name(text *out, const char *ascii, const char *index);
/* In math mode: 1.5e-7 and 3/7, each perhaps with a sign. */
void latex_add_number(text *out, const char *number, slong length);
void latex_add_rational(text *out, const fmpq_t value);
void latex_add_text(text *out, const char *string);

/* An upper estimate of the width of some math, in points. */
double latex_width(const char *math, slong length);

/* Equations in align*, with lines broken between the parts that they are given in. */
typedef struct {
    sink *out;
    double room, used; /* right of the alignment point */
    slong lines;
} latex_equations;

/* `widest_left` is the width of the widest left-hand side. */
latex_equations latex_equations_begin(sink *out, double widest_left);
void latex_equations_start(latex_equations *e, const char *left);
void latex_equations_add(latex_equations *e, const char *part, slong length);
void latex_equations_end(latex_equations *e);

#endif
