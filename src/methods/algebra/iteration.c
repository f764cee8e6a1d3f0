#include "methods/algebra/iteration.h"

#include "model/graph/fingerprint.h"

static const expoly *value_of(const iteration *it, node_id id)
{
    const node *n = it->program.split->system.graph.nodes + id;
    return n->op == OP_STATE ? it->states + n->arg[0] : it->values + id;
}

/* factor * exp(sign * (slope t + intercept)). */
static void set_exponential(expoly *out, const fmpq_t factor, const program_node *form, slong sign,
                            const expoly_ctx *ctx)
{
    fmpq_t growth;
    fmpq_t shift;
    fmpq_init(growth);
    fmpq_init(shift);
    fmpq_mul_si(growth, &form->slope, sign);
    fmpq_mul_si(shift, &form->intercept, sign);
    expoly_set_term(out, factor, 0, growth, shift, ctx);
    fmpq_clear(growth);
    fmpq_clear(shift);
}

/* Nodes that need no operand as an expoly. */
static bool compute_leaf(expoly *out, iteration *it, node_id id)
{
    const node *n = it->program.split->system.graph.nodes + id;
    const program_node *self = it->program.nodes + id;
    expoly_ctx *ctx = &it->ctx;
    expoly second = {0};
    if (self->form == FORM_AFFINE) {
        expoly_set_term(out, &self->intercept, 0, NULL, NULL, ctx);
        expoly_set_term(&second, &self->slope, 1, NULL, NULL, ctx);
    } else if (self->form == FORM_EXPONENTIAL) {
        set_exponential(out, (fmpq_t){{1, 1}}, self, 1, ctx);
    } else {
        const program_node *argument = it->program.nodes + n->arg[0];
        set_exponential(out, (fmpq_t){{1, 2}}, argument, 1, ctx);
        set_exponential(&second, (fmpq_t){{n->op == OP_COSH ? 1 : -1, 2}}, argument, -1, ctx);
    }
    const bool ok = second.count == 0 || expoly_add(out, out, &second, ctx);
    expoly_clear(&second, ctx);
    return ok;
}

static bool divide(expoly *out, const expoly *a, const program_node *divisor, expoly_ctx *ctx)
{
    if (divisor->form == FORM_EXPONENTIAL) {
        set_exponential(out, (fmpq_t){{1, 1}}, divisor, -1, ctx);
    } else {
        fmpq_t inverse;
        fmpq_init(inverse);
        fmpq_inv(inverse, &divisor->intercept);
        expoly_set_term(out, inverse, 0, NULL, NULL, ctx);
        fmpq_clear(inverse);
    }
    return expoly_mul(out, a, out, ctx);
}

static bool holds_state(const iteration *it, node_id id)
{
    return (it->program.split->system.graph.nodes[id].traits & HAS_STATE) != 0;
}

/* An operand that nothing else needs is moved into the result, where it can be changed in place. */
static const expoly *operand_of(iteration *it, node_id id, int which, bool may_move)
{
    const node *n = it->program.split->system.graph.nodes + id;
    const node_id operand = n->arg[which];
    if (!may_move || n->op == OP_DIV || n->arg[0] == n->arg[1] ||
        it->program.nodes[operand].last_user != id || !holds_state(it, operand) ||
        value_of(it, operand) != it->values + operand)
        return value_of(it, operand);
    it->values[id] = it->values[operand];
    it->values[operand] = (expoly){0};
    return it->values + id;
}

static bool compute(iteration *it, node_id id)
{
    const graph *g = &it->program.split->system.graph;
    const node *n = g->nodes + id;
    expoly *out = it->values + id;
    if (it->program.nodes[id].operands == 0)
        return compute_leaf(out, it, id);
    const expoly *a = operand_of(it, id, 0, true);
    slong exponent = 0;
    switch (n->op) {
    case OP_ADD: return expoly_add(out, a, operand_of(it, id, 1, a != out), &it->ctx);
    case OP_SUB: return expoly_sub(out, a, operand_of(it, id, 1, a != out), &it->ctx);
    case OP_MUL: return expoly_mul(out, a, operand_of(it, id, 1, a != out), &it->ctx);
    case OP_DIV: return divide(out, a, it->program.nodes + n->arg[1], &it->ctx);
    case OP_NEG: expoly_neg(out, a, &it->ctx); return true;
    default:
        graph_whole_power(g, id, &exponent);
        return expoly_pow(out, a, (ulong)exponent, &it->ctx);
    }
}

static bool is_computed(const iteration *it, node_id id, bool with_states)
{
    const program_node *self = it->program.nodes + id;
    return self->needed && !self->symbol && holds_state(it, id) == with_states &&
           it->program.split->system.graph.nodes[id].op != OP_STATE;
}

static bool is_full_product(const iteration *it, node_id id)
{
    const node *n = it->program.split->system.graph.nodes + id;
    return is_computed(it, id, true) &&
           (n->op == OP_POW ||
            (n->op == OP_MUL && holds_state(it, n->arg[0]) && holds_state(it, n->arg[1])));
}

/* Computes the nodes with states, or those without, which serve every iterate. */
static bool compute_nodes(iteration *it, bool with_states)
{
    const graph *g = &it->program.split->system.graph;
    job *j = it->ctx.job;
    slong products = 0;
    for (node_id id = 0; with_states && id < g->count; id++)
        products += is_full_product(it, id);
    for (node_id id = 0; id < g->count; id++) {
        if (!is_computed(it, id, with_states))
            continue;
        /* Products of two iterates take nearly all the time. */
        job_next_part(j, products > 0 && is_full_product(it, id) ? 0.9 / (double)products : 0);
        if (!compute(it, id))
            return false;
        for (int i = 0; i < it->program.nodes[id].operands; i++) {
            const node_id operand = g->nodes[id].arg[i];
            if (it->program.nodes[operand].last_user == id && holds_state(it, operand))
                expoly_clear(it->values + operand, &it->ctx);
        }
    }
    return true;
}

static void set_symbols(iteration *it)
{
    const graph *g = &it->program.split->system.graph;
    node_id *ids = NEW(node_id, g->count);
    slong count = 0;
    for (node_id id = 0; id < g->count; id++)
        if (it->program.nodes[id].symbol)
            ids[count++] = id;
    arb_ptr balls = balls_new(count);
    graph_enclose_constants(balls, g, ids, count, FLINT_MAX(it->ctx.prec, 64));
    for (slong i = 0; i < count; i++)
        expoly_set_symbol(it->values + ids[i], balls + i, (uint64_t)ids[i], &it->ctx);
    balls_free(balls, count);
    flint_free(ids);
}

/* Any change to the model, its rates or the start draws another prime, so that none can be written
 * to make a coefficient a multiple of its own prime. */
static ulong residue_prime(const split_system *split, const fmpq_t start)
{
    digest d;
    digest_init(&d);
    digest_add_system(&d, &split->system);
    for (slong i = 0; i < split->system.count; i++)
        digest_add(&d, (uint64_t)split->rates[i]);
    digest_add_rational(&d, start);
    return graph_draw_prime(&split->system.graph, digest_finish(&d), RESIDUE_BITS);
}

bool iteration_init(iteration *it, const iteration_setup *setup, job *j)
{
    const ode_system *system = &setup->split->system;
    *it = (iteration){.count = system->count,
                      .states = NEW(expoly, system->count),
                      .initial = NEW(expoly, system->count),
                      .values = NEW(expoly, system->graph.count)};
    const fmpq *start = setup->start != NULL ? setup->start : system->t0;
    const bool ok = program_init(&it->program, setup->model, setup->split, start,
                                 setup->ring == &EXACT_RING, j);
    expoly_ctx_init(&it->ctx, setup->ring, setup->prec, it->program.unit, j);
    if (setup->ring == &BALL_RING)
        nmod_init(&it->ctx.field, residue_prime(setup->split, start));
    if (ok && it->program.has_symbols)
        set_symbols(it);
    if (!ok || !compute_nodes(it, false))
        return false;
    for (slong i = 0; i < it->count; i++) {
        if (setup->start_values != NULL)
            expoly_set_symbol(it->initial + i, setup->start_values + i, ~(uint64_t)i, &it->ctx);
        else
            expoly_set(it->initial + i, it->values + system->initial[i], &it->ctx);
        expoly_set(it->states + i, it->initial + i, &it->ctx);
    }
    return true;
}

static void expolys_free(expoly *list, slong count, const expoly_ctx *ctx)
{
    for (slong i = 0; i < count; i++)
        expoly_clear(list + i, ctx);
    flint_free(list);
}

static bool step(iteration *it)
{
    const split_system *split = it->program.split;
    slong terms = 0;
    for (slong i = 0; i < it->count; i++)
        terms += expoly_length(it->states + i, &it->ctx);
    job_describe(it->ctx.job, "iterate %ld, from %ld terms", it->n + 1, terms);
    bool ok = compute_nodes(it, true);

    expoly *next = NEW(expoly, it->count);
    double bytes = 0;
    for (slong i = 0; ok && i < it->count; i++) {
        job_next_part(it->ctx.job, 0);
        ok = expoly_solve(next + i, graph_value(&split->system.graph, split->rates[i]),
                          value_of(it, split->system.rhs[i]), it->initial + i, &it->ctx);
        bytes += expoly_bytes((double)expoly_length(next + i, &it->ctx),
                              (double)expoly_mean_bits(next + i, &it->ctx));
        ok = ok && job_allow_bytes(it->ctx.job, bytes, "the formula");
    }
    for (node_id id = 0; id < split->system.graph.count; id++)
        if (holds_state(it, id))
            expoly_clear(it->values + id, &it->ctx);
    expolys_free(it->states, it->count, &it->ctx);
    it->states = next;
    it->n++;
    return ok;
}

bool iteration_advance(iteration *it, slong n)
{
    while (it->n < n)
        if (!step(it))
            return false;
    return true;
}

void iteration_clear(iteration *it)
{
    expolys_free(it->states, it->count, &it->ctx);
    expolys_free(it->initial, it->count, &it->ctx);
    expolys_free(it->values, it->program.split->system.graph.count, &it->ctx);
    expoly_ctx_clear(&it->ctx);
    program_clear(&it->program);
}
