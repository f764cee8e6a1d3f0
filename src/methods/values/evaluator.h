/* The one interface to every method: its values at any time, as balls, at a level of precision
 * (see numeric/taylor/kernel.h). Raising the level shrinks the balls. */
#ifndef METHODS_VALUES_EVALUATOR_H
#define METHODS_VALUES_EVALUATOR_H

#include "methods/problem.h"
#include "numeric/taylor/trajectory.h"

/* A real pole of a variable, and so of its derivatives. */
typedef struct {
    slong state;
    arb_struct time;
} pole;

/* A zeroed one is empty. */
typedef struct {
    pole *poles;
    slong count, capacity;
} pole_list;

void pole_list_add(pole_list *list, slong state, const arb_t time);
void pole_list_truncate(pole_list *list, slong count);
void pole_list_clear(pole_list *list);

typedef struct {
    void (*free)(evaluator *s);
    bool (*enclose)(evaluator *s, arb_ptr out, const fmpq_t time, int level);
    /* NULL for a fixed-step method; see evaluator_enclose_slopes. */
    bool (*enclose_slopes)(evaluator *s, arb_ptr values, arb_ptr slopes, const fmpq_t time,
                           int level);
    /* NULL unless it goes from node to node; see evaluator_preview_nodes. */
    bool (*preview_nodes)(double *values, evaluator *s, const fmpq_t time, int direction,
                          slong more);
    bool
        has_routes; /* it chooses between its trajectory and a closed form when asked for a value */
    /* NULL unless the family has defects. */
    bool (*report_defects)(pole_list *poles, evaluator *s, const fmpq_t low, const fmpq_t high);
} evaluator_methods;

struct evaluator {
    const evaluator_methods *methods;
    const problem *problem;
    approximant approximant; /* the first, if it serves several */
    slong count;             /* of values at one time: the states of each approximant in turn */
    trajectory *trajectory;  /* while the values come from one */
    stage_plan *stages;      /* or NULL */
};

/* NULL on failure. Only unstaged approximants of one method that takes n can share an evaluator. It
 * takes over `stages`, which is NULL or from NEW. */
static inline evaluator *evaluator_new(const problem *s, const approximant *approximants,
                                       slong count, stage_plan *stages)
{
    return approximants->method->family->open(s, approximants, count, stages);
}

void evaluator_free(evaluator *s);

static inline bool evaluator_enclose(evaluator *s, arb_ptr out, const fmpq_t time, int level)
{
    return s->methods->enclose(s, out, time, level);
}

/* The values, and their derivatives by t. Where those jump, they are the ones on the side of t0. */
static inline bool evaluator_enclose_slopes(evaluator *s, arb_ptr values, arb_ptr slopes,
                                            const fmpq_t time, int level)
{
    return s->methods->enclose_slopes(s, values, slopes, time, level);
}

/* By approximant and then state: whether the system's structure makes it the solution itself. The
 * approximants are of one method, and `exact` starts as false. */
void approximants_mark_exact(bool *exact, const problem *s, const approximant *approximants,
                             slong count);

/* Notes a degenerate Padé table, and warns of each real pole between t0 and low or high. A command
 * calls it once for each approximant. The poles are added to `poles` unless that is NULL. */
bool evaluator_report_defects(pole_list *poles, evaluator *s, const fmpq_t low, const fmpq_t high);

/* A time over which the values have no hidden features near the last time asked for. */
double evaluator_step_length(const evaluator *s);
/* The Taylor step that goes on from a distance, as in trajectory_step_after. `step` gets NULL if
 * the values come from a closed form or from fixed steps. */
bool evaluator_step_after(const segment **step, evaluator *s, int direction, const fmpq_t distance,
                          const fmpq_t limit, int level);

/* For a fixed-step method: its values at the node `time` and at `more` nodes beyond, by node and
 * then by state, with no exact arithmetic for each. They may not be finite. */
static inline bool evaluator_preview_nodes(double *values, evaluator *s, const fmpq_t time,
                                           int direction, slong more)
{
    return s->methods->preview_nodes(values, s, time, direction, more);
}

/* Raises sizes[i], the log2 of the largest size of value i, by samples of low..high. */
bool evaluator_measure(evaluator *s, double *sizes, const fmpq_t low, const fmpq_t high);

/* For the families of methods. */

/* For the states of `count` approximants among those of `system`, at an order that adapts. */
trajectory_setup trajectory_setup_of(const problem *s, const ode_system *system,
                                     const slong *outputs, slong count, const stage_plan *stages);
bool enclose_by_trajectory(evaluator *s, arb_ptr out, const fmpq_t time, int level);
/* Takes over both `values` and `stages`. It is NULL if `values` is. */
evaluator *integrated_evaluator_new(const problem *s, approximant a, trajectory *values,
                                    stage_plan *stages);

#endif
