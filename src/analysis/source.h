/* The one interface to every method: its values at any time, as balls, at a level of precision
 * (see numeric/kernel.h). Raising the level shrinks the balls. */
#ifndef ANALYSIS_SOURCE_H
#define ANALYSIS_SOURCE_H

#include "analysis/study.h"
#include "numeric/trajectory.h"

typedef struct source source;

typedef struct {
    void (*free)(source *s);
    bool (*enclose)(source *s, arb_ptr out, const fmpq_t time, int level);
} source_methods;

struct source {
    const source_methods *methods;
    const study *study;
    curve curve;            /* the first, if it serves several */
    slong count;            /* of values at one time: the states of each curve in turn */
    trajectory *trajectory; /* while the values come from one */
    stage_plan *stages;     /* or NULL */
};

/* Each returns NULL on failure. Only unstaged curves of one method can share a source. The source
 * takes over `stages`, which is NULL or from NEW. */
source *source_new(const study *s, const curve *curves, slong count, stage_plan *stages);
/* With the stages that the request asks for; automatic ones are chosen for times in low..high. */
source *source_open(const study *s, curve c, const fmpq_t low, const fmpq_t high);
void source_free(source *s);

static inline source *source_of_solution(const study *s)
{
    return source_new(s, &(curve){METHODS + REFERENCE, 0}, 1, NULL);
}

static inline bool source_enclose(source *s, arb_ptr out, const fmpq_t time, int level)
{
    return s->methods->enclose(s, out, time, level);
}

/* A time over which the values have no hidden features near the last time asked for. */
double source_step_length(const source *s);
/* The Taylor step that goes on from a distance, as in trajectory_step_after. `step` gets NULL if
 * the values come from a closed form or from fixed steps. */
bool source_step_after(const segment **step, source *s, int direction, const fmpq_t distance,
                       const fmpq_t limit, int level);

/* For a fixed-step method: its values at the node `time` and at `more` nodes beyond, by node and
 * then by state, with no exact arithmetic for each. They may not be finite. */
bool source_preview_nodes(double *values, source *s, const fmpq_t time, int direction, slong more);

/* Raises sizes[i], the log2 of the largest size of value i, by samples of low..high. */
bool source_measure(source *s, double *sizes, const fmpq_t low, const fmpq_t high);

/* For source_new. */
source *fixed_step_source_new(const study *s, curve c);
source *iterate_source_new(const study *s, const curve *curves, slong count);
trajectory *trajectory_of(const study *s, const curve *curves, slong count,
                          const stage_plan *stages);

#endif
