/* The formula of each n of a problem, in turn. */
#ifndef EMIT_FORMULA_LIST_H
#define EMIT_FORMULA_LIST_H

#include "emit/format.h"

void write_formulas(sink *out, const problem *s, const output_format *format);

#endif
