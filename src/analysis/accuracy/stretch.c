#include "analysis/accuracy/stretch.h"

#include "support/decimal.h"
#include "support/rational.h"

enum { SOLUTION, APPROXIMATION };
/* Of the sums that make and halve a polynomial, relative to its norm. */
static const double POLYNOMIAL_ROUNDING = 0x1p-48;
/* The work for one state, of a difference of steps and of a value. */
static const double DIFFERENCE_WORK = 4e-7, SAMPLE_WORK = 6e-7;

void stretch_init(stretch *s, deviation *g, arb_srcptr tolerances)
{
    const slong states = g->problem->states;
    *s = (stretch){.deviation = g,
                   .tolerances = tolerances,
                   .watched = NEW(bool, states),
                   .approximants = NEW(error_fit, states),
                   .units = NEW(double, states)};
    fmpq_init(s->from);
    fmpq_init(s->to);
    fmpq_init(s->longest);
    for (slong i = 0; i < states; i++) {
        s->watched[i] = arb_is_finite(tolerances + i);
        s->units[i] = ball_to_double(tolerances + i);
    }
}

void stretch_clear(stretch *s)
{
    fmpq_clear(s->from);
    fmpq_clear(s->to);
    fmpq_clear(s->longest);
    flint_free(s->watched);
    flint_free(s->approximants);
    flint_free(s->units);
    flint_free(s->terms[SOLUTION]);
    flint_free(s->terms[APPROXIMATION]);
}

void stretch_distance(fmpq_t distance, const stretch *s, double share)
{
    fmpq_t factor;
    fmpq_init(factor);
    rational_from_double(factor, share);
    fmpq_sub(distance, s->to, s->from);
    fmpq_mul(distance, distance, factor);
    fmpq_add(distance, distance, s->from);
    fmpq_clear(factor);
}

static bool has_nodes(const stretch *s)
{
    return s->deviation->approximation->approximant.method->family->takes_step;
}

static void end_by(stretch *s, const fmpq_t end)
{
    if (fmpq_cmp(end, s->to) < 0)
        fmpq_set(s->to, end);
}

static bool find_step(stretch *s, int which, const fmpq_t from)
{
    deviation *g = s->deviation;
    const bool ok =
        evaluator_step_after(s->steps + which, which == SOLUTION ? g->solution : g->approximation,
                             g->direction, from, s->to, g->level);
    g->solution_failed = !ok && which == SOLUTION;
    if (ok && s->steps[which] != NULL)
        RESERVE(s->terms[which], s->capacities[which], s->steps[which]->order + 1);
    return ok;
}

static void node_before(fmpq_t origin, const stretch *s)
{
    const fmpq *step = s->deviation->problem->step;
    fmpq_div(origin, s->from, step);
    fmpz_fdiv_q(fmpq_numref(origin), fmpq_numref(origin), fmpq_denref(origin));
    fmpz_one(fmpq_denref(origin));
    fmpq_mul(origin, origin, step);
}

/* A short step from a node reads the model part of the way too, so it meets a pulse or a switch
 * once more, at a later time than the solution does. */
static bool end_by_node(stretch *s)
{
    const tableau *rule = s->deviation->approximation->approximant.method->tableau;
    fmpq *origin = rationals_new(3);
    fmpq *at = origin + 1;
    fmpq *share = origin + 2;
    node_before(origin, s);
    fmpq_add(at, origin, s->deviation->problem->step);
    end_by(s, at);
    bool ok = true;
    for (int k = 1; ok && k < rule->slope_count; k++) {
        if (rule->nodes[k] == 1 || rule->nodes[k] == rule->nodes[k - 1])
            continue;
        rational_from_double(share, rule->nodes[k]);
        fmpq_sub(at, s->from, origin);
        fmpq_mul(at, at, share);
        fmpq_add(at, at, origin);
        ok = find_step(s, SOLUTION, at);
        if (ok) {
            fmpq_sub(at, &s->steps[SOLUTION]->end, origin);
            fmpq_div(at, at, share);
            fmpq_add(at, at, origin);
            end_by(s, at);
        }
    }
    rationals_free(origin, 3);
    return ok;
}

static bool end_by_steps(stretch *s)
{
    if (has_nodes(s) && !end_by_node(s))
        return false;
    for (int which = SOLUTION; which <= APPROXIMATION; which++) {
        if (!find_step(s, which, s->from))
            return false;
        if (s->steps[which] != NULL)
            end_by(s, &s->steps[which]->end);
    }
    return true;
}

/* Whether the step and the tolerances are in doubles. */
static bool can_expand(const stretch *s, int which)
{
    for (slong i = 0; i < s->deviation->problem->states; i++)
        if (s->watched[i] && !(s->units[i] > 0x1p-800 && s->units[i] < 0x1p800))
            return false;
    return s->deviation->level < LEVEL_BALL && s->steps[which] != NULL &&
           s->steps[which]->terms != NULL;
}

static void subtract_steps(stretch *s, double accuracy)
{
    enum { SHARE_DROPPED = 16 }; /* so that both sides together drop 1/8 of the accuracy at most */
    const segment_part parts[2] = {segment_part_between(s->steps[SOLUTION], s->from, s->to),
                                   segment_part_between(s->steps[APPROXIMATION], s->from, s->to)};
    for (slong i = 0; i < s->deviation->problem->states; i++) {
        if (!s->watched[i])
            continue;
        const double unit = s->units[i];
        part_polynomial p[2];
        for (int which = SOLUTION; which <= APPROXIMATION; which++)
            p[which] = segment_part_expand(s->terms[which], parts + which, i,
                                           accuracy * unit / SHARE_DROPPED);
        error_fit *fit = s->approximants + i;
        fit->rounding = 0;
        fit->noise = (p[SOLUTION].noise + p[APPROXIMATION].noise) / unit;
        fit->slack = fit->noise + (p[SOLUTION].dropped + p[APPROXIMATION].dropped) / unit;
        const slong length = FLINT_MAX(p[SOLUTION].length, p[APPROXIMATION].length);
        fit->polynomial.length = FLINT_MIN(length, MOST_POLYNOMIAL_TERMS);
        for (slong k = 0; k < length; k++) {
            const double_double zero = {0, 0};
            const double_double term =
                double_double_sub(k < p[APPROXIMATION].length ? s->terms[APPROXIMATION][k] : zero,
                                  k < p[SOLUTION].length ? s->terms[SOLUTION][k] : zero);
            if (k < MOST_POLYNOMIAL_TERMS)
                fit->polynomial.terms[k] = term.high / unit;
            else
                fit->slack += fabs(term.high) / unit;
        }
        s->work += DIFFERENCE_WORK;
    }
}

/* Newton interpolation: makes a fit pass through the error at `at`, by adding a multiple of
 * `basis`, which is zero at the earlier points. Returns how far off it was. */
static double add_point(stretch *s, slong state, const polynomial *basis, double at)
{
    const deviation *g = s->deviation;
    error_fit *fit = s->approximants + state;
    arb_t error;
    arb_init(error);
    arb_sub(error, g->values + state, g->truths + state, FLINT_BITS);
    arb_div(error, error, s->tolerances + state, FLINT_BITS);
    const double miss = ball_to_double(error) - polynomial_at(&fit->polynomial, at);
    fit->noise = fmax(fit->noise, mag_get_d(arb_radref(error)));
    arb_clear(error);
    if (has_nodes(s))
        fit->rounding = fmax(fit->rounding,
                             0x1p-52 / s->units[state] * fabs(ball_to_double(g->values + state)));
    const double factor = miss / polynomial_at(basis, at);
    fit->polynomial.length = basis->length;
    for (slong k = 0; k < basis->length; k++)
        fit->polynomial.terms[k] += factor * basis->terms[k];
    return isnan(miss) ? INFINITY : fabs(miss);
}

/* Whether a fit is so large that its rounding hides where it is still small. */
static bool is_huge(const error_fit *fit, double accuracy)
{
    const double norm = polynomial_norm(&fit->polynomial);
    return !isfinite(norm) || norm > fmax(0x1p30 * accuracy, 0x1p46 * (fit->noise + fit->rounding));
}

/* Where one side is no polynomial in doubles: adds points until two in a row were foreseen. */
static bool interpolate(stretch *s, double accuracy)
{
    /* Chebyshev's points, coarse to fine, rounded so that the times stay short fractions. */
    static const short points[] = {0,   1024, 512, 150, 874, 316, 708, 39,  985,
                                   412, 612,  86,  938, 228, 796, 10,  1014};
    enum { GRAIN = 1024 };             /* the denominator of those points */
    enum { FEWEST_BETWEEN_NODES = 5 }; /* completes the points of degree 4 */
    enum { FEWEST = 9 };               /* and those of degree 8 */
    enum { SAFETY = 4 };               /* a miss at one point is not the largest */
    const slong states = s->deviation->problem->states;
    const slong fewest = has_nodes(s) ? FEWEST_BETWEEN_NODES : FEWEST;
    memset(s->approximants, 0, (size_t)states * sizeof *s->approximants);
    double *misses = NEW(double, states);
    polynomial basis = {{1}, 1};
    fmpq_t distance;
    fmpq_init(distance);
    bool ok = true;
    bool foreseen = false;
    bool hopeless = false;
    for (slong p = 0; ok && !hopeless && p < COUNT_OF(points) && (p < fewest || !foreseen); p++) {
        const double at = (double)points[p] / GRAIN;
        stretch_distance(distance, s, at);
        ok = deviation_enclose(s->deviation, distance);
        foreseen = true;
        for (slong i = 0; ok && i < states; i++) {
            if (!s->watched[i])
                continue;
            error_fit *fit = s->approximants + i;
            const double miss = add_point(s, i, &basis, at);
            const double misfit = SAFETY * fmax(miss, misses[i]);
            misses[i] = miss;
            hopeless = hopeless || (p > 0 && is_huge(fit, fmax(accuracy, 1)));
            fit->slack = misfit + fit->noise + fit->rounding;
            foreseen = foreseen && misfit <= fmax(accuracy, SAFETY * (fit->noise + fit->rounding));
        }
        for (slong k = basis.length++; k >= 0; k--)
            basis.terms[k] = (k > 0 ? basis.terms[k - 1] : 0) - at * basis.terms[k];
        s->work += SAMPLE_WORK * (double)states;
    }
    fmpq_clear(distance);
    flint_free(misses);
    return ok;
}

static bool fit_once(stretch *s, double accuracy)
{
    if (!end_by_steps(s))
        return false;
    if (can_expand(s, SOLUTION) && can_expand(s, APPROXIMATION))
        subtract_steps(s, accuracy);
    else if (!interpolate(s, accuracy))
        return false;
    for (slong i = 0; i < s->deviation->problem->states; i++)
        if (s->watched[i])
            s->approximants[i].slack +=
                POLYNOMIAL_ROUNDING * polynomial_norm(&s->approximants[i].polynomial);
    return job_allow_work(s->deviation->problem->job, s->work,
                          "following the error through every step");
}

/* Whether a shorter stretch would give a better approximant. */
static bool is_too_long(const error_fit *fit, double accuracy)
{
    enum { NOISE_GAIN = 64 }; /* at most, in a polynomial through noisy points */
    return is_huge(fit, accuracy) ||
           fit->slack > fmax(2 * accuracy, NOISE_GAIN * (fit->noise + fit->rounding));
}

/* Halves the stretch, unless it is already as short as a jump needs. */
static bool cut(stretch *s)
{
    enum { SHORTEST_BITS = 50 }; /* about what doubles resolve of the distance */
    fmpq_sub(s->longest, s->to, s->from);
    fmpq_mul_2exp(s->longest, s->longest, SHORTEST_BITS);
    const bool can = fmpq_cmp(s->longest, s->from) > 0;
    fmpq_div_2exp(s->longest, s->longest, SHORTEST_BITS + can);
    fmpq_add(s->to, s->from, s->longest);
    return can;
}

bool stretch_fit(stretch *s, const fmpq_t limit, double accuracy)
{
    enum { MOST_CUTS = 4000 }; /* at t0, enough for the smallest tolerance that can be written */
    fmpq_mul_2exp(s->longest, s->longest, 1);
    fmpq_add(s->to, s->from, s->longest);
    if (fmpq_is_zero(s->longest) || fmpq_cmp(s->to, limit) > 0)
        fmpq_set(s->to, limit);
    for (int cuts = 0; fit_once(s, accuracy);) {
        bool too_long = false;
        slong noisy = -1;
        for (slong i = 0; i < s->deviation->problem->states; i++) {
            too_long = too_long || (s->watched[i] && is_too_long(s->approximants + i, accuracy));
            const double floor_of_noise = fmax(accuracy, s->approximants[i].rounding);
            noisy = s->watched[i] && !(s->approximants[i].noise <= floor_of_noise) ? i : noisy;
        }
        /* Noise past the range of doubles says nothing about the length. */
        const bool blind = noisy >= 0 && !(s->approximants[noisy].noise < 0x1p200);
        if (noisy >= 0 && (!too_long || (blind && fmpq_is_zero(s->from))) &&
            deviation_raise_level(s->deviation, ball_log2(s->tolerances + noisy)))
            continue;
        if (too_long && cuts++ < MOST_CUTS && cut(s))
            continue;
        if (!fmpq_is_zero(s->longest) && rational_to_double(s->longest) > rational_to_double(s->to))
            fmpq_zero(s->longest);
        return true;
    }
    return false;
}

bool stretch_sharpen(stretch *s)
{
    s->deviation->level = FLINT_MAX(s->deviation->level, LEVEL_DOUBLE_DOUBLE);
    return fit_once(s, POLYNOMIAL_ROUNDING);
}

/* How many of the nodes after s->from, up to s->to, leave one state's error clear of its tolerance.
 * Between two nodes it may stray by twice its change. */
VECTORISED static slong count_clear_nodes(stretch *s, slong state, const double *values,
                                          slong nodes)
{
    static const double NEGLIGIBLE = 0x1p-12, CLEAR = 0.99; /* of the tolerance */
    const segment_part part = segment_part_between(s->steps[SOLUTION], s->from, s->to);
    const double_double *terms = s->terms[SOLUTION];
    const part_polynomial p =
        segment_part_expand(s->terms[SOLUTION], &part, state, NEGLIGIBLE * s->units[state]);
    double change_bound = 0;
    for (slong k = 1; k < p.length; k++)
        change_bound += fabs(terms[k].high);
    const double room = CLEAR * s->units[state] - p.noise - 0x1p-50 * change_bound;
    double before = 0;
    for (slong passed = 0; passed <= nodes; passed++) {
        const double at = (double)passed / (double)nodes;
        double change = 0;
        for (slong k = p.length - 1; k > 0; k--)
            change = (change + terms[k].high) * at;
        const double error =
            (values[passed * s->deviation->problem->states + state] - terms->high) - terms->low -
            change;
        const double stray = passed > 0 ? 2 * fabs(error - before) : 0;
        if (!(fabs(error) + stray < room))
            return FLINT_MAX(passed - 1, 0);
        before = error;
    }
    return nodes;
}

static bool find_clear_nodes(slong *clear, stretch *s, slong nodes)
{
    deviation *g = s->deviation;
    double *values = NEW(double, (nodes + 1) * g->problem->states);
    time_at_distance(g->time, g->problem->t0, g->direction, s->from);
    const bool ok = evaluator_preview_nodes(values, g->approximation, g->time, g->direction, nodes);
    *clear = ok ? nodes : 0;
    for (slong i = 0; i<g->problem->states && * clear> 0; i++) {
        const slong own = s->watched[i] ? count_clear_nodes(s, i, values, nodes) : nodes;
        *clear = FLINT_MIN(*clear, own);
    }
    flint_free(values);
    s->run = 2 * *clear;
    return ok;
}

bool stretch_pass_nodes(stretch *s, const fmpq_t limit)
{
    enum { FEWEST_PER_STEP = 32 }; /* nodes, to repay expanding the solution's step */
    enum { MOST_AT_ONCE = 1024 };  /* bounds the memory, and the waste when a node is not clear */
    const fmpq *step = s->deviation->problem->step;
    slong clear = 0;
    bool ok = true;
    if (has_nodes(s))
        node_before(s->to, s);
    if (has_nodes(s) && fmpq_equal(s->to, s->from)) {
        fmpq_set(s->to, limit);
        if (!find_step(s, SOLUTION, s->from))
            return false;
        const segment *found = s->steps[SOLUTION];
        end_by(s, &found->end);
        fmpq_sub(s->to, s->to, s->from);
        fmpq_div(s->to, s->to, step);
        const slong nodes =
            (slong)fmin(fmpq_get_d(s->to), (double)FLINT_MIN(s->run + 1, MOST_AT_ONCE));
        fmpq_mul_si(s->to, step, nodes);
        fmpq_add(s->to, s->to, s->from);
        if (nodes > 0 && can_expand(s, SOLUTION) &&
            found->rough_end - rational_to_double(&found->start) >=
                FEWEST_PER_STEP * rational_to_double(step))
            ok = find_clear_nodes(&clear, s, nodes);
    }
    fmpq_mul_si(s->to, step, clear);
    fmpq_add(s->to, s->to, s->from);
    return ok;
}
