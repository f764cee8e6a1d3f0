/* The Taylor polynomial of the solution at t0. Coefficient k of state i is at i * (degree + 1) + k.
 */
#ifndef NUMERIC_TAPE_TAYLOR_POLYNOMIAL_H
#define NUMERIC_TAPE_TAYLOR_POLYNOMIAL_H

#include "model/structure/branch.h"
#include "model/structure/split.h"
#include "numeric/tape/tape.h"
#include "support/job.h"

/* The tape of the branch that holds at a point. The system is split with no rates, and has
 * singular terms only at t0. Leaves `t` untouched on failure. */
bool taylor_polynomial_tape(tape *t, const split_system *split, const bool *stationary,
                            const branch_point *at, slong degree, job *j);

/* NULL on failure, and also, with no failure but with `rational` false, if a coefficient is
 * undefined or not known to be rational. Free the result with rationals_free. */
fmpq *taylor_polynomial_exact(bool *rational, const tape *t, const fmpq_t t0, slong degree, job *j);

/* At `start`, from `values`, or from the initial ones if that is NULL. Free with balls_free. */
arb_ptr taylor_polynomial_balls(const tape *t, const fmpq_t start, arb_srcptr values, slong degree,
                                slong prec, job *j);

#endif
