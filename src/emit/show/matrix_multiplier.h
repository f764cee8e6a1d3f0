/* The Jacobian at the start, and the multiplier that it gives to all the equations together. */
#ifndef EMIT_SHOW_MATRIX_MULTIPLIER_H
#define EMIT_SHOW_MATRIX_MULTIPLIER_H

#include "emit/sink.h"
#include "methods/problem.h"

void write_matrix_multiplier_text(sink *out, const problem *s);
/* `index` numbers the iterates, and `past` is the variable of integration. */
void write_matrix_multiplier_latex(sink *out, const problem *s, const char *index,
                                   const char *past);

#endif
