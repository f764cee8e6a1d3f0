/* The size of an approximation, found before the work starts. */
#ifndef METHODS_ALGEBRA_FORECAST_H
#define METHODS_ALGEBRA_FORECAST_H

#include "methods/algebra/interpreter.h"

typedef struct {
    double longest, total; /* terms of the longest variable, and of all */
    double products;       /* multiplications of coefficients, up to this approximation */
} iterate_size;

/* Fills sizes[0..n], by counting while that is cheap and by extrapolating after. Fails, with the
 * estimate, if approximation n would pass a limit in the ring that is asked for. */
form_outcome forecast_sizes(iterate_size *sizes, const recurrence *r, const varit_model *model,
                            const form_request *asked, job *j);

#endif
