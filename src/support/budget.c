#include "support/budget.h"

#include <math.h>

/* 0 stands for no limit of that kind. */
typedef struct {
    double share; /* of the limit on work that the user set */
    double work, terms;
    bool quick; /* a cheap try with another route behind it, so nothing in it is a last resort */
} allowance;

/* What an optional refinement may take: 2 s by default, about as long as one waits unwarned. */
#define SPARE (1.0 / 60)

static const allowance ALLOWANCES[] = {
    [BUDGET_WHOLE] = {0},
    /* Near t0 the cascade costs next to nothing. Past this, a closed form may be the better route.
     */
    [BUDGET_QUICK_CASCADE] = {.work = 0.25, .quick = true},
    /* The same choice, for the dense output of eval. */
    [BUDGET_DENSE_OUTPUT] = {.share = SPARE / 8, .quick = true},
    /* A closed form that is summed at each time must be short to beat the cascade. */
    [BUDGET_SMALL_FORM] = {.work = 0.05, .terms = 300},
    /* A forecast must come at once. Its later sizes are extrapolated. */
    [BUDGET_COUNTING_TERMS] = {.work = 0.3},
    /* Otherwise the formula itself gives the variables' sizes. */
    [BUDGET_SIZES_BY_INTEGRATION] = {.work = 0.1, .quick = true},
    /* A variable that is zero would be chased without end, in each of seven intervals. */
    [BUDGET_TINY_SIZES] = {.share = SPARE / 7, .quick = true},
    /* Exact coefficients tell for certain which terms exist, but balls will do. */
    [BUDGET_EXACT_POLYNOMIAL] = {.work = 1},
    /* A longer sum always loses digits in doubles, and is fitted instead. */
    [BUDGET_SUM_AS_CODE] = {.share = SPARE, .terms = 500},
    /* No precision shows that a value is zero, so the search for its digits must end. */
    [BUDGET_CHASE] = {.share = SPARE},
    /* In compare, tiny errors are the very result. */
    [BUDGET_PATIENT_CHASE] = {.share = 3 * SPARE},
    /* For each row, before the Taylor reference takes over. */
    [BUDGET_QUICK_RK4] = {.work = 0.05},
    /* For each row, where RK4 is the only reference. */
    [BUDGET_RK4_ALONE] = {.share = SPARE / 2},
    /* Once a table has a gap, another method that runs away is not worth a long wait. */
    [BUDGET_AFTER_A_LOSS] = {.work = 1},
    /* A bound exists already, and this only narrows it. */
    [BUDGET_TIGHTER_PROOF] = {.share = 1.0 / 8},
    /* A remark that nobody asked for must not hold up the result. */
    [BUDGET_DEPARTURE] = {.share = SPARE / 4},
    /* Likewise, once every horizon is found. */
    [BUDGET_NEGATIVES] = {.share = SPARE / 8, .quick = true},
    /* A plot has many curves, and one that stops early is still drawn. */
    [BUDGET_PLOTTED_CURVE] = {.share = 1.0 / 20},
    /* Stiffness that implicit steps cannot help is seldom cured by more work. */
    [BUDGET_STIFF] = {.share = 1.0 / 10},
    /* `best` makes some hundred formulas before it knows which are worth it. */
    [BUDGET_SHORT_CANDIDATE] = {.share = SPARE / 8, .terms = SHORT_CANDIDATE_TERMS, .quick = true},
    /* And it follows as many errors. */
    [BUDGET_CANDIDATE] = {.share = SPARE / 2, .quick = true},
    /* A single piece that is known to pass, once for each method. */
    [BUDGET_LONG_CANDIDATE] = {.share = SPARE / 4, .terms = LONG_CANDIDATE_TERMS, .quick = true},
    /* All the trials of one n. The winner's are run again, with more care. */
    [BUDGET_CANDIDATE_STAGES] = {.share = SPARE / 8},
    /* And those of all n of one method, on the way up or down. */
    [BUDGET_METHOD_STAGES] = {.share = SPARE / 8},
    /* Each of the smaller formulas from which the size of one in symbols is forecast. */
    [BUDGET_SYMBOLIC_SAMPLE] = {.work = 0.1},
};

static double at_most(double limit, double allowed)
{
    return allowed > 0 ? fmin(limit, allowed) : limit;
}

static double whole_work(const job *j)
{
    return j->whole_work > 0 ? j->whole_work : j->max_work;
}

double budget_work(const job *j, budget b)
{
    return at_most(at_most(j->max_work, ALLOWANCES[b].work), ALLOWANCES[b].share * whole_work(j));
}

job_limits budget_enter(job *j, budget b)
{
    const job_limits saved = {j->max_work, j->max_terms, j->whole_work, j->is_quick};
    budget_leave(j, (job_limits){budget_work(j, b), at_most(j->max_terms, ALLOWANCES[b].terms),
                                 whole_work(j), j->is_quick || ALLOWANCES[b].quick});
    return saved;
}

void budget_leave(job *j, job_limits saved)
{
    j->max_work = saved.work;
    j->max_terms = saved.terms;
    j->whole_work = saved.whole_work;
    j->is_quick = saved.is_quick;
}
