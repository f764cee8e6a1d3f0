/* Formulas as code that runs in doubles: the sum itself where that loses nothing, and piecewise
 * Chebyshev series where it would. */
#ifndef EMIT_CODE_CODE_H
#define EMIT_CODE_CODE_H

#include "analysis/formula/chebyshev.h"
#include "emit/formula/terms.h"

typedef struct {
    const problem *problem;
    formula formula;
    chebyshev_fit fit;
    bool fitted;
    text comment;   /* lines, with no comment marks */
    text low, high; /* outside these the code gives NaN */
} code_plan;

/* Clear it even after a failure. */
bool code_plan_init(code_plan *plan, const problem *s);
void code_plan_clear(code_plan *plan);

void write_code_python(sink *out, const code_plan *plan);
void write_code_matlab(sink *out, const code_plan *plan);
void write_code_c(sink *out, const code_plan *plan);

#endif
