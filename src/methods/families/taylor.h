/* The Taylor engine on the model itself. */
#ifndef METHODS_FAMILIES_TAYLOR_H
#define METHODS_FAMILIES_TAYLOR_H

#include "methods/method.h"

extern const method_family TAYLOR_POLYNOMIALS, TAYLOR_REFERENCE;

#endif
