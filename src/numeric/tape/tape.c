#include "numeric/tape/tape.h"

#include "model/structure/derivative.h"
#include "numeric/tape/fused_sums.h"

typedef struct {
    tape *tape;
    node_id *roots; /* the right-hand sides, the watched nodes, and the partial derivatives that
                       they need */
    slong root_count, root_capacity;
    node_id (*slopes)[2]; /* by node; NULL unless the tape is for series */
    slong slope_capacity;
    fused_sums sums;
} compiler;

static void add_root(compiler *c, node_id id)
{
    RESERVE(c->roots, c->root_capacity, c->root_count + 1);
    c->roots[c->root_count++] = id;
}

/* By multiplications, since the recurrence for a power divides by the base, which may be zero. */
static node_id whole_power(graph *g, node_id base, slong exponent)
{
    const ulong size = (ulong)FLINT_ABS(exponent);
    node_id power = NODE_ONE;
    for (slong bit = (slong)FLINT_BIT_COUNT(size) - 1; bit >= 0; bit--) {
        power = graph_binary(g, OP_MUL, power, power);
        if (size >> bit & 1)
            power = graph_binary(g, OP_MUL, power, base);
    }
    return exponent < 0 ? graph_binary(g, OP_DIV, NODE_ONE, power) : power;
}

static node_id lower(tape *t, const graph *from, node_id id, const node_id *images)
{
    graph *g = &t->graph;
    const node *n = from->nodes + id;
    slong exponent = 0;
    if (graph_whole_power(from, id, &exponent) && !graph_is_constant(g, images[n->arg[0]]))
        return whole_power(g, images[n->arg[0]], exponent);
    if (n->op == OP_POW && graph_is_constant(g, images[n->arg[0]]) &&
        !graph_is_constant(g, images[n->arg[1]])) {
        const node_id logarithm = graph_unary(g, OP_LOG, images[n->arg[0]]);
        return graph_unary(g, OP_EXP, graph_binary(g, OP_MUL, logarithm, images[n->arg[1]]));
    }
    if (n->op == OP_DIV && graph_is_constant(g, images[n->arg[1]]))
        return graph_binary(g, OP_MUL, images[n->arg[0]],
                            graph_binary(g, OP_DIV, NODE_ONE, images[n->arg[1]]));
    return graph_rebuild(g, from, id, images);
}

static void copy_system(compiler *c, const ode_system *system, const bool *stationary, bool series)
{
    tape *t = c->tape;
    const graph *from = &system->graph;
    node_id *images = NEW(node_id, from->count);
    node_list used = {0};
    graph_reach(&used, from, system->initial, system->count);
    for (slong i = 0; i < used.count; i++)
        images[used.ids[i]] = graph_rebuild(&t->graph, from, used.ids[i], images);
    for (slong i = 0; i < system->count; i++)
        t->initial[i] = images[system->initial[i]];

    for (slong i = 0; i < system->count + system->watched_count; i++)
        add_root(c, i < system->count ? system->rhs[i] : system->watched[i - system->count]);
    graph_reach(&used, from, c->roots, c->root_count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const node *n = from->nodes + id;
        if (n->op == OP_STATE && stationary != NULL && stationary[n->arg[0]])
            images[id] = t->initial[n->arg[0]];
        else
            images[id] =
                series ? lower(t, from, id, images) : graph_rebuild(&t->graph, from, id, images);
    }
    for (slong i = 0; i < c->root_count; i++)
        c->roots[i] = stationary != NULL && i < system->count && stationary[i]
                          ? NODE_ZERO
                          : images[c->roots[i]];
    node_list_clear(&used);
    flint_free(images);
}

static bool follows_chain_rule(operation op)
{
    return OPERATIONS[op].smooth && OPERATIONS[op].operands > 0 && !operation_is_arithmetic(op);
}

/* The graph grows while it is read: a sine brings its cosine, which finds the sine again. */
static void add_slopes(compiler *c)
{
    graph *g = &c->tape->graph;
    for (node_id id = 0; id < g->count; id++) {
        RESERVE(c->slopes, c->slope_capacity, id + 1);
        for (int i = 0; i < 2; i++) {
            const node n = g->nodes[id];
            const bool varies = follows_chain_rule(n.op) && i < OPERATIONS[n.op].operands &&
                                !graph_is_constant(g, n.arg[i]);
            c->slopes[id][i] = varies ? graph_partial_derivative(g, id, i) : NO_NODE;
        }
    }
}

static void reach_with_slopes(node_list *used, compiler *c)
{
    for (slong known = -1; known < used->count;) {
        known = used->count;
        c->root_count = c->tape->state_count + c->tape->watched_count;
        for (slong i = 0; i < used->count && c->slopes != NULL; i++)
            for (int k = 0; k < 2; k++)
                if (c->slopes[used->ids[i]][k] != NO_NODE)
                    add_root(c, c->slopes[used->ids[i]][k]);
        graph_reach(used, &c->tape->graph, c->roots, c->root_count);
    }
}

static void place_constant(tape *t, int32_t *slots, node_id id)
{
    if (slots[id] == NO_SLOT && graph_is_constant(&t->graph, id)) {
        slots[id] = (int32_t)(t->first_constant + t->constant_count);
        t->constants[t->constant_count++] = id;
    }
}

static void assign_slots(int32_t *slots, const compiler *c, const node_list *used)
{
    tape *t = c->tape;
    const graph *g = &t->graph;
    for (slong i = 0; i < c->root_count; i++)
        place_constant(t, slots, c->roots[i]);
    for (slong i = 0; i < used->count; i++) {
        const node *n = g->nodes + used->ids[i];
        for (int k = 0; k < OPERATIONS[n->op].operands && n->traits != 0; k++)
            place_constant(t, slots, n->arg[k]);
    }
    t->first_result = t->first_constant + t->constant_count;
    for (slong i = 0; i < used->count; i++) {
        const node *n = g->nodes + used->ids[i];
        t->uses_time = t->uses_time || n->op == OP_TIME;
        if (n->op == OP_STATE || n->op == OP_TIME)
            slots[used->ids[i]] = n->op == OP_STATE ? n->arg[0] : (int32_t)tape_time_slot(t);
        else if (n->traits != 0 && !fused_sums_absorb(&c->sums, used->ids[i]))
            slots[used->ids[i]] = (int32_t)(t->first_result + t->length++);
    }
    t->slot_count = t->first_result + t->length;
}

static series_rule rule_of(const tape *t, const instruction *in)
{
    const bool first_flat = t->flat[in->arg[0]];
    for (slong p = in->first_product; p < in->first_product + in->product_count; p++)
        if (!first_flat || !t->flat[t->products[p].factor[0]] || !t->flat[t->products[p].factor[1]])
            return RULE_PRODUCTS;
    if (first_flat && t->flat[in->arg[1]])
        return RULE_FLAT;
    switch (in->op) {
    case OP_ADD:
    case OP_SUB:
        if (!first_flat && !t->flat[in->arg[1]])
            return RULE_SUM;
        return first_flat && in->op == OP_SUB ? RULE_NEG : RULE_COPY;
    case OP_NEG: return RULE_NEG;
    case OP_MUL: return first_flat ? RULE_SCALE : RULE_MUL;
    case OP_DIV: return RULE_DIV;
    default: return RULE_CHAIN;
    }
}

static void prepare_for_series(tape *t, int32_t slot, const node_id *slopes, const int32_t *slots)
{
    instruction *in = t->code + slot - t->first_result;
    if (in->op == OP_MUL && t->flat[in->arg[1]]) {
        const int32_t factor = in->arg[1];
        in->arg[1] = in->arg[0];
        in->arg[0] = factor;
    }
    in->rule = rule_of(t, in);
    in->varying = in->arg[t->flat[in->arg[0]]];
    t->flat[slot] = in->rule == RULE_FLAT;
    t->convolutions += in->rule == RULE_MUL || in->rule == RULE_DIV;
    t->convolutions += in->rule == RULE_PRODUCTS ? in->product_count : 0;
    t->functions += follows_chain_rule(in->op);
    t->has_ranges = t->has_ranges || in->rule == RULE_DIV || in->rule == RULE_CHAIN;
    for (int k = 0; k < 2 && in->rule == RULE_CHAIN; k++)
        if (slopes[k] != NO_NODE && !t->flat[in->arg[k]]) {
            in->slope[k] = slots[slopes[k]];
            in->weighted[k] = (int32_t)t->slot_count++;
            t->convolutions++;
        }
}

static void list_weighed(tape *t)
{
    const slong count = t->first_result + t->length;
    bool *needed = NEW(bool, count);
    memset(needed, true, (size_t)(t->has_ranges ? count : t->state_count));
    for (const instruction *in = t->code; in < t->code + t->length; in++) {
        needed[in->arg[0]] |= in->rule == RULE_MUL || in->rule == RULE_SCALE;
        needed[in->arg[1]] |= in->rule == RULE_MUL;
    }
    for (const fused_product *p = t->products; p < t->products + t->product_count; p++)
        needed[p->factor[0]] = needed[p->factor[1]] = true;
    t->weighed = NEW(int32_t, count);
    for (slong i = 0; i < count; i++) {
        const slong slot = (t->first_constant + i) % count;
        if (needed[slot])
            t->weighed[t->weighed_count++] = (int32_t)slot;
        t->weighed_constants += needed[slot] && i < t->constant_count;
    }
    flint_free(needed);
}

/* The products go in the order in which the graph adds them. */
static void emit_products(compiler *c, instruction *in, node_id sum, const int32_t *slots)
{
    tape *t = c->tape;
    in->first_product = (int32_t)t->product_count;
    t->product_count += in->product_count;
    for (slong p = t->product_count - 1; p >= in->first_product; p--) {
        const node *product = t->graph.nodes + fused_sums_peel(&sum, &c->sums, &t->graph);
        t->products[p] = (fused_product){{slots[product->arg[0]], slots[product->arg[1]]}};
    }
    in->arg[0] = in->arg[1] = in->arg[2] = slots[sum];
}

static void emit_code(compiler *c)
{
    tape *t = c->tape;
    const graph *g = &t->graph;
    node_list used = {0};
    reach_with_slopes(&used, c);
    if (c->slopes != NULL)
        fused_sums_find(&c->sums, g, &used, c->roots, c->root_count);
    t->products = NEW(fused_product, c->sums.product_count);
    int32_t *slots = memset(NEW(int32_t, g->count), NO_SLOT, (size_t)g->count * sizeof(int32_t));
    t->constants = NEW(node_id, used.count);
    assign_slots(slots, c, &used);
    t->code = NEW(instruction, t->length);
    t->flat = NEW(bool, t->slot_count);
    memset(t->flat + t->first_constant, true, (size_t)t->constant_count);
    for (slong i = 0; i < t->state_count; i++) {
        t->rhs[i] = slots[c->roots[i]];
        t->flat[i] = c->roots[i] == NODE_ZERO;
    }
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        if (slots[id] < t->first_result)
            continue;
        const node *n = g->nodes + id;
        instruction *in = t->code + slots[id] - t->first_result;
        *in = (instruction){.op = n->op, .slope = {NO_SLOT, NO_SLOT}};
        for (int k = 0; k < 3; k++)
            in->arg[k] = slots[n->arg[k < OPERATIONS[n->op].operands ? k : 0]];
        in->product_count = fused_sums_length(&c->sums, id);
        if (in->product_count > 0)
            emit_products(c, in, id, slots);
        if (c->slopes != NULL)
            prepare_for_series(t, slots[id], c->slopes[id], slots);
    }
    for (slong i = 0; i < t->watched_count; i++)
        t->watched[i] = slots[c->roots[t->state_count + i]];
    list_weighed(t);
    flint_free(slots);
    node_list_clear(&used);
}

static void compile(tape *t, const ode_system *system, const bool *stationary, bool series)
{
    *t = (tape){.state_count = system->count,
                .first_constant = system->count + 1,
                .initial = NEW(node_id, system->count),
                .rhs = NEW(int32_t, system->count),
                .watched = NEW(int32_t, system->watched_count),
                .watched_count = system->watched_count,
                .has_ranges = system->watched_count > 0};
    graph_init(&t->graph);
    compiler c = {.tape = t, .roots = NEW(node_id, system->count), .root_capacity = system->count};
    copy_system(&c, system, stationary, series);
    if (series)
        add_slopes(&c);
    emit_code(&c);
    flint_free(c.roots);
    flint_free(c.slopes);
    fused_sums_clear(&c.sums);
}

void tape_init(tape *t, const ode_system *system)
{
    compile(t, system, NULL, false);
}

void tape_init_series(tape *t, const ode_system *system, const bool *stationary)
{
    compile(t, system, stationary, true);
}

void tape_clear(tape *t)
{
    graph_clear(&t->graph);
    flint_free(t->code);
    flint_free(t->products);
    flint_free(t->constants);
    flint_free(t->initial);
    flint_free(t->singular);
    flint_free(t->rhs);
    flint_free(t->watched);
    flint_free(t->flat);
    flint_free(t->weighed);
}

arb_ptr tape_enclose_inputs(const tape *t, slong prec)
{
    arb_ptr inputs = balls_new(t->first_result);
    graph_enclose_constants(inputs, &t->graph, t->initial, t->state_count, prec);
    graph_enclose_constants(inputs + t->first_constant, &t->graph, t->constants, t->constant_count,
                            prec);
    return inputs;
}

static bool gives_zero(const tape *t, const instruction *in, const bool *zero)
{
    for (slong p = in->first_product; p < in->first_product + in->product_count; p++)
        if (!zero[t->products[p].factor[0]] && !zero[t->products[p].factor[1]])
            return false;
    switch (in->op) {
    case OP_ADD:
    case OP_SUB: return zero[in->arg[0]] && zero[in->arg[1]];
    case OP_MUL: return zero[in->arg[0]] || zero[in->arg[1]];
    case OP_DIV: return zero[in->arg[0]] && !zero[in->arg[1]];
    case OP_NEG: return zero[in->arg[0]];
    default: return false;
    }
}

void tape_follow_zeros(const tape *t, bool *zero)
{
    for (slong i = 0; i < t->constant_count; i++)
        zero[t->first_constant + i] = t->constants[i] == NODE_ZERO;
    for (bool changed = true; changed;) {
        for (slong k = 0; k < t->length; k++)
            zero[t->first_result + k] = gives_zero(t, t->code + k, zero);
        changed = false;
        for (slong i = 0; i < t->state_count; i++) {
            changed = changed || (zero[i] && !zero[t->rhs[i]]);
            zero[i] = zero[i] && zero[t->rhs[i]];
        }
    }
}
