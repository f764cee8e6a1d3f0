#include "numeric/implicit/drift.h"

#include "support/decimal.h"

#include <math.h>

void drift_init(drift *s, const kernel *k)
{
    const slong count = k->tape->state_count;
    *s = (drift){count, k->lanes, balls_new(count * k->lanes), _mag_vec_init(count), 0};
}

void drift_clear(drift *s)
{
    balls_free(s->ends, s->count * s->lanes);
    _mag_vec_clear(s->greatest, s->count);
}

/* A random multiple of an error, with a sign that lasts, since such errors add up fastest. */
static void set_disturbance(arf_t out, drift *s, const mag_t error, slong state, int lane)
{
    /* A lone shadow needs far more, so that it cannot agree with the solution by chance. */
    enum { SEVERAL_BITS = 2, LONE_BITS = 16, SHARE_BITS = 20 };
    const uint64_t random = hash_mix(++s->random, 1);
    const slong share = (slong)(random >> (64 - SHARE_BITS)) | WORD(1) << (SHARE_BITS - 1);
    const bool negative = lane > 1 && (hash_mix((uint64_t)state + 1, (uint64_t)lane) & 1) != 0;
    arf_set_mag(out, error);
    arf_mul_si(out, out, negative ? -share : share, MAG_BITS, ARF_RND_DOWN);
    arf_mul_2exp_si(out, out, (s->lanes > 2 ? SEVERAL_BITS : LONE_BITS) - SHARE_BITS);
}

/* The derivative matrix is for changes from the start, so a start adds the sums of its rows. */
static void set_forcing(drift *s, const defects *d, const kernel *k, int lane)
{
    const collocation *c = d->collocation;
    const slong nodes = c->radau->count;
    arb_ptr row_sums = balls_new(nodes + 2);
    arb_ptr start = row_sums + nodes;
    arb_ptr push = start + 1;
    for (slong row = 0; row < nodes; row++) {
        double sum = 0;
        for (slong m = 0; m < nodes; m++)
            sum += c->radau->rough_derivative[row * nodes + m];
        arb_set_d(row_sums + row, sum);
    }
    for (slong i = 0; i < s->count; i++) {
        k->methods->read(k, start, i, 0, lane);
        arb_sub(start, start, c->starts + i, FLINT_BITS);
        arb_set(s->ends + i * s->lanes + lane, start);
        mag_add(arb_radref(push), d->bounds + i, c->sizes[i].rounding);
        set_disturbance(arb_midref(push), s, arb_radref(push), i, lane);
        for (slong at = 0; at < nodes; at++) {
            arf_ptr out = arb_midref(c->residuals + i * nodes + at);
            arf_mul(out, arb_midref(start), arb_midref(row_sums + at), FLINT_BITS, ARF_RND_DOWN);
            arf_add(out, out, arb_midref(push), FLINT_BITS, ARF_RND_DOWN);
        }
    }
    balls_free(row_sums, nodes + 2);
}

static bool take_response(drift *s, const defects *d, int lane, slong exponent)
{
    const collocation *c = d->collocation;
    const slong nodes = c->radau->count;
    arb_t x;
    arb_init(x);
    bool finite = true;
    for (slong i = 0; i < s->count && finite; i++) {
        arf_ptr end = arb_midref(s->ends + i * s->lanes + lane);
        mag_ptr greatest = arb_radref(x);
        double size = 0;
        for (slong at = i * nodes; at < (i + 1) * nodes; at++) {
            size = fmax(size, fabs(c->vector[at]));
            finite = finite && isfinite(c->vector[at]);
        }
        mag_set_d(greatest, c->exact[i] ? 0 : size);
        mag_mul_2exp_si(greatest, greatest, exponent);
        if (arf_cmpabs_mag(end, greatest) > 0)
            arf_get_mag(greatest, end);
        mag_add(s->greatest + i, s->greatest + i, greatest);
        if (c->exact[i])
            continue;
        arf_set_d(end, c->vector[(i + 1) * nodes - 1]);
        arf_mul_2exp_si(end, end, exponent);
        set_disturbance(arb_midref(x), s, d->errors + i, i, lane);
        arf_add(end, end, arb_midref(x), FLINT_BITS, ARF_RND_DOWN);
    }
    arb_clear(x);
    return finite;
}

/* Whether the Jacobian where a shadow ends moves it as the solution's Jacobian does. Otherwise it
 * may have left for another fate, as on the other side of an unstable equilibrium. */
static bool is_linear(const drift *s, const collocation *c, int lane)
{
    static const double SMALL_SHARE = 0x1p-8;
    const sparse_pattern *p = &c->jacobian.pattern;
    const slong n = s->count;
    const double length = ball_to_double(c->length);
    const jacobian_point own = collocation_node(c, c->radau->count - 1);
    double *distances = NEW(double, 4 * n + p->starts[n]);
    const jacobian_point moved = {distances + n, distances + 2 * n, distances + 4 * n,
                                  distances + 3 * n, 1};
    for (slong i = 0; i < n; i++) {
        distances[i] = ball_to_double(s->ends + i * s->lanes + lane);
        moved.states[i] = own.states[i * own.stride] + distances[i];
    }
    tape_jacobian_evaluate(&c->jacobian, &moved, ball_to_double(c->time) + length);
    bool linear = true;
    for (slong row = 0; row < n && linear; row++) {
        double first_order = fabs(distances[row]);
        double second_order = 0;
        for (slong entry = p->starts[row]; entry < p->starts[row + 1]; entry++) {
            const double distance = length * distances[p->columns[entry]];
            first_order += fabs(own.entries[entry * own.stride] * distance);
            second_order +=
                fabs((moved.entries[entry] - own.entries[entry * own.stride]) * distance);
        }
        linear = second_order <= SMALL_SHARE * first_order + mag_get_d(c->sizes[row].resolution);
    }
    flint_free(distances);
    return linear;
}

bool drift_follow(drift *s, const defects *d, const kernel *k)
{
    for (slong i = 0; i < s->count; i++)
        mag_zero(s->greatest + i);
    for (int lane = 1; lane < s->lanes; lane++) {
        set_forcing(s, d, k, lane);
        if (!take_response(s, d, lane, collocation_respond(d->collocation)) ||
            !is_linear(s, d->collocation, lane))
            return false;
    }
    return true;
}
