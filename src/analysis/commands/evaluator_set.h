/* All the approximants of a problem, with those that can share one integration doing so. */
#ifndef ANALYSIS_COMMANDS_EVALUATOR_SET_H
#define ANALYSIS_COMMANDS_EVALUATOR_SET_H

#include "analysis/commands/losses.h"
#include "analysis/setup.h"

/* Neighbouring approximants of one method. Where one iterate ends, the later ones end too. */
typedef struct {
    slong first, count;
    evaluator *evaluator; /* of those with n up to `served` */
    slong served;
    int enough; /* a level that gave its errors their digits on the interval in hand, or 0 */
} evaluator_group;

typedef struct {
    const problem *problem;
    evaluator_group *groups;
    slong group_count;
    slong count; /* of values at one time: by approximant, then state */
    arb_ptr values;
    bool *exact;        /* by value: it is the solution itself, by the structure of the system */
    double farthest[2]; /* by side: the distance of the last time from t0 */
    double work_limit;  /* the job's, before any chase lowers it */

    losses losses;
    fmpq_t end; /* of the interval in hand */
    /* Where the last evaluator_set_errors failed; NULL if it did not. */
    evaluator_group *failed;
    int failed_level;
} evaluator_set;

/* For times in low..high. Clear it even after a failure. */
bool evaluator_set_init(evaluator_set *l, const problem *s, const fmpq_t low, const fmpq_t high);
/* The same, but approximant k is alone in group k. */
bool evaluator_set_init_apart(evaluator_set *l, const problem *s, const fmpq_t low,
                              const fmpq_t high);
void evaluator_set_clear(evaluator_set *l);

/* Turns to the interval from t0 to `end`, and to the approximants that are not lost on it. */
bool evaluator_set_select(evaluator_set *l, const fmpq_t end);
bool evaluator_set_has(const evaluator_set *l, slong approximant_index);

/* evaluator_enclose, but it fails soon if the solution runs away before the last time. */
bool evaluator_set_enclose_solution(const evaluator_set *l, evaluator *solution, arb_ptr out,
                                    const fmpq_t time, int level);
/* The same for the approximants that a group serves. */
bool evaluator_set_enclose(const evaluator_set *l, slong group, arb_ptr out, const fmpq_t time,
                           int level);
/* Fills l->values with each approximant's distance from `truths`, and with 0 for a lost one. */
bool evaluator_set_errors(evaluator_set *l, arb_srcptr truths, const fmpq_t time, int level);
/* After a pass at `level` gave these figures: a group that has its digits will go no higher. */
void evaluator_set_settle(evaluator_set *l, arb_srcptr errors, slong digits, int level);
/* After evaluator_set_errors failed at `time`: finds the approximants that are to blame, and
 * records them as lost.
 */
bool evaluator_set_drop_failed(evaluator_set *l, const fmpq_t time);
/* Records that an approximant and the later iterates of its group are lost, for the job's failure.
 */
bool evaluator_set_drop(evaluator_set *l, slong approximant_index, const fmpq_t time);

#endif
