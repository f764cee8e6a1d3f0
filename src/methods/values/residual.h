/* The residual u^(m) - f(t, states) of an approximation, from its true derivative.
 *
 * It belongs to an equation, so the states u, u', ... of one equation all have the same. Where a
 * stage ends or f switches in t, it is the limit from the side of t0; at t0, from after it. */
#ifndef METHODS_VALUES_RESIDUAL_H
#define METHODS_VALUES_RESIDUAL_H

#include "methods/values/evaluator.h"

/* A fixed-step method has values at its nodes alone, and so no derivative. */
static inline bool method_has_residual(const method *m)
{
    return !m->family->takes_step;
}

typedef struct residual_gauge residual_gauge;

/* For an evaluator of a method that has residuals, which must outlive it. `approximants` are those
 * that it serves: &e->approximant if that is the only one. */
residual_gauge *residual_gauge_new(evaluator *e, const approximant *approximants);
void residual_gauge_free(residual_gauge *g);

/* Gives e->count balls, in the order of the values, which shrink as the level rises. One is exactly
 * 0 where the method's structure shows that. It is not finite where f may be undefined, and stays
 * wide where the approximation cannot be told from a switch in the states. */
bool residual_enclose(residual_gauge *g, arb_ptr out, const fmpq_t time, int level);

#endif
