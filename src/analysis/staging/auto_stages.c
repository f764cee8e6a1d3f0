/* All stages get the same local error. The search is for the largest one whose global error passes,
 * and uses that the global error falls as the n-th power of the stages' length. Where the measured
 * error shows that the series misled it, the stages are shortened there. Equal stages run as a
 * rival with about half as many, so the result never needs twice what they do. */
#include "analysis/staging/auto_stages.h"

#include "analysis/staging/stage_density.h"
#include "analysis/staging/stage_trial.h"
#include "support/bounds.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { PILOT_STAGES = 200 };   /* keeps the first trial cheap */
enum { COSTLY_STAGES = 1500 }; /* past this, another trial is seldom worth a few stages saved */
enum { MOST_ROUNDS = 80 };     /* caps the loops */
enum { POLISHING_ROUNDS = 8 }; /* once a plan passes, each round can only save stages */
/* As log2 of the error over the tolerance. */
static const double AIM = -0.12, GOOD_ENOUGH = -0.5;
/* The rival's share of the stages. It is over a half, as errors do not fall quite steadily. */
static const double RIVAL_SHARE = 0.6;

typedef struct {
    const problem *problem;
    approximant approximant;
    evaluator *solution;
    fmpq_t reaches[2];
    stage_density densities[2];
    double tolerance; /* log2 */
    evaluator *best;  /* of those that passed */
    double best_error;
    double too_few; /* the most equal stages that failed */
    bool rival_won;
    double last_work; /* the job's count at which to give up */
} search;

static bool has_side(const search *s, int side)
{
    return fmpq_sgn(s->reaches[side]) > 0;
}

static double expected_stages(const search *s, allowance a)
{
    double count = 0;
    for (int side = 0; side < 2; side++)
        count += has_side(s, side) ? stage_density_count(s->densities + side, a) : 0;
    return count;
}

static double stages_of(const search *s, const stage_plan *plan)
{
    return stages_within(plan->sides, s->reaches[0]) +
           stages_within(plan->sides + 1, s->reaches[1]);
}

static double best_stages(const search *s)
{
    return s->best != NULL ? stages_of(s, s->best->stages) : INFINITY;
}

static double largest_state(const search *s)
{
    return fmax(s->densities[!has_side(s, 0)].largest, s->densities[has_side(s, 1)].largest);
}

/* Takes over the plan, and keeps it if it is the best so far. */
static bool try_plan(stage_trial *trial, search *s, stage_plan *plan)
{
    enum { KEPT_BYTES = 64000000 }; /* so that the caller need not integrate again */
    enum { SPARE_BITS = 10 };       /* so that rounding is about a thousandth of the tolerance */
    const double stages = stages_of(s, plan);
    evaluator *staged = evaluator_new(s->problem, &s->approximant, 1, plan);
    if (staged == NULL)
        return false;
    if (staged->trajectory != NULL)
        trajectory_keep(staged->trajectory, KEPT_BYTES);
    trial->level = level_for_bits((slong)fmin(largest_state(s) - s->tolerance, 1e6) + SPARE_BITS);
    trial->last_work = s->last_work;
    bool ok = true;
    for (int side = 0; ok && side < 2; side++)
        ok = !has_side(s, side) ||
             stage_trial_measure(trial, staged, s->solution, side, s->reaches[side]);
    const bool better = ok && trial->worst <= 1 && stages < best_stages(s);
    evaluator_free(better ? s->best : staged);
    s->best = better ? staged : s->best;
    s->best_error = better ? trial->worst : s->best_error;
    return ok;
}

/* About so many stages, of one length that is a short decimal. */
static bool try_equal_stages(bool *passed, search *s, double stages)
{
    enum { DIGITS = 3 }; /* so that rounding the length adds at most 1% */
    const double reaches[2] = {s->densities[0].reach, s->densities[1].reach};
    const double length =
        stages > 1 ? (reaches[0] + reaches[1]) / stages : fmax(reaches[0], reaches[1]);
    const double exponent = floor(log10(length)) + 1 - DIGITS;
    fmpq_t rounded_length;
    fmpq_init(rounded_length);
    rational_power_of_ten(rounded_length, (slong)exponent);
    fmpq_mul_si(rounded_length, rounded_length, (slong)ceil(length / pow(10, exponent) - 1e-9));
    stage_plan *plan = NEW(stage_plan, 1);
    stage_plan_init(plan, rounded_length);
    fmpq_clear(rounded_length);
    stage_trial trial = {.hopeless = 1, .foretold = INFINITY};
    const bool ok = try_plan(&trial, s, plan);
    *passed = trial.worst <= 1;
    s->too_few = *passed ? s->too_few : stages;
    stage_trial_clear(&trial);
    return ok;
}

/* Tries equal stages, up to `most`. Those that fail stop at once, so they cost little. */
static bool run_rival(search *s, double most)
{
    static const double GROWTH = 8;  /* so that the earlier tries cost little beside the last */
    static const double CLOSE = 1.1; /* narrowing further would save under a tenth of the stages */
    double enough = INFINITY;
    while (s->too_few < floor(most) && enough > fmax(CLOSE * s->too_few, s->too_few + 1)) {
        double stages = floor(most);
        while (stages >= GROWTH * (CLOSE * s->too_few + 1))
            stages = floor(stages / GROWTH);
        if (enough < INFINITY)
            stages = fmax(floor(sqrt(enough * s->too_few)), s->too_few + 1);
        else if (s->too_few == 0)
            stages = 1;
        bool passed = false;
        if (!try_equal_stages(&passed, s, stages))
            return false;
        enough = passed ? stages : enough;
    }
    s->rival_won = s->rival_won || enough < INFINITY;
    return true;
}

static bool try_density(stage_trial *trial, search *s, allowance a, double hopeless)
{
    stage_plan *plan = NEW(stage_plan, 1);
    stage_plan_init(plan, s->problem->step);
    for (int side = 0; side < 2; side++)
        if (has_side(s, side))
            stage_density_lay(plan->sides + side, s->densities + side, a);
    trial->hopeless = hopeless;
    trial->foretold = exp2(a.local - s->tolerance);
    return try_plan(trial, s, plan);
}

static double pilot_error(const search *s)
{
    const double order = (double)approximant_degree(s->approximant) + 1;
    allowance a = {s->tolerance - 3, INFINITY};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const double excess = fmin(expected_stages(s, a) / PILOT_STAGES, 1e100);
        if (excess <= 1.5)
            break;
        a.local += order * log2(excess);
    }
    return a.local;
}

/* If surprises make up much of a failing error, asks for more stages where they were. */
static bool mend_surprises(search *s, const stage_trial *trial)
{
    enum { FEWEST_PARTS = 2 }; /* one would change nothing */
    enum { MOST_PARTS = 8 };   /* so that one wild error does not multiply the stages */
    enum { MUCH = 4 };         /* under a quarter, mending them would leave most of the error */
    double total = 0;
    for (slong k = 0; k < trial->surprise_count; k++)
        total += trial->surprises[k].size;
    if (MUCH * total < fmin(trial->worst, trial->hopeless))
        return false;
    for (slong k = 0; k < trial->surprise_count; k++) {
        const surprise *at = trial->surprises + k;
        const double parts = sqrt(at->size / trial->foretold);
        stage_density_require(s->densities + at->side, at->from, at->to,
                              fmin(fmax(parts, FEWEST_PARTS), MOST_PARTS));
    }
    return true;
}

typedef struct {
    allowance allowed;
    double passing, failing; /* the nearest local errors that did so */
} bracket;

/* Chooses what to try after a trial. */
static void learn(bracket *b, search *s, const stage_trial *trial)
{
    enum { AMPLIFIED_BITS = 2 }; /* a miss by less than 4 times may be the local error's own */
    const double order = (double)approximant_degree(s->approximant) + 1;
    const double error = log2(trial->worst);
    allowance *a = &b->allowed;
    if (error > 0) {
        const bool unstable = stage_density_is_for_stability(s->densities + trial->failing_side, *a,
                                                             trial->failing_distance);
        if (unstable)
            a->disturbed -= order / 2;
        const bool mended = mend_surprises(s, trial);
        /* An error that was amplified says little about the local one. */
        const bool amplified = unstable && error > AMPLIFIED_BITS;
        if (amplified && a->local > s->tolerance)
            a->local -= order;
        if (amplified || mended) {
            b->failing = INFINITY;
            return;
        }
    }
    *(error > 0 ? &b->failing : &b->passing) = a->local;
    a->local +=
        order * (isinf(error) ? (error > 0 ? -1 : 1) : fmin((AIM - error) / (order - 1), 1));
    if (a->local >= b->failing || a->local <= b->passing)
        a->local = (b->passing + b->failing) / 2;
}

static bool is_good_enough(const search *s)
{
    const double stages = best_stages(s);
    const double spare =
        stages > COSTLY_STAGES ? ((double)approximant_degree(s->approximant) + 1) / 4 : 0;
    return s->best != NULL && (log2(s->best_error) >= GOOD_ENOUGH - spare ||
                               stages <= has_side(s, 0) + has_side(s, 1));
}

static bool find_stages(search *s)
{
    enum { LONGEST_LEAP = 16 }; /* in stages, past the rival, before that has another go */
    job *j = s->problem->job;
    bracket b = {{pilot_error(s), s->tolerance}, -INFINITY, INFINITY};
    /* An error as large as the solution has diverged. */
    const double hopeless = exp2(fmin(fmax(largest_state(s) - s->tolerance, 0) + 1, 900));
    double tried = 0;
    for (int round = 0, polished = 0; round < MOST_ROUNDS && polished < POLISHING_ROUNDS; round++) {
        const double expected = expected_stages(s, b.allowed);
        if (expected > fmax(COSTLY_STAGES, 2 * LONGEST_LEAP * s->too_few) &&
            !run_rival(s, fmin(expected, MAX_STAGES) / LONGEST_LEAP))
            return false;
        if (s->rival_won || (s->best != NULL && (expected == tried || expected > best_stages(s))))
            break;
        if (!(expected <= MAX_STAGES))
            return job_fail(
                j, VARIT_OVER_LIMIT,
                "`stage` auto would need about %s stages, over the limit of %d; raise `n` or `tol`",
                rough(expected).string, MAX_STAGES);
        tried = expected;
        stage_trial trial = {0};
        const bool ok = try_density(&trial, s, b.allowed, hopeless);
        if (ok)
            learn(&b, s, &trial);
        stage_trial_clear(&trial);
        if (!ok)
            return false;
        if (is_good_enough(s))
            break;
        polished += s->best != NULL;
    }
    if (!s->rival_won &&
        !run_rival(s, s->best != NULL ? RIVAL_SHARE * best_stages(s) : fmax(tried, COSTLY_STAGES)))
        return false;
    return s->best != NULL ||
           job_fail(j, VARIT_CANNOT_COMPUTE,
                    "`stage` auto found no stages that meet `tol`; raise `n` or `tol`, or ask for "
                    "earlier times");
}

/* Tries somewhat more than `most` stages, since the search may find a better layout. It leaves no
 * trace, so the stages are those that a search without it finds. */
static bool may_suffice(search *s, double most)
{
    static const double MARGIN = 1.1; /* about what the search gains on its first layout */
    enum { FAR_MORE = 16 };           /* than the series could be wrong by */
    enum { FAR_FEWER = 4 };           /* then the trial would cost more than the search */
    const double order = (double)approximant_degree(s->approximant) + 1;
    const double stages = MARGIN * most;
    allowance a = {s->tolerance, s->tolerance};
    const double expected = expected_stages(s, a);
    if (isinf(most) || FAR_FEWER * expected < most)
        return true;
    for (int round = 0; round < POLISHING_ROUNDS; round++)
        a.local += order * log2(fmin(fmax(expected_stages(s, a) / stages, 0.5), 1e100));
    stage_trial trial = {0};
    const bool ok = expected > FAR_MORE * most || !(expected_stages(s, a) <= 2 * stages) ||
                    try_density(&trial, s, a, 1);
    const bool passed = s->best != NULL;
    stage_trial_clear(&trial);
    evaluator_free(s->best);
    s->best = NULL;
    return ok && (passed || job_fail(s->problem->job, VARIT_OVER_LIMIT, "too many stages"));
}

static void report(const problem *s, approximant c, stage_outcome found)
{
    arb_t error;
    arb_init(error);
    arb_set_fmpq(error, &s->request->tolerance, FLINT_BITS);
    arf_t factor;
    arf_init(factor);
    arf_set_d(factor, found.error);
    arb_mul_arf(error, error, factor, FLINT_BITS);
    decimal rounded_up = {0};
    decimal_round_up(&rounded_up, error, 2);
    text line = {0};
    text_add_approximant_of(&line, s, c);
    const slong stages = found.stages;
    text_format(&line, " in %ld stage%s; the largest error found against the reference is ", stages,
                stages == 1 ? "" : "s");
    text_add_decimal(&line, &rounded_up, NOTATION_GENERAL);
    job_note(s->job, "%s", text_string(&line));
    text_clear(&line);
    decimal_clear(&rounded_up);
    arf_clear(factor);
    arb_clear(error);
}

evaluator *auto_stages_within(stage_outcome *found, const problem *st, approximant c,
                              const fmpq_t low, const fmpq_t high, double most)
{
    if (c.n == 0) {
        job_record(st->job, VARIT_BAD_INPUT, "`stage` auto needs `n` 1 or more");
        return NULL;
    }
    const double work = isinf(most) ? INFINITY : budget_work(st->job, BUDGET_CANDIDATE_STAGES);
    search s = {.problem = st, .approximant = c, .last_work = st->job->integration_work + work};
    fmpq_init(s.reaches[0]);
    fmpq_init(s.reaches[1]);
    fmpq_sub(s.reaches[0], high, st->t0);
    fmpq_sub(s.reaches[1], st->t0, low);
    arb_t tolerance;
    arb_init(tolerance);
    arb_set_fmpq(tolerance, &st->request->tolerance, FLINT_BITS);
    s.tolerance = ball_log2(tolerance);
    arb_clear(tolerance);

    s.solution = evaluator_of_solution(st);
    bool ok = s.solution != NULL;
    for (int side = 0; side < 2; side++)
        if (!has_side(&s, side))
            fmpq_zero(s.reaches[side]);
        else if (ok)
            ok = stage_density_init(s.densities + side, s.solution, c, 1 - 2 * side,
                                    s.reaches[side]);
    ok = ok && may_suffice(&s, most) && find_stages(&s);
    if (ok)
        *found = (stage_outcome){(slong)best_stages(&s), s.best_error};
    else
        evaluator_free(s.best);
    for (int side = 0; side < 2; side++) {
        stage_density_clear(s.densities + side);
        fmpq_clear(s.reaches[side]);
    }
    evaluator_free(s.solution);
    return ok ? s.best : NULL;
}

evaluator *auto_stages_open(const problem *s, approximant c, const fmpq_t low, const fmpq_t high)
{
    stage_outcome found;
    evaluator *staged = auto_stages_within(&found, s, c, low, high, INFINITY);
    if (staged != NULL)
        report(s, c, found);
    return staged;
}
