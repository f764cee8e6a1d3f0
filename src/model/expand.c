#include "model/expand.h"

#include "support/bounds.h"
#include "support/rational.h"

#include <math.h>

#define fail_at(e, use, ...)                                                                       \
    source_fail(&(e)->model->source, (use)->position, (e)->job, __VA_ARGS__)

static bool run(expander *e, int32_t first, int32_t end, slong arguments);

static bool push_expansion(expander *e, expansion x)
{
    RESERVE(e->stack, e->capacity, e->top + 1);
    e->stack[e->top++] = x;
    return true;
}

static bool push_with(expander *e, node_id id, node_id hidden)
{
    return push_expansion(e, (expansion){.value = id, .hidden = hidden});
}

static bool push(expander *e, node_id id)
{
    return push_with(e, id, NODE_ZERO);
}

/* The operands' hidden terms, and what the operation itself has removed. */
static node_id hidden_terms(graph *g, operation op, const expansion args[3], node_id result)
{
    if (op == OP_IF) {
        const node_id taken =
            args[1].hidden == args[2].hidden
                ? args[1].hidden
                : graph_apply(g, op, args[0].value, args[1].hidden, args[2].hidden);
        return graph_binary(g, OP_ADD, args[0].hidden, taken);
    }
    node_id hidden = NODE_ZERO;
    for (int i = 0; i < OPERATIONS[op].operands; i++) {
        hidden = graph_binary(g, OP_ADD, hidden, args[i].hidden);
        if (graph_value(g, result) == NULL || graph_is_constant(g, args[i].value))
            continue;
        const node_id removed = op == OP_DIV && i == 1
                                    ? graph_binary(g, OP_DIV, NODE_ONE, args[i].value)
                                    : args[i].value;
        if ((g->nodes[removed].traits & MAY_BE_UNDEFINED) != 0)
            hidden = graph_binary(g, OP_ADD, hidden, removed);
    }
    return hidden;
}

static bool push_number(expander *e, const item *use)
{
    /* Zero marks a literal not yet read; reading "0" again costs nothing. */
    node_id *known = e->literals + (use - e->model->tree.items);
    if (*known != NODE_ZERO)
        return push(e, *known);
    fmpq_t value;
    fmpq_init(value);
    const char *problem =
        literal_value(value, e->model->source.content.bytes + use->position, use->length);
    if (problem == NULL)
        *known = graph_rational(&e->model->system.graph, value);
    fmpq_clear(value);
    return problem == NULL ? push(e, *known) : fail_at(e, use, "%s", problem);
}

/* The slope of an operation's result, or NO_NODE if it is not linear in the highest derivative. */
static node_id slope_of(graph *g, operation op, const expansion args[3])
{
    const node_id a = args[0].slope;
    const node_id b = args[1].slope;
    if (a == NODE_ZERO && b == NODE_ZERO && args[2].slope == NODE_ZERO)
        return NODE_ZERO;
    switch (op) {
    case OP_NEG: return graph_unary(g, op, a);
    case OP_ADD:
    case OP_SUB: return graph_binary(g, op, a, b);
    case OP_MUL:
        if (a == NODE_ZERO)
            return graph_binary(g, op, args[0].value, b);
        return b == NODE_ZERO ? graph_binary(g, op, a, args[1].value) : NO_NODE;
    case OP_DIV: return b == NODE_ZERO ? graph_binary(g, op, a, args[1].value) : NO_NODE;
    case OP_POW: return b == NODE_ZERO && args[1].value == NODE_ONE ? a : NO_NODE;
    default: return NO_NODE;
    }
}

static node_id reciprocal_function(graph *g, operation op, node_id a)
{
    static const operation DIVISORS[] = {OP_SIN, OP_COS, OP_SIN, OP_TANH, OP_COSH, OP_SINH};
    /* 1/tan would be undefined where cot is zero. */
    const node_id numerator = op == OP_COT ? graph_unary(g, OP_COS, a) : NODE_ONE;
    return graph_binary(g, OP_DIV, numerator, graph_unary(g, DIVISORS[op - OP_COT], a));
}

static bool push_operation(expander *e, const item *use)
{
    graph *g = &e->model->system.graph;
    if (use->op == OP_TIME)
        return push(e, NODE_TIME);
    expansion args[3] = {{.value = NO_NODE}, {.value = NO_NODE}, {.value = NO_NODE}};
    for (int i = OPERATIONS[use->op].operands - 1; i >= 0; i--)
        args[i] = e->stack[--e->top];
    const fmpq *exponent = use->op == OP_POW ? graph_value(g, args[1].value) : NULL;
    if (exponent != NULL && fabs(rational_to_double(exponent)) > MAX_EXPONENT)
        return fail_at(e, use, "this exponent is past the limit of %d", MAX_EXPONENT);
    const node_id slope = slope_of(g, use->op, args);
    if (slope == NO_NODE)
        return fail_at(e, use,
                       "here the equation is not linear in its highest derivative; solve it for "
                       "that derivative, choosing a root if there are several");
    if (args[0].size != FINITE || args[1].size != FINITE || args[2].size != FINITE) {
        expansion limit = infinite_operation(g, use->op, args);
        limit.hidden = hidden_terms(g, use->op, args, limit.value);
        if (args[0].slope != NODE_ZERO || args[1].slope != NODE_ZERO)
            limit = (expansion){.size = INDETERMINATE};
        return push_expansion(e, limit);
    }
    const node_id result =
        operation_is_reciprocal(use->op)
            ? reciprocal_function(g, use->op, args[0].value)
            : graph_apply(g, use->op, args[0].value, args[1].value, args[2].value);
    /* What multiplies the highest derivative lives on in the slope. */
    const node_id kept = slope == NODE_ZERO ? result : NODE_TIME;
    return push_expansion(e,
                          (expansion){result, hidden_terms(g, use->op, args, kept), slope, FINITE});
}

static bool is_spelt_number(const syntax *tree, int32_t index)
{
    const statement *s = tree->statements + index;
    return s->end - s->body == 1 && tree->items[s->body].kind == ITEM_NUMBER;
}

static bool push_reference(expander *e, const item *use)
{
    varit_model *model = e->model;
    const meaning *target = model->meanings + use->target;
    if (use->arguments > 0 && e->stack[--e->top].value != NODE_TIME)
        return fail_at(e, use, "this is used at a time other than t, and delays are not supported");
    const statement *definition = model->tree.statements + use->target;
    if (definition->kind == STATEMENT_EQUATION)
        return use->derivative == definition->derivative
                   ? push_expansion(e, (expansion){.slope = NODE_ONE})
                   : push(e, graph_state(&model->system.graph, target->state + use->derivative));
    if (use->arguments > 0 && is_spelt_number(&model->tree, use->target))
        return fail_at(e, use,
                       "this is a constant, not a function of t; write '*' for a product, "
                       "or drop the (t)");
    if (target->size != FINITE)
        return push_expansion(e, (expansion){.hidden = target->hidden, .size = target->size});
    return push_with(e, target->value, target->hidden);
}

static bool push_initial_value(expander *e, const item *use)
{
    const node_id time = e->stack[--e->top].value;
    if (time == NODE_ZERO) {
        e->use_at_zero = use;
    } else if (e->use_elsewhere == NULL || e->elsewhere == time) {
        e->use_elsewhere = use;
        e->elsewhere = time;
    } else {
        return fail_at(e, use,
                       "a state's value is known only at t0 and at t; for a product write '*'");
    }
    const slong state = e->model->meanings[use->target].state + use->derivative;
    return push(e, e->model->system.initial[state]);
}

static bool push_call(expander *e, const item *use)
{
    const statement *function = e->model->tree.statements + use->target;
    const slong arguments = e->top - use->arguments;
    if (e->model->meanings[use->target].conserved && e->stack[arguments].value == NODE_TIME &&
        e->stack[arguments].slope == NODE_ZERO) {
        const meaning *target = e->model->meanings + use->target;
        e->stack[arguments] = (expansion){.value = target->value, .hidden = target->hidden};
        return true;
    }
    if (++e->depth > MAX_NESTING)
        return fail_at(e, use, "functions call each other deeper than the limit of %d",
                       MAX_NESTING);
    if (!run(e, function->body, function->end, arguments))
        return false;
    e->depth--;
    e->stack[arguments] = e->stack[e->top - 1];
    e->top = arguments + 1;
    return true;
}

static bool push_item(expander *e, const item *use, slong arguments)
{
    switch (use->kind) {
    case ITEM_NUMBER: return push_number(e, use);
    case ITEM_INTEGER: return push(e, graph_integer(&e->model->system.graph, use->target));
    case ITEM_INFINITY: return push_expansion(e, (expansion){.size = PLUS_INFINITY});
    case ITEM_OPERATION: return push_operation(e, use);
    case ITEM_ARGUMENT: return push_expansion(e, e->stack[arguments + use->target]);
    case ITEM_REFERENCE: return push_reference(e, use);
    case ITEM_INITIAL_VALUE: return push_initial_value(e, use);
    case ITEM_FUNCTION: return push_call(e, use);
    default: return true;
    }
}

static bool run(expander *e, int32_t first, int32_t end, slong arguments)
{
    graph *g = &e->model->system.graph;
    for (int32_t i = first; i < end; i++) {
        const item *use = e->model->tree.items + i;
        if (++e->steps > MAX_EXPANSION_STEPS || g->count > MAX_OPERATIONS)
            return fail_at(e, use,
                           "with its functions expanded, the model passes the limit of %d "
                           "operations; name the parts that repeat",
                           g->count > MAX_OPERATIONS ? MAX_OPERATIONS : MAX_EXPANSION_STEPS);
        g->position = use->position;
        if (!push_item(e, use, arguments))
            return false;
    }
    return true;
}

static bool check_defined(expander *e, node_id id)
{
    const node *result = e->model->system.graph.nodes + id;
    if (result->op != OP_UNDEFINED)
        return true;
    if (result->arg[0] == EXACT_DIVISION_BY_ZERO)
        return fail_at(e, result, "division by zero; change the values that make the divisor zero");
    if (result->arg[0] == EXACT_OUT_OF_DOMAIN)
        return fail_at(e, result, "this has no real value; change the values that it is given");
    return fail_at(e, result,
                   "the exact constants pass the limit on their size here (%d bits "
                   "each, %d in all); round them",
                   MAX_CONSTANT_BITS, MAX_TOTAL_CONSTANT_BITS);
}

bool expand(expansion *expanded, expander *e, int32_t first, int32_t end)
{
    if (e->literals == NULL)
        e->literals = NEW(node_id, e->model->tree.item_count);
    e->top = 0;
    push(e, NODE_TIME);
    if (!run(e, first, end, 0))
        return false;
    *expanded = e->stack[e->top - 1];
    return check_defined(e, expanded->value) && check_defined(e, expanded->slope);
}

bool expand_equation(expansion *expanded, expander *e, const statement *s)
{
    if (s->first == s->body)
        return expand(expanded, e, s->body, s->end);
    expansion left;
    expansion right;
    if (!expand(&left, e, s->first, s->body) || !expand(&right, e, s->body, s->end))
        return false;
    if (left.size != FINITE || right.size != FINITE) {
        *expanded = (expansion){.size = INDETERMINATE};
        return true;
    }
    graph *g = &e->model->system.graph;
    g->position = s->position;
    const node_id leading = graph_binary(g, OP_SUB, left.slope, right.slope);
    if (left.slope == NODE_ZERO) {
        const expansion other = left;
        left = right;
        right = other;
    }
    const expansion rests[3] = {right, left};
    const node_id rest = graph_binary(g, OP_SUB, right.value, left.value);
    const expansion parts[3] = {{rest, hidden_terms(g, OP_SUB, rests, rest), NODE_ZERO, FINITE},
                                {.value = graph_binary(g, OP_SUB, left.slope, right.slope)}};
    if (parts[1].value == NODE_ZERO)
        return fail_at(e, s,
                       "the coefficient of %s%s is zero; remove its term, or change the values",
                       statement_name(&e->model->tree, s), primes(s->derivative));
    const node_id solved = graph_binary(g, OP_DIV, rest, parts[1].value);
    *expanded = (expansion){solved, hidden_terms(g, OP_DIV, parts, solved), leading, FINITE};
    return check_defined(e, solved);
}

void expander_clear(expander *e)
{
    flint_free(e->stack);
    flint_free(e->literals);
}
