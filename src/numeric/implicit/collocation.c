#include "numeric/implicit/collocation.h"

#include "support/decimal.h"
#include "support/double_double.h"

/* In seconds, measured. */
static const double DOUBLE_PRODUCT_COST = 3e-10, CONVERSION_COST = 8e-8;

static slong unknown_count(const collocation *c)
{
    return c->tape->state_count * c->radau->count;
}

bool collocation_init(collocation *c, const tape *t, const radau *r, slong bits, double most_bytes)
{
    /* A step beyond these takes seconds, which no gain in its length makes up for. */
    enum { MOST_VISITS = 1 << 22, MOST_UPDATES = 1 << 20 };
    *c = (collocation){.tape = t, .radau = r, .bits = bits};
    if (!tape_jacobian_init(&c->jacobian, t, MOST_VISITS) ||
        !elimination_init(&c->order, &c->jacobian.pattern, MOST_UPDATES))
        return false;
    block_lu_init(&c->lu, &c->order, r->count);
    const slong count = unknown_count(c);
    const slong entries = c->jacobian.pattern.starts[t->state_count] * r->count;
    if (block_lu_bytes(&c->lu) + (double)(2 * entries) * sizeof(double) +
            (double)count * (300 + (double)r->prec / 2) >
        most_bytes)
        return false;
    mode_test_init(&c->modes, &c->order);
    ball_jets_init(&c->jets, t, 1, r->prec);
    arb_init(c->time);
    arb_init(c->length);
    c->starts = balls_new(t->state_count);
    c->sizes = NEW(state_sizes, t->state_count);
    c->changes = balls_new(count);
    c->residuals = balls_new(count);
    c->guess = NEW(double, count);
    c->vector = NEW(double, count);
    c->factored = NEW(double, entries);
    c->at_nodes = (jacobian_point){NEW(double, count), NEW(double, count), NEW(double, entries),
                                   NEW(double, count), r->count};
    return true;
}

void collocation_clear(collocation *c)
{
    if (c->starts != NULL) {
        mode_test_clear(&c->modes);
        ball_jets_clear(&c->jets);
        arb_clear(c->time);
        arb_clear(c->length);
        for (state_sizes *s = c->sizes; s < c->sizes + c->tape->state_count; s++) {
            mag_clear(s->floor);
            mag_clear(s->terms);
            mag_clear(s->resolution);
            mag_clear(s->rounding);
        }
    }
    balls_free(c->starts, c->tape->state_count);
    balls_free(c->changes, unknown_count(c));
    balls_free(c->residuals, unknown_count(c));
    flint_free(c->sizes);
    flint_free(c->guess);
    flint_free(c->vector);
    flint_free(c->factored);
    flint_free(c->at_nodes.states);
    flint_free(c->at_nodes.slopes);
    flint_free(c->at_nodes.entries);
    flint_free(c->at_nodes.term_sizes);
    block_lu_clear(&c->lu);
    elimination_clear(&c->order);
    tape_jacobian_clear(&c->jacobian);
}

static double solving_work(const collocation *c)
{
    return 4 * DOUBLE_PRODUCT_COST * block_lu_bytes(&c->lu) / sizeof(double);
}

static double residual_work(const collocation *c)
{
    const double nodes = (double)c->radau->count;
    return (double)unknown_count(c) *
               (nodes * ball_product_work(c->radau->prec) / 2 + CONVERSION_COST) +
           nodes * ball_jets_work(c->tape, 1, c->radau->prec);
}

double collocation_work(const collocation *c)
{
    enum { BITS_A_ROUND = 40 }; /* what factors in doubles usually gain */
    const double rounds = 2 + (double)c->bits / BITS_A_ROUND;
    return 2 * (DOUBLE_PRODUCT_COST * c->lu.products +
                (double)c->radau->count * tape_jacobian_work(&c->jacobian)) +
           rounds * (residual_work(c) + 2 * solving_work(c));
}

jacobian_point collocation_node(const collocation *c, slong k)
{
    const jacobian_point *all = &c->at_nodes;
    return (jacobian_point){all->states + k, all->slopes + k, all->entries + k, all->term_sizes + k,
                            all->stride};
}

/* NaN if one of them is. */
static double largest_size(const double *values, slong count)
{
    double largest = 0;
    for (slong k = 0; k < count && !isnan(largest); k++)
        largest = fabs(values[k]) <= largest ? largest : fabs(values[k]);
    return largest;
}

/* Evaluates at the guess, and factors unless the matrix is the same, as for linear equations. */
static bool linearise(collocation *c)
{
    const slong nodes = c->radau->count;
    const double length = ball_to_double(c->length);
    for (slong i = 0; i < c->tape->state_count; i++) {
        const double start = ball_to_double(c->starts + i);
        for (slong at = i * nodes; at < (i + 1) * nodes; at++)
            c->at_nodes.states[at] = start + c->guess[at];
    }
    for (slong k = 0; k < nodes; k++) {
        const jacobian_point at = collocation_node(c, k);
        tape_jacobian_evaluate(&c->jacobian, &at,
                               ball_to_double(c->time) + length * c->radau->nodes[k]);
    }
    c->work += (double)nodes * tape_jacobian_work(&c->jacobian);
    for (slong at = c->jacobian.pattern.starts[c->tape->state_count] * nodes - 1; at >= 0; at--) {
        const double entry = length * c->at_nodes.entries[at];
        c->has_factors = c->has_factors && entry == c->factored[at];
        c->factored[at] = entry;
    }
    if (!c->has_factors) {
        c->work += DOUBLE_PRODUCT_COST * c->lu.products;
        c->has_factors = block_lu_factor(&c->lu, c->radau->rough_derivative, c->factored, 1);
    }
    return c->has_factors;
}

static void solve_vector(collocation *c)
{
    block_lu_solve(&c->lu, c->vector);
    c->work += solving_work(c);
}

/* One step of Newton's method in doubles. Returns its largest relative size. */
static double improve_guess(collocation *c)
{
    const slong nodes = c->radau->count;
    const double length = ball_to_double(c->length);
    for (slong first = 0; first < unknown_count(c); first += nodes)
        for (slong k = 0; k < nodes; k++) {
            double residual = length * c->at_nodes.slopes[first + k];
            for (slong m = 0; m < nodes; m++)
                residual -= c->radau->rough_derivative[k * nodes + m] * c->guess[first + m];
            c->vector[first + k] = residual;
        }
    solve_vector(c);
    double worst = 0;
    for (slong i = 0; i < c->tape->state_count && !isnan(worst); i++) {
        const double change = largest_size(c->vector + i * nodes, nodes);
        if (c->exact[i] || change == 0)
            continue;
        for (slong at = i * nodes; at < (i + 1) * nodes; at++)
            c->guess[at] += c->vector[at];
        const double share = change / (largest_size(c->at_nodes.states + i * nodes, nodes) +
                                       change + ldexp(mag_get_d(c->sizes[i].floor), FLINT_BITS));
        worst = share <= worst ? worst : share;
    }
    return worst;
}

/* Factors near enough to the solution that later rounds need no new factors. */
static bool approach(collocation *c)
{
    enum { MOST_ROUNDS = 6 }; /* Newton's method from a constant takes five */
    static const double NEAR = 0x1p-24;
    double change = 1;
    for (int round = 0; round < MOST_ROUNDS && change > NEAR; round++) {
        if (!linearise(c))
            return false;
        change = improve_guess(c);
    }
    return !isnan(change);
}

static bool has_tame_modes(collocation *c)
{
    /* The method follows e^z to full precision for z up to about this share of its nodes. */
    static const double FOLLOWED_SHARE = 0.25;
    const slong nodes = c->radau->count;
    bool tame = true;
    for (slong k = 0; k < nodes && tame; k++)
        tame =
            modes_are_tame(&c->modes, c->factored + k, nodes, 1 / (FOLLOWED_SHARE * (double)nodes));
    c->work += c->modes.work;
    c->modes.work = 0;
    return tame;
}

/* A state's resolution counts its own rounding, and how it responds to that of all the terms. */
static bool find_resolutions(collocation *c)
{
    /* Explicit steps leave fast modes at about their tolerance, which must not count as motion. */
    enum { OWN_BITS = 4, RESPONSE_BITS = 2 };
    const slong nodes = c->radau->count;
    const double length = fabs(ball_to_double(c->length));
    for (slong at = 0; at < unknown_count(c); at++)
        c->vector[at] =
            (hash_mix((uint64_t)at, 1) & 1 ? length : -length) * c->at_nodes.term_sizes[at];
    solve_vector(c);
    for (slong i = 0; i < c->tape->state_count; i++) {
        state_sizes *s = c->sizes + i;
        const double terms = length * largest_size(c->at_nodes.term_sizes + i * nodes, nodes);
        const double size = ldexp(largest_size(c->at_nodes.states + i * nodes, nodes), OWN_BITS) +
                            ldexp(largest_size(c->vector + i * nodes, nodes), RESPONSE_BITS);
        if (!isfinite(terms + size))
            return false;
        mag_set_d(s->resolution, size);
        arb_get_mag(s->terms, c->starts + i); /* it may be too small for a double */
        mag_max(s->resolution, s->resolution, s->terms);
        mag_mul_2exp_si(s->resolution, s->resolution, -c->bits);
        mag_add(s->resolution, s->resolution, s->floor);
        mag_set_d(s->terms, terms);
    }
    return true;
}

/* The residuals share one exponent, so a far smaller state would get no corrections. */
static bool fits_doubles(const collocation *c)
{
    enum { WIDEST_BITS = 850 }; /* leaves room for the stiffness and for the last correction */
    double least = INFINITY;
    double most = -INFINITY;
    for (slong i = 0; i < c->tape->state_count; i++)
        if (!c->exact[i]) {
            const mag_srcptr resolution = c->sizes[i].resolution;
            const double bits =
                mag_is_zero(resolution) ? -INFINITY : mag_get_d_log2_approx(resolution);
            least = fmin(least, bits);
            most = fmax(most, bits);
        }
    return most - least < WIDEST_BITS;
}

static bool find_residuals(collocation *c)
{
    const slong nodes = c->radau->count;
    const slong prec = c->radau->prec;
    arb_ptr time = ball_jets_slot(&c->jets, tape_time_slot(c->tape));
    arb_set(time + 1, c->length);
    for (slong k = 0; k < nodes; k++) {
        arb_set_d(time, c->radau->nodes[k]);
        arb_mul(time, time, c->length, prec);
        arb_add(time, time, c->time, prec);
        for (slong i = 0; i < c->tape->state_count; i++)
            arb_add(ball_jets_slot(&c->jets, i), c->starts + i, c->changes + i * nodes + k, prec);
        ball_jets_raise(&c->jets, 0);
        for (slong i = 0; i < c->tape->state_count; i++) {
            arb_srcptr slope = ball_jets_slot(&c->jets, i) + 1;
            arb_ptr residual = c->residuals + i * nodes + k;
            if (!arb_is_finite(slope))
                return false;
            arb_approx_dot(residual, slope, 1, arb_mat_entry(c->radau->derivative, k, 0), 1,
                           c->changes + i * nodes, 1, nodes, prec);
            if (k == 0 || mag_cmp(arb_radref(slope), c->sizes[i].rounding) > 0)
                mag_set(c->sizes[i].rounding, arb_radref(slope));
        }
    }
    c->work += residual_work(c);
    return true;
}

slong collocation_respond(collocation *c)
{
    slong exponent = -ARF_PREC_EXACT;
    for (slong at = 0; at < unknown_count(c); at++)
        exponent = FLINT_MAX(exponent, arf_abs_bound_lt_2exp_si(arb_midref(c->residuals + at)));
    exponent = exponent == -ARF_PREC_EXACT ? 0 : exponent;
    for (slong at = 0; at < unknown_count(c); at++) {
        arf_ptr residual = arb_midref(c->residuals + at);
        arf_mul_2exp_si(residual, residual, -exponent);
        c->vector[at] = arf_get_d(residual, ARF_RND_DOWN);
    }
    solve_vector(c);
    return exponent;
}

/* One round in Arb. Returns by how many bits the worst correction is too large to be the last. */
static double correct(collocation *c)
{
    if (!find_residuals(c))
        return INFINITY;
    const slong nodes = c->radau->count;
    const slong exponent = collocation_respond(c);
    double worst = -INFINITY;
    for (slong i = 0; i < c->tape->state_count; i++) {
        const double size = largest_size(c->vector + i * nodes, nodes);
        if (!isfinite(size))
            return INFINITY;
        if (c->exact[i] || size == 0)
            continue;
        worst = fmax(worst, log2(size) + (double)(exponent + SETTLED_BITS + 1) -
                                mag_get_d_log2_approx(c->sizes[i].resolution));
        for (slong at = i * nodes; at < (i + 1) * nodes; at++) {
            arf_ptr correction = arb_midref(c->residuals + at);
            arf_ptr change = arb_midref(c->changes + at);
            arf_set_d(correction, c->vector[at]);
            arf_mul_2exp_si(correction, correction, exponent);
            arf_add(change, change, correction, c->radau->prec, ARF_RND_DOWN);
        }
    }
    return worst;
}

static bool refine(collocation *c)
{
    /* With less gain in a round, a shorter step is cheaper. The next round is trusted to gain as
     * much as the last, but for a margin. */
    enum { LEAST_GAIN_BITS = 3, MARGIN_BITS = 6 };
    for (slong at = 0; at < unknown_count(c); at++)
        arb_set_d(c->changes + at, c->exact[at / c->radau->count] ? 0 : c->guess[at]);
    for (double before = correct(c); before > 0;) {
        const double excess = before < INFINITY ? correct(c) : INFINITY;
        if (excess <= 0 || excess - (before - excess) + MARGIN_BITS <= 0)
            return true;
        if (!(excess <= before - LEAST_GAIN_BITS) || excess == INFINITY)
            return false;
        before = excess;
    }
    return true;
}

bool collocation_solve(collocation *c)
{
    return approach(c) && has_tame_modes(c) && find_resolutions(c) && fits_doubles(c) && refine(c);
}
