/* The lines that the formats for text and for algebra systems share. */
#ifndef EMIT_SYMBOLIC_LAYOUT_H
#define EMIT_SYMBOLIC_LAYOUT_H

#include "emit/sink.h"
#include "emit/symbolic/notation.h"

/* "x", or "x_2'" for a component. */
void add_variable_name(text *out, const symbolic_variable *v, bool ascii);
/* Each term starts a line, `indent` columns in, after `separator`. */
void add_symbolic_sum(sink *out, const symbol_notation *n, const symbolic_sum *sum, slong indent,
                      const char *separator);
/* Whether it has a denominator other than 1. */
bool has_divisor(const symbolic_variable *v);
/* What must not be zero, as comment lines in the syntax of the notation; nothing if there is none.
 */
void add_conditions(text *out, const symbol_notation *n, const symbolic_formula *f,
                    const char *open, const char *close);

#endif
