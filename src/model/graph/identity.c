/* The expression is a sum of terms, each a rational times powers of nodes. The greatest term is
 * rewritten with the operands of one of its nodes, which gives only lesser terms. So like terms
 * meet before they are expanded, and what cancels early costs nothing more.
 *
 * fmpq_mpoly would expand everything, and keeps an exponent of every state in every term. */
#include "model/graph/identity.h"

#include "support/bounds.h"
#include "support/rational.h"

typedef struct {
    node_id id;
    slong exponent;
} factor;

typedef struct {
    fmpq coefficient;
    factor *factors; /* by falling id, and ended by the exponent 0 */
    slong count;
} term;

typedef struct {
    term *terms;
    slong count, capacity;
} term_list;

typedef struct {
    const graph *graph;
    term_list heap;     /* the greatest first */
    term_list leftover; /* terms that cannot be rewritten */
    slong steps;        /* negative once the proof is given up */
} proof;

static void term_clear(term *t)
{
    fmpq_clear(&t->coefficient);
    flint_free(t->factors);
}

static void term_list_clear(term_list *list)
{
    for (slong i = 0; i < list->count; i++)
        term_clear(list->terms + i);
    flint_free(list->terms);
}

static slong term_compare(const term *left, const term *right)
{
    const factor *a = left->factors;
    const factor *b = right->factors;
    for (; a->exponent != 0 && a->id == b->id && a->exponent == b->exponent; a++)
        b++;
    if (a->exponent != 0 && b->exponent != 0 && a->id != b->id)
        return a->id - b->id;
    const slong larger = FLINT_ABS(a->exponent) - FLINT_ABS(b->exponent);
    return larger != 0 ? larger : a->exponent - b->exponent;
}

static void push(proof *p, term t)
{
    enum { STEPS_PER_TERM = 4 }; /* for its allocation and its place in the heap */
    term_list *heap = &p->heap;
    p->steps -= STEPS_PER_TERM + t.count + rational_bits(&t.coefficient) / FLINT_BITS;
    RESERVE(heap->terms, heap->capacity, heap->count + 1);
    slong at = heap->count++;
    for (; at > 0 && term_compare(&t, heap->terms + (at - 1) / 2) > 0; at = (at - 1) / 2)
        heap->terms[at] = heap->terms[(at - 1) / 2];
    heap->terms[at] = t;
}

static term pop(term_list *heap)
{
    const term greatest = heap->terms[0];
    const term last = heap->terms[--heap->count];
    slong at = 0;
    for (slong child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count &&
                 term_compare(heap->terms + child + 1, heap->terms + child) > 0;
        if (term_compare(heap->terms + child, &last) <= 0)
            break;
        heap->terms[at] = heap->terms[child];
    }
    heap->terms[at] = last;
    return greatest;
}

/* With room for the two operands of a node. */
static term term_copy(const term *t)
{
    term copy = {{0, 1}, NEW(factor, t->count + 3), t->count};
    fmpq_set(&copy.coefficient, &t->coefficient);
    memcpy(copy.factors, t->factors, (size_t)t->count * sizeof(factor));
    return copy;
}

static void multiply_by_rational(proof *p, term *t, const fmpq_t value, slong exponent)
{
    enum { MOST_BITS = 4 * MAX_CONSTANT_BITS }; /* beyond this a product is far from linear time */
    const slong bits = fmpq_is_pm1(value) ? 0 : rational_bits(value) * FLINT_ABS(exponent);
    if (bits + rational_bits(&t->coefficient) > MOST_BITS ||
        (exponent < 0 && fmpq_is_zero(value))) {
        p->steps = -1;
        return;
    }
    fmpq_t power;
    fmpq_init(power);
    fmpq_pow_si(power, value, exponent);
    fmpq_mul(&t->coefficient, &t->coefficient, power);
    fmpq_clear(power);
}

static void multiply(proof *p, term *t, node_id id, slong exponent)
{
    enum { LARGEST_EXPONENT = 1 << 30 }; /* so that the product of two fits a word */
    factor *f = t->factors;
    while (f->exponent != 0 && f->id > id)
        f++;
    const bool present = f->exponent != 0 && f->id == id;
    const size_t tail = (size_t)(t->factors + t->count - f) * sizeof(factor);
    exponent += present ? f->exponent : 0;
    if (FLINT_ABS(exponent) > LARGEST_EXPONENT) {
        p->steps = -1;
    } else if (graph_value(p->graph, id) != NULL) {
        multiply_by_rational(p, t, graph_value(p->graph, id), exponent);
    } else if (exponent != 0) {
        memmove(f + !present, f, tail + sizeof(factor));
        *f = (factor){id, exponent};
        t->count += !present;
    } else if (present) {
        memmove(f, f + 1, tail);
        t->count--;
    }
}

static bool is_sum(const graph *g, node_id id)
{
    return g->nodes[id].op == OP_ADD || g->nodes[id].op == OP_SUB;
}

/* Products go before sums, since they make no more terms. NULL if nothing can be rewritten. */
static const factor *next_to_rewrite(const graph *g, const term *t)
{
    const factor *sum = NULL;
    for (const factor *f = t->factors; f->exponent != 0; f++) {
        const operation op = g->nodes[f->id].op;
        slong power = 0;
        if (op == OP_MUL || op == OP_DIV || op == OP_NEG || graph_whole_power(g, f->id, &power))
            return f;
        if (sum == NULL && f->exponent > 0 && is_sum(g, f->id))
            sum = f;
    }
    return sum;
}

static void rewrite(proof *p, const term *t, factor f)
{
    const node *n = p->graph->nodes + f.id;
    const bool sum = is_sum(p->graph, f.id);
    const slong taken = sum ? 1 : f.exponent;
    slong power = 1;
    graph_whole_power(p->graph, f.id, &power);
    for (int side = 0; side <= (int)sum; side++) {
        term next = term_copy(t);
        multiply(p, &next, f.id, -taken);
        multiply(p, &next, n->arg[side], taken * power);
        if (n->op == OP_MUL || n->op == OP_DIV)
            multiply(p, &next, n->arg[1], n->op == OP_MUL ? taken : -taken);
        if ((n->op == OP_NEG && taken % 2 != 0) || (n->op == OP_SUB && side == 1))
            fmpq_neg(&next.coefficient, &next.coefficient);
        push(p, next);
    }
}

static void reduce_greatest(proof *p)
{
    term t = pop(&p->heap);
    while (p->heap.count > 0 && term_compare(&t, p->heap.terms) == 0) {
        term like = pop(&p->heap);
        fmpq_add(&t.coefficient, &t.coefficient, &like.coefficient);
        term_clear(&like);
    }
    const factor *f = next_to_rewrite(p->graph, &t);
    if (fmpq_is_zero(&t.coefficient)) {
        term_clear(&t);
    } else if (f != NULL) {
        rewrite(p, &t, *f);
        term_clear(&t);
    } else {
        RESERVE(p->leftover.terms, p->leftover.capacity, p->leftover.count + 1);
        p->leftover.terms[p->leftover.count++] = t;
    }
}

/* Multiplies what is left by a sum that divides some of it; false if there is none. */
static bool clear_denominator(proof *p)
{
    node_id divisor = NO_NODE;
    for (slong i = 0; i < p->leftover.count; i++)
        for (const factor *f = p->leftover.terms[i].factors; f->exponent != 0; f++)
            if (is_sum(p->graph, f->id))
                divisor = FLINT_MAX(divisor, f->id);
    while (divisor != NO_NODE && p->leftover.count > 0) {
        term *t = p->leftover.terms + --p->leftover.count;
        term next = term_copy(t);
        multiply(p, &next, divisor, 1);
        push(p, next);
        term_clear(t);
    }
    return divisor != NO_NODE;
}

bool graph_prove_zero(const graph *g, node_id id, slong *steps)
{
    proof p = {.graph = g, .steps = *steps};
    term whole = {{1, 1}, NEW(factor, 2), 0};
    multiply(&p, &whole, id, 1);
    push(&p, whole);
    while (p.steps >= 0 && (p.heap.count > 0 || clear_denominator(&p)))
        reduce_greatest(&p);
    const bool proven = p.steps >= 0 && p.leftover.count == 0;
    *steps = FLINT_MAX(p.steps, 0);
    term_list_clear(&p.heap);
    term_list_clear(&p.leftover);
    return proven;
}
