/* A solution that lives on, and gives its states as doubles at any times. It keeps the steps that
 * it has taken, so a later call costs little. Use each from one thread at a time. */
#ifndef VARIT_SOLUTION_H
#define VARIT_SOLUTION_H

#include <stddef.h>
#include <varit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct varit_solution varit_solution;

/* The approximation that varit_eval would evaluate; the "method" reference is the solution itself.
 * The "method" best and the "stage" auto are chosen for the times "t", or else for the model's
 * span. The model and the context may be freed afterwards. On failure *out is NULL. */
VARIT_API varit_status varit_solve(varit_solution **out, const varit_model *model,
                                   varit_context *context);

/* Sets values[i * count + p] to state i at times[p]. The times may come in any order, and are at
 * most 1e50 in size. Each stands for its exact binary value, but the double nearest to t0 for t0.
 *
 * A value is within two units of its last place, or else a note says why not: it is too large or
 * too small for a double, or too near zero for its digits to be found.
 *
 * The context may be any. It gives the limits, the callbacks and "quiet", and gets the message. An
 * option that would make another solution comes too late, and gives a note. After a failure the
 * values are NaN, and the solution still serves other times. */
VARIT_API varit_status varit_solution_values(double *values, varit_solution *self,
                                             const double *times, size_t count,
                                             varit_context *context);

/* Does nothing to NULL. */
VARIT_API void varit_solution_free(varit_solution *self);

#ifdef __cplusplus
}
#endif
#endif
