/* A problem from a model and a request, checked against each other and with the defaults filled in.
 */
#ifndef ANALYSIS_SETUP_H
#define ANALYSIS_SETUP_H

#include "analysis/request.h"
#include "methods/values/evaluator.h"

/* Formulas that are written out take one method, a list of n, and symbols. */
typedef enum { ONE_APPROXIMANT, WRITTEN_FORMULAS, MANY_APPROXIMANTS } approximant_number;

/* Clear it even after a failure. */
bool problem_init(problem *s, const varit_model *model, const request *r, approximant_number number,
                  job *j);
void problem_clear(problem *s);

/* The times that are asked for, or the model's span with its step. Clear it even after a failure.
 */
bool problem_grid(grid *g, const problem *s);

static inline slong problem_digits(const problem *s, slong usual)
{
    return s->request->digits > 0 ? s->request->digits : usual;
}

static inline evaluator *evaluator_of_solution(const problem *s)
{
    return evaluator_new(s, &(approximant){reference_method(), 0}, 1, NULL);
}

/* Fails as bad input, with text_add_method_names between two parts of a message. */
bool refuse_with_methods(job *j, const char *before, bool (*wanted)(const method *),
                         const char *last, const char *after);

/* "dengue" for "models/dengue.ode". */
void text_add_model_name(text *out, const varit_model *model);

#endif
