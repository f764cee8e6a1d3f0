/* What every method is given: a model, and the settings that its methods read. */
#ifndef METHODS_PROBLEM_H
#define METHODS_PROBLEM_H

#include "methods/guess.h"
#include "methods/method.h"

struct problem {
    const varit_model *model;
    job *job;
    slong states, order; /* the highest of any equation */
    const fmpq *t0, *step;
    const fmpq **rates; /* by state: the one that the user chose, or NULL */
    initial_guess guess;
    fmpq_t hbar;                 /* of homotopy analysis */
    const pade_degrees *degrees; /* that the user chose, or NULL */
    bool *stationary;            /* in the solution */
    bool has_stages;
    bool is_screening; /* its values only rank candidates, and are never printed */
    double log2_size;  /* of the largest initial value, or 0 if all are zero */
    /* For the commands; see analysis/setup.h. */
    const struct request *request;
    approximant *approximants; /* by method, then by n */
    slong approximant_count;
    struct request *own_request; /* `request`, if that is a copy to be freed with the problem */
};

static inline bool problem_sets_degrees(const problem *s, const method *m)
{
    return s->degrees != NULL && method_takes_degrees(m);
}

/* As text_add_approximant, but "Padé approximant [2/3]" if the user chose the degrees. */
static inline void text_add_approximant_of(text *out, const problem *s, approximant a)
{
    if (problem_sets_degrees(s, a.method))
        text_format(out, "%s%s [%ld/%ld]", a.method->label, a.method->family->noun,
                    s->degrees->numerator, s->degrees->denominator);
    else
        text_add_approximant(out, a);
}

typedef enum { FIRST_STAGE, LATER_STAGE } stage_kind;

/* The equations as L u = g, for the method's operator. Only a first stage has a singular start. */
static inline void problem_split(split_system *split, const problem *s, const method *m,
                                 stage_kind stage)
{
    operator_kind kind = m->operator_kind;
    if (stage == LATER_STAGE && kind == OPERATOR_SINGULAR)
        kind = OPERATOR_LINEAR;
    if (stage == LATER_STAGE && kind == OPERATOR_SINGULAR_DERIVATIVE)
        kind = OPERATOR_DERIVATIVE;
    split_init(split, &s->model->system, kind, method_takes_rates(m) ? s->rates : NULL);
}

#endif
