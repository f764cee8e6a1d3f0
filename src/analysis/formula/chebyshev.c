#include "analysis/formula/chebyshev.h"

#include "analysis/accuracy/sizes.h"
#include "support/bounds.h"
#include "support/clenshaw.h"
#include "support/decimal.h"
#include "support/rational.h"

/* Over a variable's size: the tail that a series may drop, and its error at a check. The second
 * leaves CODE_ACCURACY room for the times between the checks. */
static const double NEGLIGIBLE = 4e-15, ACCEPTED = 3e-14;
/* Below the first the gaps between doubles spoil the accuracy. Above the second the partial sums of
 * a series could overflow. */
static const double LEAST_SIZE = 1e-307, LARGEST_SIZE = 1e305;
/* A short series is tried first, as it is enough for short stages. The halvings of a piece are
 * capped, as near t = 0 doubles would allow a thousand. */
enum { FEW_TERMS = 8, DEEPEST = 200 };
/* A piece spans at most this many integration steps or this share of the range, whichever is
 * longer, so that its nodes cannot all miss a feature. */
enum { STEPS_IN_A_PIECE = 16, PIECES_IN_THE_RANGE = 256 };

typedef struct {
    chebyshev_fit *fit;
    evaluator *evaluator;
    slong states;
    double *sizes; /* over the whole range */
    double *log2_largest,
        *log2_bounds; /* as sizes_measure gives them; the samples raise the first */
    double *samples, *local_sizes;
    arb_ptr values;
    double range, shortest_step;
    double cosines[4 * CHEBYSHEV_TERMS]; /* of multiples of pi / (2 CHEBYSHEV_TERMS) */
} fitter;

static bool is_sure(const arb_t value, double size)
{
    enum { SURE_BITS = 55 }; /* a little more than a double holds */
    mag_t allowed;
    mag_init(allowed);
    mag_set_d(allowed, size);
    mag_mul_2exp_si(allowed, allowed, -SURE_BITS);
    const bool sure = arb_is_finite(value) && (arb_rel_accuracy_bits(value) >= SURE_BITS ||
                                               mag_cmp(arb_radref(value), allowed) <= 0);
    mag_clear(allowed);
    return sure;
}

/* The values at time q, into row `row` of the samples. */
static bool sample_time(fitter *f, slong row, const fmpq_t q)
{
    bool ok = true;
    bool sure = false;
    for (int level = LEVEL_DOUBLE_DOUBLE; ok && !sure; level++) {
        ok = (level < LEVEL_COUNT || job_fail(f->evaluator->problem->job, VARIT_CANNOT_COMPUTE,
                                              "the values do not settle")) &&
             evaluator_enclose(f->evaluator, f->values, q, level);
        sure = true;
        for (slong i = 0; ok && i < f->states; i++) {
            f->samples[row * f->states + i] = ball_to_double(f->values + i);
            sure = sure && is_sure(f->values + i, f->local_sizes[i]);
        }
    }
    for (slong i = 0; ok && i < f->states; i++) {
        f->local_sizes[i] = fmax(f->local_sizes[i], fabs(f->samples[row * f->states + i]));
        if (arb_rel_accuracy_bits(f->values + i) > 0)
            f->log2_largest[i] = fmax(f->log2_largest[i], ball_log2(f->values + i));
        if (!(f->local_sizes[i] < LARGEST_SIZE))
            ok = job_fail(
                f->evaluator->problem->job, VARIT_CANNOT_COMPUTE,
                "%s is too large for doubles at t ≈ %s; narrow the range with `t`, or use `stage`",
                f->evaluator->problem->model->variables[i].name,
                rough(rational_to_double(q)).string);
    }
    f->shortest_step = fmin(f->shortest_step, evaluator_step_length(f->evaluator));
    return ok;
}

static bool sample(fitter *f, slong row, double low, double high, double x)
{
    fmpq *q = rationals_new(3);
    rational_from_double(q, low);
    rational_from_double(q + 1, high - low);
    rational_from_double(q + 2, x);
    fmpq_add_si(q + 2, q + 2, 1);
    fmpq_div_2exp(q + 2, q + 2, 1);
    fmpq_addmul(q, q + 1, q + 2);
    const bool ok = sample_time(f, row, q);
    rationals_free(q, 3);
    return ok;
}

static double cosine(const fitter *f, slong multiple, slong terms)
{
    return f->cosines[multiple * (CHEBYSHEV_TERMS / terms) % COUNT_OF(f->cosines)];
}

static void interpolate(double *series, const fitter *f, slong state, slong terms)
{
    memset(series, 0, CHEBYSHEV_TERMS * sizeof(double));
    const int log2_size = ilogb(f->local_sizes[state]); /* double-doubles have a narrower range */
    double scaled[CHEBYSHEV_TERMS];
    for (slong p = 0; p < terms; p++)
        scaled[p] = ldexp(f->samples[p * f->states + state], -log2_size);
    for (slong k = 0; k < terms; k++) {
        double_double sum = {0, 0};
        for (slong p = 0; p < terms; p++)
            sum = double_double_add(
                sum, double_double_mul((double_double){scaled[p], 0},
                                       (double_double){cosine(f, k * (2 * p + 1), terms), 0}));
        series[k] = ldexp((k > 0 ? 2 : 1) * sum.high / (double)terms, log2_size);
    }
    double dropped = 0;
    for (slong k = terms - 1; k > 0; k--) {
        dropped += fabs(series[k]);
        if (dropped > NEGLIGIBLE * f->local_sizes[state])
            break;
        series[k] = 0;
    }
}

/* Whether the next piece gives, at x, the first row of the samples. */
static bool agrees(const fitter *f, double x)
{
    for (slong i = 0; i < f->states; i++) {
        const double *series = f->fit->series[f->fit->pieces * f->states + i];
        const double fitted = clenshaw_sum(*series, series, CHEBYSHEV_TERMS, x);
        if (!(fabs(fitted - f->samples[i]) <= ACCEPTED * f->local_sizes[i]))
            return false;
    }
    return true;
}

static bool check_time(bool *good, fitter *f, double low, double high, double t)
{
    fmpq_t time;
    fmpq_init(time);
    rational_from_double(time, t);
    const bool ok = sample_time(f, 0, time);
    fmpq_clear(time);
    *good = *good && ok && agrees(f, 2 * (t - low) / (high - low) - 1);
    return ok;
}

/* A brief pulse can lie between all the nodes, but it has integration steps of its own. In a closed
 * form it is t^k e^(λt), about as wide as it is far from t0. */
static bool check_for_pulses(bool *good, fitter *f, double low, double high, int direction)
{
    const fmpq *t0 = f->evaluator->problem->t0;
    const double start = rational_to_double(t0);
    const double far = direction > 0 ? high : low;
    double at = fmin(fmax(start, low), high);
    fmpq_t end;
    fmpq_init(end);
    bool ok = true;
    while (ok && *good && (far - at) * direction > 0) {
        at = nextafter(at, far);
        ok = check_time(good, f, low, high, at);
        double next = at;
        if (f->evaluator->trajectory != NULL) {
            time_at_distance(end, t0, direction, trajectory_step_end(f->evaluator->trajectory));
            next = rational_to_double(end);
        }
        if ((next - at) * direction <= 0) /* no step gave that value */
            next = start + direction * fmax(2 * fabs(at - start), ldexp(high - low, -DEEPEST));
        next = fmin(fmax(next, low), high);
        ok = ok && check_time(good, f, low, high, (at + next) / 2);
        at = next;
    }
    fmpq_clear(end);
    return ok;
}

/* Fits the next piece, and checks it at the extrema, where an interpolant's error is largest. */
static bool try_piece(bool *good, fitter *f, double low, double high, slong terms)
{
    double(*series)[CHEBYSHEV_TERMS] = f->fit->series + f->fit->pieces * f->states;
    /* An iterate that grows huge later must not loosen the fit where it is still of use. */
    for (slong i = 0; i < f->states; i++)
        f->local_sizes[i] =
            fmax(fmin(f->sizes[i], exp2(f->evaluator->problem->log2_size)), LEAST_SIZE);
    f->shortest_step = INFINITY;
    for (slong p = terms - 1; p >= 0; p--)
        if (!sample(f, p, low, high, cosine(f, 2 * p + 1, terms)))
            return false;
    *good = high - low <= fmax(STEPS_IN_A_PIECE * f->shortest_step, f->range / PIECES_IN_THE_RANGE);
    for (slong i = 0; i < f->states; i++) {
        interpolate(series[i], f, i, terms);
        *good = *good && series[i][terms - 1] == 0 && series[i][terms - 2] == 0;
    }
    for (slong p = terms; *good && p >= 0; p -= 2) {
        const double x = cosine(f, 2 * p, terms);
        if (!sample(f, 0, low, high, x))
            return false;
        *good = agrees(f, x);
    }
    return check_for_pulses(good, f, low, high, -1) && check_for_pulses(good, f, low, high, 1);
}

static void keep_piece(chebyshev_fit *fit, slong states, double end)
{
    for (slong i = 0; i < states; i++)
        for (slong k = fit->terms; k < CHEBYSHEV_TERMS; k++)
            if (fit->series[fit->pieces * states + i][k] != 0)
                fit->terms = k + 1;
    RESERVE(fit->breaks, fit->break_capacity, fit->pieces + 2);
    fit->breaks[++fit->pieces] = end;
}

/* Covers up to `high`, over which the values are smooth, halving where it must. */
static bool cover(fitter *f, double high, int depth)
{
    enum { MOST_PIECES = 2 * MAX_FORMULA_STAGES }; /* room to halve every stage once */
    chebyshev_fit *fit = f->fit;
    job *j = f->evaluator->problem->job;
    const double low = fit->breaks[fit->pieces];
    if (high <= low)
        return true;
    const double bytes = (double)(fit->pieces * f->states) * (double)sizeof *fit->series;
    job_describe(j, "fitting Chebyshev series");
    if (!job_allow_bytes(j, bytes, "the code") ||
        !job_progress(j, (low - fit->breaks[0]) / f->range))
        return false;
    RESERVE(fit->series, fit->series_capacity, (fit->pieces + 1) * f->states);
    bool good = false;
    if ((fit->terms < FEW_TERMS && !try_piece(&good, f, low, high, FEW_TERMS)) ||
        (!good && !try_piece(&good, f, low, high, CHEBYSHEV_TERMS)))
        return false;
    const double middle = (low + high) / 2;
    if (good)
        keep_piece(fit, f->states, high);
    else if (depth > DEEPEST || fit->pieces > MOST_PIECES || middle <= low || middle >= high)
        return job_fail(j, VARIT_CANNOT_COMPUTE,
                        "polynomials in doubles cannot follow the values near t = %s; narrow the "
                        "range with `t`",
                        rounded(low, 6).string);
    return good || (cover(f, middle, depth + 1) && cover(f, high, depth + 1));
}

/* The values have a kink where a stage ends, so pieces end there too. */
static bool cover_stages(fitter *f, const fmpq_t low, const fmpq_t high)
{
    const problem *s = f->evaluator->problem;
    fmpq_t at;
    fmpq_init(at);
    slong counts[2];
    bool ok = formula_count_stages(counts, s, f->evaluator->stages, low, high);
    for (int side = 1; ok && side >= 0; side--) {
        const stage_list *list = f->evaluator->stages->sides + side;
        for (slong k = 0; ok && k < counts[side]; k++) {
            stage_start(at, list, side == 0 ? k : counts[side] - 1 - k);
            time_at_distance(at, s->t0, side == 0 ? 1 : -1, at);
            ok = fmpq_cmp(at, high) >= 0 || cover(f, rational_to_double(at), 0);
        }
    }
    fmpq_clear(at);
    return ok;
}

static bool find_sizes(fitter *f, const fmpq_t low, const fmpq_t high)
{
    if (!sizes_measure(f->log2_largest, f->log2_bounds, f->evaluator, low, high,
                       log2(LEAST_SIZE * NEGLIGIBLE)))
        return false;
    for (slong i = 0; i < f->states; i++) {
        /* One that may be zero has no size of its own. */
        const bool open = f->log2_largest[i] == -INFINITY && f->log2_bounds[i] > log2(LEAST_SIZE);
        f->sizes[i] = fmin(
            fmax(exp2(open ? f->evaluator->problem->log2_size : f->log2_largest[i]), LEAST_SIZE),
            LARGEST_SIZE);
    }
    return true;
}

/* Finds the variables that were fitted to more than their own size. Fails if there are no others.
 */
static bool check_faint(const fitter *f)
{
    const problem *s = f->evaluator->problem;
    const variable *too_small = NULL;
    bool any_fits = false;
    for (slong i = 0; i < f->states; i++) {
        const bool known = f->log2_largest[i] > -INFINITY;
        const bool fits = f->log2_largest[i] >= log2(f->sizes[i] / 2);
        const double error = CODE_ACCURACY * f->sizes[i];
        any_fits = any_fits || fits;
        if (known && f->log2_largest[i] < log2(LEAST_SIZE))
            too_small = s->model->variables + i;
        if (!fits && (known || f->log2_bounds[i] > -INFINITY) && error > f->fit->faint_error) {
            f->fit->faint = s->model->variables + i;
            f->fit->faint_error = error;
        }
    }
    return too_small == NULL || any_fits ||
           job_fail(s->job, VARIT_CANNOT_COMPUTE,
                    "%s is too small for doubles over the whole range; use other units or times, "
                    "or `format` sympy",
                    too_small->name);
}

bool chebyshev_fit_init(chebyshev_fit *fit, evaluator *values, const formula *shape)
{
    const fmpq *low = shape->low;
    const fmpq *high = shape->high;
    const slong states = values->count;
    *fit = (chebyshev_fit){.terms = 1};
    RESERVE(fit->breaks, fit->break_capacity, 2);
    fit->breaks[0] = rational_to_double(low);
    fitter f = {.fit = fit,
                .evaluator = values,
                .states = states,
                .sizes = NEW(double, states),
                .log2_largest = NEW(double, states),
                .log2_bounds = NEW(double, states),
                .samples = NEW(double, CHEBYSHEV_TERMS *states),
                .local_sizes = NEW(double, states),
                .values = balls_new(states),
                .range = rational_to_double(high) - fit->breaks[0]};
    fmpq_t angle;
    fmpq_init(angle);
    for (slong k = 0; k < COUNT_OF(f.cosines); k++) {
        fmpq_set_si(angle, k, 2 * (ulong)CHEBYSHEV_TERMS);
        arb_cos_pi_fmpq(f.values, angle, FLINT_BITS);
        f.cosines[k] = ball_to_double(f.values);
    }
    fmpq_clear(angle);
    bool ok = (f.range > 0 || job_fail(values->problem->job, VARIT_BAD_INPUT,
                                       "`t`: the range is too short for doubles; widen it")) &&
              find_sizes(&f, low, high);
    for (slong p = 0; ok && shape->piecewise && p < shape->piece_count; p++) /* kinks at switches */
        ok = fmpq_cmp(&shape->pieces[p].high, high) >= 0 ||
             cover(&f, rational_to_double(&shape->pieces[p].high), 0);
    ok = ok && (values->stages == NULL || cover_stages(&f, low, high)) &&
         cover(&f, rational_to_double(high), 0) && check_faint(&f);
    flint_free(f.log2_largest);
    flint_free(f.log2_bounds);
    flint_free(f.sizes);
    flint_free(f.samples);
    flint_free(f.local_sizes);
    balls_free(f.values, states);
    return ok;
}

void chebyshev_fit_clear(chebyshev_fit *fit)
{
    flint_free(fit->breaks);
    flint_free(fit->series);
}
