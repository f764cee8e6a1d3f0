/* Work that is worth only so much runs under a budget, which lowers the job's limits for a while.
 */
#ifndef SUPPORT_BUDGET_H
#define SUPPORT_BUDGET_H

#include "support/job.h"

/* budget.c has the size of each, and the reason for it. */
typedef enum {
    BUDGET_WHOLE,
    BUDGET_QUICK_CASCADE,
    BUDGET_DENSE_OUTPUT,
    BUDGET_SMALL_FORM,
    BUDGET_COUNTING_TERMS,
    BUDGET_SIZES_BY_INTEGRATION,
    BUDGET_TINY_SIZES,
    BUDGET_EXACT_POLYNOMIAL,
    BUDGET_SUM_AS_CODE,
    BUDGET_CHASE,
    BUDGET_PATIENT_CHASE,
    BUDGET_QUICK_RK4,
    BUDGET_RK4_ALONE,
    BUDGET_AFTER_A_LOSS,
    BUDGET_TIGHTER_PROOF,
    BUDGET_DEPARTURE,
    BUDGET_NEGATIVES,
    BUDGET_PLOTTED_CURVE,
    BUDGET_STIFF,
    BUDGET_SHORT_CANDIDATE,
    BUDGET_CANDIDATE,
    BUDGET_LONG_CANDIDATE,
    BUDGET_CANDIDATE_STAGES,
    BUDGET_METHOD_STAGES,
    BUDGET_SYMBOLIC_SAMPLE,
} budget;

/* Of one variable, in the formulas that `best` makes unasked and in those that it accepts. Past the
 * second, stages serve a reader better. */
enum { SHORT_CANDIDATE_TERMS = 150, LONG_CANDIDATE_TERMS = 2000 };

/* Never more than the job's limit as it stands. */
double budget_work(const job *j, budget b);

typedef struct {
    double work, terms, whole_work;
    bool is_quick;
} job_limits;

/* Budgets nest. Each lasts until budget_leave gets what budget_enter returned. */
job_limits budget_enter(job *j, budget b);
void budget_leave(job *j, job_limits saved);

#endif
