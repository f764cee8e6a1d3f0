/* Unstaged values by the cheaper of two routes. The cascade in doubles costs next to nothing near
 * t0. A small closed form is better for many digits, exact zeros, stiff models and far times, and a
 * large one is the last resort. */
#ifndef METHODS_VALUES_TWO_ROUTES_H
#define METHODS_VALUES_TWO_ROUTES_H

#include "methods/algebra/closed_form.h"
#include "methods/values/evaluator.h"

/* Takes over `cascade`. If that is NULL, closed forms are the only route. */
evaluator *two_routes_new(const problem *s, const approximant *approximants, slong count,
                          trajectory *cascade);

#endif
