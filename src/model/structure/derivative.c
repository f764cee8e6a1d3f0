#include "model/structure/derivative.h"

static node_id square(graph *g, node_id a)
{
    return graph_binary(g, OP_MUL, a, a);
}

static node_id smooth_slope(graph *g, node n, node_id r, int operand)
{
    const node_id a = n.arg[0];
    const node_id b = n.arg[1];
    switch (n.op) {
    case OP_EXP: return r;
    case OP_SIN: return graph_unary(g, OP_COS, a);
    case OP_COS: return graph_unary(g, OP_NEG, graph_unary(g, OP_SIN, a));
    case OP_SINH: return graph_unary(g, OP_COSH, a);
    case OP_COSH: return graph_unary(g, OP_SINH, a);
    case OP_TAN: return graph_binary(g, OP_ADD, NODE_ONE, square(g, r));
    case OP_TANH: return graph_unary(g, OP_SECH_SQUARED, a); /* 1 - r^2 would cancel */
    case OP_SECH_SQUARED: {
        const node_id product = graph_binary(g, OP_MUL, r, graph_unary(g, OP_TANH, a));
        return graph_binary(g, OP_MUL, graph_integer(g, -2), product);
    }
    case OP_SQRT: return graph_binary(g, OP_DIV, graph_rational(g, (fmpq_t){{1, 2}}), r);
    case OP_LOG: return graph_binary(g, OP_DIV, NODE_ONE, a);
    case OP_LOG10: {
        const node_id log_of_ten = graph_unary(g, OP_LOG, graph_integer(g, 10));
        return graph_binary(g, OP_DIV, NODE_ONE, graph_binary(g, OP_MUL, a, log_of_ten));
    }
    case OP_ATAN:
        return graph_binary(g, OP_DIV, NODE_ONE, graph_binary(g, OP_ADD, NODE_ONE, square(g, a)));
    case OP_ASIN:
    case OP_ACOS: {
        const node_id root =
            graph_unary(g, OP_SQRT, graph_binary(g, OP_SUB, NODE_ONE, square(g, a)));
        return graph_binary(g, OP_DIV, graph_integer(g, n.op == OP_ASIN ? 1 : -1), root);
    }
    case OP_ATAN2: {
        const node_id a_squared = square(g, a);
        const node_id norm = graph_binary(g, OP_ADD, a_squared, square(g, b));
        return graph_binary(g, OP_DIV, operand == 0 ? b : graph_unary(g, OP_NEG, a), norm);
    }
    default:
        if (operand == 0)
            return graph_binary(g, OP_MUL, b, graph_binary(g, OP_DIV, r, a));
        return graph_binary(g, OP_MUL, r, graph_unary(g, OP_LOG, a));
    }
}

node_id graph_partial_derivative(graph *g, node_id r, int operand)
{
    return smooth_slope(g, g->nodes[r], r, operand);
}

/* That of a constant power must not divide by a base that is zero. */
node_id graph_slope(graph *g, node n, node_id r, int operand)
{
    const node_id a = n.arg[0];
    const node_id b = n.arg[1];
    const node_id minus_one = graph_integer(g, -1);
    switch (n.op) {
    case OP_ADD: return NODE_ONE;
    case OP_SUB: return operand == 0 ? NODE_ONE : minus_one;
    case OP_NEG: return minus_one;
    case OP_MUL: return n.arg[1 - operand];
    case OP_DIV:
        return graph_binary(g, OP_DIV, operand == 0 ? NODE_ONE : graph_unary(g, OP_NEG, r), b);
    case OP_ABS: return graph_unary(g, OP_SIGN, a);
    case OP_MIN: return graph_binary(g, operand == 0 ? OP_LESS : OP_GREATER_EQUAL, a, b);
    case OP_MAX: return graph_binary(g, operand == 0 ? OP_GREATER : OP_LESS_EQUAL, a, b);
    case OP_MOD:
        return operand == 0 ? NODE_ONE : graph_binary(g, OP_DIV, graph_binary(g, OP_SUB, r, a), b);
    default: break;
    }
    if (n.op == OP_POW && operand == 0) {
        const node_id lower = graph_binary(g, OP_POW, a, graph_binary(g, OP_SUB, b, NODE_ONE));
        return graph_binary(g, OP_MUL, b, lower);
    }
    return OPERATIONS[n.op].smooth ? smooth_slope(g, n, r, operand) : NODE_ZERO;
}

static node_id chain_rule(graph *g, node_id id, const node_id *derivatives)
{
    const node n = g->nodes[id];
    g->position = n.position;
    if (n.op == OP_IF)
        return graph_apply(g, OP_IF, n.arg[0], derivatives[n.arg[1]], derivatives[n.arg[2]]);
    node_id sum = n.op == OP_TIME ? NODE_ONE : NODE_ZERO;
    for (int i = 0; i < OPERATIONS[n.op].operands; i++) {
        if (derivatives[n.arg[i]] == NODE_ZERO)
            continue;
        const node_id term =
            graph_binary(g, OP_MUL, graph_slope(g, n, id, i), derivatives[n.arg[i]]);
        sum = graph_binary(g, OP_ADD, sum, term);
    }
    return sum;
}

node_id graph_time_derivative(graph *g, node_id root)
{
    node_list used = {0};
    graph_reach(&used, g, &root, 1);
    node_id *derivatives = NEW(node_id, g->count);
    for (slong i = 0; i < used.count; i++)
        if (!graph_is_constant(g, used.ids[i]))
            derivatives[used.ids[i]] = chain_rule(g, used.ids[i], derivatives);
    const node_id result = derivatives[root];
    flint_free(derivatives);
    node_list_clear(&used);
    return result;
}
