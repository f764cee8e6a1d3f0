/* An equation's operator and its Lagrange multiplier, as text or LaTeX. */
#ifndef EMIT_SHOW_MULTIPLIER_H
#define EMIT_SHOW_MULTIPLIER_H

#include "methods/problem.h"

typedef struct {
    const problem *problem;
    const split_system *split;
    bool latex;
    const char *s, *t; /* as spelt: the variable of integration, and time */
} multiplier_setting;

/* As x'' + 2*x' + x. */
void text_add_operator(text *out, const multiplier_setting *m, const operator_block *b);
/* A sum, which starts with its sign if that is minus. Returns the number of its terms, or 0 if it
 * has no closed form and is written with K, the impulse response of the operator. */
slong text_add_multiplier(text *out, const multiplier_setting *m, const operator_block *b);

#endif
