/* One method and n as a candidate for `best`: the size of its formula, and its largest error. */
#ifndef ANALYSIS_BEST_CANDIDATE_H
#define ANALYSIS_BEST_CANDIDATE_H

#include "analysis/setup.h"
#include "support/budget.h"

/* What all candidates are held to. */
typedef struct {
    const problem *problem; /* with no method, and no stages */
    evaluator *solution;
    fmpq_t low, high;
    double tolerance, size; /* log2, the second of the largest state */
} contest;

/* It fails if the solution does not cover the range. Clear it even then. */
bool contest_init(contest *c, const problem *s);
void contest_clear(contest *c);

typedef enum {
    ERROR_UNKNOWN,
    ERROR_OVER,    /* it passed `error` somewhere, and was followed no further */
    ERROR_POLE,    /* or another end of its values */
    ERROR_SAMPLED, /* which can only understate it */
    ERROR_BOUNDED,
    ERROR_UNDER, /* so far under the tolerance that it was not resolved */
} error_state;

typedef struct {
    approximant approximant;
    slong stages, terms; /* no stages for a single piece */
    error_state state;
    double error; /* log2 */
} candidate;

static inline bool candidate_passes(const candidate *k, const contest *c)
{
    return k->state >= ERROR_BOUNDED && k->error < c->tolerance;
}

/* These leave a failure on the job only if the user cancels. */

/* Counts the terms of a single piece. False if it has no formula within the budget, or one with
 * more than `most` terms in a variable. */
bool candidate_count(candidate *k, const contest *c, budget b, double most);
/* Samples the error of a single piece until it passes 2^enough. If no sample passes the tolerance,
 * it goes on to bound the error. */
void candidate_measure(candidate *k, const contest *c, double enough);
/* Bounds an error that was only sampled. */
void candidate_bound(candidate *k, const contest *c);

/* Finds the stages that meet the tolerance, unless that takes far more than `most`. */
bool candidate_stage(candidate *k, const contest *c, double most);
/* Counts the terms of all those stages. */
bool candidate_count_stages(candidate *k, const contest *c);

#endif
