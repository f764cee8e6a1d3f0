#include "numeric/validated/validated.h"

#include "numeric/tape/slopes.h"
#include "numeric/validated/time_conditions.h"
#include "support/rational.h"

#include <math.h>

static const char WHAT[] = "the proof";

static slong term_count(const validated_run *run)
{
    return run->system->count * (run->order + 1);
}

static slong precision_of(const validated_run *run)
{
    enum { GUARD_BITS = 20 }; /* keeps rounding well below the error allowed to a step */
    return run->bits + GUARD_BITS;
}

/* `states` is NULL at t0. No state is taken to rest: that would assume a unique solution. */
static void take_branch(validated_run *run, const fmpq_t time, arb_srcptr states)
{
    branch *b = &run->branch;
    switch_state *switches = NEW(switch_state, run->switched.graph.count);
    branch_init(b, &run->switched, switches, NULL,
                &(branch_point){time, run->direction, states, precision_of(run)});
    flint_free(switches);
    run->stuck = b->undefined || b->unsure;
    run->tape = NEW(tape, 1);
    system_watch(&b->system, b->system.hidden);
    tape_init_series(run->tape, &b->system, NULL);
    b->system.watched_count--;
}

static void start_jets(validated_run *run)
{
    ball_jets_init(&run->point, run->tape, run->order, precision_of(run));
    ball_jets_init(&run->box, run->tape, run->order, FLINT_BITS);
}

static void leave_branch(validated_run *run)
{
    ball_jets_clear(&run->point);
    ball_jets_clear(&run->box);
    tape_clear(run->tape);
    flint_free(run->tape);
    branch_clear(&run->branch);
}

bool validated_run_init(validated_run *run, const ode_system *system, int direction, slong bits,
                        job *j)
{
    *run = (validated_run){.system = system,
                           .direction = direction,
                           .bits = bits,
                           .order = bits / 4,
                           .next_length = 1};
    system_expose_switches(&run->switched, system, (switch_options){.keeps_angles = true});
    take_branch(run, system->t0, NULL);
    if (!job_allow_bytes(j, 2 * ball_jets_bytes(run->tape, run->order, precision_of(run)), WHAT))
        return false;
    start_jets(run);
    return true;
}

void validated_run_clear(validated_run *run)
{
    if (run->system == NULL)
        return;
    for (slong i = 0; i < run->count; i++) {
        fmpq_clear(&run->steps[i].start);
        fmpq_clear(&run->steps[i].end);
        balls_free(run->steps[i].terms, term_count(run));
    }
    flint_free(run->steps);
    leave_branch(run);
    system_clear(&run->switched);
}

static arb_ptr current_states(const validated_run *run)
{
    arb_ptr states = balls_new(run->system->count);
    for (slong i = 0; i < run->system->count; i++)
        arb_set(states + i, ball_jets_slot(&run->point, i));
    return states;
}

static void change_branch(validated_run *run, const fmpq_t time)
{
    arb_ptr states = current_states(run);
    leave_branch(run);
    take_branch(run, time, states);
    start_jets(run);
    for (slong i = 0; i < run->system->count; i++)
        arb_swap(ball_jets_slot(&run->point, i), states + i);
    balls_free(states, run->system->count);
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

/* Whether the equations are defined, and stay on the branch, all over the box. */
static bool box_is_on_branch(const validated_run *run)
{
    const tape *t = run->tape;
    for (slong slot = t->first_constant; slot < t->first_result + t->length; slot++)
        if (!arb_is_finite(ball_jets_slot(&run->box, slot)))
            return false;
    for (slong i = 0; i < run->branch.system.watched_count; i++) {
        const condition *c = run->branch.conditions + i;
        arb_srcptr value = ball_jets_slot(&run->box, t->watched[i]);
        if (c->kind == CONDITION_SWITCH && !is_time_condition(&run->branch, i) &&
            !(c->side > 0 ? arb_is_positive(value) : c->side < 0 && arb_is_negative(value)))
            return false;
    }
    return true;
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
    proven = proven && box_is_on_branch(run);
    mag_clear(error);
    mag_clear(useful);
    balls_free(ranges, count + 2);
    return proven;
}

static arb_ptr add_step(validated_run *run, const fmpq_t start, const fmpq_t length)
{
    proven_step step = {{0, 1}, {0, 1}, balls_new(term_count(run))};
    fmpq_set(&step.start, start);
    fmpq_add(&step.end, start, length);
    RESERVE(run->steps, run->capacity, run->count + 1);
    run->steps[run->count++] = step;
    return step.terms;
}

static void keep_step(validated_run *run, const fmpq_t start, const fmpq_t length)
{
    arb_ptr terms = add_step(run, start, length);
    arb_t end;
    arb_init(end);
    arb_set_fmpq(end, length, run->point.prec);
    for (slong i = 0; i < run->tape->state_count; i++, terms += run->order + 1) {
        _arb_vec_set(terms, ball_jets_slot(&run->point, i), run->order);
        arb_set(terms + run->order, ball_jets_slot(&run->box, i) + run->order);
        _arb_poly_evaluate_horner(ball_jets_slot(&run->point, i), terms, run->order + 1, end,
                                  run->point.prec);
    }
    arb_clear(end);
}

/* A step of the first order on the equations as they are written, over a switch in t. */
static void leap(validated_run *run, const fmpq_t start, fmpq_t time, const fmpq_t length)
{
    const slong count = run->system->count;
    arb_ptr states = current_states(run);
    arb_ptr changes = balls_new(count);
    fmpq_t step;
    fmpq_init(step);
    fmpq_mul_si(step, length, run->direction);
    run->stuck = !enclose_change(changes, run->system, time, step, states, false, run->point.prec);
    if (!run->stuck) {
        arb_ptr terms = add_step(run, start, length);
        for (slong i = 0; i < count; i++, terms += run->order + 1) {
            arb_set(terms, states + i);
            arb_add_error(terms, changes + i);
            arb_add(ball_jets_slot(&run->point, i), states + i, changes + i, run->point.prec);
        }
        fmpq_add(time, time, step);
        change_branch(run, time);
    }
    fmpq_clear(step);
    balls_free(changes, count);
    balls_free(states, count);
}

/* Wrapping has eaten the precision once the widest ball is near the largest state in size. */
static bool is_too_wide(const validated_run *run)
{
    enum { LEAST_BITS = 10 }; /* three digits; a wider ball proves little */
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

/* The longest step that can be proven, or 0. */
static double proven_length(validated_run *run, const fmpq_t start, const fmpq_t time)
{
    enum { LENGTH_BITS = 4 };    /* so that the times stay short fractions */
    enum { SHORTEST_BITS = 40 }; /* steps so far below the distance would get nowhere */
    arb_t start_time;
    arb_init(start_time);
    arb_set_fmpq(start_time, time, run->point.prec);
    ball_jets_set_time(&run->point, start_time, run->direction);
    ball_jets_expand(&run->point, run->order);
    run->work += ball_jets_work(run->tape, run->order, run->point.prec);

    const double shortest = ldexp(fmax(rational_to_double(start), 0x1p-40), -SHORTEST_BITS);
    double length = run->next_length;
    while (length >= shortest && !prove_step(run, start_time, length)) {
        const double grain = ldexp(1, ilogb(length) - LENGTH_BITS);
        length = floor(0.6 * length / grain) * grain;
    }
    const double grain = ldexp(1, ilogb(length) - LENGTH_BITS);
    run->next_length = ceil(1.15 * length / grain) * grain;
    arb_clear(start_time);
    return length >= shortest ? length : 0;
}

/* A proof for a step holds for any part of it, so the step is cut where its branch may end. */
static void step_on_branch(validated_run *run, const fmpq_t start, fmpq_t time, fmpq_t length)
{
    enum { LEAP_BITS = 4 }; /* the first leap is 16 times the grain that the switch was found to */
    const branch *b = &run->branch;
    fmpq_t limit;
    fmpq_init(limit);
    fmpq_sub(limit, b->end, time);
    fmpq_abs(limit, limit);
    if (b->has_end && fmpq_cmp(limit, length) < 0)
        fmpq_set(length, limit);
    rational_from_double(limit,
                         ldexp(1, ilogb(fmax(fabs(rational_to_double(time)), run->next_length))));
    fmpq_div_2exp(limit, limit, (ulong)run->bits);
    run->work += shorten_to_conditions(length, b, time, run->direction, limit, run->point.prec);
    if (fmpq_is_zero(length)) { /* leaps grow until they are clear of the switch */
        fmpq_mul_2exp(length, limit, (ulong)(LEAP_BITS + run->leaps++));
        leap(run, start, time, length);
        run->stuck = run->stuck || run->leaps > run->bits - 2 * LEAP_BITS;
    } else {
        keep_step(run, start, length);
        run->leaps = 0;
        time_at_distance(time, time, run->direction, length);
        if (b->has_end && fmpq_equal(time, b->end))
            change_branch(run, time);
    }
    fmpq_clear(limit);
}

static void take_step(validated_run *run)
{
    fmpq *start = rationals_new(3);
    fmpq *time = start + 1;
    fmpq *length = start + 2;
    if (run->count > 0)
        fmpq_set(start, &run->steps[run->count - 1].end);
    time_at_distance(time, run->system->t0, run->direction, start);
    rational_from_double(length, is_too_wide(run) ? 0 : proven_length(run, start, time));
    run->stuck = fmpq_is_zero(length);
    if (!run->stuck)
        step_on_branch(run, start, time, length);
    rationals_free(start, 3);
}

static bool reach(validated_run *run, const fmpq_t distance, job *j)
{
    enum { STEPS_TO_SETTLE = 200 }; /* the pace of fewer is a poor forecast of the work */
    const double target = rational_to_double(distance);
    const double step_bytes = ball_jets_bytes(run->tape, run->order, run->bits) *
                              (double)run->system->count / (double)run->tape->slot_count;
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
