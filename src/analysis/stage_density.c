#include "analysis/stage_density.h"

#include "numeric/ball_jets.h"
#include "numeric/cascade.h"
#include "support/rational.h"

enum { PRECISION = 128 };

/* The series of the solution and, for an iteration, of the iterates restarted from it. */
typedef struct {
    tape tapes[2];
    ball_jets jets[2];
    int count;
    slong order;
} local_series;

static bool local_series_init(local_series *l, const study *s, curve c, slong samples)
{
    *l = (local_series){.order = c.n + ERROR_TERMS};
    tape_init_series(l->tapes + l->count++, &s->model->system, s->resting);
    if (c.method->kind == KIND_ITERATION) {
        split_system split;
        ode_system cascade;
        study_split(&split, s, c.method);
        const bool made = cascade_init(&cascade, &split, c.n, true, s->job);
        split_clear(&split);
        if (!made)
            return false;
        tape_init_series(l->tapes + l->count++, &cascade, NULL);
        system_clear(&cascade);
    }
    const tape *largest = l->tapes + l->count - 1;
    const char *what = "choosing the stages";
    if (!job_allow_bytes(s->job, ball_jets_bytes(largest, l->order, PRECISION), what) ||
        !job_allow_work(s->job, (double)samples * ball_jets_work(largest, l->order, PRECISION),
                        what))
        return false;
    for (int k = 0; k < l->count; k++) {
        ball_jets_init(l->jets + k, l->tapes + k, l->order, PRECISION);
        l->jets[k].approximate = true;
    }
    return true;
}

static void local_series_clear(local_series *l)
{
    for (int k = 0; k < l->count; k++) {
        ball_jets_clear(l->jets + k);
        tape_clear(l->tapes + k);
    }
}

static void find_error_terms(double *terms, local_series *l, arb_srcptr values, const fmpq_t time)
{
    const slong states = l->tapes->state_count;
    arb_t scratch;
    arb_init(scratch);
    arb_set_fmpq(scratch, time, PRECISION);
    for (int k = 0; k < l->count; k++) {
        for (slong i = 0; i < l->tapes[k].state_count; i++)
            arb_get_mid_arb(ball_jets_slot(l->jets + k, i), values + i % states);
        ball_jets_set_time(l->jets + k, scratch, 1);
        ball_jets_expand(l->jets + k, l->order);
    }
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

static bool take_sample(stage_density *d, local_series *l, source *solution, arb_ptr values,
                        const fmpq_t time, double distance)
{
    if (!source_enclose(solution, values, time, LEVEL_DOUBLE))
        return false;
    RESERVE(d->samples, d->capacity, d->count + 1);
    d->samples[d->count].distance = distance;
    find_error_terms(d->samples[d->count++].terms, l, values, time);
    for (slong i = 0; i < solution->count; i++)
        d->largest = fmax(d->largest, ball_log2(values + i));
    job_describe(solution->study->job, "choosing the stages");
    return job_progress(solution->study->job, distance / d->reach);
}

bool stage_density_init(stage_density *d, source *solution, curve c, int direction,
                        const fmpq_t reach)
{
    enum { FEWEST_SAMPLES = 32, MOST_SAMPLES = 4000, SAMPLES_PER_STEP = 4 };
    const study *s = solution->study;
    *d = (stage_density){.n = c.n, .reach = rational_to_double(reach), .largest = s->scale};
    local_series l;
    bool ok = local_series_init(&l, s, c, FEWEST_SAMPLES);
    arb_ptr values = balls_new(s->states);
    fmpq_t time;
    fmpq_init(time);
    double distance = 0;
    while (ok) {
        rational_from_double(time, distance);
        time_at_distance(time, s->t0, direction, distance < d->reach ? time : reach);
        ok = take_sample(d, &l, solution, values, time, distance);
        if (distance >= d->reach)
            break;
        const double step = distance > 0 ? source_step_length(solution) / SAMPLES_PER_STEP : 0;
        distance += fmax(fmin(step, d->reach / FEWEST_SAMPLES), d->reach / MOST_SAMPLES);
        distance = fmin(distance, d->reach);
    }
    fmpq_clear(time);
    balls_free(values, s->states);
    local_series_clear(&l);
    return ok;
}

void stage_density_clear(stage_density *d)
{
    flint_free(d->samples);
}

/* Stages per unit of time at a sample. */
static double density_at(const stage_density *d, slong sample, double local_error)
{
    double density = 0.01 / d->reach;
    for (slong term = 0; term < ERROR_TERMS; term++)
        density = fmax(density, exp2((d->samples[sample].terms[term] - local_error) /
                                     (double)(d->n + 1 + term)));
    return density;
}

/* The same between a sample and the next. */
static double density_after(const stage_density *d, slong sample, double local_error)
{
    return (density_at(d, sample, local_error) +
            density_at(d, FLINT_MIN(sample + 1, d->count - 1), local_error)) /
           2;
}

double stage_density_count(const stage_density *d, double local_error)
{
    double count = 0;
    for (slong k = 0; k + 1 < d->count; k++)
        count += density_after(d, k, local_error) *
                 (d->samples[k + 1].distance - d->samples[k].distance);
    return count;
}

static slong round_down(double units, slong digits)
{
    const double grain = pow(10, fmax(floor(log10(units)) + 1 - (double)digits, 0));
    return (slong)fmax(floor(units / grain) * grain, 1);
}

void stage_density_lay(stage_list *list, const stage_density *d, double local_error)
{
    enum { MANY_STAGES = 100, FINEST_DIGITS = 14 };
    const slong digits = stage_density_count(d, local_error) > MANY_STAGES ? 3 : 2;
    double *densities = NEW(double, d->count);
    double densest = 1 / d->reach;
    for (slong k = 0; k < d->count; k++) {
        densities[k] = density_after(d, k, local_error);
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
