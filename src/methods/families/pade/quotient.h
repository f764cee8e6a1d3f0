/* The Padé approximant itself. */
#ifndef METHODS_FAMILIES_PADE_QUOTIENT_H
#define METHODS_FAMILIES_PADE_QUOTIENT_H

#include "methods/method.h"

extern const resummation AS_QUOTIENT;

#endif
