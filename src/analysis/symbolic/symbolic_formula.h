/* A formula in symbols, as data for the formats. */
#ifndef ANALYSIS_SYMBOLIC_SYMBOLIC_FORMULA_H
#define ANALYSIS_SYMBOLIC_SYMBOLIC_FORMULA_H

#include "analysis/setup.h"
#include "analysis/symbolic/factored.h"

typedef struct {
    factored coefficient, rate, frequency;
    slong power;
    wave_kind wave;
    double growth, speed; /* the rate and the frequency at sample values, for the order */
} symbolic_term;

typedef struct {
    symbolic_term *terms;
    slong count, capacity;
} symbolic_sum;

typedef struct {
    const variable *state;
    slong component;          /* or -1 for the whole approximation */
    symbolic_sum top, bottom; /* the second has terms only in a quotient */
} symbolic_variable;

/* It must stay where it was made. */
typedef struct {
    const problem *problem;
    symbol_space space;
    symbolic_variable *variables;
    slong count, capacity;
    factored divisors; /* what must not be zero */
    bool is_listed;    /* with those of other n */
} symbolic_formula;

/* For a reader, derivatives are left out. Clear it even after a failure. */
bool symbolic_formula_make(symbolic_formula *f, const problem *s, bool for_reading);
void symbolic_formula_clear(symbolic_formula *f);

#endif
