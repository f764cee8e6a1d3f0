#include "numeric/implicit/defects.h"

#include "numeric/implicit/discs.h"
#include "numeric/taylor/kernel.h"

void defects_init(defects *d, collocation *c)
{
    const slong n = c->tape->state_count;
    const slong length = c->radau->count + 1;
    *d = (defects){c,
                   balls_new(n * length),
                   NEW(slong, n),
                   _mag_vec_init(n),
                   _mag_vec_init(n),
                   _mag_vec_init(n * length),
                   _mag_vec_init(c->tape->slot_count),
                   _mag_vec_init(length)};
}

void defects_clear(defects *d)
{
    const collocation *c = d->collocation;
    const slong n = c->tape->state_count;
    const slong length = c->radau->count + 1;
    balls_free(d->coefficients, n * length);
    flint_free(d->degrees);
    _mag_vec_clear(d->errors, n);
    _mag_vec_clear(d->bounds, n);
    _mag_vec_clear(d->sizes, n * length);
    _mag_vec_clear(d->radii, c->tape->slot_count);
    _mag_vec_clear(d->weights, length);
}

static double log2_of(const mag_t size)
{
    arb_t ball;
    arb_init(ball);
    arf_set_mag(arb_midref(ball), size);
    const double bits = ball_log2(ball);
    arb_clear(ball);
    return bits;
}

/* Returns log2 of the factor on the step at which the last coefficient would just be noise. */
static double expand_state(defects *d, slong state)
{
    const collocation *c = d->collocation;
    const slong nodes = c->radau->count;
    const mag_srcptr resolution = c->sizes[state].resolution;
    arb_ptr coefficients = d->coefficients + state * (nodes + 1);
    mag_ptr sizes = d->sizes + state * (nodes + 1);
    slong degree = 0;
    slong largest = 0;
    for (slong k = 0; k <= nodes; k++) {
        arb_approx_dot(coefficients + k, k == 0 ? c->starts + state : NULL, 0,
                       arb_mat_entry(c->radau->chebyshev, k, 0), 1, c->changes + state * nodes, 1,
                       nodes, c->radau->prec);
        arf_get_mag(sizes + k, arb_midref(coefficients + k));
        degree = mag_cmp(sizes + k, resolution) > 0 ? k : degree;
        largest = mag_cmp(sizes + k, sizes + largest) > 0 ? k : largest;
    }
    d->degrees[state] = degree;
    mag_zero(d->errors + state);
    if (!c->exact[state])
        mag_mul_2exp_si(d->errors + state, resolution, -SETTLED_BITS);
    for (slong k = degree + 1; k <= nodes; k++)
        mag_add(d->errors + state, d->errors + state, sizes + k);
    if (degree == 0)
        return INFINITY;
    const double last = log2_of(sizes + degree);
    const double noise = log2_of(resolution);
    if (degree == nodes)
        return (noise - last) / (double)nodes;
    /* The coefficients go on falling at the pace that took them below the noise. */
    const double top = log2_of(sizes + largest);
    const double pace = (top - fmin(last, noise)) / (double)(degree + 1 - largest);
    return pace * (double)(nodes - degree - 1) / (double)nodes;
}

/* Over the ellipse, which for rho = 1 is the step itself. */
static void follow_ellipse(const defects *d, double rho, mag_srcptr drifts)
{
    const collocation *c = d->collocation;
    const slong nodes = c->radau->count;
    mag_ptr time_radius = d->radii + tape_time_slot(c->tape);
    /* |T_k| <= (rho^k + rho^-k) / 2 <= rho^(k-1) (rho + 1/rho) / 2 */
    mag_set_d(d->weights, rho);
    mag_set_d(d->weights + 1, (rho + 1 / rho) / 2);
    for (slong k = 2; k <= nodes; k++)
        mag_mul(d->weights + k, d->weights + k - 1, d->weights);
    for (slong i = 0; i < c->tape->state_count; i++) {
        mag_set(d->radii + i, d->errors + i);
        if (drifts != NULL)
            mag_add(d->radii + i, d->radii + i, drifts + i);
        for (slong k = 1; k <= d->degrees[i]; k++)
            mag_addmul(d->radii + i, d->sizes + i * (nodes + 1) + k, d->weights + k);
    }
    arb_get_mag(time_radius, c->length);
    mag_mul(time_radius, time_radius, d->weights + 1);
    mag_mul_2exp_si(time_radius, time_radius, -1);
    discs_follow(d->radii, &c->jets);
}

static void find_centres(const defects *d)
{
    collocation *c = d->collocation;
    arb_ptr time = ball_jets_slot(&c->jets, tape_time_slot(c->tape));
    arb_mul_2exp_si(time, c->length, -1);
    arb_add(time, time, c->time, c->radau->prec);
    for (slong i = 0; i < c->tape->state_count; i++)
        arb_set(ball_jets_slot(&c->jets, i), d->coefficients + i * (c->radau->count + 1));
    ball_jets_raise(&c->jets, 0);
}

/* Lowers the bounds to those from one ellipse. Returns whether any of them is finite. */
static bool try_ellipse(const defects *d, double rho)
{
    const collocation *c = d->collocation;
    const double nodes = (double)c->radau->count;
    follow_ellipse(d, rho, NULL);
    mag_ptr x = _mag_vec_init(2);
    /* Chebyshev's tail, times one more than the Lebesgue constant, which is below the nodes. */
    mag_set_log2(x, log2(2 * (1 + nodes) / (1 - 1 / rho)) - nodes * log2(rho));
    arb_get_mag(x + 1, c->length);
    mag_mul(x, x, x + 1);
    bool finite = false;
    for (slong i = 0; i < c->tape->state_count; i++) {
        mag_mul(x + 1, x, d->radii + c->tape->rhs[i]);
        mag_min(d->bounds + i, d->bounds + i, x + 1);
        finite = finite || !mag_is_special(x + 1);
    }
    _mag_vec_clear(x, 2);
    return finite;
}

double defects_bound(defects *d)
{
    /* The ellipses are half a bit apart, around the one at which rho^-nodes is the tolerance.
     * Those below it tell how much to shorten a step, and those above how much to lengthen it. */
    enum { SMALLEST_ELLIPSE = -3, LARGEST_ELLIPSE = 6 };
    const collocation *c = d->collocation;
    const double nodes = (double)c->radau->count;
    double log2_factor = INFINITY;
    for (slong i = 0; i < c->tape->state_count; i++) {
        log2_factor = fmin(log2_factor, expand_state(d, i));
        mag_inf(d->bounds + i);
    }
    find_centres(d);
    for (int size = SMALLEST_ELLIPSE; size <= LARGEST_ELLIPSE; size++)
        if (!try_ellipse(d, exp2((double)c->bits / nodes + size / 2.0)))
            break;
    for (slong i = 0; i < c->tape->state_count; i++) {
        if (c->exact[i]) {
            mag_zero(d->bounds + i);
            continue;
        }
        const double allowed =
            fmax(log2_of(c->sizes[i].terms) - (double)c->bits + DEFECT_ALLOWANCE_BITS,
                 log2_of(c->sizes[i].resolution));
        log2_factor = fmin(log2_factor, (allowed - log2_of(d->bounds + i)) / nodes);
    }
    return exp2(log2_factor);
}

void defects_enclose_watched(arb_ptr out, defects *d, mag_srcptr drifts)
{
    const collocation *c = d->collocation;
    follow_ellipse(d, 1, drifts);
    for (slong i = 0; i < c->tape->watched_count; i++) {
        arb_set(out + i, ball_jets_slot(&c->jets, c->tape->watched[i]));
        arb_add_error_mag(out + i, d->radii + c->tape->watched[i]);
    }
}
