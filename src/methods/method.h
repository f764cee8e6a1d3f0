/* The table of methods. */
#ifndef METHODS_METHOD_H
#define METHODS_METHOD_H

#include "numeric/runge_kutta/runge_kutta.h"

typedef enum { KIND_ITERATION, KIND_TAYLOR, KIND_FIXED_STEP, KIND_REFERENCE } method_kind;

typedef struct {
    const char *name, *alias, *label;
    method_kind kind;
    bool finds_rates;
    bool takes_n, takes_step, is_solution;
    bool shows_gain;         /* compare divides another method's error by this one's */
    const char *preposition; /* between it and a model's name */
    const tableau *tableau;
} method;

enum { SAM, RVIM, IRVIM, TAYLOR, REFERENCE = 8, METHOD_COUNT };
extern const method METHODS[METHOD_COUNT];

/* NULL after a failure. */
const method *method_find(const char *name, job *j);

/* Whether it takes n and --stage, and has formulas. */
static inline bool method_has_n(const method *m)
{
    return m->kind == KIND_ITERATION || m->kind == KIND_TAYLOR;
}

/* One approximation. */
typedef struct {
    const method *method;
    slong n;
} approximant;

/* "IRVIM iterate 3", "Taylor polynomial of degree 3", "RK4". */
void text_add_approximant(text *out, approximant c);

#endif
