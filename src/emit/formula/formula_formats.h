/* One function for each format of `formula`. */
#ifndef EMIT_FORMULA_FORMULA_FORMATS_H
#define EMIT_FORMULA_FORMULA_FORMATS_H

#include "analysis/formula/formula.h"
#include "emit/sink.h"

void write_formula_text(sink *out, const formula *f);
void write_formula_json(sink *out, const formula *f);
void write_formula_latex(sink *out, const formula *f);
void write_formula_sympy(sink *out, const formula *f);
void write_formula_maple(sink *out, const formula *f);
void write_formula_mathematica(sink *out, const formula *f);

#endif
