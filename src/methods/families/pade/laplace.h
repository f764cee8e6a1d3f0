/* The inverse Laplace transform of a Padé approximant of the transformed series. */
#ifndef METHODS_FAMILIES_PADE_LAPLACE_H
#define METHODS_FAMILIES_PADE_LAPLACE_H

#include "methods/method.h"

extern const resummation BY_LAPLACE_TRANSFORM;

#endif
