/* How the components of a method follow from one another, as text or LaTeX. */
#ifndef EMIT_SHOW_RECURSION_H
#define EMIT_SHOW_RECURSION_H

#include "methods/problem.h"

/* The operator of each equation, and the recursion. */
void text_add_recursion(text *out, const problem *s, bool latex);

#endif
