#include "model/structure/branch.h"

#include "model/graph/polynomial.h"

typedef struct {
    branch *branch;
    const ode_system *switched;
    switch_state *switches;
    const bool *stationary;
    const branch_point *at;
    polynomial_ring ring;
    node_id *images; /* by node of the switched system; NO_NODE where it is not needed */
    node_list used;
} builder;

/* The node with the time put in, and the initial values for the states. */
static node_id put_in_point(builder *b, node_id id)
{
    graph *g = b->ring.graph;
    const node_id time = graph_rational(g, b->at->time);
    graph_reach(&b->used, g, &id, 1);
    node_id *images = flint_malloc((size_t)(id + 1) * sizeof(node_id));
    for (slong i = 0; i < b->used.count; i++) {
        const node_id part = b->used.ids[i];
        const node n = g->nodes[part];
        images[part] = n.op == OP_TIME              ? time
                       : n.op == OP_STATE           ? b->branch->system.initial[n.arg[0]]
                       : graph_is_constant(g, part) ? part
                                                    : graph_rebuild(g, g, part, images);
    }
    const node_id constant = images[id];
    flint_free(images);
    return constant;
}

/* The threshold that is nearest to a value, with the side of it that the value is on. */
typedef struct {
    slong threshold;
    int side;
} placement;

static placement place_ball(builder *b, arb_t value, bool has_cells)
{
    enum { MOST_CELL_BITS = 58 }; /* twice the number must be a small fmpz */
    placement p = {0, 0};
    if (!arb_is_finite(value) ||
        (has_cells && arf_cmpabs_2exp_si(arb_midref(value), MOST_CELL_BITS) > 0)) {
        b->branch->undefined = true;
        return p;
    }
    p.threshold = has_cells ? arf_get_si(arb_midref(value), ARF_RND_NEAR) : 0;
    arb_sub_si(value, value, p.threshold, b->at->prec + FLINT_BITS);
    p.side = arb_is_positive(value) - arb_is_negative(value);
    return p;
}

/* An irrational constant that cannot be told from the threshold at thousands of bits is taken to
 * equal it. */
static placement place_constant(builder *b, node_id id, bool has_cells)
{
    graph *g = b->ring.graph;
    arb_t value;
    arb_init(value);
    graph_enclose_constants(value, g, &id, 1, FLINT_BITS);
    placement p = place_ball(b, value, has_cells);
    id = graph_binary(g, OP_SUB, id, graph_integer(g, p.threshold));
    graph_enclose_constants(value, g, &id, 1, FLINT_BITS);
    p.side = place_ball(b, value, false).side;
    b->branch->unsure = b->branch->unsure || (p.side == 0 && !arb_is_zero(value));
    arb_clear(value);
    return p;
}

static placement place_by_states(builder *b, node_id id, bool has_cells)
{
    const graph *g = b->ring.graph;
    graph_reach(&b->used, g, &id, 1);
    arb_ptr values = balls_new(id + 2);
    arb_set_fmpq(values + id + 1, b->at->time, b->at->prec);
    graph_enclose(values, g, &b->used, values + id + 1, b->at->states, b->at->prec);
    const placement p = place_ball(b, values + id, has_cells);
    b->branch->unsure = b->branch->unsure || (p.side == 0 && !arb_is_zero(values + id));
    balls_free(values, id + 2);
    return p;
}

/* Whether the node is slope * t + intercept, with a slope that is not zero. */
static bool is_line(fmpq_t slope, fmpq_t intercept, builder *b, node_id id)
{
    polynomial_ring *ring = &b->ring;
    if ((ring->graph->nodes[id].traits & HAS_STATE) != 0)
        return false;
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, ring->ctx);
    const bool linear = polynomials_of(p, ring, &id, 1) && ring->atom_count == 1 &&
                        ring->atoms[0] == NODE_TIME &&
                        fmpq_mpoly_total_degree_si(p, ring->ctx) == 1;
    if (linear) {
        fmpq_mpoly_get_term_coeff_fmpq(slope, p, 0, ring->ctx);
        fmpq_mpoly_get_coeff_fmpq_ui(intercept, p, (const ulong[MOST_ATOMS]){0}, ring->ctx);
    }
    fmpq_mpoly_clear(p, ring->ctx);
    return linear;
}

/* An operand that is linear in t crosses every threshold that it meets, at a time that can be
 * solved for. */
static slong follow_line(builder *b, placement p, bool has_cells, const fmpq_t slope,
                         const fmpq_t intercept)
{
    const int heading = fmpq_sgn(slope) * b->at->direction;
    const int side = p.side != 0 ? p.side : heading;
    if (has_cells || side != heading) {
        branch *out = b->branch;
        fmpq_t time;
        fmpq_init(time);
        fmpq_set_si(time, p.threshold + (side == heading ? heading : 0), 1);
        fmpq_sub(time, time, intercept);
        fmpq_div(time, time, slope);
        if (!out->has_end || fmpq_cmp(time, out->end) * b->at->direction < 0)
            fmpq_set(out->end, time);
        out->has_end = true;
        fmpq_clear(time);
    }
    return 2 * p.threshold + side;
}

static void watch(builder *b, node_id operand, condition added)
{
    ode_system *system = &b->branch->system;
    graph *g = &system->graph;
    RESERVE(b->branch->conditions, b->branch->condition_capacity, system->watched_count + 1);
    b->branch->conditions[system->watched_count] = added;
    system_watch(system, graph_binary(g, OP_SUB, operand, graph_integer(g, added.threshold)));
}

/* Whether the operand needs no watching. If so, gives the switch its value. */
static bool solve(slong *value, builder *b, node_id operand, bool has_cells)
{
    fmpq *line = rationals_new(2);
    const bool constant = graph_is_constant(b->ring.graph, operand);
    const bool solved = constant || is_line(line, line + 1, b, operand);
    if (solved) {
        const placement p = place_constant(b, put_in_point(b, operand), has_cells);
        *value = constant ? 2 * p.threshold + p.side : follow_line(b, p, has_cells, line, line + 1);
    }
    rationals_free(line, 2);
    return solved;
}

static node_id decide(builder *b, node_id owner)
{
    graph *g = b->ring.graph;
    const node *n = b->switched->graph.nodes + owner;
    const node_id operand = b->images[n->arg[0]];
    const bool has_cells = n->op == OP_CELL;
    const condition_kind kind = n->op == OP_NEARNESS ? CONDITION_NEARNESS : CONDITION_SWITCH;
    switch_state *s = b->switches + owner;
    slong value = 0;
    if (solve(&value, b, operand, has_cells)) {
        s->known = false;
        return graph_integer(g, value);
    }
    if (!s->known) {
        const bool exact = b->at->states == NULL || (g->nodes[operand].traits & HAS_STATE) == 0;
        const placement p = exact ? place_constant(b, put_in_point(b, operand), has_cells)
                                  : place_by_states(b, operand, has_cells);
        *s = (switch_state){2 * p.threshold + p.side, true, exact && p.side == 0, p.threshold, 0};
        b->branch->on_switch |= kind == CONDITION_SWITCH && p.side == 0;
    }
    for (int side = -1; side <= 1; side++)
        if ((s->value - side) % 2 == 0 && (has_cells || s->value == side))
            watch(b, operand, (condition){kind, owner, (s->value - side) / 2, side});
    return graph_integer(g, s->value);
}

/* The next operand that has no image yet. Only one branch of an `if` is needed. */
static node_id missing_operand(const builder *b, const node *n)
{
    if (n->op == OP_IF && b->images[n->arg[0]] != NO_NODE &&
        graph_value(b->ring.graph, b->images[n->arg[0]]) != NULL) {
        const node_id taken = n->arg[b->images[n->arg[0]] == NODE_ZERO ? 2 : 1];
        return b->images[taken] == NO_NODE ? taken : NO_NODE;
    }
    for (int i = 0; i < OPERATIONS[n->op].operands; i++)
        if (b->images[n->arg[i]] == NO_NODE)
            return n->arg[i];
    return NO_NODE;
}

static node_id image_of(builder *b, node_id id)
{
    const graph *from = &b->switched->graph;
    graph *g = b->ring.graph;
    const node *n = from->nodes + id;
    if (n->op == OP_STATE && b->stationary != NULL && b->stationary[n->arg[0]])
        return b->branch->system.initial[n->arg[0]];
    if (n->op == OP_SIGN || n->op == OP_CELL || n->op == OP_NEARNESS)
        return graph_value(g, b->images[n->arg[0]]) != NULL && n->op == OP_SIGN
                   ? graph_rebuild(g, from, id, b->images)
                   : decide(b, id);
    return graph_rebuild(g, from, id, b->images);
}

static node_id follow(builder *b, node_list *stack, node_id root)
{
    RESERVE(stack->ids, stack->capacity, 1);
    stack->ids[0] = root;
    for (slong top = 0; b->images[root] == NO_NODE;) {
        const node_id id = stack->ids[top];
        const node_id missing = missing_operand(b, b->switched->graph.nodes + id);
        if (missing == NO_NODE) {
            b->images[id] = image_of(b, id);
            top--;
        } else {
            RESERVE(stack->ids, stack->capacity, top + 2);
            stack->ids[++top] = missing;
        }
    }
    return b->images[root];
}

/* A function that is computed stops the integration at the edge of its domain. One that a zero has
 * removed must be watched for it. */
static void watch_domains(builder *b, node_list *live)
{
    const graph *from = &b->switched->graph;
    ode_system *system = &b->branch->system;
    graph *g = &system->graph;
    graph_reach(live, g, system->rhs, system->count);
    for (node_id id = 0; id < from->count; id++) {
        const node *n = from->nodes + id;
        const node_id image = b->images[id];
        if (image == NO_NODE || graph_is_constant(from, id) ||
            (graph_value(g, image) == NULL && live->seen[image] == live->search))
            continue;
        if (graph_has_poles(from, id))
            system->hidden = graph_binary(
                g, OP_ADD, system->hidden,
                n->op == OP_DIV ? graph_binary(g, OP_DIV, NODE_ONE, b->images[n->arg[1]]) : image);
        if (!graph_has_domain(from, id) || graph_value(g, image) != NULL)
            continue;
        node_id margin = b->images[n->arg[0]];
        if (n->op == OP_ASIN || n->op == OP_ACOS)
            margin = graph_binary(g, OP_SUB, NODE_ONE, graph_binary(g, OP_MUL, margin, margin));
        slong side = 0;
        if (!solve(&side, b, margin, false)) {
            watch(b, margin, (condition){CONDITION_DOMAIN, id, 0, 1});
            side =
                b->at->states == NULL ? place_constant(b, put_in_point(b, margin), false).side : 0;
        }
        b->branch->undefined = b->branch->undefined || side < 0;
        system->hidden = graph_binary(g, OP_ADD, system->hidden, image);
    }
}

void branch_init(branch *out, const ode_system *switched, switch_state *switches,
                 const bool *stationary, const branch_point *at)
{
    const graph *from = &switched->graph;
    *out = (branch){0};
    fmpq_init(out->end);
    ode_system *system = &out->system;
    system_init(system, switched->count, switched->t0);
    builder b = {out, switched, switches, stationary, at, .images = NEW(node_id, from->count)};
    polynomial_ring_init(&b.ring, &system->graph);
    memset(b.images, NO_NODE, (size_t)from->count * sizeof(node_id));
    node_list stack = {0};
    for (slong i = 0; i < system->count; i++)
        system->initial[i] = follow(&b, &stack, switched->initial[i]);
    for (slong i = 0; i < system->count; i++) {
        const node_id rhs = follow(&b, &stack, switched->rhs[i]);
        system->rhs[i] = stationary != NULL && stationary[i] ? NODE_ZERO : rhs;
    }
    system->hidden = follow(&b, &stack, switched->hidden);
    watch_domains(&b, &stack);
    for (node_id id = 0; id < from->count; id++)
        if (b.images[id] == NO_NODE)
            switches[id] = (switch_state){0};
    node_list_clear(&stack);
    node_list_clear(&b.used);
    polynomial_ring_clear(&b.ring);
    flint_free(b.images);
}

void branch_init_at(branch *b, const ode_system *system, slong degree, const bool *stationary,
                    const branch_point *at)
{
    const switch_options options = {at->prec, degree, false};
    ode_system switched;
    system_expose_switches(&switched, system, options);
    switch_state *switches = NEW(switch_state, switched.graph.count);
    branch_init(b, &switched, switches, stationary, at);
    flint_free(switches);
    system_clear(&switched);
}

void branch_clear(branch *b)
{
    system_clear(&b->system);
    flint_free(b->conditions);
    fmpq_clear(b->end);
}
