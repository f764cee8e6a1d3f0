/* Iteration in Gauss-Seidel order: an equation reads iterate n + 1 of those above it. */
#ifndef METHODS_SCHEMES_GAUSS_SEIDEL_H
#define METHODS_SCHEMES_GAUSS_SEIDEL_H

#include "methods/recurrence.h"

extern const scheme GAUSS_SEIDEL;

#endif
