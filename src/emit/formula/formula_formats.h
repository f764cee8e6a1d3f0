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

/* What formulas in symbols share with those. */

/* Up to the member "exact" and its comma. */
void text_add_json_opening(text *out, const problem *s, bool exact);
/* The first line. `time` gets the independent variable in math mode. */
void add_latex_opening(text *out, text *time, const problem *s);
/* "solution", or in a list "solution2": Mathematica's names cannot hold an underscore. */
void text_add_result_name(text *out, const problem *s, bool is_listed);
/* Python refuses long decimal integers, but reads hexadecimal ones of any length. */
void text_add_python_integer(text *out, const char *digits, slong length);

#endif
