#include "model/graph/graph.h"

#include "support/bounds.h"
#include "support/rational.h"

#include <stdlib.h>

static node_id append(graph *g, node fresh)
{
    RESERVE(g->nodes, g->capacity, g->count + 1);
    fresh.position = g->position;
    g->nodes[g->count] = fresh;
    return (node_id)g->count++;
}

static node_id intern(graph *g, node wanted)
{
    const uint64_t hash = hash_mix(hash_mix((uint64_t)wanted.op << 32, (uint32_t)wanted.arg[0]),
                                   (uint64_t)wanted.arg[1] << 32 | (uint32_t)wanted.arg[2]);
    index_probe probe = index_table_probe(hash);
    for (slong id = 0; (id = index_table_next(&g->table, &probe)) >= 0;)
        if (g->nodes[id].op == wanted.op &&
            memcmp(g->nodes[id].arg, wanted.arg, sizeof wanted.arg) == 0)
            return (node_id)id;
    index_table_insert(&g->table, hash, g->count);
    return append(g, wanted);
}

static node_id undefined(graph *g, exact_outcome reason)
{
    return append(g, (node){.op = OP_UNDEFINED, .arg = {reason, NO_NODE, NO_NODE}});
}

void graph_init(graph *g)
{
    *g = (graph){0};
    graph_integer(g, 0);
    graph_integer(g, 1);
    intern(g, (node){OP_TIME, HAS_TIME | NOT_AFFINE, {NO_NODE, NO_NODE, NO_NODE}, 0});
}

void graph_clear(graph *g)
{
    for (slong i = 0; i < g->rational_count; i++)
        fmpq_clear(g->rationals + i);
    flint_free(g->rationals);
    flint_free(g->nodes);
    index_table_clear(&g->table);
    *g = (graph){0};
}

void graph_copy(graph *copy, const graph *g)
{
    *copy = *g;
    copy->guarded = false;
    copy->nodes = memcpy(NEW(node, g->capacity), g->nodes, (size_t)g->count * sizeof(node));
    copy->table.slots = memcpy(NEW(index_slot, g->table.capacity), g->table.slots,
                               (size_t)g->table.capacity * sizeof(index_slot));
    copy->rationals = NEW(fmpq, g->rational_capacity);
    for (slong i = 0; i < g->rational_count; i++)
        fmpq_set(copy->rationals + i, g->rationals + i);
}

/* Charges every large constant that is handled, new or not, since each costs time. */
static bool within_limits(graph *g, slong bits)
{
    enum { SMALL_BITS = 256 }; /* a few words cost no more than the node itself */
    if (!g->guarded || bits <= SMALL_BITS)
        return true;
    g->large_constant_bits += bits;
    return bits <= MAX_CONSTANT_BITS && g->large_constant_bits <= MAX_TOTAL_CONSTANT_BITS;
}

node_id graph_rational(graph *g, const fmpq_t value)
{
    if (!within_limits(g, rational_bits(value)))
        return undefined(g, EXACT_TOO_LARGE);
    const uint64_t hash = hash_fmpz(hash_fmpz(0, fmpq_numref(value)), fmpq_denref(value));
    index_probe probe = index_table_probe(hash);
    for (slong id = 0; (id = index_table_next(&g->table, &probe)) >= 0;)
        if (g->nodes[id].op == OP_RATIONAL && fmpq_equal(graph_value(g, (node_id)id), value))
            return (node_id)id;
    RESERVE(g->rationals, g->rational_capacity, g->rational_count + 1);
    fmpq_init(g->rationals + g->rational_count);
    fmpq_set(g->rationals + g->rational_count, value);
    index_table_insert(&g->table, hash, g->count);
    return append(g, (node){OP_RATIONAL, 0, {(node_id)g->rational_count++, NO_NODE, NO_NODE}, 0});
}

node_id graph_integer(graph *g, slong value)
{
    const fmpq_t small = {{value, 1}};
    return graph_rational(g, small);
}

node_id graph_state(graph *g, slong index)
{
    return intern(g, (node){OP_STATE, HAS_STATE, {(node_id)index, NO_NODE, NO_NODE}, 0});
}

static node_id fold(graph *g, const node *n)
{
    const fmpq *values[3] = {NULL, NULL, NULL};
    slong bits = 0;
    for (int i = 0; i < OPERATIONS[n->op].operands; i++) {
        values[i] = graph_value(g, n->arg[i]);
        if (values[i] == NULL)
            return NO_NODE;
        bits = FLINT_MAX(bits, rational_bits(values[i]));
    }
    if (!within_limits(g, bits))
        return undefined(g, EXACT_TOO_LARGE);
    if (bits > 16 * (slong)MAX_CONSTANT_BITS)
        return NO_NODE;
    fmpq_t result;
    fmpq_init(result);
    const exact_outcome outcome = operation_exact(result, n->op, values[0], values[1], values[2]);
    node_id id = NO_NODE;
    if (outcome == EXACT_RATIONAL)
        id = graph_rational(g, result);
    else if (outcome != EXACT_IRRATIONAL && g->guarded)
        id = undefined(g, outcome);
    fmpq_clear(result);
    return id;
}

/* The identities with 0 and 1, so that a parameter set to zero removes its term. */
static node_id simplify(graph *g, operation op, node_id a, node_id b)
{
    switch (op) {
    case OP_ADD: return a == NODE_ZERO ? b : b == NODE_ZERO ? a : NO_NODE;
    case OP_SUB:
        if (a == NODE_ZERO && b != NODE_ZERO)
            return graph_unary(g, OP_NEG, b);
        return a == b ? NODE_ZERO : b == NODE_ZERO ? a : NO_NODE;
    case OP_MUL:
        if (a == NODE_ZERO || b == NODE_ZERO)
            return NODE_ZERO;
        return a == NODE_ONE ? b : b == NODE_ONE ? a : NO_NODE;
    case OP_DIV:
        if (b == NODE_ZERO)
            return g->guarded ? undefined(g, EXACT_DIVISION_BY_ZERO) : NO_NODE;
        return a == NODE_ZERO || b == NODE_ONE ? a : NO_NODE;
    case OP_POW: return b == NODE_ZERO ? NODE_ONE : b == NODE_ONE ? a : NO_NODE;
    case OP_NEG: return g->nodes[a].op == OP_NEG ? g->nodes[a].arg[0] : NO_NODE;
    default: return NO_NODE;
    }
}

static bool keeps_affine(const graph *g, const node *n)
{
    if (n->op == OP_MUL)
        return graph_is_constant(g, n->arg[0]) || graph_is_constant(g, n->arg[1]);
    if (n->op == OP_DIV)
        return graph_is_constant(g, n->arg[1]);
    return n->op == OP_ADD || n->op == OP_SUB || n->op == OP_NEG;
}

static bool has_whole_exponent(const graph *g, const node *n)
{
    const fmpq *exponent = graph_value(g, n->arg[1]);
    return exponent != NULL && fmpz_is_one(fmpq_denref(exponent));
}

static bool has_domain(const graph *g, const node *n)
{
    if (n->op == OP_POW)
        return !has_whole_exponent(g, n);
    return n->op == OP_SQRT || n->op == OP_LOG || n->op == OP_LOG10 || n->op == OP_ASIN ||
           n->op == OP_ACOS;
}

bool graph_has_domain(const graph *g, node_id id)
{
    return has_domain(g, g->nodes + id);
}

static bool has_poles(const graph *g, const node *n)
{
    if (n->op == OP_POW)
        return has_whole_exponent(g, n) && fmpq_sgn(graph_value(g, n->arg[1])) < 0;
    return n->op == OP_TAN ||
           ((n->op == OP_DIV || n->op == OP_MOD) && !graph_is_constant(g, n->arg[1]));
}

bool graph_has_poles(const graph *g, node_id id)
{
    return has_poles(g, g->nodes + id);
}

/* Whether the node is a rational multiple of pi, as far as products and quotients show. */
static bool is_multiple_of_pi(fmpq_t multiple, const graph *g, node_id id, int depth)
{
    enum { DEEPEST = 8 }; /* bounds the recursion, and is ample for 2*pi*k/n */
    const node *n = g->nodes + id;
    fmpq_one(multiple);
    if (n->op != OP_NEG && n->op != OP_MUL && n->op != OP_DIV)
        return n->op == OP_PI;
    const int rational = n->op == OP_MUL && graph_value(g, n->arg[0]) != NULL ? 0 : 1;
    const fmpq *factor = n->op == OP_NEG ? (fmpq_t){{-1, 1}} : graph_value(g, n->arg[rational]);
    if (depth == DEEPEST || factor == NULL || fmpq_is_zero(factor) ||
        !is_multiple_of_pi(multiple, g, n->arg[1 - rational], depth + 1))
        return false;
    (n->op == OP_DIV ? fmpq_div : fmpq_mul)(multiple, multiple, factor);
    return true;
}

/* The sine, cosine or tangent of a whole number of right angles. It is folded here because no ball
 * could prove it zero. */
static node_id fold_right_angles(graph *g, const node *n)
{
    static const slong SINES[] = {0, 1, 0, -1};
    if (n->op != OP_SIN && n->op != OP_COS && n->op != OP_TAN)
        return NO_NODE;
    fmpq_t angles;
    fmpq_init(angles);
    node_id value = NO_NODE;
    if (is_multiple_of_pi(angles, g, n->arg[0], 0)) {
        fmpq_mul_2exp(angles, angles, 1);
        const ulong quarter = fmpz_fdiv_ui(fmpq_numref(angles), 4);
        if (fmpz_is_one(fmpq_denref(angles)) && (n->op != OP_TAN || quarter % 2 == 0))
            value = graph_integer(g, SINES[(quarter + (n->op == OP_COS)) % 4]);
    }
    fmpq_clear(angles);
    return value;
}

node_id graph_apply(graph *g, operation op, node_id a, node_id b, node_id c)
{
    if (op == OP_IF && graph_value(g, a) != NULL)
        return a == NODE_ZERO ? c : b;
    const bool swap = (op == OP_ADD || op == OP_MUL) && a > b;
    node n = {op, 0, {swap ? b : a, swap ? a : b, c}, 0};
    for (int i = 0; i < OPERATIONS[op].operands; i++) {
        if (g->nodes[n.arg[i]].op == OP_UNDEFINED)
            return n.arg[i];
        n.traits |= g->nodes[n.arg[i]].traits;
    }
    node_id simpler = simplify(g, op, a, b);
    if (simpler == NO_NODE && n.traits == 0)
        simpler = fold(g, &n);
    if (simpler == NO_NODE && n.traits == 0)
        simpler = fold_right_angles(g, &n);
    if (simpler != NO_NODE)
        return simpler;
    if (n.traits != 0 && (has_domain(g, &n) || has_poles(g, &n)))
        n.traits |= MAY_BE_UNDEFINED;
    if (n.traits != 0 && !keeps_affine(g, &n))
        n.traits |= NOT_AFFINE;
    return intern(g, n);
}

bool graph_whole_power(const graph *g, node_id id, slong *exponent)
{
    if (g->nodes[id].op != OP_POW)
        return false;
    const fmpq *value = graph_value(g, g->nodes[id].arg[1]);
    if (value == NULL || !fmpz_is_one(fmpq_denref(value)) || fmpz_bits(fmpq_numref(value)) > 30)
        return false;
    *exponent = fmpz_get_si(fmpq_numref(value));
    return true;
}

node_id graph_rebuild(graph *to, const graph *from, node_id id, const node_id *images)
{
    const node n = from->nodes[id];
    to->position = n.position;
    switch (n.op) {
    case OP_RATIONAL: return to == from ? id : graph_rational(to, graph_value(from, id));
    case OP_UNDEFINED: return undefined(to, (exact_outcome)n.arg[0]);
    case OP_STATE: return graph_state(to, n.arg[0]);
    case OP_TIME: return NODE_TIME;
    default: break;
    }
    node_id args[3] = {NO_NODE, NO_NODE, NO_NODE};
    for (int i = 0; i < OPERATIONS[n.op].operands; i++)
        args[i] = images[n.arg[i]];
    return graph_apply(to, n.op, args[0], args[1], args[2]);
}

static void visit(node_list *list, node_id id)
{
    if (list->seen[id] == list->search)
        return;
    list->seen[id] = list->search;
    RESERVE(list->ids, list->capacity, list->count + 1);
    list->ids[list->count++] = id;
}

static int compare_ids(const void *a, const void *b)
{
    return *(const node_id *)a - *(const node_id *)b;
}

void graph_reach(node_list *list, const graph *g, const node_id *roots, slong count)
{
    RESERVE(list->ids, list->capacity, count);
    if (list->seen == NULL || list->seen_count < g->count) {
        flint_free(list->seen);
        list->seen_count = g->capacity;
        list->seen = NEW(int32_t, list->seen_count);
    }
    list->search++;
    list->count = 0;
    for (slong i = 0; i < count; i++)
        visit(list, roots[i]);
    for (slong next = 0; next < list->count; next++) {
        const node *n = g->nodes + list->ids[next];
        for (int i = 0; i < OPERATIONS[n->op].operands; i++)
            visit(list, n->arg[i]);
    }
    enum { SWEEP_SHARE = 32 }; /* with more than this share of the nodes, a sweep beats a sort */
    if (list->count > g->count / SWEEP_SHARE) {
        list->count = 0;
        for (node_id id = 0; id < g->count; id++)
            if (list->seen[id] == list->search)
                list->ids[list->count++] = id;
    } else if (list->count > 1) {
        qsort(list->ids, (size_t)list->count, sizeof(node_id), compare_ids);
    }
}

void node_list_clear(node_list *list)
{
    flint_free(list->ids);
    flint_free(list->seen);
    *list = (node_list){0};
}

void graph_enclose(arb_ptr values, const graph *g, const node_list *list, const arb_t time,
                   arb_srcptr states, slong prec)
{
    for (slong i = 0; i < list->count; i++) {
        const node *n = g->nodes + list->ids[i];
        arb_ptr out = values + list->ids[i];
        switch (n->op) {
        case OP_RATIONAL: arb_set_fmpq(out, g->rationals + n->arg[0], prec); break;
        case OP_UNDEFINED: arb_indeterminate(out); break;
        case OP_STATE: arb_set(out, states + n->arg[0]); break;
        case OP_TIME: arb_set(out, time); break;
        default:
            operation_ball(out, n->op, values + FLINT_MAX(n->arg[0], 0),
                           values + FLINT_MAX(n->arg[1], 0), values + FLINT_MAX(n->arg[2], 0),
                           prec);
        }
    }
}

void graph_enclose_constants(arb_ptr out, const graph *g, const node_id *ids, slong count,
                             slong prec)
{
    node_list list = {0};
    graph_reach(&list, g, ids, count);
    const slong span = list.count > 0 ? list.ids[list.count - 1] + 1 : 0;
    arb_ptr values = balls_new(span);
    /* A constant such as exp(1e-40) - 1 loses digits on the way. */
    bool accurate = false;
    for (slong extra = 32; !accurate && extra <= 16384; extra *= 8) {
        graph_enclose(values, g, &list, NULL, NULL, prec + extra);
        accurate = true;
        for (slong i = 0; i < count; i++) {
            arb_srcptr value = values + ids[i];
            const bool may_be_zero =
                extra > 32 * 8 && arb_is_finite(value) && arb_contains_zero(value);
            accurate = accurate && (arb_rel_accuracy_bits(value) >= prec || may_be_zero);
        }
    }
    for (slong i = 0; i < count; i++)
        arb_set_round(out + i, values + ids[i], prec);
    balls_free(values, span);
    node_list_clear(&list);
}
