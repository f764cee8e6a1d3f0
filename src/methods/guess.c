#include "methods/guess.h"

#include "model/expression.h"
#include "model/structure/derivative.h"
#include "model/structure/substitute.h"
#include "model/syntax/letters.h"
#include "support/bounds.h"
#include "support/spelling.h"

static const char LABEL[] = "`guess`";

/* Reads "x=" or "x(t)=", and returns what follows it, or NULL. */
static const char *scan_left_side(text *name, const char *spelt)
{
    const char *rest = spelt + strspn(spelt, " ");
    rest += scan_name(name, rest);
    if (*rest == '(') {
        text argument = {0};
        const slong length = scan_name(&argument, rest + 1);
        rest += length > 0 && rest[length + 1] == ')' ? length + 2 : 0;
        text_clear(&argument);
    }
    rest += strspn(rest, " ");
    return name->length > 0 && *rest == '=' ? rest + 1 : NULL;
}

bool guess_request_add(guess_request *asked, const char *spelt, const char *label, job *j)
{
    if (equal_ignoring_case(spelt, "linear")) {
        asked->is_linear = true;
        return true;
    }
    text name = {0};
    const bool is_assignment = scan_left_side(&name, spelt) != NULL;
    text_clear(&name);
    if (!is_assignment)
        return job_fail(j, VARIT_BAD_INPUT, "%s: write linear or name=expression, not '%.60s'%s",
                        label, spelt,
                        spelt[strcspn(spelt, "'=")] == '\''
                            ? "; the derivatives follow from the variable's own expression"
                            : "");
    RESERVE(asked->assignments, asked->capacity, asked->count + 1);
    asked->assignments[asked->count++] = string_copy(spelt);
    return true;
}

void guess_request_clear(guess_request *asked)
{
    for (slong i = 0; i < asked->count; i++)
        flint_free(asked->assignments[i]);
    flint_free((void *)asked->assignments);
    *asked = (guess_request){0};
}

static bool may_jump(const graph *g, node_id root)
{
    node_list used = {0};
    graph_reach(&used, g, &root, 1);
    bool found = false;
    for (slong i = 0; i < used.count; i++) {
        const operation op = g->nodes[used.ids[i]].op;
        found = found ||
                ((!OPERATIONS[op].smooth || op == OP_ATAN2) && !graph_is_constant(g, used.ids[i]));
    }
    node_list_clear(&used);
    return found;
}

static bool is_finite(const graph *g, node_id constant)
{
    arb_t value;
    arb_init(value);
    graph_enclose_constants(value, g, &constant, 1, FLINT_BITS);
    const bool finite = arb_is_finite(value);
    arb_clear(value);
    return finite;
}

/* Gives u, u', ... the function and its derivatives. */
static bool fill_equation(initial_guess *first, const varit_model *model, slong state,
                          node_id function, job *j)
{
    graph *g = &first->graph;
    const node_id t0 = graph_rational(g, model->system.t0);
    first->may_jump = first->may_jump || may_jump(g, function);
    for (slong i = state; i < state + system_order(&model->system, state); i++) {
        if (g->count - model->system.graph.count > MAX_OPERATIONS)
            return job_fail(j, VARIT_BAD_INPUT,
                            "%s: its derivatives pass the limit of %d operations; simplify it",
                            LABEL, MAX_OPERATIONS);
        node_id *nodes = first->nodes + i * GUESS_PARTS;
        first->has_expression[i] = true;
        nodes[GUESS_VALUE] = function;
        nodes[GUESS_SLOPE] = graph_time_derivative(g, function);
        g->guarded = true; /* so that 0/0 is undefined */
        graph_substitute(g, nodes + GUESS_START, g, &function, 1, t0, NULL);
        g->guarded = false;
        if (!is_finite(g, nodes[GUESS_START]))
            return job_fail(j, VARIT_BAD_INPUT,
                            "%s gives %s no value at the start; choose one that is defined there",
                            LABEL, model->variables[i].name);
        function = nodes[GUESS_SLOPE];
    }
    return true;
}

bool guess_init(initial_guess *first, const guess_request *asked, const varit_model *model, job *j)
{
    *first = (initial_guess){.is_linear = asked->is_linear};
    if (asked->count == 0)
        return true;
    graph_copy(&first->graph, &model->system.graph);
    first->has_expression = NEW(bool, model->system.count);
    first->nodes = NEW(node_id, model->system.count * GUESS_PARTS);
    bool ok = true;
    for (slong i = 0; ok && i < asked->count; i++) {
        text name = {0};
        const char *expression = scan_left_side(&name, asked->assignments[i]);
        slong state = 0;
        node_id function = NODE_ZERO;
        ok = model_find_state(&state, model, name.bytes, LABEL, j) &&
             model_read_expression(&function, &first->graph, model, expression, LABEL, j) &&
             fill_equation(first, model, state, function, j);
        text_clear(&name);
    }
    return ok;
}

void guess_clear(initial_guess *first)
{
    if (first->has_expression != NULL)
        graph_clear(&first->graph);
    flint_free(first->has_expression);
    flint_free(first->nodes);
}
