/* Makes a closed form in symbols, once smaller ones have shown that it is within the limits. */
#ifndef ANALYSIS_SYMBOLIC_SYMBOLIC_SIZE_H
#define ANALYSIS_SYMBOLIC_SYMBOLIC_SIZE_H

#include "methods/algebra/closed_form.h"
#include "methods/symbolic/symbol_space.h"

/* The form is in `space`, which comes in zeroed. Under `components` it keeps every partial sum. */
bool make_symbolic_form(closed_form *form, symbol_space *space, recipe *r, slong n);

#endif
