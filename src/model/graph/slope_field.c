#include "model/graph/slope_field.h"

#include "model/graph/removable.h"
#include "support/memory.h"

static bool is_piecewise_constant(operation op)
{
    return operation_is_comparison(op) || op == OP_SIGN || op == OP_HEAV || op == OP_FLOOR ||
           op == OP_CELL || op == OP_NOT || op == OP_AND || op == OP_OR;
}

static slong height_bits(const fmpq_t x)
{
    return (slong)fmpq_height_bits(x);
}

void slope_field_init(slope_field *f, const ode_system *system, const slong *rows, slong count)
{
    *f = (slope_field){.roots = NEW(node_id, count), .count = count};
    graph_copy(&f->graph, &system->graph);
    for (slong i = 0; i < count; i++)
        f->roots[i] = system->rhs[rows != NULL ? rows[i] : i];
    graph_remove_singularities(&f->graph, f->roots, count);
    graph_reach(&f->used, &f->graph, f->roots, count);
    bool jumps = false;
    for (slong i = 0; i < f->used.count; i++) {
        const operation op = f->graph.nodes[f->used.ids[i]].op;
        const fmpq *constant = graph_value(&f->graph, f->used.ids[i]);
        jumps = jumps || is_piecewise_constant(op) || op == OP_IF || op == OP_MOD;
        if (constant != NULL)
            f->constant_bits = FLINT_MAX(f->constant_bits, height_bits(constant));
    }
    f->values = balls_new(f->graph.count);
    f->nearby = jumps ? balls_new(f->graph.count) : NULL;
}

void slope_field_clear(slope_field *f)
{
    balls_free(f->values, f->graph.count);
    balls_free(f->nearby, f->graph.count);
    node_list_clear(&f->used);
    flint_free(f->roots);
    graph_clear(&f->graph);
}

/* The gap is far below any between the time and a switch that the model's numbers can spell. */
static void enclose_nearby(slope_field *f, const fmpq_t time, int side, arb_srcptr states,
                           slong prec)
{
    enum { FLATTEST_POWER = 4 }; /* a condition that leaves zero as fast as this is decided */
    const slong gap_bits = prec + 2 * (f->constant_bits + height_bits(time));
    const slong near_prec = (FLATTEST_POWER + 1) * gap_bits;
    arb_ptr times = balls_new(2);
    arb_set_fmpq(times, time, near_prec);
    arb_set_si(times + 1, side);
    arb_mul_2exp_si(times + 1, times + 1, -gap_bits);
    arb_add(times, times, times + 1, near_prec);
    graph_enclose(f->nearby, &f->graph, &f->used, times, states, near_prec);
    balls_free(times, 2);
}

/* Takes off as many multiples of the divisor as are taken off nearby. */
static void enclose_remainder(slope_field *f, node_id id, slong prec)
{
    const node_id *arg = f->graph.nodes[id].arg;
    arb_ptr out = f->values + id;
    arb_sub(out, f->nearby + id, f->nearby + arg[0], prec);
    arb_div(out, out, f->nearby + arg[1], prec);
    arb_mul(out, out, f->values + arg[1], prec);
    arb_add(out, out, f->values + arg[0], prec);
}

static void enclose_on_nearby_branch(slope_field *f, const arb_t time, arb_srcptr states,
                                     slong prec)
{
    for (node_id *id = f->used.ids; id < f->used.ids + f->used.count; id++) {
        const node *n = f->graph.nodes + *id;
        if (is_piecewise_constant(n->op))
            arb_set(f->values + *id, f->nearby + *id);
        else if (n->op == OP_IF)
            operation_ball(f->values + *id, OP_IF, f->nearby + n->arg[0], f->values + n->arg[1],
                           f->values + n->arg[2], prec);
        else if (n->op == OP_MOD)
            enclose_remainder(f, *id, prec);
        else
            graph_enclose(f->values, &f->graph, &(node_list){.ids = id, .count = 1}, time, states,
                          prec);
    }
}

void slope_field_enclose(arb_ptr out, slope_field *f, const fmpq_t time, int side,
                         arb_srcptr states, slong prec)
{
    arb_t now;
    arb_init(now);
    arb_set_fmpq(now, time, prec);
    if (f->nearby != NULL) {
        enclose_nearby(f, time, side, states, prec);
        enclose_on_nearby_branch(f, now, states, prec);
    } else {
        graph_enclose(f->values, &f->graph, &f->used, now, states, prec);
    }
    for (slong i = 0; i < f->count; i++)
        arb_set(out + i, f->values + f->roots[i]);
    arb_clear(now);
}
