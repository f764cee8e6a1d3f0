#include "numeric/switching/doubt.h"

#include "numeric/tape/slopes.h"
#include "support/decimal.h"

static bool is_open(const switching *sw, const kernel *k, slong index)
{
    return sw->branch.conditions[index].kind == CONDITION_SWITCH &&
           sign_is_open(k, sw->readings + index);
}

doubt_kind doubt_kind_of(const switching *sw, const kernel *k)
{
    doubt_kind kind = DOUBT_NONE;
    for (slong i = 0; i < sw->tape->watched_count && kind != DOUBT_TANGENCY; i++)
        if (is_open(sw, k, i))
            kind = sw->readings[i].transversal ? DOUBT_CROSSING : DOUBT_TANGENCY;
    return kind;
}

/* A node's mark is the one plain crossing that it depends on, or else one of these. */
enum { UNTOUCHED = NODE_ZERO, ENTANGLED = NO_NODE };

static node_id joined(node_id a, node_id b)
{
    return a == UNTOUCHED || a == b ? b : b == UNTOUCHED ? a : ENTANGLED;
}

static node_id *mark_dependents(const switching *sw, const kernel *k, bool coincides)
{
    const graph *g = &sw->switched.graph;
    node_id *marks = NEW(node_id, g->count);
    for (slong i = 0; i < sw->tape->watched_count; i++) {
        const condition *c = sw->branch.conditions + i;
        const bool plain = sw->readings[i].transversal && c->side != 0 && !coincides;
        if (is_open(sw, k, i))
            marks[c->owner] = joined(marks[c->owner], plain ? c->owner : ENTANGLED);
    }
    for (node_id id = 0; id < g->count; id++)
        for (int i = 0; i < OPERATIONS[g->nodes[id].op].operands; i++)
            marks[id] = joined(marks[id], marks[g->nodes[id].arg[i]]);
    return marks;
}

/* The slopes through every branch are compared with those of the branch that was taken. */
void doubt_init(doubt *d, const switching *sw, const kernel *k, const fmpq_t time, double time_unit,
                const fmpq_t s, bool coincides)
{
    const slong count = k->tape->state_count;
    const slong prec = k->bits + FLINT_BITS;
    *d = (doubt){count, _mag_vec_init(count), NEW(bool, count)};
    arb_ptr states = balls_new(2 * count + 3);
    arb_ptr slopes = states + count;
    arb_ptr times = slopes + count;
    arb_ptr length = times + 1;
    arb_ptr taken = times + 2;
    arb_set_fmpq(length, s, MAG_BITS);
    const double extent = ball_log2(length);
    arb_mul_2exp_si(length, length, ilogb(time_unit));
    arb_set_fmpq(times, time, prec);
    arb_add_error(times, length);
    for (slong i = 0; i < count; i++)
        kernel_enclose(states + i, k, i, extent);
    enclose_slopes(slopes, sw->system, times, states, true, prec);
    node_id *marks = mark_dependents(sw, k, coincides);
    for (slong i = 0; i < count; i++) {
        const node_id mark = marks[sw->switched.rhs[i]];
        if (mark == UNTOUCHED || (sw->stationary != NULL && sw->stationary[i]))
            continue;
        kernel_enclose(taken, k, k->tape->rhs[i], extent);
        arb_sub(taken, slopes + i, taken, prec);
        arb_mul(taken, taken, length, MAG_BITS);
        arb_get_mag(d->errors + i, taken);
        d->lasting[i] = mark == ENTANGLED;
    }
    flint_free(marks);
    balls_free(states, 2 * count + 3);
}

void doubt_clear(doubt *d)
{
    if (d->errors != NULL)
        _mag_vec_clear(d->errors, d->count);
    flint_free(d->lasting);
}

double doubt_log2_share(const doubt *d, const kernel *k, double least)
{
    double share = -INFINITY;
    for (slong i = 0; i < d->count; i++)
        if (!mag_is_zero(d->errors + i))
            share = fmax(share, (mag_is_inf(d->errors + i) ? INFINITY
                                                           : mag_get_d_log2_approx(d->errors + i)) -
                                    fmax(k->methods->log2_size(k, i, 0), least));
    return share;
}

void doubt_apply(const doubt *d, kernel *k, segment *record, const slong *outputs)
{
    for (slong i = 0; d->errors != NULL && i < record->count; i++)
        segment_widen(record, i, d->errors + outputs[i]);
    for (slong i = 0; i < d->count; i++)
        if (d->lasting[i])
            kernel_disturb(k, i, d->errors + i);
}
