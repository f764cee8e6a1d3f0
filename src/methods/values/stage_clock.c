#include "methods/values/stage_clock.h"

static node_id start_node(graph *g, const stage_list *list, slong stage)
{
    fmpq_t start;
    fmpq_init(start);
    stage_start(start, list, stage);
    const node_id id = graph_rational(g, start);
    fmpq_clear(start);
    return id;
}

/* By bisection of the stages from `first` to `last`. The last listed one repeats for ever. */
static node_id start_before(graph *g, node_id distance, const stage_list *list, slong first,
                            slong last)
{
    if (first < last) {
        const slong middle = (first + last + 1) / 2;
        const node_id is_early = graph_binary(g, OP_LESS, distance, start_node(g, list, middle));
        const node_id early = start_before(g, distance, list, first, middle - 1);
        return graph_apply(g, OP_IF, is_early, early,
                           start_before(g, distance, list, middle, last));
    }
    const node_id start = start_node(g, list, first);
    if (first + 1 < list->count)
        return start;
    const node_id length = graph_binary(g, OP_SUB, start_node(g, list, first + 1), start);
    const node_id past = graph_binary(g, OP_SUB, distance, start);
    const node_id whole = graph_unary(g, OP_FLOOR, graph_binary(g, OP_DIV, past, length));
    return graph_binary(g, OP_ADD, start, graph_binary(g, OP_MUL, whole, length));
}

node_id stage_clock(graph *g, const fmpq_t t0, const stage_plan *stages)
{
    const node_id origin = graph_rational(g, t0);
    const node_id offset = graph_binary(g, OP_SUB, NODE_TIME, origin);
    node_id times[2];
    for (int side = 0; side < 2; side++) {
        const stage_list *list = stages->sides + side;
        const node_id distance = side == 0 ? offset : graph_unary(g, OP_NEG, offset);
        const node_id start =
            list->count > 0 ? start_before(g, distance, list, 0, list->count - 1) : NODE_ZERO;
        times[side] = graph_binary(g, side == 0 ? OP_ADD : OP_SUB, origin, start);
    }
    return graph_apply(g, OP_IF, graph_binary(g, OP_LESS, offset, NODE_ZERO), times[1], times[0]);
}
