#include "analysis/staging/stage_density.h"

#include "methods/values/cascade.h"
#include "model/structure/branch.h"
#include "numeric/tape/ball_jets.h"
#include "support/rational.h"

enum { PRECISION = 128 }; /* the two series cancel, so their terms need more than doubles */

/* The series of the solution and, for an iteration, of the iterates restarted from it. */
typedef struct {
    ode_system systems[2];
    tape tapes[2];
    ball_jets jets[2];
    int count, direction;
    bool has_branches; /* so each sample needs tapes of its own */
    slong order;
} local_series;

static void make_tape(local_series *l, int k, const fmpq_t time, arb_srcptr states)
{
    if (!l->has_branches) {
        tape_init_series(l->tapes + k, l->systems + k, NULL);
        return;
    }
    branch b;
    branch_init_at(&b, l->systems + k, l->order, NULL,
                   &(branch_point){time, l->direction, states, PRECISION});
    b.system.watched_count = 0;
    tape_init_series(l->tapes + k, &b.system, NULL);
    branch_clear(&b);
}

static void start_jets(local_series *l, int k)
{
    ball_jets_init(l->jets + k, l->tapes + k, l->order, PRECISION);
    l->jets[k].approximate = true;
}

static bool local_series_init(local_series *l, const problem *s, approximant c, int direction,
                              slong samples)
{
    *l = (local_series){
        .count = 1, .direction = direction, .order = approximant_degree(c) + ERROR_TERMS};
    system_copy(l->systems, &s->model->system);
    system_remove_singularities(l->systems);
    const bool has_cascade = c.method->scheme != NULL;
    const bool ok = !has_cascade || cascade_of_later_stages(l->systems + 1, s, c);
    l->count += has_cascade && ok;
    l->has_branches =
        system_has_branches(l->systems) || (l->count == 2 && system_has_branches(l->systems + 1));
    for (int k = 0; k < l->count; k++)
        make_tape(l, k, s->t0, NULL);
    if (!ok)
        return false;
    const tape *largest = l->tapes + l->count - 1;
    const char *what = "choosing the stages";
    if (!job_allow_bytes(s->job, ball_jets_bytes(largest, l->order, PRECISION), what) ||
        !job_allow_work(s->job, (double)samples * ball_jets_work(largest, l->order, PRECISION),
                        what))
        return false;
    for (int k = 0; k < l->count; k++)
        start_jets(l, k);
    return true;
}

static void local_series_clear(local_series *l)
{
    for (int k = 0; k < l->count; k++) {
        ball_jets_clear(l->jets + k);
        tape_clear(l->tapes + k);
        system_clear(l->systems + k);
    }
}

static void expand_from(local_series *l, int k, arb_srcptr values, const fmpq_t time)
{
    const slong count = l->systems[k].count;
    arb_ptr states = balls_new(count + 1);
    for (slong i = 0; i < count; i++)
        arb_get_mid_arb(states + i, values + i % l->systems->count);
    if (l->has_branches) {
        ball_jets_clear(l->jets + k);
        tape_clear(l->tapes + k);
        make_tape(l, k, time, states);
        start_jets(l, k);
    }
    for (slong i = 0; i < count; i++)
        arb_swap(ball_jets_slot(l->jets + k, i), states + i);
    arb_set_fmpq(states + count, time, PRECISION);
    ball_jets_set_time(l->jets + k, states + count, 1);
    ball_jets_expand(l->jets + k, l->order);
    balls_free(states, count + 1);
}

static void find_error_terms(double *terms, local_series *l, arb_srcptr values, const fmpq_t time)
{
    const slong states = l->tapes->state_count;
    arb_t scratch;
    arb_init(scratch);
    for (int k = 0; k < l->count; k++)
        expand_from(l, k, values, time);
    for (slong term = 0; term < ERROR_TERMS; term++) {
        const slong power = l->order - ERROR_TERMS + 1 + term;
        terms[term] = -INFINITY;
        for (slong i = 0; i < states; i++) {
            arb_set(scratch, ball_jets_slot(l->jets, i) + power);
            if (l->count == 2)
                arb_sub(scratch, scratch,
                        ball_jets_slot(l->jets + 1, l->tapes[1].state_count - states + i) + power,
                        PRECISION);
            if (arb_is_finite(scratch))
                terms[term] = fmax(terms[term], ball_log2(scratch));
        }
    }
    arb_clear(scratch);
}

/* Moves the states by about the tolerance, by unequal amounts so that no mode is left out. */
static void disturb(arb_ptr values, const problem *s)
{
    static const double GOLDEN = 0.618034;
    arb_ptr parts = balls_new(2);
    arb_set_fmpq(parts, &s->request->tolerance, PRECISION);
    for (slong i = 0; i < s->states; i++) {
        const double size = s->stationary[i] ? 0 : 1 - fmod(GOLDEN * (double)i, 1) * 3 / 4;
        arb_set_d(parts + 1, arb_is_negative(values + i) ? -size : size);
        arb_addmul(values + i, parts, parts + 1, PRECISION);
    }
    balls_free(parts, 2);
}

static bool take_sample(stage_density *d, local_series *l, const problem *s, arb_ptr values,
                        const fmpq_t time, double distance)
{
    enum { SAMPLES_PER_DISTURBANCE = 4 }; /* stability changes more slowly than the error */
    RESERVE(d->samples, d->capacity, d->count + 1);
    density_sample *sample = d->samples + d->count;
    *sample = d->count > 0 ? sample[-1] : (density_sample){0};
    sample->distance = distance;
    find_error_terms(sample->terms, l, values, time);
    for (slong i = 0; i < s->states; i++)
        d->largest = fmax(d->largest, ball_log2(values + i));
    if (d->count++ % SAMPLES_PER_DISTURBANCE == 0) {
        disturb(values, s);
        find_error_terms(sample->disturbed, l, values, time);
        for (slong term = 0; term < ERROR_TERMS; term++)
            if (sample->disturbed[term] < sample->terms[term] + 1)
                sample->disturbed[term] = -INFINITY;
    }
    job_describe(s->job, "choosing the stages");
    return job_progress(s->job, distance / d->reach);
}

/* Walks through the solution's steps. While their length is steady, it thins the samples out. */
bool stage_density_init(stage_density *d, evaluator *solution, approximant c, int direction,
                        const fmpq_t reach)
{
    enum { FEWEST_SAMPLES = 32 };           /* for where the steps are long */
    enum { MOST_PER_DOUBLING = 200 };       /* caps the work where they are tiny */
    enum { SAMPLES_PER_STEP = 4 };          /* the local error changes within a step */
    static const double BRIEFEST = 0x1p-40; /* of the distance; stages are never so short */
    const problem *s = solution->problem;
    *d = (stage_density){
        .n = approximant_degree(c), .reach = rational_to_double(reach), .largest = s->log2_size};
    local_series l;
    bool ok = local_series_init(&l, s, c, direction, FEWEST_SAMPLES);
    arb_ptr values = balls_new(s->states);
    fmpq_t at;
    fmpq_t time;
    fmpq_init(at);
    fmpq_init(time);
    double due = 0;
    double sampled_length = 0;
    for (double distance = 0; ok;) {
        const bool is_last = distance >= d->reach;
        rational_from_double(at, distance);
        const segment *step = NULL;
        if (!is_last &&
            !(ok = evaluator_step_after(&step, solution, direction, at, reach, LEVEL_DOUBLE)))
            break;
        const double end = step != NULL ? step->rough_end : d->reach;
        const double length = step != NULL ? end - rational_to_double(&step->start) : 0;
        if (is_last || distance >= due || !(fabs(log2(length / sampled_length)) < 1)) {
            time_at_distance(time, s->t0, direction, is_last ? reach : at);
            ok = evaluator_enclose(solution, values, time, LEVEL_DOUBLE) &&
                 take_sample(d, &l, s, values, time, distance);
            sampled_length = length;
            due = distance + fmax(fmin(length / SAMPLES_PER_STEP, d->reach / FEWEST_SAMPLES),
                                  distance / MOST_PER_DOUBLING);
        }
        if (is_last)
            break;
        distance = fmin(fmin(due, end) * (1 + BRIEFEST), d->reach);
    }
    fmpq_clear(time);
    fmpq_clear(at);
    balls_free(values, s->states);
    local_series_clear(&l);
    return ok;
}

void stage_density_clear(stage_density *d)
{
    flint_free(d->samples);
}

/* The last sample that is not past a distance. */
static slong sample_before(const stage_density *d, double distance)
{
    slong low = 0;
    for (slong high = d->count - 1; low < high;) {
        const slong middle = (low + high + 1) / 2;
        if (d->samples[middle].distance <= distance)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* The sample at a distance, which is made from the one before it if there is none. */
static slong sample_at(stage_density *d, double distance)
{
    const slong before = sample_before(d, distance);
    if (d->samples[before].distance == distance)
        return before;
    RESERVE(d->samples, d->capacity, d->count + 1);
    memmove(d->samples + before + 1, d->samples + before,
            (size_t)(d->count++ - before) * sizeof *d->samples);
    d->samples[before + 1].distance = distance;
    return before + 1;
}

void stage_density_require(stage_density *d, double from, double to, double stages)
{
    const slong first = sample_at(d, from);
    const slong last = sample_at(d, to);
    for (slong k = first; k < last; k++)
        d->samples[k].least = fmax(d->samples[k].least, stages / (to - from));
}

/* log2 of the stages per unit of time at which no term passes 2^error. */
static double density_for(const stage_density *d, const double *terms, double error)
{
    double density = -INFINITY;
    for (slong term = 0; term < ERROR_TERMS; term++)
        density = fmax(density, (terms[term] - error) / (double)(d->n + 1 + term));
    return density;
}

bool stage_density_is_for_stability(const stage_density *d, allowance a, double distance)
{
    const density_sample *sample = d->samples + sample_before(d, distance);
    return density_for(d, sample->disturbed, a.disturbed) > density_for(d, sample->terms, a.local);
}

/* Stages per unit of time at a sample. */
static double density_at(const stage_density *d, slong k, allowance a)
{
    return fmax(0.01 / d->reach, exp2(fmax(density_for(d, d->samples[k].terms, a.local),
                                           density_for(d, d->samples[k].disturbed, a.disturbed))));
}

/* The same between a sample and the next. */
static double density_after(const stage_density *d, slong k, allowance a)
{
    return fmax((density_at(d, k, a) + density_at(d, FLINT_MIN(k + 1, d->count - 1), a)) / 2,
                d->samples[k].least);
}

double stage_density_count(const stage_density *d, allowance a)
{
    double count = 0;
    for (slong k = 0; k + 1 < d->count; k++)
        count += density_after(d, k, a) * (d->samples[k + 1].distance - d->samples[k].distance);
    return count;
}

static slong round_down(double units, slong digits)
{
    const double grain = pow(10, fmax(floor(log10(units)) + 1 - (double)digits, 0));
    return (slong)fmax(floor(units / grain) * grain, 1);
}

void stage_density_lay(stage_list *list, const stage_density *d, allowance a)
{
    enum { MANY_STAGES = 100 }; /* from here a third digit in the lengths can save several stages */
    /* So that the reach, in units, is a whole number that doubles hold. */
    enum { FINEST_DIGITS = 14 };
    const slong digits = stage_density_count(d, a) > MANY_STAGES ? 3 : 2;
    double *densities = NEW(double, d->count);
    double densest = 1 / d->reach;
    for (slong k = 0; k < d->count; k++) {
        densities[k] = density_after(d, k, a);
        densest = fmax(densest, densities[k]);
    }
    const double exponent =
        fmax(floor(-log10(densest)) + 1 - (double)digits, floor(log10(d->reach)) - FINEST_DIGITS);
    const double unit = pow(10, exponent);
    rational_power_of_ten(list->unit, (slong)exponent);
    list->count = 0;
    slong end = 0;
    for (slong first = 0; (double)end * unit < d->reach * (1 - 1e-14);) {
        const double start = (double)end * unit;
        while (first + 1 < d->count && d->samples[first + 1].distance <= start)
            first++;
        /* The stage ends where the density has added up to one. */
        double at = start;
        double share = 1;
        slong k = first;
        for (; k + 1 < d->count && (d->samples[k + 1].distance - at) * densities[k] < share; k++) {
            share -= (d->samples[k + 1].distance - at) * densities[k];
            at = d->samples[k + 1].distance;
        }
        end += round_down(fmin(at - start + share / densities[k], 2 * d->reach) / unit, digits);
        stage_list_add(list, end);
    }
    flint_free(densities);
}
