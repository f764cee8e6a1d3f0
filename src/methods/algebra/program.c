#include "methods/algebra/program.h"

#include "methods/algebra/eigenvalues.h"
#include "support/bounds.h"
#include "support/rational.h"

static void set_form(program_node *out, time_form form, const program_node *a, const fmpq_t factor)
{
    out->form = form;
    fmpq_mul(&out->slope, &a->slope, factor);
    fmpq_mul(&out->intercept, &a->intercept, factor);
}

static void add_forms(program_node *out, const program_node *a, const program_node *b, slong sign)
{
    set_form(out, a->form, b, (fmpq_t){{sign, 1}});
    fmpq_add(&out->slope, &out->slope, &a->slope);
    fmpq_add(&out->intercept, &out->intercept, &a->intercept);
}

static void find_binary_form(program_node *out, operation op, const program_node *a,
                             const program_node *b)
{
    const bool affine = a->form == FORM_AFFINE && b->form == FORM_AFFINE;
    const bool by_constant = b->form == FORM_AFFINE && fmpq_is_zero(&b->slope);
    if (affine && (op == OP_ADD || op == OP_SUB))
        add_forms(out, a, b, op == OP_ADD ? 1 : -1);
    else if (a->form == FORM_EXPONENTIAL && b->form == a->form && (op == OP_MUL || op == OP_DIV))
        add_forms(out, a, b, op == OP_MUL ? 1 : -1);
    else if (affine && op == OP_MUL && fmpq_is_zero(&a->slope))
        set_form(out, FORM_AFFINE, b, &a->intercept);
    else if (by_constant &&
             ((affine && op == OP_MUL) || (a->form == FORM_EXPONENTIAL && op == OP_POW)))
        set_form(out, a->form, a, &b->intercept);
}

static void find_form(program *p, node_id id, const fmpq_t start)
{
    const graph *g = &p->recurrence->forcing.graph;
    const node *n = g->nodes + id;
    program_node *out = p->nodes + id;
    const program_node *a = p->nodes + (OPERATIONS[n->op].operands > 0 ? n->arg[0] : 0);
    if (n->op == OP_RATIONAL || n->op == OP_TIME) {
        out->form = FORM_AFFINE;
        fmpq_set_si(&out->slope, n->op == OP_TIME, 1);
        fmpq_set(&out->intercept, n->op == OP_TIME ? start : graph_value(g, id));
    } else if (a->form == FORM_AFFINE && (n->op == OP_NEG || n->op == OP_EXP)) {
        set_form(out, n->op == OP_EXP ? FORM_EXPONENTIAL : FORM_AFFINE, a,
                 (fmpq_t){{n->op == OP_EXP ? 1 : -1, 1}});
    } else if (a->form == FORM_EXPONENTIAL && n->op == OP_SQRT) {
        set_form(out, FORM_EXPONENTIAL, a, (fmpq_t){{1, 2}});
    } else if (OPERATIONS[n->op].operands == 2) {
        find_binary_form(out, n->op, a, p->nodes + n->arg[1]);
    }
    if (rational_bits(&out->slope) + rational_bits(&out->intercept) > MAX_CONSTANT_BITS)
        out->form = FORM_OTHER;
}

static void admit_rates(program *p, const program_node *form)
{
    fmpz_lcm(p->unit, p->unit, fmpq_denref(&form->slope));
    fmpz_lcm(p->unit, p->unit, fmpq_denref(&form->intercept));
}

/* How many operands the node needs as expolys, or -1 if its value is not one. */
static int classify(program *p, node_id id, bool exact)
{
    const graph *g = &p->recurrence->forcing.graph;
    const node *n = g->nodes + id;
    program_node *self = p->nodes + id;
    if (self->form == FORM_AFFINE || n->op == OP_STATE)
        return 0;
    if (graph_is_constant(g, id) && !exact) {
        self->symbol = p->has_symbols = true;
        return 0;
    }
    if (self->form == FORM_EXPONENTIAL) {
        admit_rates(p, self);
        return 0;
    }
    slong exponent = 0;
    switch (n->op) {
    case OP_ADD:
    case OP_SUB:
    case OP_MUL: return 2;
    case OP_NEG: return 1;
    case OP_POW: return graph_whole_power(g, id, &exponent) && exponent >= 0 ? 1 : -1;
    case OP_DIV:
        if (graph_value(g, n->arg[1]) != NULL && n->arg[1] != NODE_ZERO)
            return 1;
        if (p->nodes[n->arg[1]].form != FORM_EXPONENTIAL)
            return -1;
        admit_rates(p, p->nodes + n->arg[1]);
        return 1;
    case OP_SINH:
    case OP_COSH:
        if (p->nodes[n->arg[0]].form != FORM_AFFINE)
            return -1;
        admit_rates(p, p->nodes + n->arg[0]);
        return 0;
    default: return -1;
    }
}

static bool refuse(const varit_model *model, const graph *g, node_id id, job *j)
{
    const node *n = g->nodes + id;
    if (graph_is_constant(g, id))
        return source_fail(&model->source, n->position, j,
                           "this constant is irrational, so the coefficients are not exact; drop "
                           "`exact`, or write it as a decimal");
    text term = {0};
    if (n->op == OP_DIV || n->op == OP_POW)
        text_add(&term, n->op == OP_DIV ? "this quotient" : "this power");
    else
        text_format(&term, "this '%s'", OPERATIONS[n->op].spelling);
    text_add(&term, " is not a polynomial in the states, t and exp(c*t) with rational c");
    const char *total = model_varying_total(model, n->position);
    if (total != NULL)
        text_format(&term, " ('%s' is not conserved, so it cannot stand for its initial value)",
                    total);
    (void)source_fail(&model->source, n->position, j,
                      "%s, so the iterates have no closed form as sums of c*t^k*exp(r*t); "
                      "'varit eval' and 'varit compare' still give their values, and "
                      "'varit formula `method` taylor' gives a polynomial",
                      text_string(&term));
    text_clear(&term);
    return false;
}

static bool admit_eigenvalues(program *p, const varit_model *model, job *j)
{
    const recurrence *r = p->recurrence;
    for (const operator_block *b = r->linear.blocks; b < r->linear.blocks + p->part.blocks; b++) {
        const variable *v = model->variables + b->first % r->width;
        if (!block_eigenvalues(p->eigenvalues + b->first, &r->forcing.graph, &r->linear, b))
            return source_fail(&model->source, model->tree.statements[v->statement].position, j,
                               "the linear rate of %s is irrational, and a formula needs rational "
                               "rates; choose one near it with `rate` %s=...",
                               v->name, v->name);
        for (slong i = b->first; i < b->first + b->size; i++)
            fmpz_lcm(p->unit, p->unit, fmpq_denref(p->eigenvalues + i));
    }
    return true;
}

static void mark_roots(program *p, slong n)
{
    const recurrence *r = p->recurrence;
    for (slong part = 0, i = 0; part <= n; part++)
        for (; i < r->parts[part].layers * r->width; i++) {
            p->nodes[r->forcing.rhs[i]].needed = p->nodes[r->forcing.initial[i]].needed = true;
            p->nodes[r->forcing.rhs[i]].last_part = part;
        }
    for (const operator_block *b = r->linear.blocks; b < r->linear.blocks + p->part.blocks; b++)
        for (slong k = 0; b->size > 1 && k < b->size * b->size; k++)
            p->nodes[r->linear.entries[b->entries + k]].needed = true;
}

static void find_last_readers(program *p, slong n)
{
    const recurrence *r = p->recurrence;
    for (node_id id = 0; id < p->part.nodes; id++) {
        const node *self = r->forcing.graph.nodes + id;
        if (self->op != OP_STATE)
            continue;
        slong part = 0;
        for (slong above = n; part < above;) {
            const slong middle = (part + above) / 2;
            if (p->nodes[id].last_user < r->parts[middle].nodes)
                above = middle;
            else
                part = middle + 1;
        }
        p->last_parts[self->arg[0]] = FLINT_MAX(part, p->nodes[id].last_part);
    }
}

bool program_init(program *p, const varit_model *model, const recurrence *r, slong n,
                  const fmpq_t start, bool exact, job *j)
{
    const graph *g = &r->forcing.graph;
    const recurrence_part part = r->parts[n];
    *p = (program){.recurrence = r,
                   .part = part,
                   .nodes = NEW(program_node, part.nodes),
                   .eigenvalues = rationals_new(part.layers * r->width),
                   .last_parts = NEW(slong, part.layers * r->width),
                   .unit = {1}};
    for (node_id id = 0; id < part.nodes; id++) {
        fmpq_init(&p->nodes[id].slope);
        fmpq_init(&p->nodes[id].intercept);
        if ((g->nodes[id].traits & HAS_STATE) == 0)
            find_form(p, id, start);
        p->nodes[id].last_user = NO_NODE;
        p->nodes[id].last_part = -1;
    }
    mark_roots(p, n);

    node_id obstacle = NO_NODE;
    for (node_id id = (node_id)part.nodes - 1; id >= 0; id--) {
        program_node *self = p->nodes + id;
        self->operands = self->needed ? classify(p, id, exact) : 0;
        if (self->operands < 0 &&
            (obstacle == NO_NODE || g->nodes[id].position < g->nodes[obstacle].position))
            obstacle = id;
        for (int i = 0; i < self->operands; i++) {
            program_node *operand = p->nodes + g->nodes[id].arg[i];
            operand->last_user = FLINT_MAX(operand->last_user, id);
            operand->needed = true;
        }
    }
    find_last_readers(p, n);
    return obstacle == NO_NODE ? admit_eigenvalues(p, model, j) : refuse(model, g, obstacle, j);
}

void program_clear(program *p)
{
    for (slong i = 0; i < p->part.nodes; i++) {
        fmpq_clear(&p->nodes[i].slope);
        fmpq_clear(&p->nodes[i].intercept);
    }
    flint_free(p->nodes);
    flint_free(p->last_parts);
    rationals_free(p->eigenvalues, p->part.layers * p->recurrence->width);
    fmpz_clear(p->unit);
}
