/* Taylor models (Berz and Makino) of a tape's slots over a whole step, for any kind of real.
 *
 * Let the states follow their polynomials of degree p for 0 <= s <= h. Each slot then has a true
 * value u(s), and the polynomial U(s) of degree p - 1 that the recurrences gave it. Its remainder r
 * is a number with
 *
 *     |u(s) - U(s)| <= r w(s),    w(s) = e^(p (s/h - 1)).
 *
 * Every (s/h)^k with k >= p is below w, and the integral of w up to s is below (h/p) w(s). The
 * remainder of a right-hand side bounds the defect of its state's polynomial at every point of the
 * step, so no pulse can hide there. Rounding is left to the shadows.
 *
 * The including file defines `real`, UNDERFLOW_BOUND and the real_* functions used below. */

typedef struct {
    real low, high;
} interval;

typedef struct {
    real size, variation; /* bounds on |U(0)| and on |U(s) - U(0)| */
    real remainder;
    /* These are kept only if the tape has ranges. The range holds u. Unless the slot is loose, it
     * also holds U and all that lies between the two. */
    real start;
    interval range;
    bool loose;
    real slope_remainders[2]; /* as assumed for a function's partial derivatives */
} slot_model;

typedef struct {
    const tape *tape;
    slong order, stride;
    /* The kernel fills in |coefficient k| h^k, at slot * stride + k, for the slots that are
     * `weighed`, and the model's start. A state's last term is its remainder. */
    real *terms;
    slot_model *slots;
    double (*factors)[2]; /* see slot_scales, or NULL */
} taylor_models;

static void taylor_models_init(taylor_models *m, const tape *t, slong highest_order)
{
    *m = (taylor_models){.tape = t,
                         .stride = FLINT_MAX(highest_order, 1),
                         .terms = NEW(real, t->slot_count * FLINT_MAX(highest_order, 1)),
                         .slots = NEW(slot_model, t->slot_count)};
}

static void taylor_models_clear(taylor_models *m)
{
    flint_free(m->terms);
    flint_free(m->slots);
}

ALWAYS_INLINE real real_max(real a, real b)
{
    return real_at_most(a, b) ? b : a;
}

ALWAYS_INLINE real real_min(real a, real b)
{
    return real_at_most(a, b) ? a : b;
}

ALWAYS_INLINE real real_abs(real a)
{
    return real_max(a, real_neg(a));
}

ALWAYS_INLINE real real_times(real a, double factor)
{
    return real_mul(a, real_of(factor));
}

ALWAYS_INLINE bool real_is_zero(real a)
{
    return real_at_most(real_abs(a), real_of(0));
}

ALWAYS_INLINE real norm_of(const slot_model *u)
{
    return real_add(u->size, u->variation);
}

static interval whole_line(void)
{
    return (interval){real_of(-INFINITY), real_of(INFINITY)};
}

/* The interval between two values, with room for their rounding. */
static interval between(real a, real b)
{
    static const double ROUNDING = 0x1p-50; /* eight roundings of a double */
    if (!real_at_most(a, b) && !real_at_most(b, a))
        return whole_line();
    const real low = real_min(a, b);
    const real high = real_max(a, b);
    return (interval){
        real_times(low, real_at_most(low, real_of(0)) ? 1 + ROUNDING : 1 - ROUNDING),
        real_times(high, real_at_most(high, real_of(0)) ? 1 - ROUNDING : 1 + ROUNDING)};
}

static interval hull(interval a, interval b)
{
    return (interval){real_min(a.low, b.low), real_max(a.high, b.high)};
}

static interval widened(interval a, real margin)
{
    return between(real_add(a.low, real_neg(margin)), real_add(a.high, margin));
}

static real largest_in(interval a)
{
    return real_max(real_neg(a.low), a.high);
}

static real smallest_in(interval a)
{
    return real_max(real_max(a.low, real_neg(a.high)), real_of(0));
}

static interval interval_product(interval a, interval b)
{
    return hull(between(real_mul(a.low, b.low), real_mul(a.high, b.high)),
                between(real_mul(a.low, b.high), real_mul(a.high, b.low)));
}

static interval monotone_image(operation op, real low, real high, real second)
{
    return between(real_apply(op, low, second), real_apply(op, high, second));
}

static double sum_factor(const taylor_models *m, const instruction *in, int operand)
{
    return m->factors != NULL ? m->factors[in - m->tape->code][operand] : 1;
}

static double product_factor(const taylor_models *m, slong product)
{
    return m->factors != NULL ? m->factors[m->tape->length + product][0] : 1;
}

static interval product_range(const taylor_models *m, const int32_t *factor)
{
    const interval a = m->slots[factor[0]].range;
    if (factor[0] != factor[1])
        return interval_product(a, m->slots[factor[1]].range);
    return between(real_mul(smallest_in(a), smallest_in(a)),
                   real_mul(largest_in(a), largest_in(a)));
}

static interval interval_times(interval a, double factor)
{
    return between(real_times(a.low, factor), real_times(a.high, factor));
}

static interval range_with_products(const taylor_models *m, const instruction *in)
{
    interval sum = interval_times(m->slots[in->arg[0]].range, sum_factor(m, in, 0));
    for (slong p = in->first_product; p < in->first_product + in->product_count; p++) {
        const interval term =
            interval_times(product_range(m, m->tape->products[p].factor), product_factor(m, p));
        sum = between(real_add(sum.low, term.low), real_add(sum.high, term.high));
    }
    return sum;
}

/* Plain interval arithmetic. */
static interval natural_range(const taylor_models *m, const instruction *in)
{
    const interval a = m->slots[in->arg[0]].range;
    const interval b = m->slots[in->arg[1]].range;
    switch (in->op) {
    case OP_ADD:
    case OP_SUB: {
        if (in->product_count > 0)
            return range_with_products(m, in);
        const double first = sum_factor(m, in, 0);
        const double second = sum_factor(m, in, 1) * (in->op == OP_SUB ? -1 : 1);
        const interval term = interval_times(b, second);
        return between(real_add(real_times(a.low, first), term.low),
                       real_add(real_times(a.high, first), term.high));
    }
    case OP_NEG: return (interval){real_neg(a.high), real_neg(a.low)};
    case OP_MUL: return product_range(m, in->arg);
    case OP_DIV:
        if (real_is_zero(smallest_in(b)))
            return whole_line();
        return interval_product(a,
                                between(real_div(real_of(1), b.low), real_div(real_of(1), b.high)));
    case OP_SIN:
    case OP_COS: return (interval){real_of(-1), real_of(1)};
    case OP_TAN:
    case OP_ATAN2: return whole_line();
    case OP_COSH:
    case OP_SECH_SQUARED: return monotone_image(in->op, smallest_in(a), largest_in(a), a.low);
    case OP_POW:
        if (!real_at_most(real_of(0), a.low))
            return whole_line();
        return hull(monotone_image(OP_POW, a.low, a.high, b.low),
                    monotone_image(OP_POW, a.low, a.high, b.high));
    default: return monotone_image(in->op, a.low, a.high, a.low);
    }
}

/* A slot is loose if its polynomial says less than its range does. */
static void set_range(slot_model *u, interval natural)
{
    const real reach = real_add(u->variation, u->remainder);
    const interval near = widened(between(u->start, u->start), reach);
    const real clearance = smallest_in(natural);
    u->loose = !real_at_most(u->remainder, u->variation) ||
               !(real_is_zero(clearance) || real_at_most(real_times(u->remainder, 2), clearance));
    if (!u->loose)
        natural = widened(natural, u->remainder);
    u->range = (interval){real_max(natural.low, near.low), real_min(natural.high, near.high)};
}

/* A bound on the terms of degree p and more in A B, or with `by_power` in s A'(s) B(s). */
ALWAYS_INLINE real dropped_terms(const taylor_models *m, slong a_slot, slong b_slot, bool by_power)
{
    const real *a = m->terms + a_slot * m->stride;
    const real *b = m->terms + b_slot * m->stride;
    real tail = real_of(0);
    real sum = real_of(0);
    for (slong i = 1; i < m->order; i++) {
        tail = real_add(tail, b[m->order - i]);
        sum = real_add(sum, real_mul(by_power ? real_times(a[i], (double)i) : a[i], tail));
    }
    return sum;
}

/* A bound on h |U'|. */
static real speed_of(const taylor_models *m, slong slot)
{
    real speed = real_of(0);
    for (slong i = 1; i < m->order; i++)
        speed = real_add(speed, real_times(m->terms[slot * m->stride + i], (double)i));
    return speed;
}

/* The remainder that a plain bound on |u - U| amounts to, since w is at least e^-p. */
static real remainder_from_bound(const taylor_models *m, real bound)
{
    return real_mul(bound, real_power_of_two(ceil((double)m->order * M_LOG2E)));
}

/* Whether the function may change by too many factors of e for its series to tell anything. Its
 * range then serves, which is enough where it is negligible, as far out on the tail of a pulse. */
static bool is_wild(const taylor_models *m, const instruction *in)
{
    const slot_model *a = m->slots + in->arg[0];
    real change = real_add(speed_of(m, in->arg[0]), a->remainder);
    switch (in->op) {
    case OP_EXP:
    case OP_SINH:
    case OP_COSH: break;
    case OP_SECH_SQUARED: change = real_times(change, 2); break;
    case OP_SQRT:
    case OP_POW: {
        const real power = in->op == OP_POW ? m->slots[in->arg[1]].size : real_of(0.5);
        change = real_div(real_mul(change, real_add(power, real_of(1))), smallest_in(a->range));
        break;
    }
    default: return false;
    }
    return !real_at_most(change, real_of((double)m->order / 4));
}

static bool is_still(const slot_model *u)
{
    return real_is_zero(real_add(u->variation, u->remainder));
}

/* For u = f(a), with the slope g = f'(a) and its polynomial G:
 *
 *     |f(a) - f(A)| <= max |g| r_a w,
 *     (f(A) - U)'    = (f'(A) - G) A' + the terms dropped from G A'.
 *
 * A slope depends on the function itself, so its remainder is assumed, and checked afterwards. If
 * it comes out smaller, it cannot have been passed anywhere in the step. */
static real chain_remainder(const taylor_models *m, slot_model *u, const instruction *in)
{
    real remainder = real_of(0);
    for (int i = 0; i < 2; i++) {
        const slot_model *a = m->slots + in->arg[i];
        if (in->slope[i] == NO_SLOT || is_still(a))
            continue;
        remainder = real_add(remainder, UNDERFLOW_BOUND);
        const real assumed = u->slope_remainders[i];
        const real steepest = real_add(norm_of(m->slots + in->slope[i]), assumed);
        if (a->loose) { /* A may leave the range in which the slope is known */
            const real change = real_mul(steepest, real_add(a->variation, a->remainder));
            remainder =
                real_add(remainder, remainder_from_bound(m, real_add(change, u->variation)));
            continue;
        }
        const real drift = real_add(real_mul(assumed, speed_of(m, in->arg[i])),
                                    dropped_terms(m, in->arg[i], in->slope[i], true));
        remainder = real_add(remainder, real_add(real_mul(steepest, a->remainder),
                                                 real_times(drift, 1 / (double)m->order)));
    }
    return remainder;
}

static bool uses_slopes(const taylor_models *m, const instruction *in)
{
    return in->rule == RULE_CHAIN &&
           !(in->slope[0] != NO_SLOT && is_wild(m, in) && !is_still(m->slots + in->arg[0]));
}

ALWAYS_INLINE real product_remainder(const taylor_models *m, const int32_t *factor)
{
    const slot_model *a = m->slots + factor[0];
    const slot_model *b = m->slots + factor[1];
    return real_add(real_add(dropped_terms(m, factor[0], factor[1], false),
                             real_mul(a->remainder, real_add(norm_of(b), b->remainder))),
                    real_mul(b->remainder, norm_of(a)));
}

ALWAYS_INLINE real remainder_with_products(const taylor_models *m, const instruction *in)
{
    real sum = real_times(m->slots[in->arg[0]].remainder, sum_factor(m, in, 0));
    for (slong p = in->first_product; p < in->first_product + in->product_count; p++)
        sum = real_add(sum, real_times(product_remainder(m, m->tape->products[p].factor),
                                       product_factor(m, p)));
    return sum;
}

ALWAYS_INLINE real remainder_of(const taylor_models *m, slot_model *u, const instruction *in,
                                interval natural)
{
    const slot_model *a = m->slots + in->arg[0];
    const slot_model *b = m->slots + in->arg[1];
    switch (in->rule) {
    case RULE_FLAT: return real_of(0);
    case RULE_SCALE: return real_mul(a->size, b->remainder);
    case RULE_MUL: return product_remainder(m, in->arg);
    case RULE_PRODUCTS: return remainder_with_products(m, in);
    case RULE_DIV: /* u - U = (a - b U) / b, and A - B U has only the dropped terms of B U */
        return real_div(
            real_add(real_add(dropped_terms(m, in->arg[1], u - m->slots, false), a->remainder),
                     real_mul(b->remainder, norm_of(u))),
            smallest_in(b->range));
    case RULE_CHAIN:
        if (uses_slopes(m, in))
            return chain_remainder(m, u, in);
        return real_add(remainder_from_bound(m, real_add(largest_in(natural), norm_of(u))),
                        UNDERFLOW_BOUND);
    default:
        if (in->op == OP_NEG)
            return a->remainder;
        return real_add(real_times(a->remainder, sum_factor(m, in, 0)),
                        real_times(b->remainder, sum_factor(m, in, 1)));
    }
}

ALWAYS_INLINE void follow_tape(taylor_models *m)
{
    const tape *t = m->tape;
    slot_model *u = m->slots + t->first_result;
    for (const instruction *in = t->code; in < t->code + t->length; in++, u++) {
        const bool ranged = t->has_ranges && in->rule != RULE_FLAT;
        const interval natural = ranged ? natural_range(m, in) : whole_line();
        u->remainder = remainder_of(m, u, in, natural);
        if (t->has_ranges)
            set_range(u, natural);
    }
}

/* Raises each assumption that fell short, and returns whether there was none. */
static bool check_assumptions(taylor_models *m, bool give_up)
{
    const tape *t = m->tape;
    bool held = true;
    for (const instruction *in = t->code; in < t->code + t->length; in++)
        for (int i = 0; i < 2 && uses_slopes(m, in); i++) {
            real *assumed = m->slots[t->first_result + (in - t->code)].slope_remainders + i;
            if (in->slope[i] == NO_SLOT || is_still(m->slots + in->arg[i]) ||
                !real_at_most(*assumed, real_times(*assumed, 2)) ||
                real_at_most(real_of(INFINITY), *assumed) ||
                real_at_most(real_times(m->slots[in->slope[i]].remainder, 1.01), *assumed))
                continue;
            *assumed =
                give_up ? real_of(INFINITY) : real_times(m->slots[in->slope[i]].remainder, 4);
            held = false;
        }
    return held;
}

/* A converging series leaves less than its last two terms. */
static void guess_slope_remainders(taylor_models *m)
{
    const tape *t = m->tape;
    for (const instruction *in = t->code; in < t->code + t->length; in++)
        for (int i = 0; i < 2 && in->rule == RULE_CHAIN; i++)
            if (in->slope[i] != NO_SLOT) {
                const real *end = m->terms + in->slope[i] * m->stride + m->order;
                m->slots[t->first_result + (in - t->code)].slope_remainders[i] =
                    real_add(end[-1], end[-2]);
            }
}

/* Bounds every slot's remainder. One that cannot be bounded is infinite or NaN. */
ALWAYS_INLINE void taylor_models_bound(taylor_models *m)
{
    enum { HOPEFUL_ROUNDS = 6 }; /* enough for the assumptions of nested functions to settle */
    const tape *t = m->tape;
    for (slong slot = 0; slot < t->first_result && t->has_ranges; slot++)
        set_range(m->slots + slot, whole_line());
    if (t->functions > 0)
        guess_slope_remainders(m);
    int round = 0;
    do
        follow_tape(m);
    while (t->functions > 0 && !check_assumptions(m, ++round >= HOPEFUL_ROUNDS));
}

/* A bound on the step's length times the defect of a state, in the state's own scale. */
ALWAYS_INLINE real defect_bound(const taylor_models *m, slong state, real length)
{
    return real_mul(m->slots[m->tape->rhs[state]].remainder, length);
}

/* The sign of a watched slot can hang on a state that is far below its tolerance, and so on what
 * that state's polynomial leaves out. Each round carries this one link down a chain. */
static void bound_truncations(taylor_models *m, const bool *emerging, real length,
                              const double *slopes)
{
    enum { LONGEST_CHAIN = 64 }; /* caps the rounds, each of which visits every state */
    const tape *t = m->tape;
    bool *counted = NEW(bool, t->state_count);
    bool changed = true;
    for (int round = 0; changed && round < LONGEST_CHAIN; round++) {
        changed = false;
        for (slong i = 0; i < t->state_count; i++) {
            const real defect =
                defect_bound(m, i, real_times(length, slopes != NULL ? slopes[i] : 1));
            if (!emerging[i] || counted[i] || t->flat[i] || real_is_zero(defect))
                continue;
            m->slots[i].remainder = real_add(m->slots[i].remainder, defect);
            changed = counted[i] = true;
        }
        if (changed)
            taylor_models_bound(m);
    }
    flint_free(counted);
}

ALWAYS_INLINE real state_size(const taylor_models *m, slong state)
{
    return real_add(norm_of(m->slots + state), m->slots[state].remainder);
}
