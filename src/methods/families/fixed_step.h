/* Runge-Kutta methods with a fixed step. */
#ifndef METHODS_FAMILIES_FIXED_STEP_H
#define METHODS_FAMILIES_FIXED_STEP_H

#include "methods/method.h"

extern const method_family FIXED_STEPS;

#endif
