#include "numeric/switching/switching.h"

#include "numeric/taylor/kernels/choice.h"
#include "support/decimal.h"

static void take_branch(switching *sw, const fmpq_t time, arb_srcptr states, slong bits)
{
    /* Measured: the graph is copied twice, and the kernel is made anew. */
    static const double WORK_PER_BRANCH = 3e-5, WORK_PER_NODE = 4e-7;
    const branch_point at = {time, sw->direction, states, bits + FLINT_BITS};
    branch_init(&sw->branch, &sw->switched, sw->switches, sw->stationary, &at);
    sw->tape = NEW(tape, 1);
    tape_init_series(sw->tape, &sw->branch.system, NULL);
    sw->readings = NEW(sign_reading, sw->tape->watched_count);
    sw->work += WORK_PER_BRANCH + WORK_PER_NODE * (double)sw->branch.system.graph.count;
}

static void free_tape(tape *t)
{
    tape_clear(t);
    flint_free(t);
}

void switching_init(switching *sw, const ode_system *system, const bool *stationary, int direction,
                    slong bits, slong degree)
{
    *sw = (switching){.system = system, .stationary = stationary, .direction = direction};
    system_expose_switches(&sw->switched, system, (switch_options){bits, degree, false});
    sw->switches = NEW(switch_state, sw->switched.graph.count);
    sw->unstable = NEW(bool, sw->switched.graph.count);
    take_branch(sw, system->t0, NULL, bits);
}

void switching_clear(switching *sw)
{
    free_tape(sw->tape);
    branch_clear(&sw->branch);
    system_clear(&sw->switched);
    flint_free(sw->readings);
    flint_free(sw->switches);
    flint_free(sw->unstable);
}

void switching_renew(switching *sw, kernel **k, const fmpq_t time, bool afresh)
{
    if (afresh)
        memset(sw->switches, 0, (size_t)sw->switched.graph.count * sizeof(switch_state));
    tape *old = sw->tape;
    arb_ptr states = kernel_states(*k);
    branch_clear(&sw->branch);
    flint_free(sw->readings);
    take_branch(sw, time, states, (*k)->bits);
    *k = kernel_move(*k, sw->tape);
    balls_free(states, old->state_count);
    free_tape(old);
}

/* One review. */
typedef struct {
    switching *sw;
    kernel **kernel;
    const fmpq *time;
    double time_unit;
    bool restarted, changed;
} review;

static void expand(const review *r)
{
    kernel *k = *r->kernel;
    k->methods->expand(k, r->time, r->sw->direction * r->time_unit);
    r->sw->work += k->methods->step_work(k);
}

static void change_branch(review *r)
{
    switching_renew(r->sw, r->kernel, r->time, false);
    expand(r);
    r->changed = true;
}

/* The value of a switch whose operand is far from where it was. */
static slong value_after_jump(const switching *sw, const kernel *k, const condition *c,
                              const sign_reading *reading)
{
    enum { MOST_BITS = 56 }; /* so that twice the number of cells fits a word */
    if (sw->switched.graph.nodes[c->owner].op != OP_CELL || reading->lead > 0)
        return 2 * c->threshold + reading->sign;
    arb_t offset;
    arb_init(offset);
    k->methods->read(k, offset, reading->slot, 0, 0);
    const slong cells =
        ball_log2(offset) < MOST_BITS ? arf_get_si(arb_midref(offset), ARF_RND_FLOOR) : 0;
    arb_clear(offset);
    return 2 * (c->threshold + cells) + 1;
}

/* The value that a reading asks of its switch. A crossing is left for `cross`. */
static slong wanted_value(const review *r, const condition *c, const sign_reading *reading)
{
    switching *sw = r->sw;
    const bool is_switch = c->kind == CONDITION_SWITCH;
    if (reading->status == SIGN_FAILS || (reading->status == SIGN_CROSSED && !is_switch)) {
        sw->unstable[c->owner] |= c->side == 0;
        return value_after_jump(sw, *r->kernel, c, reading);
    }
    if (reading->status == SIGN_UNDEFINED && c->side == 0 && !sw->unstable[c->owner]) {
        sw->unstable[c->owner] = true; /* a root of what rounding has left there */
        return 2 * c->threshold + sw->switches[c->owner].last_side;
    }
    /* New states that cannot be told from a threshold have no past to give them a side. */
    const bool lies_on_threshold =
        reading->status == SIGN_VANISHES ||
        (r->restarted && reading->status == SIGN_IN_BAND && !reading->transversal);
    return 2 * c->threshold +
           (is_switch && lies_on_threshold && !sw->unstable[c->owner] ? 0 : c->side);
}

/* Reads every condition, and sets the switches as they ask. `hash` gets the new setting's. */
static branch_review read_conditions(uint64_t *hash, const review *r)
{
    switching *sw = r->sw;
    branch_review result = sw->branch.undefined ? BRANCH_UNDEFINED : BRANCH_KEPT;
    bool changed = false;
    for (slong i = 0; i < sw->tape->watched_count; i++) {
        const condition *c = sw->branch.conditions + i;
        switch_state *s = sw->switches + c->owner;
        sign_reading *reading = sw->readings + i;
        *reading = read_sign(*r->kernel, sw->tape->watched[i], c->side,
                             s->arrived && s->threshold == c->threshold);
        if (c->kind == CONDITION_DOMAIN) {
            if (reading->status == SIGN_FAILS || reading->status == SIGN_CROSSED)
                result = BRANCH_UNDEFINED;
            continue;
        }
        if (s->value != 2 * c->threshold + c->side) /* its other condition has moved it */
            continue;
        const slong value = wanted_value(r, c, reading);
        changed = changed || value != s->value;
        s->value = value;
        s->last_side = c->side != 0 ? c->side : s->last_side;
        *hash = hash_mix(
            *hash, hash_mix((uint64_t)c->owner, (uint64_t)(2 * value + sw->unstable[c->owner])));
    }
    return changed ? BRANCH_CHANGED : result;
}

/* Changes the branch until it agrees with itself. If a setting comes back, none does. */
static branch_review settle(review *r)
{
    uint64_t *seen = NULL;
    slong capacity = 0;
    branch_review result = BRANCH_CHANGED;
    for (slong count = 0; result == BRANCH_CHANGED; count++) {
        uint64_t hash = 0;
        result = read_conditions(&hash, r);
        if (result != BRANCH_CHANGED)
            break;
        for (slong i = 0; i < count; i++)
            result = seen[i] == hash ? BRANCH_SLIDES : result;
        RESERVE(seen, capacity, count + 1);
        seen[count] = hash;
        change_branch(r);
    }
    flint_free(seen);
    return result;
}

static void read_slopes(arb_ptr slopes, const kernel *k)
{
    for (slong i = 0; i < k->tape->state_count * k->lanes; i++)
        k->methods->read(k, slopes + i, i / k->lanes, 1, (int)(i % k->lanes));
}

/* The solution and each shadow have run a moment past the switch on the old branch. Each gets the
 * difference of the two slopes for its own moment, which is what the saltation matrix does. */
static branch_review cross(review *r, slong index)
{
    switching *sw = r->sw;
    const kernel *k = *r->kernel;
    const slong lanes = k->lanes;
    const slong count = k->tape->state_count * lanes;
    const slong prec = k->bits + FLINT_BITS;
    arb_ptr before = balls_new(2 * count + lanes);
    arb_ptr changes = before + count;
    arb_ptr moments = changes + count;
    for (int lane = 0; lane < lanes; lane++) {
        k->methods->read(k, moments + lane, sw->readings[index].slot, 0, lane);
        k->methods->read(k, changes, sw->readings[index].slot, 1, lane);
        arb_div(moments + lane, moments + lane, changes, prec);
    }
    read_slopes(before, k);
    const condition *c = sw->branch.conditions + index;
    sw->switches[c->owner] =
        (switch_state){2 * c->threshold + sw->readings[index].sign, true, true, c->threshold, 0};
    sw->unstable[c->owner] = false;
    sw->crossings++;
    change_branch(r);
    const branch_review result = settle(r);
    read_slopes(changes, *r->kernel);
    for (slong i = 0; i < count; i++) {
        arb_sub(changes + i, changes + i, before + i, prec);
        arb_mul(changes + i, changes + i, moments + i % lanes, prec);
    }
    for (slong i = 0; i < count && result == BRANCH_KEPT; i += lanes)
        kernel_shift(*r->kernel, i / lanes, changes + i);
    balls_free(before, 2 * count + lanes);
    if (result != BRANCH_KEPT)
        return result;
    expand(r);
    return settle(r);
}

/* A leap is for a point where an operand is singular, so one that ends in the band has come to its
 * threshold. The far side is tried first, since the near one may be undefined by now. */
static void arrive_by_leap(review *r)
{
    switching *sw = r->sw;
    bool changed = false;
    for (slong i = 0; i < sw->tape->watched_count; i++) {
        const condition *c = sw->branch.conditions + i;
        const sign_reading reading = read_sign(*r->kernel, sw->tape->watched[i], c->side, false);
        if (c->kind != CONDITION_SWITCH || reading.status != SIGN_IN_BAND)
            continue;
        sw->switches[c->owner] =
            (switch_state){2 * c->threshold - c->side, true, true, c->threshold, 0};
        changed = true;
    }
    if (changed)
        change_branch(r);
}

branch_review switching_review(switching *sw, kernel **k, const fmpq_t time, double time_unit,
                               step_origin origin)
{
    const bool restarted = origin == AFTER_RESTART;
    review r = {sw, k, time, time_unit, restarted, false};
    if (origin == AFTER_LEAP)
        arrive_by_leap(&r);
    for (slong i = 0; restarted && i < sw->tape->watched_count; i++) {
        sw->switches[sw->branch.conditions[i].owner].arrived = false;
        sw->unstable[sw->branch.conditions[i].owner] = false;
    }
    branch_review result = settle(&r);
    /* A switch that has been crossed counts as arrived, so none is crossed twice here. */
    for (slong i = 0; result == BRANCH_KEPT && i < sw->tape->watched_count; i++)
        if (sw->readings[i].status == SIGN_CROSSED) {
            result = cross(&r, i);
            i = -1;
        }
    return result == BRANCH_KEPT && r.changed ? BRANCH_CHANGED : result;
}

double switching_excess_bits(const switching *sw, const kernel *k, double s)
{
    double worst = -INFINITY;
    for (slong i = 0; i < sw->tape->watched_count; i++)
        worst = fmax(worst, sign_excess_bits(k, sw->readings + i, s));
    return worst;
}

bool switching_cut(fmpq_t extent, const switching *sw, const kernel *k, double s)
{
    bool cut = false;
    for (slong i = 0; i < sw->tape->watched_count; i++)
        cut |= cut_at_change(extent, k, sw->readings + i, s,
                             sw->branch.conditions[i].kind == CONDITION_SWITCH);
    return cut;
}

void switching_advance(switching *sw)
{
    for (slong i = 0; i < sw->tape->watched_count; i++) {
        const condition *c = sw->branch.conditions + i;
        switch_state *s = sw->switches + c->owner;
        if (sw->readings[i].status != SIGN_VANISHES && s->threshold == c->threshold)
            s->arrived = sw->unstable[c->owner] = false;
    }
}
