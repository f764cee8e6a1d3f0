/* Finds the largest set of states whose right-hand sides vanish exactly while the set stays at
 * its initial values. It is a greatest fixed point: assume that all are stationary, and drop each
 * whose right-hand side is then not zero. */
#include "model/structure/stationary.h"

#include "support/bounds.h"
#include "support/rational.h"

typedef struct {
    slong target; /* a node, or -1 - state for the state whose right-hand side this is */
    slong next;
} use;

typedef struct {
    const ode_system *system;
    fmpq *values;
    bool *known; /* the node keeps values[node] for all t */
    slong *first_use;
    use *uses;
    slong use_count;
    node_id *state_nodes, *pending;
    slong pending_count;
} analysis;

static bool is_zero(const analysis *a, node_id id)
{
    return a->known[id] && fmpq_is_zero(a->values + id);
}

static bool has_zero_factor(const analysis *a, const node *n)
{
    return (n->op == OP_MUL && (is_zero(a, n->arg[0]) || is_zero(a, n->arg[1]))) ||
           (n->op == OP_DIV && is_zero(a, n->arg[0]) && !is_zero(a, n->arg[1]));
}

static bool evaluate(analysis *a, node_id id)
{
    const graph *g = &a->system->graph;
    const node *n = g->nodes + id;
    if (n->op == OP_RATIONAL || n->op == OP_STATE) {
        const fmpq *value = graph_value(g, n->op == OP_STATE ? a->system->initial[n->arg[0]] : id);
        if (value != NULL)
            fmpq_set(a->values + id, value);
        return value != NULL;
    }
    if (OPERATIONS[n->op].operands == 0)
        return false;
    if (has_zero_factor(a, n))
        return true;
    for (int i = 0; i < OPERATIONS[n->op].operands; i++)
        if (!a->known[n->arg[i]] || rational_bits(a->values + n->arg[i]) > MAX_CONSTANT_BITS)
            return false;
    return operation_exact(a->values + id, n->op, a->values + n->arg[0],
                           a->values + FLINT_MAX(n->arg[1], 0),
                           a->values + FLINT_MAX(n->arg[2], 0)) == EXACT_RATIONAL;
}

static void add_use(analysis *a, node_id id, slong target)
{
    a->uses[++a->use_count] = (use){target, a->first_use[id]};
    a->first_use[id] = a->use_count;
}

static void forget(analysis *a, node_id id)
{
    if (a->known[id] && id != NODE_ZERO) {
        a->known[id] = false;
        a->pending[a->pending_count++] = id;
    }
}

static void follow_consequences(analysis *a, bool *stationary)
{
    while (a->pending_count > 0) {
        const node_id id = a->pending[--a->pending_count];
        for (slong u = a->first_use[id]; u != 0; u = a->uses[u].next) {
            const slong target = a->uses[u].target;
            if (target < 0) {
                stationary[-1 - target] = false;
                forget(a, a->state_nodes[-1 - target]);
            } else if (!has_zero_factor(a, a->system->graph.nodes + target)) {
                forget(a, (node_id)target);
            }
        }
    }
}

void system_find_stationary(bool *stationary, const ode_system *system)
{
    const graph *g = &system->graph;
    node_list used = {0};
    graph_reach(&used, g, system->rhs, system->count);
    analysis a = {.system = system,
                  .values = rationals_new(g->count),
                  .known = NEW(bool, g->count),
                  .first_use = NEW(slong, g->count),
                  .uses = NEW(use, 3 * used.count + system->count + 1),
                  .state_nodes = NEW(node_id, system->count),
                  .pending = NEW(node_id, g->count)};
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const node *n = g->nodes + id;
        a.known[id] = evaluate(&a, id);
        if (n->op == OP_STATE)
            a.state_nodes[n->arg[0]] = id;
        for (int k = 0; k < OPERATIONS[n->op].operands; k++)
            add_use(&a, n->arg[k], id);
    }
    for (slong i = 0; i < system->count; i++) {
        add_use(&a, system->rhs[i], -1 - i);
        stationary[i] = is_zero(&a, system->rhs[i]);
    }
    for (slong i = 0; i < system->count; i++)
        if (!stationary[i])
            forget(&a, a.state_nodes[i]);
    follow_consequences(&a, stationary);

    rationals_free(a.values, g->count);
    flint_free(a.known);
    flint_free(a.first_use);
    flint_free(a.uses);
    flint_free(a.state_nodes);
    flint_free(a.pending);
    node_list_clear(&used);
}
