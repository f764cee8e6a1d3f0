/* A model and a request, checked against each other and with the defaults filled in. */
#ifndef METHODS_PROBLEM_H
#define METHODS_PROBLEM_H

#include "analysis/request.h"
#include "model/structure/split.h"

typedef struct {
    const varit_model *model;
    const request *request;
    job *job;
    slong states;
    const fmpq *t0, *step;
    const fmpq **rates; /* by state: the one from --rate, or NULL */
    bool *stationary;
    double scale;              /* log2 of the largest initial value, or 0 if all are zero */
    approximant *approximants; /* by method, then by n */
    slong approximant_count;
} problem;

typedef enum { ONE_APPROXIMANT, MANY_APPROXIMANTS } approximant_number;

/* Clear it even after a failure. */
bool problem_init(problem *s, const varit_model *model, const request *r, approximant_number number,
                  job *j);
void problem_clear(problem *s);

void problem_split(split_system *split, const problem *s, const method *m);
/* The times of --t, or the model's span with its step. Clear it even after a failure. */
bool problem_grid(grid *g, const problem *s);

static inline slong problem_digits(const problem *s, slong usual)
{
    return s->request->digits > 0 ? s->request->digits : usual;
}

/* "dengue" for "models/dengue.ode". */
void text_add_model_name(text *out, const varit_model *model);

#endif
