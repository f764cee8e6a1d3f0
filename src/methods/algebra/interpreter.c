#include "methods/algebra/interpreter.h"

#include "methods/algebra/singular_block.h"
#include "methods/symbolic/symbol_space.h"
#include "model/graph/fingerprint.h"

static const graph *graph_of(const interpreter *it)
{
    return &it->program.recurrence->forcing.graph;
}

static const expoly *value_of(const interpreter *it, node_id id)
{
    const node *n = graph_of(it)->nodes + id;
    return n->op == OP_STATE ? it->unknowns + n->arg[0] : it->values + id;
}

static bool compute_leaf(expoly *out, const interpreter *it, node_id id)
{
    const program *p = &it->program;
    const leaf *l = p->leaves + p->nodes[id].leaf;
    expoly weights[2] = {{0}};
    for (int k = 0; k < 2; k++) {
        const fmpq *value = graph_value(&p->space.constants, l->weights[k]);
        if (value == NULL)
            expoly_set_symbol(weights + k, it->symbols != NULL ? it->symbols + l->weights[k] : NULL,
                              (uint64_t)l->weights[k], it->ctx);
        else if (!fmpq_is_zero(value))
            expoly_set_term(weights + k, value, 0, NULL, NULL, it->ctx);
    }
    const bool ok = leaf_compute(out, l, weights, it->rates + l->rate,
                                 graph_value(&p->space.constants, l->shift), it->ctx);
    expoly_clear(weights, it->ctx);
    expoly_clear(weights + 1, it->ctx);
    return ok;
}

static bool holds_state(const interpreter *it, node_id id)
{
    return (graph_of(it)->nodes[id].traits & HAS_STATE) != 0;
}

/* Whether nothing after the node `user` needs this one. Those with no state serve every layer. */
static bool is_spent(const interpreter *it, node_id id, node_id user)
{
    const program_node *self = it->program.nodes + id;
    return self->last_user <= user && self->last_part <= it->n && holds_state(it, id) &&
           value_of(it, id) == it->values + id;
}

/* An operand that nothing else needs is moved into the result, where it can be changed in place. */
static const expoly *operand_of(interpreter *it, node_id id, int which, bool may_move)
{
    const node *n = graph_of(it)->nodes + id;
    const node_id operand = n->arg[which];
    if (!may_move || n->op == OP_DIV || n->arg[0] == n->arg[1] || !is_spent(it, operand, id))
        return value_of(it, operand);
    it->values[id] = it->values[operand];
    it->values[operand] = (expoly){0};
    return it->values + id;
}

static bool compute_dot(interpreter *it, node_id root)
{
    const node *nodes = graph_of(it)->nodes;
    node_list parts = {0}; /* sums give way to their operands, until only products are left */
    RESERVE(parts.ids, parts.capacity, 1);
    parts.ids[parts.count++] = root;
    for (slong k = 0; k < parts.count; k++)
        for (const node *n = nodes + parts.ids[k]; n->op == OP_ADD; n = nodes + parts.ids[k]) {
            RESERVE(parts.ids, parts.capacity, parts.count + 1);
            parts.ids[k] = n->arg[0];
            parts.ids[parts.count++] = n->arg[1];
        }
    expoly *factors = NEW(expoly, 2 * parts.count);
    for (slong k = 0; k < 2 * parts.count; k++)
        factors[k] = *value_of(it, nodes[parts.ids[k % parts.count]].arg[k / parts.count]);
    const bool ok =
        expoly_dot(it->values + root, factors, factors + parts.count, parts.count, it->ctx);
    for (slong k = 0; k < 2 * parts.count; k++) {
        const node_id factor = nodes[parts.ids[k / 2]].arg[k % 2];
        if (is_spent(it, factor, root))
            expoly_clear(it->values + factor, it->ctx);
    }
    flint_free(factors);
    node_list_clear(&parts);
    return ok;
}

static bool compute(interpreter *it, node_id id)
{
    const graph *g = graph_of(it);
    const node *n = g->nodes + id;
    expoly *out = it->values + id;
    if (it->program.nodes[id].operands == 0)
        return compute_leaf(out, it, id);
    if (n->op == OP_ADD && it->program.nodes[id].is_dot)
        return compute_dot(it, id);
    const expoly *a = operand_of(it, id, 0, true);
    slong exponent = 0;
    switch (n->op) {
    case OP_ADD: return expoly_add(out, a, operand_of(it, id, 1, a != out), it->ctx);
    case OP_SUB: return expoly_sub(out, a, operand_of(it, id, 1, a != out), it->ctx);
    case OP_MUL: return expoly_mul(out, a, operand_of(it, id, 1, a != out), it->ctx);
    case OP_DIV: return compute_leaf(out, it, id) && expoly_mul(out, a, out, it->ctx);
    case OP_NEG: expoly_neg(out, a, it->ctx); return true;
    default:
        graph_whole_power(g, id, &exponent);
        return expoly_pow(out, a, (ulong)exponent, it->ctx);
    }
}

static bool is_computed(const interpreter *it, node_id id, bool with_states)
{
    const program_node *self = it->program.nodes + id;
    return self->needed && !self->is_absorbed && holds_state(it, id) == with_states &&
           graph_of(it)->nodes[id].op != OP_STATE;
}

static bool is_full_product(const interpreter *it, node_id id)
{
    const node *n = graph_of(it)->nodes + id;
    return is_computed(it, id, true) &&
           (n->op == OP_POW || it->program.nodes[id].is_dot ||
            (n->op == OP_MUL && holds_state(it, n->arg[0]) && holds_state(it, n->arg[1])));
}

/* Computes the nodes with states up to `last`. `share` is each full product's part of the work. */
static bool compute_through(interpreter *it, node_id last, double share)
{
    for (; it->next <= last; it->next++) {
        const node_id id = it->next;
        if (!is_computed(it, id, true))
            continue;
        job_next_part(it->ctx->job, is_full_product(it, id) ? share : 0);
        if (!compute(it, id))
            return false;
        for (int i = 0; i < it->program.nodes[id].operands; i++)
            if (is_spent(it, graph_of(it)->nodes[id].arg[i], id))
                expoly_clear(it->values + graph_of(it)->nodes[id].arg[i], it->ctx);
    }
    return true;
}

static void enclose_symbols(interpreter *it, arb_srcptr starts)
{
    const program *p = &it->program;
    const graph *g = &p->space.constants;
    node_id *weights = NEW(node_id, 2 * p->leaf_count);
    for (slong k = 0; k < 2 * p->leaf_count; k++)
        weights[k] = p->leaves[k / 2].weights[k % 2];
    node_list used = {0};
    graph_reach(&used, g, weights, 2 * p->leaf_count);
    it->symbols = balls_new(g->count);
    graph_enclose(it->symbols, g, &used, NULL, starts, FLINT_MAX(it->ctx->prec, FLINT_BITS));
    node_list_clear(&used);
    flint_free(weights);
}

static void set_rates(interpreter *it)
{
    const rate_space *space = &it->program.space;
    /* With exact coefficients the rates are rational, whatever the basis holds. */
    if (!it->ctx->ring->exact)
        space_give_basis(it->ctx, space);
    it->rates = NEW(rate, space->rate_count);
    for (slong k = 0; k < space->rate_count; k++)
        rate_set_coordinates(it->rates + k, &space->rates[k].real, &space->rates[k].imaginary,
                             &it->ctx->basis);
}

/* Any change to the model, its rates, the guess or the start draws another prime, so that none can
 * be written to make a coefficient a multiple of its own prime. */
static ulong residue_prime(const program *p)
{
    const split_system *split = &p->recurrence->split;
    digest d;
    digest_init(&d);
    digest_add_system(&d, &split->system);
    for (slong i = 0; i < split->linear.entry_count; i++)
        digest_add(&d, (uint64_t)split->linear.entries[i]);
    for (slong i = 0; i < p->space.constants.rational_count; i++) /* the start is among them */
        digest_add_rational(&d, p->space.constants.rationals + i);
    return graph_draw_prime(&split->system.graph, digest_finish(&d), RESIDUE_BITS);
}

static void expolys_free(expoly *list, slong count, const expoly_ctx *ctx)
{
    for (slong i = 0; list != NULL && i < count; i++)
        expoly_clear(list + i, ctx);
    flint_free(list);
}

static const expoly *start_of(const interpreter *it, slong unknown)
{
    return it->starts != NULL ? it->starts + unknown % it->start_count
                              : it->values + it->program.recurrence->forcing.initial[unknown];
}

/* Adds (m - M) z to `out`, for the block's matrix M. */
static bool add_shifted_product(expoly *out, const interpreter *it, const operator_block *b,
                                const rate *m, const expoly *z)
{
    expoly term = {0};
    bool ok = true;
    for (slong k = 0; ok && k < b->size * b->size; k++) {
        const slong row = k / b->size;
        const slong column = k % b->size;
        const node_id entry = operator_entry(&it->program.recurrence->linear, b, row, column);
        expoly_set_rate(&term, row == column ? m : &(rate){0}, it->ctx);
        ok = expoly_sub(&term, &term, it->values + entry, it->ctx) &&
             expoly_mul(&term, &term, z + column, it->ctx) &&
             expoly_add(out + row, out + row, &term, it->ctx);
    }
    expoly_clear(&term, it->ctx);
    return ok;
}

/* Putzer's algorithm for V' + M V = G, with the eigenvalues m_k of M. V is the sum of the z_k,
 * where z_1' + m_1 z_1 = G has V's initial values, and z_k' + m_k z_k = (m_(k-1) - M) z_(k-1)
 * starts at zero. It needs no eigenvectors, so repeated eigenvalues are no special case. */
static bool solve_block(interpreter *it, const operator_block *b)
{
    const ode_system *forcing = &it->program.recurrence->forcing;
    const slong *eigenvalues = it->program.eigenvalues + b->first;
    expoly *v = it->unknowns + b->first;
    if (b->singular != NODE_ZERO)
        return solve_singular_block(v, graph_value(&forcing->graph, b->singular),
                                    value_of(it, forcing->rhs[b->first + 1]),
                                    start_of(it, b->first), it->ctx);
    bool ok = true;
    for (slong i = 0; ok && i < b->size; i++)
        ok = expoly_solve(v + i, it->rates + eigenvalues[0],
                          value_of(it, forcing->rhs[b->first + i]), start_of(it, b->first + i),
                          it->ctx);
    expoly *z = NULL;
    for (slong k = 1; ok && k < b->size; k++) {
        expoly *next = NEW(expoly, b->size);
        ok = add_shifted_product(next, it, b, it->rates + eigenvalues[k - 1], z != NULL ? z : v);
        for (slong i = 0; ok && i < b->size; i++)
            ok = expoly_solve(next + i, it->rates + eigenvalues[k], next + i, &(expoly){0},
                              it->ctx) &&
                 expoly_add(v + i, v + i, next + i, it->ctx);
        expolys_free(z, b->size, it->ctx);
        z = next;
    }
    expolys_free(z, b->size, it->ctx);
    return ok;
}

/* Frees what no later approximation reads. */
static void forget_spent(interpreter *it, slong first_new)
{
    const recurrence *r = it->program.recurrence;
    for (slong i = first_new; i < r->parts[it->n].layers * r->width; i++)
        if (is_spent(it, r->forcing.rhs[i], it->next - 1))
            expoly_clear(it->values + r->forcing.rhs[i], it->ctx);
    for (slong i = it->oldest; !it->keeps_unknowns && i < recurrence_output(r, it->n, 0); i++)
        if (it->program.last_parts[i] <= it->n) {
            expoly_clear(it->unknowns + i, it->ctx);
            it->oldest += i == it->oldest;
        }
}

static bool step(interpreter *it)
{
    static const double PRODUCTS_SHARE = 0.9; /* of the time: those of two iterates */
    const recurrence *r = it->program.recurrence;
    const recurrence_part before = it->n < 0 ? (recurrence_part){0} : r->parts[it->n];
    const recurrence_part part = r->parts[it->n + 1];
    job *j = it->ctx->job;
    slong terms = 0;
    for (slong i = 0; it->n >= 0 && i < it->count; i++)
        terms += expoly_length(it->states + i, it->ctx);
    job_describe(j, "iterate %ld, from %ld terms", it->n + 1, terms);
    slong products = 0;
    for (node_id id = it->next; id < part.nodes; id++)
        products += is_full_product(it, id);
    double bytes = 0;
    bool ok = true;
    for (const operator_block *b = r->linear.blocks + before.blocks;
         ok && b < r->linear.blocks + part.blocks; b++) {
        for (slong i = b->first; ok && i < b->first + b->size; i++)
            ok = compute_through(it, r->forcing.rhs[i],
                                 PRODUCTS_SHARE / (double)FLINT_MAX(products, 1));
        job_next_part(j, 0);
        ok = ok && solve_block(it, b);
        for (const expoly *v = it->unknowns + b->first; v < it->unknowns + b->first + b->size; v++)
            bytes += expoly_bytes((double)expoly_length(v, it->ctx),
                                  (double)expoly_mean_bits(v, it->ctx));
        ok = ok && job_allow_bytes(j, bytes, "the formula");
    }
    it->states = it->unknowns + recurrence_output(r, ++it->n, 0);
    forget_spent(it, before.layers * r->width);
    return ok;
}

static arb_srcptr start_balls(const form_request *asked)
{
    return asked->carried != NULL ? asked->carried->balls : asked->start_values;
}

static void set_starts(interpreter *it, const form_request *asked)
{
    arb_srcptr values = start_balls(asked);
    if (values == NULL)
        return;
    it->start_count = asked->carried != NULL ? asked->carried->count : it->count;
    it->starts = NEW(expoly, it->start_count);
    for (slong i = 0; i < it->start_count; i++)
        expoly_set_symbol(it->starts + i, values + i, ~(uint64_t)i, it->ctx);
}

form_outcome interpreter_init(interpreter *it, const recurrence *r, const varit_model *model,
                              const form_request *asked, expoly_ctx *ctx, job *j)
{
    *it = (interpreter){
        .ctx = ctx, .n = -1, .count = r->width, .keeps_unknowns = asked->keeps_unknowns};
    const fmpq *start = asked->start != NULL ? asked->start : r->forcing.t0;
    const bool exists = program_init(&it->program, model, r, FLINT_MAX(asked->n, 1), start,
                                     start_balls(asked) != NULL, asked, j);
    const recurrence_part part = it->program.part;
    it->unknowns = NEW(expoly, part.layers * r->width);
    it->values = NEW(expoly, part.nodes);
    expoly_ctx_init(ctx, it->program.is_complex ? asked->ring->complex_ring : asked->ring,
                    asked->prec, it->program.unit, j);
    if (!exists)
        return FORM_NONE;
    if (asked->ring->has_residues)
        expoly_ctx_set_prime(ctx, residue_prime(&it->program));
    if (asked->symbols != NULL)
        symbol_space_serve(ctx, asked->symbols);
    else if (it->program.has_symbols)
        enclose_symbols(it, start_balls(asked));
    set_rates(it);
    set_starts(it, asked);
    for (node_id id = 0; id < part.nodes; id++)
        if (is_computed(it, id, false) && !compute(it, id))
            return FORM_FAILED;
    return step(it) ? FORM_MADE : FORM_FAILED;
}

bool interpreter_advance(interpreter *it, slong n)
{
    while (it->n < n)
        if (!step(it))
            return false;
    return true;
}

void interpreter_clear(interpreter *it)
{
    expolys_free(it->unknowns, it->program.part.layers * it->count, it->ctx);
    expolys_free(it->starts, it->start_count, it->ctx);
    expolys_free(it->values, it->program.part.nodes, it->ctx);
    for (slong k = 0; it->rates != NULL && k < it->program.space.rate_count; k++)
        rate_clear(it->rates + k);
    flint_free(it->rates);
    if (it->symbols != NULL)
        balls_free(it->symbols, it->program.space.constants.count);
    program_clear(&it->program);
}
