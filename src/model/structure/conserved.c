/* A Schwartz-Zippel test comes first: the derivative is evaluated at a pseudo-random point modulo
 * a prime, with each function call as a further unknown. It only chooses the identities that are
 * worth an exact proof. */
#include "model/structure/conserved.h"

#include "model/graph/fingerprint.h"
#include "model/graph/identity.h"

/* Expansion can take exponential time. These allow a proof about a tenth of a second, and the few
 * rewritings of each node that a large model needs. */
enum { STEPS_OF_A_PROOF = 4000000, STEPS_PER_NODE = 100 };

typedef struct {
    const ode_system *system;
    nmod_t field;
    uint64_t seed;
    ulong *value, *derivative; /* by node; derivatives only of affine nodes */
} random_point;

static ulong quotient(const random_point *t, ulong a, ulong b)
{
    /* A divisor that is zero here is zero everywhere, but for a chance of about 2^-62. */
    return b == 0 ? hash_mix(t->seed, a) % t->field.n : nmod_div(a, b, t->field);
}

static ulong value_of(const random_point *t, node_id id)
{
    const graph *g = &t->system->graph;
    const node *n = g->nodes + id;
    const int operands = OPERATIONS[n->op].operands;
    const ulong a = operands > 0 ? t->value[n->arg[0]] : (ulong)n->arg[0];
    const ulong b = operands > 1 ? t->value[n->arg[1]] : 0;
    const ulong c = operands > 2 ? t->value[n->arg[2]] : 0;
    slong exponent = 0;
    if (graph_whole_power(g, id, &exponent)) {
        const ulong power = nmod_pow_ui(a, (ulong)FLINT_ABS(exponent), t->field);
        return exponent < 0 ? quotient(t, 1, power) : power;
    }
    switch (n->op) {
    case OP_RATIONAL:
        return quotient(t, fmpz_fdiv_ui(fmpq_numref(graph_value(g, id)), t->field.n),
                        fmpz_fdiv_ui(fmpq_denref(graph_value(g, id)), t->field.n));
    case OP_ADD: return nmod_add(a, b, t->field);
    case OP_SUB: return nmod_sub(a, b, t->field);
    case OP_MUL: return nmod_mul(a, b, t->field);
    case OP_DIV: return quotient(t, a, b);
    case OP_NEG: return nmod_neg(a, t->field);
    default: return hash_mix(hash_mix(hash_mix(hash_mix(t->seed, n->op), a), b), c) % t->field.n;
    }
}

static ulong derivative_of(const random_point *t, const node *n)
{
    if (n->op == OP_STATE)
        return t->value[t->system->rhs[n->arg[0]]];
    const ulong da = t->derivative[n->arg[0]];
    switch (n->op) {
    case OP_NEG: return nmod_neg(da, t->field);
    case OP_ADD: return nmod_add(da, t->derivative[n->arg[1]], t->field);
    case OP_SUB: return nmod_sub(da, t->derivative[n->arg[1]], t->field);
    case OP_DIV: return quotient(t, da, t->value[n->arg[1]]);
    default:
        return nmod_add(nmod_mul(da, t->value[n->arg[1]], t->field),
                        nmod_mul(t->value[n->arg[0]], t->derivative[n->arg[1]], t->field),
                        t->field);
    }
}

static bool is_linear(const graph *g, node_id id)
{
    return id != NO_NODE && g->nodes[id].traits == HAS_STATE;
}

/* The same expressions in a graph of their own, where those that are proven equal are one node. */
typedef struct {
    graph graph;
    node_id *images, *derivatives; /* by node of the model */
    slong steps;
} prover;

/* Merges nodes with equal or opposite values, if that can be proven. So exp(a*(x+y)) and
 * exp(a*x+a*y) become the same unknown, and a flow that is spelt in two ways, or with either sign,
 * cancels before any divisor is cleared. */
static void merge_equal_nodes(prover *p, const random_point *t)
{
    enum { SHARE_OF_ONE_PAIR = 16 }; /* a pair that is too hard must leave steps for the rest */
    const graph *g = &t->system->graph;
    node_list used = {0};
    index_table by_value = {0};
    node_id *roots = NEW(node_id, g->count + t->system->count);
    slong count = t->system->count;
    memcpy(roots, t->system->rhs, (size_t)count * sizeof(node_id));
    for (node_id id = 0; id < g->count; id++)
        if (is_linear(g, id))
            roots[count++] = id;
    graph_reach(&used, g, roots, count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        p->images[id] = graph_rebuild(&p->graph, g, id, p->images);
        const ulong opposite = nmod_neg(t->value[id], t->field);
        const uint64_t hash = hash_mix(t->seed, FLINT_MIN(t->value[id], opposite));
        index_probe probe = index_table_probe(hash);
        slong twin = index_table_next(&by_value, &probe);
        while (twin >= 0 && t->value[twin] != t->value[id] && t->value[twin] != opposite)
            twin = index_table_next(&by_value, &probe);
        if (twin < 0) {
            index_table_insert(&by_value, hash, id);
            continue;
        }
        const node_id equal = t->value[twin] == t->value[id]
                                  ? p->images[twin]
                                  : graph_unary(&p->graph, OP_NEG, p->images[twin]);
        const node_id difference = graph_binary(&p->graph, OP_SUB, p->images[id], equal);
        slong steps = p->steps / SHARE_OF_ONE_PAIR;
        p->steps -= steps;
        if (graph_prove_zero(&p->graph, difference, &steps))
            p->images[id] = equal;
        p->steps += steps;
    }
    flint_free(roots);
    index_table_clear(&by_value);
    node_list_clear(&used);
}

static node_id exact_derivative(prover *p, const ode_system *system, const node *n)
{
    if (n->op == OP_STATE)
        return p->images[system->rhs[n->arg[0]]];
    const bool scales = n->op == OP_MUL || n->op == OP_DIV;
    node_id args[2] = {NO_NODE, NO_NODE};
    for (int i = 0; i < OPERATIONS[n->op].operands; i++)
        args[i] = is_linear(&system->graph, n->arg[i]) ? p->derivatives[n->arg[i]]
                  : scales                             ? p->images[n->arg[i]]
                                                       : NODE_ZERO;
    return graph_binary(&p->graph, n->op, args[0], args[1]);
}

/* Clears the mark of each node whose derivative is not proven to be zero. */
static void keep_proven(bool *marked, const random_point *t)
{
    const graph *g = &t->system->graph;
    const slong steps = STEPS_OF_A_PROOF + STEPS_PER_NODE * g->count;
    prover p = {
        .images = NEW(node_id, g->count), .derivatives = NEW(node_id, g->count), .steps = steps};
    graph_init(&p.graph);
    merge_equal_nodes(&p, t);
    p.steps = steps;
    for (node_id id = 0; id < g->count; id++) {
        if (!is_linear(g, id))
            continue;
        p.derivatives[id] = exact_derivative(&p, t->system, g->nodes + id);
        slong share = p.steps / 2; /* one that is too hard must leave steps for the rest */
        p.steps -= share;
        marked[id] = marked[id] && graph_prove_zero(&p.graph, p.derivatives[id], &share);
        p.steps += share;
        if (marked[id]) /* a total of totals need not prove its parts again */
            p.derivatives[id] = NODE_ZERO;
    }
    graph_clear(&p.graph);
    flint_free(p.images);
    flint_free(p.derivatives);
}

/* Marks the linear quantities that are conserved; returns whether there are any. */
static bool mark_conserved(varit_model *model)
{
    enum { PRIME_BITS = 63 }; /* nearly a word, so that a chance zero is rare */
    const graph *g = &model->system.graph;
    digest d;
    digest_init(&d);
    digest_add_system(&d, &model->system);
    random_point t = {
        &model->system, {0}, digest_finish(&d), NEW(ulong, g->count), NEW(ulong, g->count)};
    nmod_init(&t.field, graph_draw_prime(g, t.seed, PRIME_BITS));
    for (node_id id = 0; id < g->count; id++)
        t.value[id] = value_of(&t, id);
    for (node_id id = 0; id < g->count; id++)
        if (is_linear(g, id))
            t.derivative[id] = derivative_of(&t, g->nodes + id);
    bool *marked = NEW(bool, g->count);
    meaning *const end = model->meanings + model->tree.statement_count;
    bool any = false;
    for (const meaning *m = model->meanings; m < end; m++)
        if (m->linear && t.derivative[m->value] == 0)
            any = marked[m->value] = true;
    if (any)
        keep_proven(marked, &t);
    any = false;
    for (meaning *m = model->meanings; m < end; m++) {
        m->conserved = m->linear && marked[m->value];
        any = any || m->conserved;
    }
    flint_free(marked);
    flint_free(t.value);
    flint_free(t.derivative);
    return any;
}

static void take_initial_values(varit_model *model)
{
    graph *g = &model->system.graph;
    const slong nodes = g->count;
    node_id *at_start = NEW(node_id, nodes);
    for (node_id id = 0; id < nodes; id++) {
        if (g->nodes[id].op == OP_STATE)
            at_start[id] = model->system.initial[g->nodes[id].arg[0]];
        else
            at_start[id] = is_linear(g, id) ? graph_rebuild(g, g, id, at_start) : id;
    }
    for (slong i = 0; i < model->tree.statement_count; i++)
        if (model->meanings[i].conserved)
            model->meanings[i].value = at_start[model->meanings[i].value];
    flint_free(at_start);
}

bool model_find_conserved(varit_model *model)
{
    bool any = false;
    for (slong i = 0; i < model->tree.statement_count; i++) {
        const statement_kind kind = model->tree.statements[i].kind;
        meaning *m = model->meanings + i;
        m->linear = (kind == STATEMENT_QUANTITY || kind == STATEMENT_FUNCTION) &&
                    is_linear(&model->system.graph, m->value);
        any = any || m->linear;
    }
    any = any && mark_conserved(model);
    if (any)
        take_initial_values(model);
    return any;
}
