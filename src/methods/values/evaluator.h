/* The one interface to every method: its values at any time, as balls, at a level of precision
 * (see numeric/taylor/kernel.h). Raising the level shrinks the balls. */
#ifndef METHODS_VALUES_EVALUATOR_H
#define METHODS_VALUES_EVALUATOR_H

#include "methods/problem.h"
#include "numeric/taylor/trajectory.h"

typedef struct evaluator evaluator;

typedef struct {
    void (*free)(evaluator *s);
    bool (*enclose)(evaluator *s, arb_ptr out, const fmpq_t time, int level);
} evaluator_methods;

struct evaluator {
    const evaluator_methods *methods;
    const problem *problem;
    approximant approximant; /* the first, if it serves several */
    slong count;             /* of values at one time: the states of each approximant in turn */
    trajectory *trajectory;  /* while the values come from one */
    stage_plan *stages;      /* or NULL */
};

/* Each returns NULL on failure. Only unstaged approximants of one method can share an evaluator.
 * The evaluator takes over `stages`, which is NULL or from NEW. */
evaluator *evaluator_new(const problem *s, const approximant *approximants, slong count,
                         stage_plan *stages);
/* With the stages that the request asks for; automatic ones are chosen for times in low..high. */
evaluator *evaluator_open(const problem *s, approximant c, const fmpq_t low, const fmpq_t high);
void evaluator_free(evaluator *s);

static inline evaluator *evaluator_of_solution(const problem *s)
{
    return evaluator_new(s, &(approximant){METHODS + REFERENCE, 0}, 1, NULL);
}

static inline bool evaluator_enclose(evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    return s->methods->enclose(s, out, time, level);
}

/* A time over which the values have no hidden features near the last time asked for. */
double evaluator_step_length(const evaluator *s);
/* The Taylor step that goes on from a distance, as in trajectory_step_after. `step` gets NULL if
 * the values come from a closed form or from fixed steps. */
bool evaluator_step_after(const segment **step, evaluator *s, int direction, const fmpq_t distance,
                          const fmpq_t limit, int level);

/* For a fixed-step method: its values at the node `time` and at `more` nodes beyond, by node and
 * then by state, with no exact arithmetic for each. They may not be finite. */
bool evaluator_preview_nodes(double *values, evaluator *s, const fmpq_t time, int direction,
                             slong more);

/* Raises sizes[i], the log2 of the largest size of value i, by samples of low..high. */
bool evaluator_measure(evaluator *s, double *sizes, const fmpq_t low, const fmpq_t high);

/* For evaluator_new. */
evaluator *fixed_step_evaluator_new(const problem *s, approximant c);
evaluator *iterate_evaluator_new(const problem *s, const approximant *approximants, slong count);
trajectory *trajectory_of(const problem *s, const approximant *approximants, slong count,
                          const stage_plan *stages);

#endif
