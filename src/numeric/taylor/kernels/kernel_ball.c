/* The kernel in Arb's floating point. It has one shadow, disturbed so much more than the solution
 * that a chance agreement of the two is no risk. */
#include "numeric/taylor/kernels/kernel_ball.h"

#include "numeric/tape/ball_jets.h"
#include "numeric/tape/wide.h"

enum { NOISE_BITS = 24, GUARD_BITS = 20, SOLUTION = 0, SHADOW = 1 };

typedef wide real;
#define UNDERFLOW_BOUND wide_scaled(1, -1e300)
#define real_of(value) wide_scaled(value, 0)
#define real_power_of_two(exponent) wide_scaled(1, exponent)
#define real_neg wide_neg
#define real_add wide_add
#define real_mul wide_mul
#define real_div wide_div
#define real_at_most wide_at_most
#define real_apply wide_apply

#include "numeric/tape/taylor_model_template.h"

/* What a step would do to one state. Only midpoints count. */
enum { SLOPE, SHADOW_SLOPE, SIZE, LAST_TERM, TRUNCATION, NOISE, OUTCOME_PARTS };

typedef struct {
    kernel kernel;
    ball_jets jets[2], probes[2];
    arb_ptr outcomes;
    arb_t extent, scratch;
    slong prec;
    taylor_models models;
} ball_kernel;

static void free_kernel(kernel *base)
{
    ball_kernel *k = (ball_kernel *)base;
    for (int lane = 0; lane < 2; lane++) {
        ball_jets_clear(k->jets + lane);
        ball_jets_clear(k->probes + lane);
    }
    balls_free(k->outcomes, OUTCOME_PARTS * base->tape->state_count);
    taylor_models_clear(&k->models);
    arb_clear(k->extent);
    arb_clear(k->scratch);
    flint_free(k);
}

static void expand_lanes(ball_kernel *k, ball_jets *lanes, const fmpq_t time, double time_unit,
                         slong order)
{
    arb_set_fmpq(k->scratch, time, k->prec);
    for (int lane = 0; lane < 2; lane++) {
        ball_jets_set_time(lanes + lane, k->scratch, time_unit);
        ball_jets_expand(lanes + lane, order);
    }
}

static void expand(kernel *base, const fmpq_t time, double time_unit)
{
    ball_kernel *k = (ball_kernel *)base;
    expand_lanes(k, k->jets, time, time_unit, base->order);
}

static double log2_size(const kernel *base, slong slot, slong power)
{
    const ball_jets *jets = ((const ball_kernel *)base)->jets;
    return fmax(ball_log2(ball_jets_slot(jets + SOLUTION, slot) + power),
                ball_log2(ball_jets_slot(jets + SHADOW, slot) + power) - NOISE_BITS);
}

static void set_distance(arb_t out, const arb_t a, const arb_t b)
{
    arb_sub(out, a, b, MAG_BITS);
    mag_zero(arb_radref(out));
    arb_abs(out, out);
}

static double log2_error(const kernel *base, slong slot, slong power)
{
    const ball_jets *lanes = ((const ball_kernel *)base)->jets;
    arb_srcptr value = ball_jets_slot(lanes + SOLUTION, slot) + power;
    arb_t distance;
    arb_init(distance);
    set_distance(distance, value, ball_jets_slot(lanes + SHADOW, slot) + power);
    const double error = fmax(ball_log2(distance), ball_log2(value) - (double)base->bits);
    arb_clear(distance);
    return error;
}

static void read_lane(const kernel *base, arb_t out, slong slot, slong power, int lane)
{
    arb_get_mid_arb(out, ball_jets_slot(((const ball_kernel *)base)->jets + lane, slot) + power);
}

static void write_state(kernel *base, slong state, slong power, arb_srcptr values)
{
    const ball_kernel *k = (ball_kernel *)base;
    for (int lane = 0; lane < 2; lane++)
        arf_set_round(arb_midref(ball_jets_slot(k->jets + lane, state) + power),
                      arb_midref(values + lane), k->prec, ARF_RND_NEAR);
}

/* The shadow shows a factor that is zero in the solution by rounding alone. */
static wide magnitude(const ball_kernel *k, slong slot, slong power)
{
    wide own = wide_from_ball(ball_jets_slot(k->jets + SOLUTION, slot) + power);
    wide shadow = wide_from_ball(ball_jets_slot(k->jets + SHADOW, slot) + power);
    own.mantissa = fabs(own.mantissa);
    shadow = (wide){fabs(shadow.mantissa), shadow.exponent - NOISE_BITS};
    return shadow.exponent > own.exponent ? shadow : own;
}

static void weigh_slots(ball_kernel *k, wide s)
{
    const tape *t = k->kernel.tape;
    const slong order = k->models.order = k->kernel.order;
    for (slong i = 0; i < t->weighed_count; i++) {
        const slong slot = t->weighed[i];
        wide *terms = k->models.terms + slot * k->models.stride;
        slot_model *u = k->models.slots + slot;
        u->start = wide_from_ball(ball_jets_slot(k->jets + SOLUTION, slot));
        u->size = magnitude(k, slot, 0);
        u->variation = u->remainder = real_of(0);
        wide power = s;
        for (slong p = 1; p < order; p++, power = wide_mul(power, s)) {
            terms[p] = t->flat[slot] ? real_of(0) : wide_mul(magnitude(k, slot, p), power);
            u->variation = wide_add(u->variation, terms[p]);
        }
        if (slot < t->state_count && !t->flat[slot])
            u->remainder = wide_mul(magnitude(k, slot, order), power);
    }
}

static double bound_defects(kernel *base, double s)
{
    ball_kernel *k = (ball_kernel *)base;
    const tape *t = base->tape;
    weigh_slots(k, real_of(s));
    taylor_models_bound(&k->models);
    const wide length = real_times(magnitude(k, tape_time_slot(t), 1), s);
    double worst = -INFINITY;
    for (slong i = 0; i < t->state_count; i++) {
        const double defect =
            t->flat[i] ? -INFINITY : wide_log2(defect_bound(&k->models, i, length));
        if (defect == -INFINITY)
            continue;
        const double tolerance =
            fmax(wide_log2(state_size(&k->models, i)) - (double)base->bits,
                 base->emerging[i] ? base->log2_emerging_tolerance : -INFINITY);
        set_distance(k->scratch, ball_jets_slot(k->jets + SOLUTION, i) + 1,
                     ball_jets_slot(k->jets + SHADOW, i) + 1);
        const double rounding = ball_log2(k->scratch) + log2(s) - NOISE_BITS;
        const double excess = defect - fmax(tolerance + DEFECT_ALLOWANCE_BITS, rounding);
        if (isnan(excess))
            return INFINITY;
        worst = fmax(worst, excess);
    }
    if (t->watched_count > 0)
        bound_truncations(&k->models, base->emerging, length, NULL);
    return worst;
}

static slot_bounds bounds(const kernel *base, slong slot)
{
    const ball_kernel *k = (const ball_kernel *)base;
    const slot_model *u = k->models.slots + slot;
    return (slot_bounds){wide_log2(smallest_in(u->range)), wide_log2(u->remainder)};
}

/* Leaves the state's end value in the probes. */
static bool sum_series(ball_kernel *k, slong state, const arb_t extent_to_order)
{
    const slong order = k->kernel.tape->flat[state] ? 0 : k->kernel.order;
    arb_ptr out = k->outcomes + state * OUTCOME_PARTS;
    for (int lane = 0; lane < 2; lane++) {
        arb_ptr end = ball_jets_slot(k->probes + lane, state);
        _arb_poly_evaluate2(end, out + SLOPE + lane, ball_jets_slot(k->jets + lane, state),
                            order + 1, k->extent, k->prec);
        mag_zero(arb_radref(end));
        if (!arb_is_finite(end))
            return false;
    }
    arb_srcptr terms = ball_jets_slot(k->jets + SOLUTION, state);
    mag_t extent;
    mag_t term;
    mag_t sum;
    mag_init(extent);
    mag_init(term);
    mag_init(sum);
    arb_get_mag(extent, k->extent);
    for (slong p = order; p >= 0; p--) {
        arf_get_mag(term, arb_midref(terms + p));
        mag_mul(sum, sum, extent);
        mag_add(sum, sum, term);
    }
    arf_set_mag(arb_midref(out + SIZE), sum);
    mag_clear(extent);
    mag_clear(term);
    mag_clear(sum);
    arb_mul(out + LAST_TERM, terms + k->kernel.order, extent_to_order, MAG_BITS);
    arb_zero(out + TRUNCATION);
    arb_zero(out + NOISE);
    return true;
}

static bool check_defect(ball_kernel *k, slong state)
{
    arb_ptr out = k->outcomes + state * OUTCOME_PARTS;
    for (int lane = 0; lane < 2; lane++) {
        arb_ptr defect = out + SLOPE + lane;
        arb_sub(defect, ball_jets_slot(k->probes + lane, state) + 1, defect, MAG_BITS);
        arb_mul(defect, defect, k->extent, MAG_BITS);
    }
    set_distance(out + NOISE, out + SLOPE, out + SHADOW_SLOPE);
    const double defect = ball_log2(out + SLOPE);
    const double noise = ball_log2(out + NOISE);
    const double least = k->kernel.emerging[state] ? k->kernel.log2_emerging_tolerance : -INFINITY;
    const double tolerance = fmax(ball_log2(out + SIZE) - (double)k->kernel.bits, least);
    if (noise == INFINITY || defect > fmax(tolerance + DEFECT_ALLOWANCE_BITS, noise - NOISE_BITS))
        return false;
    const double truncation = fmax(defect - 3, least);
    if (truncation > -INFINITY) {
        fmpz_t exponent;
        fmpz_init(exponent);
        fmpz_set_d(exponent, ceil(truncation));
        arb_set_si(out + TRUNCATION,
                   arf_sgn(arb_midref(ball_jets_slot(k->probes, state))) < 0 ? -1 : 1);
        arb_mul_2exp_fmpz(out + TRUNCATION, out + TRUNCATION, exponent);
        fmpz_clear(exponent);
    }
    return true;
}

static bool try_step(kernel *base, step_kind kind, const fmpq_t extent, const fmpq_t end_time)
{
    ball_kernel *k = (ball_kernel *)base;
    const tape *t = base->tape;
    arb_set_fmpq(k->extent, extent, k->prec);
    arb_pow_ui(k->scratch, k->extent, (ulong)base->order, MAG_BITS);
    if (kind == STEP_POLYNOMIAL)
        arb_zero(k->scratch);
    for (slong i = 0; i < t->state_count; i++)
        if (!sum_series(k, i, k->scratch))
            return false;
    if (kind != STEP_CHECKED)
        return true;
    const arf_struct *time_unit = arb_midref(ball_jets_slot(k->jets, tape_time_slot(t)) + 1);
    /* So that the defect's noise shows what rounding the states can do. */
    for (slong i = 0; i < t->state_count; i++) {
        arb_ptr end = ball_jets_slot(k->probes + SHADOW, i);
        if (!t->flat[i])
            ball_jets_disturb(k->probes + SHADOW, end, end);
    }
    expand_lanes(k, k->probes, end_time, arf_get_d(time_unit, ARF_RND_NEAR), 1);
    for (slong i = 0; i < t->state_count; i++)
        if (!t->flat[i] && !base->zero[i] && !check_defect(k, i))
            return false;
    return true;
}

static void record_state(arb_ptr terms, ball_kernel *k, slong state)
{
    const slong order = k->kernel.order;
    arb_srcptr out = k->outcomes + state * OUTCOME_PARTS;
    for (slong p = 0; p <= order; p++) {
        arb_get_mid_arb(terms + p, ball_jets_slot(k->jets + SOLUTION, state) + p);
        set_distance(k->scratch, terms + p, ball_jets_slot(k->jets + SHADOW, state) + p);
        arb_add_error(terms + p, k->scratch);
        arb_mul_2exp_si(k->scratch, terms + p, -k->kernel.bits);
        arb_add_error(terms + p, k->scratch);
    }
    arb_div(k->scratch, out + NOISE, k->extent, MAG_BITS);
    arb_add_error(terms + FLINT_MIN(order, 1), k->scratch);
    arb_add_error(terms + order + 1, out + LAST_TERM);
    arb_add_error(terms + order + 1, out + TRUNCATION);
    arb_mul_2exp_si(terms + order + 1, terms + order + 1, 2);
}

static void accept(kernel *base, segment *record, const slong *outputs)
{
    ball_kernel *k = (ball_kernel *)base;
    record->prec = k->prec;
    record->balls = balls_new(record->count * (base->order + 2));
    for (slong i = 0; i < record->count; i++)
        record_state(record->balls + i * (base->order + 2), k, outputs[i]);
    for (slong i = 0; i < base->tape->state_count; i++) {
        if (base->tape->flat[i])
            continue;
        arb_srcptr out = k->outcomes + i * OUTCOME_PARTS;
        for (int lane = 0; lane < 2; lane++)
            arb_swap(ball_jets_slot(k->jets + lane, i), ball_jets_slot(k->probes + lane, i));
        arb_ptr shadow = ball_jets_slot(k->jets + SHADOW, i);
        arb_mul_2exp_si(k->scratch, out + NOISE, k->jets[SHADOW].noise_bits - 3);
        arb_add(k->scratch, k->scratch, out + SIZE, MAG_BITS);
        ball_jets_disturb(k->jets + SHADOW, shadow, k->scratch);
        arb_add(k->scratch, out + LAST_TERM, out + TRUNCATION, MAG_BITS);
        arb_mul_2exp_si(k->scratch, k->scratch, NOISE_BITS / 2);
        arb_add(shadow, shadow, k->scratch, k->prec);
        mag_zero(arb_radref(shadow));
    }
}

static void copy_state(kernel *base, slong to, slong from)
{
    const ball_jets *jets = ((ball_kernel *)base)->jets;
    for (int lane = 0; lane < 2; lane++)
        arb_set(ball_jets_slot(jets + lane, to), ball_jets_slot(jets + lane, from));
}

static double step_work(const kernel *base)
{
    return 5e-6 +
           2 * ball_jets_work(base->tape, base->order + 2, ((const ball_kernel *)base)->prec);
}

/* A constant such as sin(pi) is a ball around zero, so the shadow takes its edge. */
static void prepare_lane(ball_jets *j, slong noise_bits)
{
    j->approximate = true;
    j->noise_bits = noise_bits;
    for (slong slot = 0; slot < j->tape->first_result; slot++) {
        arb_ptr value = ball_jets_slot(j, slot);
        if (noise_bits > 0) {
            arb_get_ubound_arf(arb_midref(value), value, j->prec);
            ball_jets_disturb(j, value, value);
        }
        mag_zero(arb_radref(value));
    }
}

kernel *ball_kernel_new(const tape *t, slong highest_order, slong bits)
{
    static const kernel_methods methods = {free_kernel, expand,      log2_size,     log2_error,
                                           read_lane,   write_state, bound_defects, bounds,
                                           try_step,    accept,      copy_state,    step_work};
    ball_kernel *k = NEW(ball_kernel, 1);
    k->kernel = (kernel){.methods = &methods,
                         .tape = t,
                         .lanes = 2,
                         .bits = bits,
                         .log2_least_tolerance = -INFINITY};
    k->prec = bits + GUARD_BITS;
    k->outcomes = balls_new(OUTCOME_PARTS * t->state_count);
    taylor_models_init(&k->models, t, highest_order);
    arb_init(k->extent);
    arb_init(k->scratch);
    for (int lane = 0; lane < 2; lane++) {
        ball_jets_init(k->jets + lane, t, highest_order, k->prec);
        ball_jets_init(k->probes + lane, t, 1, k->prec);
        prepare_lane(k->jets + lane, lane == SHADOW ? bits - NOISE_BITS : 0);
        prepare_lane(k->probes + lane, lane == SHADOW ? bits - NOISE_BITS : 0);
    }
    k->probes[SHADOW].random += UINT64_C(1) << 62;
    return &k->kernel;
}
