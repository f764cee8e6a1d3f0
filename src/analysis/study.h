/* A model and a request, checked against each other and with the defaults filled in. */
#ifndef ANALYSIS_STUDY_H
#define ANALYSIS_STUDY_H

#include "analysis/request.h"
#include "model/split.h"

typedef struct {
    const varit_model *model;
    const request *request;
    job *job;
    slong states;
    const fmpq *t0, *step;
    const fmpq **rates; /* by state: the one from --rate, or NULL */
    bool *resting;
    double scale;  /* log2 of the largest initial value, or 0 if all are zero */
    curve *curves; /* by method, then by n */
    slong curve_count;
} study;

typedef enum { ONE_CURVE, MANY_CURVES } curve_number;

/* Clear it even after a failure. */
bool study_init(study *s, const varit_model *model, const request *r, curve_number number, job *j);
void study_clear(study *s);

void study_split(split_system *split, const study *s, const method *m);
/* The times of --t, or the model's span with its step. Clear it even after a failure. */
bool study_grid(grid *g, const study *s);

static inline slong study_digits(const study *s, slong usual)
{
    return s->request->digits > 0 ? s->request->digits : usual;
}

/* "dengue" for "models/dengue.ode". */
void text_add_model_name(text *out, const varit_model *model);

#endif
