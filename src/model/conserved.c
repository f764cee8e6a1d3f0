/* Replaces named linear quantities whose derivatives vanish identically, such as N = S+E+I+R, by
 * their initial values.
 *
 * Expanding the derivative can take exponential time, so it is evaluated at a pseudo-random point
 * modulo a prime, with each function call as a further unknown. An expression of degree d that is
 * not zero passes one trial with probability about d/2^62; it must pass three. */
#include "model/model.h"

enum { TRIALS = 3 };

typedef struct {
    const ode_system *system;
    nmod_t field;
    uint64_t seed;
    ulong *value, *slope; /* by node; slopes only of affine nodes */
} trial;

static ulong quotient(const trial *t, ulong a, ulong b)
{
    /* A divisor that is zero here is undefined everywhere, or a 2^-62 accident. */
    return b == 0 ? hash_mix(t->seed, a) % t->field.n : nmod_div(a, b, t->field);
}

static ulong value_of(const trial *t, node_id id)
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

static ulong slope_of(const trial *t, const node *n)
{
    if (n->op == OP_STATE)
        return t->value[t->system->rhs[n->arg[0]]];
    const ulong da = t->slope[n->arg[0]];
    switch (n->op) {
    case OP_NEG: return nmod_neg(da, t->field);
    case OP_ADD: return nmod_add(da, t->slope[n->arg[1]], t->field);
    case OP_SUB: return nmod_sub(da, t->slope[n->arg[1]], t->field);
    case OP_DIV: return quotient(t, da, t->value[n->arg[1]]);
    default:
        return nmod_add(nmod_mul(da, t->value[n->arg[1]], t->field),
                        nmod_mul(t->value[n->arg[0]], t->slope[n->arg[1]], t->field), t->field);
    }
}

static bool is_linear(const graph *g, node_id id)
{
    return id != NO_NODE && g->nodes[id].traits == HAS_STATE;
}

/* Clears the mark of each quantity that this trial shows to vary; returns whether any is left. */
static bool run_trial(varit_model *model, uint64_t seed)
{
    const graph *g = &model->system.graph;
    trial t = {&model->system, {0}, seed, NEW(ulong, g->count), NEW(ulong, g->count)};
    nmod_init(&t.field, n_nextprime(seed >> 2 | UWORD(1) << 62, 0));
    for (node_id id = 0; id < g->count; id++)
        t.value[id] = value_of(&t, id);
    for (node_id id = 0; id < g->count; id++)
        if (is_linear(g, id))
            t.slope[id] = slope_of(&t, g->nodes + id);
    bool any = false;
    for (slong i = 0; i < model->tree.statement_count; i++) {
        meaning *m = model->meanings + i;
        m->conserved = m->conserved && t.slope[m->value] == 0;
        any = any || m->conserved;
    }
    flint_free(t.value);
    flint_free(t.slope);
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
        m->conserved = m->linear;
        any = any || m->linear;
    }
    uint64_t seed = 0;
    for (slong i = 0; any && i < model->source.content.length; i++)
        seed = hash_mix(seed, (unsigned char)model->source.content.bytes[i]);
    for (int i = 0; any && i < TRIALS; i++)
        any = run_trial(model, hash_mix(seed, (uint64_t)i));
    if (any)
        take_initial_values(model);
    return any;
}

const char *model_varying_total(const varit_model *model, slong position)
{
    const graph *g = &model->system.graph;
    node_id term = (node_id)g->count - 1;
    while (term > 0 && g->nodes[term].position != position)
        term--;
    if (OPERATIONS[g->nodes[term].op].operands == 0)
        return NULL;
    node_list used = {0};
    graph_reach(&used, g, g->nodes[term].arg + (g->nodes[term].op == OP_DIV), 1);
    const char *name = NULL;
    for (slong i = 0; i < model->tree.statement_count; i++) {
        const meaning *m = model->meanings + i;
        if (m->linear && !m->conserved && used.seen[m->value] == used.search)
            name = statement_name(&model->tree, model->tree.statements + i);
    }
    node_list_clear(&used);
    return name;
}
