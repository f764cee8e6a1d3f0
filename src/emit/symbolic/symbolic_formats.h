/* A formula in symbols, in each format that has one. */
#ifndef EMIT_SYMBOLIC_SYMBOLIC_FORMATS_H
#define EMIT_SYMBOLIC_SYMBOLIC_FORMATS_H

#include "analysis/symbolic/symbolic_formula.h"
#include "emit/sink.h"

void write_symbolic_text(sink *out, const symbolic_formula *f);
void write_symbolic_json(sink *out, const symbolic_formula *f);
void write_symbolic_latex(sink *out, const symbolic_formula *f);
void write_symbolic_sympy(sink *out, const symbolic_formula *f);
void write_symbolic_maple(sink *out, const symbolic_formula *f);
void write_symbolic_mathematica(sink *out, const symbolic_formula *f);

#endif
