/* The size and the work of an approximation, found before the work starts. */
#ifndef METHODS_ALGEBRA_FORECAST_H
#define METHODS_ALGEBRA_FORECAST_H

#include "methods/algebra/interpreter.h"

typedef struct {
    double longest, total;     /* terms of the longest variable, and of all */
    operation_count step;      /* from the approximation before */
    double operand_bits, bits; /* of exact coefficients: in the step's products, and after it */
} iterate_size;

/* It starts zeroed, and stays so for a family that makes no forecast. */
struct form_forecast {
    iterate_size *sizes; /* up to n */
    slong n;
    const coefficient_ring *ring;
};

/* Counts while that is cheap, and extrapolates after. Fails, with the estimate, if approximation n
 * would pass a limit in the ring and at the precision asked for. */
form_outcome forecast_make(form_forecast *out, const recurrence *r, const varit_model *model,
                           const form_request *asked, job *j);
void forecast_clear(form_forecast *f);

/* The work of making and writing approximation n, at most that of the forecast. */
double forecast_work(const form_forecast *f, slong n, slong prec);
/* Checks the limits again, once the precision is known better. `before` is work to be done first.
 */
bool forecast_allow(const form_forecast *f, slong prec, double before, job *j);

#endif
