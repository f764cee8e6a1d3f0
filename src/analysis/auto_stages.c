/* All stages get the same local error. The search is for the largest one whose measured global
 * error passes, and uses that the global error falls as the n-th power of the stages' length. */
#include "analysis/auto_stages.h"

#include "analysis/gap.h"
#include "analysis/stage_density.h"
#include "support/bounds.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { PILOT_STAGES = 200, COSTLY_STAGES = 1500, MOST_ROUNDS = 40, POLISHING_ROUNDS = 8 };
/* As log2 of the error over the tolerance. The margin is for peaks between the samples. */
static const double PASSING = -0.03, AIM = -0.12, GOOD_ENOUGH = -0.5;

typedef struct {
    const study *study;
    curve curve;
    source *solution;
    fmpq_t reaches[2];
    stage_density densities[2];
    double tolerance; /* log2 */
} search;

static bool has_side(const search *s, int side)
{
    return fmpq_sgn(s->reaches[side]) > 0;
}

static double expected_stages(const search *s, double local_error)
{
    double count = 0;
    for (int side = 0; side < 2; side++)
        count += has_side(s, side) ? stage_density_count(s->densities + side, local_error) : 0;
    return count;
}

static double stages_of(const search *s, const source *staged)
{
    return stages_within(staged->stages->sides, s->reaches[0]) +
           stages_within(staged->stages->sides + 1, s->reaches[1]);
}

/* Raises `worst`, in log2, to the error at one distance. */
static bool measure_at(double *worst, const search *s, gap *g, const fmpq_t distance)
{
    enum { SURE_BITS = 7 };
    mag_t bound;
    mag_init(bound);
    bool ok = true;
    double error = INFINITY;
    for (bool sure = false; !sure && (ok = gap_enclose(g, distance));) {
        double radius = -INFINITY;
        error = -INFINITY;
        for (slong i = 0; i < s->study->states; i++) {
            arb_get_mag(bound, g->errors + i);
            if (mag_is_zero(bound))
                continue;
            const double rough_bound = mag_get_d_log2_approx(bound);
            error = fmax(error, fabs(rough_bound) < 900 ? log2(mag_get_d(bound)) : rough_bound);
            radius = fmax(radius, mag_get_d_log2_approx(arb_radref(g->errors + i)));
        }
        sure = radius < fmax(error, s->tolerance) - SURE_BITS || !gap_raise_level(g, s->tolerance);
    }
    mag_clear(bound);
    *worst = fmax(*worst, error);
    return ok;
}

/* Samples evenly by stage: within each when they are few, and at their ends when they are many. */
static bool measure_side(double *worst, const search *s, source *staged, int side)
{
    enum { FEWEST_SAMPLES = 400, SAMPLES_PER_DENSITY_SAMPLE = 4 };
    const stage_density *density = s->densities + side;
    const stage_list *list = staged->stages->sides + side;
    const slong stages = (slong)stages_within(list, s->reaches[side]);
    const slong samples = FLINT_MAX(FEWEST_SAMPLES, SAMPLES_PER_DENSITY_SAMPLE * density->count);
    const slong stride = FLINT_MAX(stages / samples, 1);
    const slong parts = stride > 1 ? 1 : samples / stages + 1;
    gap g;
    gap_init(&g, staged, s->solution, side == 0 ? 1 : -1);
    g.level = level_for_bits((slong)fmin(density->largest - s->tolerance, 1e6) + 10);
    fmpq *at = rationals_new(3);
    bool ok = true;
    for (slong stage = (stages - 1) % stride; ok && stage < stages; stage += stride) {
        stage_start(at, list, stage);
        stage_start(at + 1, list, stage + 1);
        fmpq_sub(at + 2, stage + 1 < stages ? at + 1 : s->reaches[side], at);
        fmpq_div_fmpz(at + 2, at + 2, (fmpz_t){parts});
        for (slong part = 0; ok && part < parts && *worst < INFINITY; part++) {
            fmpq_add(at, at, at + 2);
            ok = measure_at(worst, s, &g, at);
            if (*worst > fmax(density->largest, s->tolerance) + 1) /* it has diverged */
                *worst = INFINITY;
        }
    }
    /* A stage that is too long can have a pole of its own. */
    if (!ok && !g.solution_failed && s->study->job->status == VARIT_CANNOT_COMPUTE) {
        ok = job_recover(s->study->job);
        *worst = INFINITY;
    }
    rationals_free(at, 3);
    gap_clear(&g);
    return ok;
}

/* `error` gets log2 of the stages' error over the tolerance. */
static source *try_stages(double *error, const search *s, double local_error)
{
    enum { KEPT_BYTES = 64000000 }; /* so that the caller need not integrate again */
    const double expected = expected_stages(s, local_error);
    if (!(expected <= MAX_STAGES)) {
        job_record(
            s->study->job, VARIT_OVER_LIMIT,
            "--stage auto would need about %s stages, over the limit of %d; raise -n or --tol",
            rough(expected).string, MAX_STAGES);
        return NULL;
    }
    stage_plan *plan = NEW(stage_plan, 1);
    stage_plan_init(plan, s->study->step);
    for (int side = 0; side < 2; side++)
        if (has_side(s, side))
            stage_density_lay(plan->sides + side, s->densities + side, local_error);
    source *staged = source_new(s->study, &s->curve, 1, plan);
    if (staged == NULL)
        return NULL;
    trajectory_keep(staged->trajectory, KEPT_BYTES);
    double worst = -INFINITY;
    for (int side = 0; side < 2; side++)
        if (has_side(s, side) && !measure_side(&worst, s, staged, side)) {
            source_free(staged);
            return NULL;
        }
    *error = worst - s->tolerance;
    return staged;
}

static double pilot_error(const search *s)
{
    const double order = (double)s->curve.n + 1;
    double local_error = s->tolerance - 3;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const double excess = fmin(expected_stages(s, local_error) / PILOT_STAGES, 1e100);
        if (excess <= 1.5)
            break;
        local_error += order * log2(excess);
    }
    return local_error;
}

static source *find_stages(double *best_error, const search *s)
{
    const double order = (double)s->curve.n + 1;
    double passing = -INFINITY;
    double failing = INFINITY;
    double local_error = pilot_error(s);
    source *best = NULL;
    for (int round = 0; round < (best == NULL ? MOST_ROUNDS : POLISHING_ROUNDS); round++) {
        double error = 0;
        source *trial = try_stages(&error, s, local_error);
        if (trial == NULL) {
            source_free(best);
            return NULL;
        }
        const double stages = stages_of(s, trial);
        *(error <= PASSING ? &passing : &failing) = local_error;
        const bool better = error <= PASSING && (best == NULL || stages < stages_of(s, best));
        source_free(better ? best : trial);
        best = better ? trial : best;
        *best_error = better ? error : *best_error;
        if (better && (error >= GOOD_ENOUGH || stages <= has_side(s, 0) + has_side(s, 1) ||
                       (stages > COSTLY_STAGES && error >= GOOD_ENOUGH - order / 4)))
            break;
        local_error +=
            order * (isinf(error) ? (error > 0 ? -1 : 1) : fmin((AIM - error) / (order - 1), 1));
        if (local_error >= failing || local_error <= passing)
            local_error = (passing + failing) / 2;
    }
    if (best == NULL)
        job_record(s->study->job, VARIT_CANNOT_COMPUTE,
                   "--stage auto found no stages that meet --tol; raise -n or --tol, or ask for "
                   "earlier times");
    return best;
}

static void report(const search *s, const source *staged, double share)
{
    arb_t error;
    arb_init(error);
    arb_set_fmpq(error, &s->study->request->tolerance, FLINT_BITS);
    arf_t factor;
    arf_init(factor);
    arf_set_d(factor, share);
    arb_mul_arf(error, error, factor, FLINT_BITS);
    decimal rounded_up = {0};
    decimal_round_up(&rounded_up, error, 2);
    text line = {0};
    text_add_curve(&line, s->curve);
    const slong stages = (slong)stages_of(s, staged);
    text_format(&line, " in %ld stage%s; the largest error found against the reference is ", stages,
                stages == 1 ? "" : "s");
    text_add_decimal(&line, &rounded_up, NOTATION_GENERAL);
    job_note(s->study->job, "%s", text_string(&line));
    text_clear(&line);
    decimal_clear(&rounded_up);
    arf_clear(factor);
    arb_clear(error);
}

source *auto_stages_open(const study *st, curve c, const fmpq_t low, const fmpq_t high)
{
    if (c.n == 0) {
        job_record(st->job, VARIT_BAD_INPUT, "--stage auto needs -n 1 or more");
        return NULL;
    }
    search s = {.study = st, .curve = c};
    fmpq_init(s.reaches[0]);
    fmpq_init(s.reaches[1]);
    fmpq_sub(s.reaches[0], high, st->t0);
    fmpq_sub(s.reaches[1], st->t0, low);
    arb_t tolerance;
    arb_init(tolerance);
    arb_set_fmpq(tolerance, &st->request->tolerance, FLINT_BITS);
    s.tolerance = ball_log2(tolerance);
    arb_clear(tolerance);

    s.solution = source_of_solution(st);
    bool ok = s.solution != NULL;
    for (int side = 0; side < 2; side++)
        if (!has_side(&s, side))
            fmpq_zero(s.reaches[side]);
        else if (ok)
            ok = stage_density_init(s.densities + side, s.solution, c, 1 - 2 * side,
                                    s.reaches[side]);
    double error = 0;
    source *staged = ok ? find_stages(&error, &s) : NULL;
    if (staged != NULL)
        report(&s, staged, exp2(error));
    for (int side = 0; side < 2; side++) {
        stage_density_clear(s.densities + side);
        fmpq_clear(s.reaches[side]);
    }
    source_free(s.solution);
    return staged;
}
