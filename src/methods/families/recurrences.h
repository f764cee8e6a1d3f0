/* Methods that are a recurrence: values from its cascade, and formulas from the algebra. */
#ifndef METHODS_FAMILIES_RECURRENCES_H
#define METHODS_FAMILIES_RECURRENCES_H

#include "methods/method.h"

/* For schemes of which the solution is a fixed point. */
extern const method_family ITERATES, COMPONENT_SUMS;

#endif
