/* A kernel on lanes. The including file defines `number` with the functions that jets_template.h
 * needs, and also KERNEL_NEW, NOISE_BITS, the costs, and the other functions used below. */

/* Below LARGEST, a product that underflows cannot come back above SMALLEST. */
static const double LARGEST = 0x1p400, SMALLEST = 0x1p-600;

enum { MOST_ORDER = 48 }; /* of an adaptive step: above the best one for pairs of doubles */

typedef struct sums_ahead sums_ahead;

typedef struct {
    const tape *tape;
    number *series, *scratch;
    slong stride;
    const lanes *noise;
    uint32_t random;
    bool out_of_range;
    const slot_scales *scales; /* NULL until a state is huge */
    double tolerance;
    double likely_power; /* of the step's likely extent, for the order in hand */
    sums_ahead *ahead;   /* by instruction, if the tape has fused products */
} jets;

/* Noise for each term of a series. */
ALWAYS_INLINE const lanes *noise_run(jets *j)
{
    j->random = j->random * 1664525U + 1013904223U;
    return j->noise + j->random / (UINT32_MAX / NOISE_COUNT + 1);
}

ALWAYS_INLINE lanes next_noise(jets *j)
{
    return *noise_run(j);
}

ALWAYS_INLINE void number_settle(number *value, jets *j)
{
    const lanes lead = leading(value);
    j->out_of_range |= fabs(lead[0]) > LARGEST;
    nudge(value, lead * next_noise(j));
}

#include "numeric/taylor/kernels/leading_products_template.h"

#define QUICK_PRODUCTS sum_leading_products
#define number_is_negligible(value, j) (leading(value)[0] == 0)
#define number_set(out, a) (*(out) = *(a))
#define IS_SCALED(j) ((j)->scales != NULL)
#define ALIGN_OPERANDS(j, a, b, in)                                                                \
    number aligned[2];                                                                             \
    if ((j)->scales != NULL) {                                                                     \
        const double *factors = (j)->scales->operands[(in) - (j)->tape->code];                     \
        aligned[0] = rescaled(a, factors[0]);                                                      \
        aligned[1] = rescaled(b, factors[1]);                                                      \
        (a) = aligned;                                                                             \
        (b) = aligned + 1;                                                                         \
    }
#define ALIGN_TERM(j, term, index)                                                                 \
    if ((j)->scales != NULL)                                                                       \
    *(term) = rescaled(term, (j)->scales->operands[index][0])
#define ALIGN_SLOPE(j, slope, state)                                                               \
    if ((j)->scales != NULL)                                                                       \
    *(slope) = rescaled(slope, (j)->scales->slopes[state])
#include "numeric/tape/jets_template.h"

#include "numeric/taylor/kernels/late_terms_template.h"
#include "numeric/taylor/kernels/plan_template.h"

typedef double real;
/* Far enough above the smallest double that e^-p of it still covers an underflow. */
#define UNDERFLOW_BOUND 0x1p-1000
#define real_of(value) ((double)(value))
#define real_power_of_two exp2
#define real_neg(a) (-(a))
#define real_add(a, b) ((a) + (b))
#define real_mul(a, b) ((a) * (b))
#define real_div(a, b) ((a) / (b))
#define real_at_most(a, b) ((a) <= (b))
#define real_apply(op, a, b) operation_double(op, a, b, 0)

#include "numeric/tape/taylor_model_template.h"

/* What a step would do to one state. */
typedef struct {
    number end;
    double size, last_term, truncation, noise;
} outcome;

typedef struct {
    kernel kernel;
    jets jets, probe;
    char *storage; /* of the series, which start on a cache line */
    series_move *plan;
    number scratch;
    lanes noise[NOISE_COUNT + MOST_ORDER];
    lanes *in_doubles; /* room for a copy of the series, if there may be late terms */
    slong first_late;  /* the terms from this one on are only as good as doubles */
    outcome *outcomes;
    double tolerance, extent;
    slot_scales scales;
    taylor_models models;
    bool constants_out_of_range, constants_weighed;
} lanes_kernel;

static void free_kernel(kernel *base)
{
    lanes_kernel *k = (lanes_kernel *)base;
    flint_free(k->storage);
    flint_free(k->plan);
    flint_free(k->jets.ahead);
    flint_free(k->outcomes);
    slot_scales_clear(&k->scales);
    taylor_models_clear(&k->models);
    flint_free(k);
}

ALWAYS_INLINE void set_time(jets *j, const fmpq_t time)
{
    if (!j->tape->uses_time)
        return;
    number *slot = jets_slot(j, tape_time_slot(j->tape));
    *slot = number_of(double_double_from_rational(time));
    number_settle(slot, j);
}

static const double HUGE_STATE = 0x1p100;

static void use_scales(lanes_kernel *k)
{
    if (k->jets.scales == NULL)
        slot_scales_init(&k->scales, k->kernel.tape);
    k->jets.scales = k->probe.scales = &k->scales;
}

/* Moves the size of a huge state into its slot's scale. */
ALWAYS_INLINE bool rescale_states(lanes_kernel *k)
{
    const tape *t = k->kernel.tape;
    for (slong i = 0; i < t->state_count; i++) {
        number *state = jets_slot(&k->jets, i);
        const double size = lanes_norm(leading(state));
        if (!(size > HUGE_STATE || (k->jets.scales != NULL && k->scales.exponents[i] > 0)) ||
            !isnormal(size))
            continue;
        use_scales(k);
        const slong change = FLINT_MAX(ilogb(size), -k->scales.exponents[i]);
        k->scales.exponents[i] += change;
        *state = rescaled(state, ldexp(1, -(int)change));
    }
    return k->jets.scales == NULL || slot_scales_update(&k->scales, t);
}

/* Roots, logarithms and quotients bring a number that underflowed back into view. */
static bool may_reveal_underflow(const jets *j)
{
    const tape *t = j->tape;
    for (const instruction *in = t->code; t->has_ranges && in < t->code + t->length; in++)
        if (operation_is_singular_at_zero(in->op) &&
            fabs(leading(jets_slot(j, in->arg[in->op == OP_DIV]))[0]) < SMALLEST)
            return true;
    return false;
}

VECTORISED static void expand(kernel *base, const fmpq_t time, double time_unit)
{
    lanes_kernel *self = (lanes_kernel *)base;
    jets *j = &self->jets;
    j->out_of_range = !rescale_states(self) || self->constants_out_of_range;
    set_time(j, time);
    jets_slot(j, tape_time_slot(j->tape))[1] = number_of((double_double){time_unit, 0});
    j->likely_power = 1;
    const double likely_extent = base->likely_length / fabs(time_unit);
    slong k = 0;
    for (;
         k < base->order && !rest_needs_only_doubles(j, k, base->order, base->bits, likely_extent);
         k++) {
        if (k > 0 && j->scales == NULL)
            plan_raise(j, self->plan, k);
        else
            jets_raise(j, k);
        j->likely_power *= likely_extent;
    }
    if (k < base->order)
        extend_in_doubles(j, self->plan, self->in_doubles, k, base->order);
    self->first_late = DROPS_BITS ? k + 1 : 0;
    base->out_of_range = j->out_of_range || may_reveal_underflow(j);
}

/* Within 0.09 of log2, from the bits alone. */
static double quick_log2(double size)
{
    if (!(size >= 0x1p-1022 && size < INFINITY))
        return size < INFINITY ? -INFINITY : INFINITY;
    int64_t bits;
    memcpy(&bits, &size, sizeof bits);
    return (double)bits * 0x1p-52 - 1023;
}

/* A shadow counts for this much, so that its noise alone limits no step. */
static const double SHADOW_SHARE = 1.0 / (4 << NOISE_BITS);

static slong exponent_of(const jets *j, slong slot)
{
    return j->scales != NULL ? j->scales->exponents[slot] : 0;
}

static double log2_size(const kernel *base, slong slot, slong power)
{
    const jets *j = &((const lanes_kernel *)base)->jets;
    const lanes discounted =
        leading(jets_slot(j, slot) + power) * (lanes){1, SHADOW_SHARE, SHADOW_SHARE, SHADOW_SHARE};
    return quick_log2(lanes_norm(discounted)) + (double)exponent_of(j, slot);
}

ALWAYS_INLINE double error_of(const lanes_kernel *k, const number *value)
{
    return 2 * (spread(value) + k->tolerance * fabs(leading(value)[0]));
}

static double log2_error(const kernel *base, slong slot, slong power)
{
    const lanes_kernel *k = (const lanes_kernel *)base;
    return quick_log2(error_of(k, jets_slot(&k->jets, slot) + power)) +
           (double)exponent_of(&k->jets, slot);
}

static void read_lane(const kernel *base, arb_t out, slong slot, slong power, int lane)
{
    const jets *j = &((const lanes_kernel *)base)->jets;
    double_double_to_ball(out, lane_of(jets_slot(j, slot) + power, lane));
    arb_mul_2exp_si(out, out, exponent_of(j, slot));
}

static void write_state(kernel *base, slong state, slong power, arb_srcptr values)
{
    lanes_kernel *k = (lanes_kernel *)base;
    const double bits = ball_log2(values);
    const slong exponent = power > 0 ? exponent_of(&k->jets, state)
                           : bits > log2(HUGE_STATE) && isfinite(bits) ? (slong)bits
                                                                       : 0;
    if (exponent > 0)
        use_scales(k);
    if (k->jets.scales != NULL)
        k->scales.exponents[state] = exponent;
    if (DROPS_BITS && power > 0)
        k->first_late = base->order + 1;
    arb_t scaled;
    arb_init(scaled);
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        arb_mul_2exp_si(scaled, values + lane, -exponent);
        set_lane(jets_slot(&k->jets, state) + power, lane, double_double_from_ball(scaled));
    }
    arb_clear(scaled);
}

/* One shadow is enough to show a factor that is zero in the solution by rounding alone. */
ALWAYS_INLINE double magnitude(const number *value)
{
    const double shadow = fabs(leading(value)[1]) * SHADOW_SHARE;
    const double own = fabs(leading(value)[0]);
    return shadow > own ? shadow : own;
}

/* The sizes of four terms from this one on. */
ALWAYS_INLINE lanes four_magnitudes(const number *series)
{
    const lanes terms[] = {leading(series), leading(series + 1), leading(series + 2),
                           leading(series + 3)};
    const lanes own = {terms[0][0], terms[1][0], terms[2][0], terms[3][0]};
    const lanes shadow = {terms[0][1], terms[1][1], terms[2][1], terms[3][1]};
    return lanes_larger(lanes_abs(shadow) * SHADOW_SHARE, lanes_abs(own));
}

/* Sets terms 1 to order - 1, four at a time so that few operations wait, and returns their sum. */
ALWAYS_INLINE double weigh_terms(double *terms, const number *series, const double *powers,
                                 slong order)
{
    lanes sums = lanes_of(0);
    slong p = 1;
    for (; p + LANE_COUNT <= order; p += LANE_COUNT) {
        lanes weighed;
        memcpy(&weighed, powers + p, sizeof weighed);
        weighed *= four_magnitudes(series + p);
        memcpy(terms + p, &weighed, sizeof weighed);
        sums += weighed;
    }
    double sum = 0;
    for (; p < order; p++)
        sum += terms[p] = magnitude(series + p) * powers[p];
    return sum + ((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

ALWAYS_INLINE void weigh_slots(lanes_kernel *k, double s)
{
    const tape *t = k->kernel.tape;
    const slong order = k->models.order = k->kernel.order;
    double powers[MOST_ORDER + LANE_COUNT];
    const double square = s * s;
    lanes four = {1, s, square, square * s};
    for (slong p = 0; p <= order; p += LANE_COUNT, four *= square * square)
        memcpy(powers + p, &four, sizeof four);
    for (slong i = k->constants_weighed ? t->weighed_constants : 0; i < t->weighed_count; i++) {
        const slong slot = t->weighed[i];
        const number *series = jets_slot(&k->jets, slot);
        slot_model *u = k->models.slots + slot;
        const double variation =
            t->flat[slot]
                ? 0
                : weigh_terms(k->models.terms + slot * k->models.stride, series, powers, order);
        u->start = leading(series)[0];
        u->size = magnitude(series);
        u->variation = variation;
        if (slot < t->state_count && !t->flat[slot])
            u->remainder = magnitude(series + order) * powers[order];
    }
    k->constants_weighed = true;
}

VECTORISED static double bound_defects(kernel *base, double s)
{
    lanes_kernel *k = (lanes_kernel *)base;
    const tape *t = base->tape;
    const slot_scales *scales = k->jets.scales;
    weigh_slots(k, s);
    k->models.factors = scales != NULL ? scales->operands : NULL;
    taylor_models_bound(&k->models);
    const double length = s * fabs(leading(jets_slot(&k->jets, tape_time_slot(t)) + 1)[0]);
    double worst = 0;
    for (slong i = 0; i < t->state_count; i++) {
        if (t->flat[i])
            continue;
        const double tolerance = k->tolerance * state_size(&k->models, i) + SMALLEST +
                                 (base->emerging[i] ? exp2(base->log2_emerging_tolerance) : 0);
        const double rounding = spread(jets_slot(&k->jets, i) + 1) * s * SHADOW_SHARE;
        const double share =
            defect_bound(&k->models, i, length * (scales != NULL ? scales->slopes[i] : 1)) /
            ((1 << DEFECT_ALLOWANCE_BITS) * tolerance + rounding);
        if (isnan(share))
            return INFINITY;
        worst = share > worst ? share : worst;
    }
    if (t->watched_count > 0)
        bound_truncations(&k->models, base->emerging, length,
                          scales != NULL ? scales->slopes : NULL);
    return quick_log2(worst);
}

static slot_bounds bounds(const kernel *base, slong slot)
{
    const lanes_kernel *k = (const lanes_kernel *)base;
    const slot_model *u = k->models.slots + slot;
    const double exponent = (double)exponent_of(&k->jets, slot);
    return (slot_bounds){quick_log2(smallest_in(u->range)) + exponent,
                         quick_log2(u->remainder) + exponent};
}

/* Horner's rule on one state's series, with its derivative by s. */
typedef struct {
    const number *terms;
    number value, slope;
    double size;
} series_sum;

ALWAYS_INLINE void add_late_term(series_sum *sum, slong p, lanes s, bool with_slope)
{
    const lanes term = leading(sum->terms + p);
    if (with_slope)
        sum->slope = number_of_lanes(leading(&sum->slope) * s + leading(&sum->value));
    sum->value = number_of_lanes(leading(&sum->value) * s + term);
    sum->size = sum->size * s[0] + fabs(term[0]);
}

ALWAYS_INLINE void add_full_term(series_sum *sum, slong p, const number *s, bool with_slope)
{
    if (with_slope)
        multiply_add(&sum->slope, s, &sum->value);
    multiply_add(&sum->value, s, sum->terms + p);
    sum->size = sum->size * leading(s)[0] + fabs(leading(sum->terms + p)[0]);
}

ALWAYS_INLINE series_sum begin_sum(const lanes_kernel *k, slong state, slong power)
{
    const number *terms = jets_slot(&k->jets, state);
    return (series_sum){terms, terms[power], number_of_lanes(lanes_of(0)),
                        fabs(leading(terms + power)[0])};
}

ALWAYS_INLINE void end_sum(lanes_kernel *k, number *slopes, slong state, const series_sum *sum,
                           double last_term)
{
    outcome *out = k->outcomes + state;
    out->end = sum->value;
    out->size = sum->size;
    out->last_term = last_term;
    slopes[state] = sum->slope;
}

/* Two states go side by side, since each one's sum is a chain of operations that wait for one
 * another. */
ALWAYS_INLINE void sum_two_series(lanes_kernel *k, number *slopes, const number *s, slong first,
                                  slong second, double last_power, bool with_slopes)
{
    const slong order = k->kernel.order;
    series_sum a = begin_sum(k, first, order);
    series_sum b = begin_sum(k, second, order);
    slong p = order - 1;
    for (const slong first_late = k->first_late; p >= first_late; p--) {
        add_late_term(&a, p, leading(s), with_slopes);
        add_late_term(&b, p, leading(s), with_slopes);
    }
    for (; p >= 0; p--) {
        add_full_term(&a, p, s, with_slopes);
        add_full_term(&b, p, s, with_slopes);
    }
    end_sum(k, slopes, first, &a, leading(a.terms + order)[0] * last_power);
    end_sum(k, slopes, second, &b, leading(b.terms + order)[0] * last_power);
}

/* Sums the series, and may leave their derivatives by s in `slopes`. */
ALWAYS_INLINE void sum_series(lanes_kernel *k, number *slopes, const number *s, bool with_slopes)
{
    const tape *t = k->kernel.tape;
    double last_power = 1;
    double square = k->extent;
    for (slong bits = k->kernel.order; bits > 0; bits >>= 1) {
        last_power *= bits & 1 ? square : 1;
        square *= square;
    }
    slong waiting = NO_SLOT;
    for (slong i = 0; i < t->state_count; i++) {
        if (t->flat[i]) {
            const series_sum constant = begin_sum(k, i, 0);
            end_sum(k, slopes, i, &constant, 0);
        } else if (waiting == NO_SLOT) {
            waiting = i;
        } else {
            sum_two_series(k, slopes, s, waiting, i, last_power, with_slopes);
            waiting = NO_SLOT;
        }
    }
    if (waiting != NO_SLOT)
        sum_two_series(k, slopes, s, waiting, waiting, last_power, with_slopes);
}

/* The defect is the step times the difference of the right-hand side and the polynomial's slope. */
ALWAYS_INLINE bool check_defects(lanes_kernel *k, const number *slopes, const fmpq_t end_time)
{
    const tape *t = k->kernel.tape;
    const number *time_unit = jets_slot(&k->jets, tape_time_slot(t)) + 1;
    set_time(&k->probe, end_time);
    jets_values(&k->probe);
    for (slong i = 0; i < t->state_count; i++) {
        if (t->flat[i] || k->kernel.zero[i])
            continue;
        outcome *out = k->outcomes + i;
        number defect;
        number_mul(&defect, jets_slot(&k->probe, t->rhs[i]), time_unit, &k->jets);
        ALIGN_SLOPE(&k->jets, &defect, i);
        number_sub(&defect, &defect, slopes + i, &k->jets);
        const double least =
            SMALLEST + (k->kernel.emerging[i] ? exp2(k->kernel.log2_emerging_tolerance) : 0);
        out->noise = spread(&defect) * k->extent;
        const double excess = fabs(leading(&defect)[0]) * k->extent - out->noise;
        if (!(excess <= (1 << DEFECT_ALLOWANCE_BITS) * (k->tolerance * out->size + least)) ||
            !isfinite(out->noise))
            return false;
        out->truncation = least + (excess > 0 ? excess / 8 : 0);
    }
    return true;
}

VECTORISED static bool try_step(kernel *base, step_kind kind, const fmpq_t extent,
                                const fmpq_t end_time)
{
    lanes_kernel *k = (lanes_kernel *)base;
    const tape *t = base->tape;
    const number s = number_of(double_double_from_rational(extent));
    number *slopes = jets_slot(&k->probe, t->slot_count);
    k->extent = leading(&s)[0];
    if (k->extent < SMALLEST) {
        base->out_of_range = true;
        return false;
    }
    if (kind == STEP_CHECKED)
        sum_series(k, slopes, &s, true);
    else
        sum_series(k, slopes, &s, false);
    for (slong i = 0; i < t->state_count; i++) {
        outcome *out = k->outcomes + i;
        out->noise = 0;
        out->truncation = kind != STEP_ROUGH && !t->flat[i] && !base->zero[i] ? SMALLEST : 0;
        if (kind == STEP_POLYNOMIAL)
            out->last_term = 0;
        if (kind == STEP_CHECKED)
            *jets_slot(&k->probe, i) = out->end;
        if (kind == STEP_CHECKED &&
            !t->flat[i]) /* so that the defect's noise shows what rounding the states can do */
            number_settle(jets_slot(&k->probe, i), &k->probe);
        if (!(lanes_norm(leading(&out->end)) <= LARGEST)) {
            base->out_of_range = true;
            return false;
        }
    }
    return kind != STEP_CHECKED || check_defects(k, slopes, end_time);
}

ALWAYS_INLINE void record_state(segment_term *terms, const lanes_kernel *k, slong state)
{
    const slong order = k->kernel.order;
    const outcome *out = k->outcomes + state;
    const number *series = jets_slot(&k->jets, state);
    for (slong p = 0; p <= order; p++) {
        terms[p] = (segment_term){lane_of(series + p, 0), error_of(k, series + p)};
    }
    if (order > 0)
        terms[1].error += out->noise / k->extent;
    terms[order + 1] = (segment_term){.error = 4 * (fabs(out->last_term) + out->truncation)};
}

VECTORISED static void accept(kernel *base, segment *record, const slong *outputs)
{
    lanes_kernel *k = (lanes_kernel *)base;
    const slong length = base->order + 2;
    if (record->count > 0)
        record->terms = flint_malloc((size_t)(record->count * length) * sizeof(segment_term));
    for (slong i = 0; i < record->count; i++)
        record_state(record->terms + i * length, k, outputs[i]);
    record->exponents =
        k->jets.scales != NULL && record->count > 0 ? NEW(slong, record->count) : NULL;
    for (slong i = 0; i < record->count && record->exponents != NULL; i++)
        record->exponents[i] = k->scales.exponents[outputs[i]];
    for (slong i = 0; i < base->tape->state_count; i++) {
        if (base->tape->flat[i])
            continue;
        const outcome *out = k->outcomes + i;
        /* Errors that keep their sign add up faster than random ones, so some of these do. */
        const double lost = out->last_term + copysign(out->truncation, leading(&out->end)[0]);
        const double bias = (i % 3 == 1 ? -k->tolerance : k->tolerance) * out->size;
        const double random = out->size + out->noise / (k->tolerance * (8 << NOISE_BITS));
        *jets_slot(&k->jets, i) = out->end;
        nudge(jets_slot(&k->jets, i), next_noise(&k->jets) * random + (lanes){0, bias, 0, 0} +
                                          (lanes){0, 0, 0.5, 1} * (lost * (1 << NOISE_BITS)));
    }
}

static void copy_state(kernel *base, slong to, slong from)
{
    const lanes_kernel *k = (lanes_kernel *)base;
    *jets_slot(&k->jets, to) = *jets_slot(&k->jets, from);
    if (k->jets.scales != NULL)
        k->scales.exponents[to] = k->scales.exponents[from];
}

static double step_work(const kernel *base)
{
    const tape *t = base->tape;
    const double terms = (double)base->order;
    return 1e-6 + (double)t->functions * FUNCTION_COST +
           PRODUCT_COST * terms *
               ((double)t->convolutions * terms / 2 + 2 * (double)(t->length + 4 * t->state_count));
}

static void load_inputs(lanes_kernel *k)
{
    const tape *t = k->kernel.tape;
    arb_ptr inputs = tape_enclose_inputs(t, 128);
    for (slong i = 0; i < t->first_result; i++) {
        if (i == tape_time_slot(t))
            continue;
        number *slot = jets_slot(&k->jets, i);
        *slot = number_of(double_double_from_ball(inputs + i));
        if (!arb_is_zero(inputs + i) && !(fabs(leading(slot)[0]) >= 1 / LARGEST))
            k->jets.out_of_range = true;
        number_settle(slot, &k->jets);
        *jets_slot(&k->probe, i) = *slot;
    }
    balls_free(inputs, t->first_result);
}

kernel *KERNEL_NEW(const tape *t, slong highest_order, slong bits)
{
    static const kernel_methods methods = {free_kernel, expand,      log2_size,     log2_error,
                                           read_lane,   write_state, bound_defects, bounds,
                                           try_step,    accept,      copy_state,    step_work};
    lanes_kernel *k = NEW(lanes_kernel, 1);
    const slong stride = FLINT_MAX(highest_order + 1, 2);
    k->kernel = (kernel){.methods = &methods,
                         .tape = t,
                         .lanes = LANE_COUNT,
                         .bits = bits,
                         .log2_least_tolerance = log2(SMALLEST)};
    const slong series_length = t->slot_count * stride;
    const slong numbers = series_length + t->slot_count + t->state_count;
    const slong copied = DROPS_BITS && t->product_count == 0 ? series_length : 0;
    k->storage = NEW(char, numbers * sizeof(number) + copied * sizeof(lanes) + CACHE_LINE);
    number *series = (number *)(k->storage + CACHE_LINE - (uintptr_t)k->storage % CACHE_LINE);
    k->in_doubles = (lanes *)(series + numbers);
    k->first_late = highest_order + 1;
    k->tolerance = ldexp(1, -(int)k->kernel.bits);
    k->jets =
        (jets){t, series, &k->scratch, stride, k->noise, 1, false, NULL, k->tolerance, 1, NULL};
    k->probe = (jets){t,    series + series_length, &k->scratch, 1,   k->noise, 2, false,
                      NULL, k->tolerance,           1,           NULL};
    k->jets.ahead = t->product_count > 0 ? NEW(sums_ahead, t->length) : NULL;
    k->plan = series_plan_new(t, stride * (slong)sizeof(lanes));
    k->outcomes = NEW(outcome, t->state_count);
    for (int i = 0; i < NOISE_COUNT + MOST_ORDER; i++)
        for (int lane = 1; lane < LANE_COUNT; lane++) {
            const uint64_t random = hash_mix((uint64_t)i / 2 + 1, (uint64_t)lane);
            const double share = 0.5 + 0x1p-54 * (double)(random >> 11);
            k->noise[i][lane] =
                ((random ^ (uint64_t)i) & 1 ? share : -share) * k->tolerance * (1 << NOISE_BITS);
        }
    taylor_models_init(&k->models, t, highest_order);
    load_inputs(k);
    k->constants_out_of_range = k->jets.out_of_range;
    return &k->kernel;
}
