/* The Taylor coefficients of the solution, in symbols. */
#ifndef METHODS_SYMBOLIC_SYMBOL_SERIES_H
#define METHODS_SYMBOLIC_SYMBOL_SERIES_H

#include "methods/symbolic/symbol_space.h"
#include "numeric/tape/tape.h"

/* Opens the space. Coefficient k of state i is at i * (degree + 1) + k. NULL on failure. */
fraction *symbolic_series(symbol_space *s, const varit_model *model, const tape *t, slong degree,
                          job *work);

#endif
