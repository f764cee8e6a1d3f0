#include "numeric/validated.h"

#include "support/rational.h"

#include <math.h>

static const char WHAT[] = "the proof";

static slong term_count(const validated_run *run)
{
    return run->tape->state_count * (run->order + 1);
}

bool validated_run_init(validated_run *run, const tape *t, const fmpq_t t0, int direction,
                        slong bits, job *j)
{
    *run = (validated_run){.tape = t,
                           .t0 = t0,
                           .direction = direction,
                           .bits = bits,
                           .order = bits / 4,
                           .next_length = 1};
    const slong prec = bits + 20;
    if (!job_allow_bytes(j, 2 * ball_jets_bytes(t, run->order, prec), WHAT))
        return false;
    ball_jets_init(&run->point, t, run->order, prec);
    ball_jets_init(&run->box, t, run->order, FLINT_BITS);
    return true;
}

void validated_run_clear(validated_run *run)
{
    for (slong i = 0; i < run->count; i++) {
        fmpq_clear(&run->steps[i].start);
        fmpq_clear(&run->steps[i].end);
        balls_free(run->steps[i].terms, term_count(run));
    }
    flint_free(run->steps);
    ball_jets_clear(&run->point);
    ball_jets_clear(&run->box);
}

/* The ball [0, length]. */
static void set_range(arb_t range, double length)
{
    arb_set_d(range, length / 2);
    arb_add_error_arf(range, arb_midref(range));
}

/* Sets the box to a little more than the range of the polynomial without its last term. */
static void guess_box(validated_run *run, arb_ptr ranges, const arb_t range)
{
    mag_t margin;
    mag_init(margin);
    for (slong i = 0; i < run->tape->state_count; i++) {
        arb_ptr box = ball_jets_slot(&run->box, i);
        _arb_poly_evaluate_horner(ranges + i, ball_jets_slot(&run->point, i), run->order, range,
                                  FLINT_BITS);
        arb_set(box, ranges + i);
        mag_mul_2exp_si(margin, arb_radref(box), -4);
        arb_add_error_mag(box, margin);
        arb_get_mag(margin, box);
        mag_mul_2exp_si(margin, margin, -20);
        arb_add_error_mag(box, margin);
        if (mag_is_zero(margin))
            arb_add_error_2exp_si(box, -2 * run->bits);
    }
    mag_clear(margin);
}

/* The proof of one step: the polynomial's range, plus the remainder taken over the whole box, must
 * lie inside the box. The remainder must also be small enough to be of use. */
static bool prove_step(validated_run *run, const arb_t start_time, double length)
{
    const slong count = run->tape->state_count;
    arb_ptr ranges = balls_new(count + 2);
    arb_ptr range = ranges + count;
    arb_ptr remainder = range + 1;
    set_range(range, length);
    guess_box(run, ranges, range);
    arb_mul_si(remainder, range, run->direction, FLINT_BITS);
    arb_add(remainder, remainder, start_time, FLINT_BITS);
    ball_jets_set_time(&run->box, remainder, run->direction);
    ball_jets_expand(&run->box, run->order);
    run->work += ball_jets_work(run->tape, run->order, FLINT_BITS);

    arb_set_d(range, length);
    arb_pow_ui(range, range, (ulong)run->order, FLINT_BITS);
    mag_t error;
    mag_t useful;
    mag_init(error);
    mag_init(useful);
    bool proven = true;
    for (slong i = 0; proven && i < count; i++) {
        arb_srcptr box = ball_jets_slot(&run->box, i);
        arb_mul(remainder, box + run->order, range, FLINT_BITS);
        arb_get_mag(error, remainder);
        arb_add_error_mag(ranges + i, error);
        arb_get_mag(useful, box);
        mag_add_ui_2exp_si(useful, useful, 1, -run->bits);
        mag_mul_2exp_si(useful, useful, -run->bits);
        mag_max(useful, useful, arb_radref(ball_jets_slot(&run->point, i)));
        proven = arb_is_finite(box) && arb_is_finite(ranges + i) &&
                 arb_contains_interior(box, ranges + i) && mag_cmp(error, useful) <= 0;
    }
    /* A value that no state's coefficients depend on must still be defined. */
    for (slong i = 0; proven && i < run->tape->length; i++)
        proven = arb_is_finite(ball_jets_slot(&run->box, run->tape->first_result + i));
    mag_clear(error);
    mag_clear(useful);
    balls_free(ranges, count + 2);
    return proven;
}

static void keep_step(validated_run *run, const fmpq_t start, double length)
{
    proven_step step = {{0, 1}, {0, 1}, balls_new(term_count(run))};
    fmpq_set(&step.start, start);
    rational_from_double(&step.end, length);
    fmpq_add(&step.end, &step.end, start);
    arb_t end;
    arb_init(end);
    arb_set_d(end, length);
    for (slong i = 0; i < run->tape->state_count; i++) {
        arb_ptr terms = step.terms + i * (run->order + 1);
        _arb_vec_set(terms, ball_jets_slot(&run->point, i), run->order);
        arb_set(terms + run->order, ball_jets_slot(&run->box, i) + run->order);
        _arb_poly_evaluate_horner(ball_jets_slot(&run->point, i), terms, run->order + 1, end,
                                  run->point.prec);
    }
    arb_clear(end);
    RESERVE(run->steps, run->capacity, run->count + 1);
    run->steps[run->count++] = step;
}

/* Wrapping has eaten the precision once the widest ball is near the largest state in size. */
static bool is_too_wide(const validated_run *run)
{
    enum { LEAST_BITS = 10 };
    double size = -INFINITY;
    double width = -INFINITY;
    for (slong i = 0; i < run->tape->state_count; i++) {
        arb_srcptr state = ball_jets_slot(&run->point, i);
        size = fmax(size, ball_log2(state));
        if (!arb_is_exact(state))
            width = fmax(width, fmpz_get_d(MAG_EXPREF(arb_radref(state))));
    }
    return width > fmax(size, -(double)run->bits / 2) - LEAST_BITS;
}

static void take_step(validated_run *run)
{
    enum { LENGTH_BITS = 4, SHORTEST_BITS = 40 };
    fmpq_t start;
    fmpq_t time;
    arb_t start_time;
    fmpq_init(start);
    fmpq_init(time);
    arb_init(start_time);
    if (run->count > 0)
        fmpq_set(start, &run->steps[run->count - 1].end);
    time_at_distance(time, run->t0, run->direction, start);
    arb_set_fmpq(start_time, time, run->point.prec);
    ball_jets_set_time(&run->point, start_time, run->direction);
    ball_jets_expand(&run->point, run->order);
    run->work += ball_jets_work(run->tape, run->order, run->point.prec);

    const double shortest = ldexp(fmax(rational_to_double(start), 0x1p-40), -SHORTEST_BITS);
    double length = run->next_length;
    run->stuck = is_too_wide(run);
    while (!run->stuck && !prove_step(run, start_time, length)) {
        const double grain = ldexp(1, ilogb(length) - LENGTH_BITS);
        length = floor(0.6 * length / grain) * grain;
        run->stuck = length < shortest;
    }
    if (!run->stuck)
        keep_step(run, start, length);
    const double grain = ldexp(1, ilogb(length) - LENGTH_BITS);
    run->next_length = ceil(1.15 * length / grain) * grain;
    arb_clear(start_time);
    fmpq_clear(time);
    fmpq_clear(start);
}

static bool reach(validated_run *run, const fmpq_t distance, job *j)
{
    enum { STEPS_TO_SETTLE = 200 };
    const double target = rational_to_double(distance);
    const double step_bytes = ball_jets_bytes(run->tape, run->order, run->bits) *
                              (double)run->tape->state_count / (double)run->tape->slot_count;
    while (!run->stuck &&
           (run->count == 0 || fmpq_cmp(&run->steps[run->count - 1].end, distance) < 0)) {
        const double done =
            run->count > 0 ? rational_to_double(&run->steps[run->count - 1].end) / target : 0;
        const double growth = run->count > STEPS_TO_SETTLE ? 1 / done : 1;
        job_describe(j, "proving with %ld bits", run->bits);
        if (!job_allow_work(j, run->work * growth, WHAT) ||
            !job_allow_bytes(j, (double)run->count * step_bytes, WHAT) || !job_progress(j, done))
            return false;
        take_step(run);
    }
    return true;
}

bool validated_enclose(validated_run *run, arb_ptr out, const fmpq_t distance, job *j)
{
    if (!reach(run, distance, j))
        return false;
    slong low = 0;
    for (slong high = run->count; low < high;) {
        const slong middle = (low + high) / 2;
        if (fmpq_cmp(&run->steps[middle].end, distance) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == run->count) {
        _arb_vec_indeterminate(out, run->tape->state_count);
        return true;
    }
    fmpq_t offset;
    arb_t at;
    fmpq_init(offset);
    arb_init(at);
    fmpq_sub(offset, distance, &run->steps[low].start);
    arb_set_fmpq(at, offset, run->point.prec);
    for (slong i = 0; i < run->tape->state_count; i++)
        _arb_poly_evaluate_horner(out + i, run->steps[low].terms + i * (run->order + 1),
                                  run->order + 1, at, run->point.prec);
    arb_clear(at);
    fmpq_clear(offset);
    return true;
}
