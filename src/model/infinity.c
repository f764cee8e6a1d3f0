#include "model/infinity.h"

static expansion value_of(node_id value)
{
    return (expansion){.value = value};
}

/* A sign of 0 stands for one that is not known. */
static expansion infinite(int sign)
{
    return (expansion){.size = sign > 0   ? PLUS_INFINITY
                               : sign < 0 ? MINUS_INFINITY
                                          : INDETERMINATE};
}

/* 0 if it is zero, varies or cannot be told. */
static int sign_of(const graph *g, expansion x)
{
    enum { PRECISION = 128 }; /* ample for a constant that is not zero in disguise */
    if (x.size != FINITE)
        return x.size;
    if (!graph_is_constant(g, x.value) || g->nodes[x.value].op == OP_UNDEFINED)
        return 0;
    if (graph_value(g, x.value) != NULL)
        return fmpq_sgn(graph_value(g, x.value));
    arb_t ball;
    arb_init(ball);
    graph_enclose_constants(ball, g, &x.value, 1, PRECISION);
    const int sign = arb_sgn_nonzero(ball);
    arb_clear(ball);
    return sign;
}

static expansion power(graph *g, expansion base, expansion exponent)
{
    if (base.size == FINITE) {
        const int growth = sign_of(g, value_of(graph_binary(g, OP_SUB, base.value, NODE_ONE)));
        if (sign_of(g, base) <= 0 || growth == 0)
            return infinite(0);
        return growth == exponent.size ? infinite(1) : value_of(NODE_ZERO);
    }
    const fmpq *value = exponent.size == FINITE ? graph_value(g, exponent.value) : NULL;
    const bool whole = value != NULL && fmpz_is_one(fmpq_denref(value));
    const int sign = base.size == PLUS_INFINITY || whole ? sign_of(g, exponent) : 0;
    if (sign <= 0)
        return sign < 0 ? value_of(NODE_ZERO) : infinite(0);
    return infinite(whole && fmpz_is_odd(fmpq_numref(value)) ? base.size : 1);
}

static expansion function(graph *g, operation op, int sign)
{
    switch (op) {
    case OP_NEG: return infinite(-sign);
    case OP_SINH:
    case OP_FLOOR: return infinite(sign);
    case OP_ABS:
    case OP_COSH: return infinite(1);
    case OP_SQRT:
    case OP_LOG:
    case OP_LOG10: return infinite(sign > 0);
    case OP_EXP: return sign > 0 ? infinite(1) : value_of(NODE_ZERO);
    case OP_HEAV: return value_of(graph_integer(g, sign > 0));
    case OP_SIGN:
    case OP_TANH:
    case OP_COTH: return value_of(graph_integer(g, sign));
    case OP_ATAN:
        return value_of(graph_binary(g, OP_DIV, graph_unary(g, OP_PI, NO_NODE),
                                     graph_integer(g, 2 * (slong)sign)));
    case OP_NOT:
    case OP_SECH:
    case OP_CSCH: return value_of(NODE_ZERO);
    default: return infinite(0);
    }
}

static expansion conditional(const graph *g, const expansion args[3])
{
    if (args[0].size == FINITE && graph_value(g, args[0].value) != NULL)
        return args[args[0].value == NODE_ZERO ? 2 : 1];
    return infinite(0);
}

expansion infinite_operation(graph *g, operation op, const expansion args[3])
{
    const expansion a = args[0];
    const expansion b = args[1];
    if (op == OP_IF)
        return conditional(g, args);
    if (a.size == INDETERMINATE || b.size == INDETERMINATE)
        return infinite(0);
    for (int i = 0; i < OPERATIONS[op].operands; i++)
        if (g->nodes[args[i].value].op == OP_UNDEFINED)
            return args[i];
    if (operation_is_comparison(op))
        return value_of(graph_integer(g, comparison_holds(op, a.size - b.size)));
    switch (op) {
    case OP_ADD: return infinite(a.size + b.size);
    case OP_SUB: return infinite(a.size - b.size);
    case OP_MUL: return infinite(sign_of(g, a) * sign_of(g, b));
    case OP_DIV:
        return a.size == FINITE ? value_of(NODE_ZERO)
                                : infinite(b.size == FINITE ? a.size * sign_of(g, b) : 0);
    case OP_POW: return power(g, a, b);
    case OP_MIN: return a.size < b.size ? a : b;
    case OP_MAX: return a.size > b.size ? a : b;
    default: return function(g, op, a.size);
    }
}
