/* An implicit step damps every mode that it cannot follow, and the shadows' errors with it. That is
 * right only if the equations damp the mode too. A fast mode that grows or rings, as past a
 * bifurcation, is left to explicit steps. */
#ifndef NUMERIC_IMPLICIT_MODES_H
#define NUMERIC_IMPLICIT_MODES_H

#include "numeric/implicit/block_lu.h"

typedef struct {
    block_lu comparison;
    double *entries;
    double work;
} mode_test;

void mode_test_init(mode_test *m, const elimination *order);
void mode_test_clear(mode_test *m);

/* Whether every eigenvalue z of scale * J is small or is damped, so that e^z is at most about e.
 * Entry i of J is entries[i * stride]. It may say no where it cannot tell. */
bool modes_are_tame(mode_test *m, const double *entries, slong stride, double scale);

#endif
