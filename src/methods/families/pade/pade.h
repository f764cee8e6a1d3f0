/* The families that sum the Taylor series again. */
#ifndef METHODS_FAMILIES_PADE_PADE_H
#define METHODS_FAMILIES_PADE_PADE_H

#include "methods/method.h"

extern const method_family PADE_QUOTIENTS, PADE_SUMS;

#endif
