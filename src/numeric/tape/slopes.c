#include "numeric/tape/slopes.h"

/* Encloses one node as if each root's operand were not negative. */
static void enclose_forgivingly(arb_ptr values, arb_srcptr strict, const graph *g, node_id id,
                                slong prec)
{
    const node *n = g->nodes + id;
    if (arb_is_finite(strict + id) || OPERATIONS[n->op].operands == 0) {
        arb_set(values + id, strict + id);
        return;
    }
    arb_t first;
    arb_init(first);
    arb_set(first, values + n->arg[0]);
    if ((n->op == OP_SQRT || n->op == OP_POW) && graph_has_domain(g, id) &&
        arb_contains_zero(first))
        arb_nonnegative_part(first, first);
    operation_ball(values + id, n->op, first, values + FLINT_MAX(n->arg[1], 0),
                   values + FLINT_MAX(n->arg[2], 0), prec);
    arb_clear(first);
}

void enclose_slopes(arb_ptr slopes, const ode_system *system, const arb_t time, arb_srcptr states,
                    bool forgiving, slong prec)
{
    const graph *g = &system->graph;
    node_list used = {0};
    system_reach(&used, system);
    arb_ptr strict = balls_new(g->count);
    arb_ptr forgiven = balls_new(g->count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        graph_enclose(strict, g, &(node_list){.ids = used.ids + i, .count = 1}, time, states, prec);
        if (!forgiving)
            continue;
        enclose_forgivingly(forgiven, strict, g, id, prec);
        arb_srcptr choice = strict + FLINT_MAX(g->nodes[id].arg[0], 0);
        if (g->nodes[id].op == OP_IF && arb_is_finite(choice) && arb_contains_zero(choice) &&
            !arb_is_zero(choice))
            arb_set(strict + id, forgiven + id);
    }
    for (slong i = 0; i < system->count; i++)
        arb_set(slopes + i, strict + system->rhs[i]);
    if (!forgiving && !arb_is_finite(strict + system->hidden))
        _arb_vec_indeterminate(slopes, system->count);
    balls_free(forgiven, g->count);
    balls_free(strict, g->count);
    node_list_clear(&used);
}

/* While a solution is in a box, it moves by at most the step times the slopes there. If that is
 * less than the box's margin around the start, it cannot leave the box. */
bool enclose_change(arb_ptr change, const ode_system *system, const fmpq_t start, const fmpq_t step,
                    arb_srcptr states, bool forgiving, slong prec)
{
    enum { ROUNDS = 8 }; /* each carries the margins one link down a chain of states */
    const slong count = system->count;
    arb_ptr box = balls_new(count + 2);
    arb_ptr length = box + count;
    arb_ptr times = length + 1;
    mag_ptr margins = _mag_vec_init(count + 1);
    mag_ptr moved = margins + count;
    arb_set_fmpq(length, step, prec);
    arb_set_fmpq(times, start, prec);
    arb_add(box, times, length, prec);
    arb_union(times, times, box, prec);
    bool inside = false;
    for (int round = 0; !inside && round < ROUNDS; round++) {
        for (slong i = 0; i < count; i++) {
            arb_set(box + i, states + i);
            arb_add_error_mag(box + i, margins + i);
        }
        enclose_slopes(change, system, times, box, forgiving, prec);
        inside = true;
        for (slong i = 0; i < count; i++) {
            arb_mul(change + i, change + i, length, prec);
            arb_get_mag(moved, change + i);
            if (mag_is_zero(moved) || mag_cmp(moved, margins + i) < 0)
                continue;
            inside = false;
            mag_mul_2exp_si(margins + i, moved, 2);
        }
    }
    _mag_vec_clear(margins, count + 1);
    balls_free(box, count + 2);
    return inside;
}
