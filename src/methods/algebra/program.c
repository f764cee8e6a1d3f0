#include "methods/algebra/program.h"

#include "methods/algebra/eigenvalues.h"
#include "methods/symbolic/symbol_rates.h"
#include "support/decimal.h"

/* What stands in the way of a closed form. */
typedef struct {
    enum {
        NO_OBSTACLE,
        NOT_POLYNOMIAL,
        NO_VALUE,
        INEXACT_WEIGHT,
        INEXACT_RATE,
        TOO_MANY_RATES
    } kind;
    node_id node;
    slong rate;
} obstacle;

typedef struct {
    program *program;
    const graph *graph;
    const time_form *forms;
    bool exact;
    obstacle first;         /* in the source */
    symbol_rates *symbolic; /* or NULL. It gets the rates, once all the leaves are known. */
} reading;

static int meet(reading *r, obstacle o)
{
    if (r->first.kind == NO_OBSTACLE ||
        r->graph->nodes[o.node].position < r->graph->nodes[r->first.node].position)
        r->first = o;
    return 0;
}

/* Writes a constant as a rational if it provably is one. */
static bool make_rational(graph *constants, node_id *id)
{
    fmpq_t value;
    fmpq_init(value);
    if (graph_value(constants, *id) == NULL && real_is_rational(value, constants, *id))
        *id = graph_rational(constants, value);
    fmpq_clear(value);
    return graph_value(constants, *id) != NULL;
}

static int append_leaf(program *p, node_id id, leaf l, int operands)
{
    p->is_complex = p->is_complex || l.kind == LEAF_WAVE;
    fmpz_lcm(p->unit, p->unit, fmpq_denref(graph_value(&p->space.constants, l.shift)));
    RESERVE(p->leaves, p->leaf_capacity, p->leaf_count + 1);
    p->nodes[id].leaf = (int32_t)p->leaf_count;
    p->leaves[p->leaf_count++] = l;
    return operands;
}

static int add_leaf(reading *r, node_id id, leaf l, int operands)
{
    program *p = r->program;
    rate_space *space = &p->space;
    l.rate = space->rate_count;
    const real_number slope = {.node = l.slope};
    const real_number zero = {.node = NODE_ZERO};
    if (!graph_is_constant(&space->constants, l.slope))
        return meet(r, (obstacle){NOT_POLYNOMIAL, id, 0});
    if (r->symbolic != NULL)
        return append_leaf(p, id, leaf_without_shift(&space->constants, l), operands);
    for (int k = 0; k < 3; k++)
        if (!real_has_value(&space->constants, k < 2 ? l.weights[k] : l.slope))
            return meet(r, (obstacle){NO_VALUE, id, 0});
    if (l.kind != LEAF_LINE) {
        if (!space_add_rate(space, l.kind == LEAF_WAVE ? &zero : &slope,
                            l.kind == LEAF_WAVE ? &slope : &zero))
            return meet(r, (obstacle){TOO_MANY_RATES, id, 0});
        if (r->exact && !coordinates_are_rational(space->rates + l.rate))
            return meet(r, (obstacle){INEXACT_RATE, id, l.rate});
    }
    for (int k = 0; k < 2; k++) {
        if (r->exact && !make_rational(&space->constants, l.weights + k))
            return meet(r, (obstacle){INEXACT_WEIGHT, id, 0});
        p->has_symbols = p->has_symbols || graph_value(&space->constants, l.weights[k]) == NULL;
    }
    return append_leaf(p, id, l, operands);
}

/* How many operands the node needs as expolys. */
static int classify(reading *r, node_id id)
{
    const graph *g = r->graph;
    const node *n = g->nodes + id;
    graph *constants = &r->program->space.constants;
    const bool is_constant = form_is_constant(r->forms + id);
    leaf l = {LEAF_LINE, .weights = {r->forms[id].value.intercept}};
    if (n->op == OP_STATE)
        return 0;
    slong exponent = 0;
    const bool is_polynomial = n->op == OP_POW
                                   ? graph_whole_power(g, id, &exponent) && exponent >= 0
                                   : operation_is_arithmetic(n->op) && n->op != OP_DIV;
    /* A polynomial in the unknowns is left to the ring, whose residues keep its relations. */
    if (((n->traits & HAS_STATE) == 0 || !(is_polynomial || n->op == OP_DIV)) &&
        ((r->exact && is_constant && make_rational(constants, l.weights)) ||
         leaf_of(&l, constants, r->forms, g, id, r->exact)))
        return add_leaf(r, id, l, 0);
    if (is_polynomial)
        return n->op == OP_POW ? 1 : OPERATIONS[n->op].operands;
    if (n->op == OP_DIV && leaf_of_reciprocal(&l, constants, r->forms + n->arg[1], r->exact))
        return add_leaf(r, id, l, 1);
    return meet(r, (obstacle){is_constant ? INEXACT_WEIGHT : NOT_POLYNOMIAL, id, 0});
}

static bool refuse_rate(const varit_model *model, slong position, const char *owner,
                        const rate_space *space, slong place, job *j)
{
    const coordinates *c = space->rates + place;
    const bool is_frequency = c->real.length <= 1;
    const double value = space_approximate(space, is_frequency ? &c->imaginary : &c->real);
    return source_fail(
        &model->source, position, j,
        "the %s %s... of %s is irrational, so the formula is not exact; drop `exact`",
        is_frequency ? "frequency" : "rate", rounded(is_frequency ? fabs(value) : value, 6).string,
        owner);
}

static bool refuse_as_not_polynomial(const varit_model *model, slong position, text *term, job *j)
{
    text_add(term,
             " is not a polynomial in the states, t, and exp, sin, cos, sinh and cosh of a*t + b");
    const char *total = model_varying_total(model, position);
    if (total != NULL)
        text_format(term, " ('%s' is not conserved, so it cannot stand for its initial value)",
                    total);
    return source_fail(&model->source, position, j,
                       "%s, so the iterates have no closed form; "
                       "'varit eval' and 'varit compare' still give their values, and "
                       "'varit formula `method` taylor' gives a polynomial",
                       text_string(term));
}

static bool refuse_too_many(const varit_model *model, slong position, job *j)
{
    return source_fail(&model->source, position, j,
                       "the rates up to here cannot be told apart, or more than %d of them are "
                       "independent irrationals; write some as decimals, or use 'varit eval'",
                       MOST_IRRATIONAL_RATES);
}

static bool refuse_no_value(const varit_model *model, slong position, job *j)
{
    return source_fail(&model->source, position, j,
                       "a constant here has no value (a division by zero?); change it");
}

static bool refuse(const varit_model *model, const reading *r, job *j)
{
    const node *n = r->graph->nodes + r->first.node;
    if (r->first.kind == NO_VALUE)
        return refuse_no_value(model, n->position, j);
    if (r->first.kind == TOO_MANY_RATES)
        return refuse_too_many(model, n->position, j);
    if (graph_is_constant(r->graph, r->first.node))
        return source_fail(&model->source, n->position, j,
                           "this constant is irrational, so the coefficients are not exact; drop "
                           "`exact`, or write it as a decimal");
    text term = {0};
    if (n->op == OP_DIV || n->op == OP_POW || n->op == OP_MUL)
        text_add(&term, n->op == OP_DIV   ? "this quotient"
                        : n->op == OP_POW ? "this power"
                                          : "this product");
    else
        text_format(&term, "this '%s'", OPERATIONS[n->op].spelling);
    if (r->first.kind == INEXACT_RATE)
        (void)refuse_rate(model, n->position, term.bytes, &r->program->space, r->first.rate, j);
    else if (r->first.kind == INEXACT_WEIGHT)
        (void)source_fail(
            &model->source, n->position, j,
            "%s brings in an irrational factor at the start, so the coefficients are not "
            "exact; drop `exact`",
            term.bytes);
    else
        (void)refuse_as_not_polynomial(model, n->position, &term, j);
    text_clear(&term);
    return false;
}

/* The block is a companion matrix, so its last row has the operator. */
static bool add_symbolic_block(const reading *r, const operator_block *b, const variable *v,
                               slong position)
{
    program *p = r->program;
    symbol_space *s = r->symbolic->space;
    const fraction *row[MAX_ORDER];
    for (slong k = 0; k < b->size; k++) {
        const node_id entry = operator_entry(&p->recurrence->linear, b, b->size - 1, k);
        row[k] = symbol_space_read(s, &p->space.constants, r->forms[entry].value.intercept);
        p->eigenvalues[b->first + k] = r->symbolic->count + k;
        if (row[k] == NULL)
            return false;
    }
    return symbol_rates_add_roots(r->symbolic, row, b->size) ||
           source_fail(&s->model->source, position, s->job,
                       "the roots of the linear part of %s are not rational in the symbols; write "
                       "a square for a constant, as in x'' + w^2*x, or use `method` rvim or adm",
                       v->name);
}

static bool add_symbolic_leaves(const reading *r)
{
    program *p = r->program;
    for (leaf *l = p->leaves; l < p->leaves + p->leaf_count; l++) {
        const fraction *slope = NULL;
        for (int k = 0; k < 3; k++)
            if ((slope = symbol_space_read(r->symbolic->space, &p->space.constants,
                                           k < 2 ? l->weights[k] : l->slope)) == NULL)
                return false;
        l->rate = r->symbolic->count;
        if (l->kind != LEAF_LINE)
            symbol_rates_add(r->symbolic, l->kind == LEAF_WAVE ? NULL : slope,
                             l->kind == LEAF_WAVE ? slope : NULL);
    }
    return true;
}

static bool add_block(const reading *r, const operator_block *b, const varit_model *model, job *j)
{
    program *p = r->program;
    const variable *v = model->variables + b->first % p->recurrence->width;
    const slong position = model->tree.statements[v->statement].position;
    if (r->symbolic != NULL)
        return add_symbolic_block(r, b, v, position);
    node_id *matrix = NEW(node_id, b->size * b->size);
    bool ok = true;
    for (slong k = 0; ok && k < b->size * b->size; k++) {
        matrix[k] = r->forms[p->recurrence->linear.entries[b->entries + k]].value.intercept;
        ok = real_has_value(&p->space.constants, matrix[k]) || refuse_no_value(model, position, j);
    }
    const slong first = p->space.rate_count;
    ok = ok && (add_eigenvalues(&p->space, matrix, b->size) || refuse_too_many(model, position, j));
    flint_free(matrix);
    for (slong k = 0; ok && k < b->size; k++) {
        p->eigenvalues[b->first + k] = first + k;
        ok = !r->exact || coordinates_are_rational(p->space.rates + first + k) ||
             refuse_rate(model, position, v->name, &p->space, first + k, j);
    }
    return ok;
}

/* Most layers repeat the operator of the one before. */
static bool add_operator(const reading *r, const varit_model *model, job *j)
{
    program *p = r->program;
    const linear_operator *l = &p->recurrence->linear;
    const operator_block **latest = NEW(const operator_block *, p->recurrence->width);
    bool ok = true;
    for (const operator_block *b = l->blocks; ok && b < l->blocks + p->part.blocks; b++) {
        const operator_block *before = latest[b->first % p->recurrence->width];
        latest[b->first % p->recurrence->width] = b;
        if (before != NULL && before->size == b->size &&
            memcmp(l->entries + before->entries, l->entries + b->entries,
                   (size_t)(b->size * b->size) * sizeof(node_id)) == 0)
            memcpy(p->eigenvalues + b->first, p->eigenvalues + before->first,
                   (size_t)b->size * sizeof(slong));
        else
            ok = add_block(r, b, model, j);
    }
    flint_free((void *)latest);
    return ok;
}

static bool add_symbolic_rates(const reading *r, const varit_model *model, job *j)
{
    symbol_space_open(r->symbolic->space, model, &r->program->space.constants, j);
    const bool ok = add_symbolic_leaves(r) && add_operator(r, model, j);
    symbol_rates_settle(r->symbolic, &r->program->space);
    return ok;
}

static void admit_rates(program *p)
{
    for (const coordinates *c = p->space.rates; c < p->space.rates + p->space.rate_count; c++) {
        fmpz_lcm(p->unit, p->unit, c->real.den);
        fmpz_lcm(p->unit, p->unit, c->imaginary.den);
        p->is_complex = p->is_complex || c->imaginary.length > 0;
        p->has_symbols = p->has_symbols || !coordinates_are_rational(c);
    }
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

/* The convolutions of an expansion. Their factors must last until the whole sum is made. */
static void find_dots(program *p)
{
    const graph *g = &p->recurrence->forcing.graph;
    for (node_id id = 0; id < p->part.nodes; id++) {
        const node *n = g->nodes + id;
        program_node *self = p->nodes + id;
        self->is_dot = self->operands == 2 && (n->op == OP_MUL || n->op == OP_ADD);
        for (int k = 0; self->is_dot && k < 2; k++) {
            const program_node *operand = p->nodes + n->arg[k];
            self->is_dot = n->op == OP_MUL
                               ? (g->nodes[n->arg[k]].traits & HAS_STATE) != 0
                               : operand->is_dot && operand->users == 1 && operand->last_part < 0;
        }
    }
    for (node_id id = (node_id)p->part.nodes - 1; id >= 0; id--) {
        const program_node *self = p->nodes + id;
        for (int k = 0; self->is_dot && k < 2; k++) {
            program_node *operand = p->nodes + g->nodes[id].arg[k];
            operand->is_absorbed = g->nodes[id].op == OP_ADD;
            operand->last_user =
                FLINT_MAX(operand->last_user, self->is_absorbed ? self->last_user : id);
        }
    }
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
                  const fmpq_t start, bool from_balls, const form_request *asked, job *j)
{
    const graph *g = &r->forcing.graph;
    const recurrence_part part = r->parts[n];
    *p = (program){.recurrence = r,
                   .part = part,
                   .nodes = NEW(program_node, part.nodes),
                   .eigenvalues = NEW(slong, part.layers * r->width),
                   .last_parts = NEW(slong, part.layers * r->width),
                   .unit = {1}};
    space_init(&p->space);
    time_form *forms = find_time_forms(&p->space.constants, r, part.nodes, start, from_balls);
    for (node_id id = 0; id < part.nodes; id++)
        p->nodes[id] = (program_node){.leaf = -1, .last_user = NO_NODE, .last_part = -1};
    mark_roots(p, n);

    symbol_rates rates = {.space = asked->symbols};
    reading read = {p, g, forms, asked->ring->exact,
                    .symbolic = asked->symbols != NULL ? &rates : NULL};
    for (node_id id = (node_id)part.nodes - 1; id >= 0; id--) {
        program_node *self = p->nodes + id;
        self->operands = self->needed ? classify(&read, id) : 0;
        for (int i = 0; i < self->operands; i++) {
            program_node *operand = p->nodes + g->nodes[id].arg[i];
            operand->last_user = FLINT_MAX(operand->last_user, id);
            operand->needed = true;
            operand->users = (int8_t)FLINT_MIN(operand->users + 1, 2);
        }
    }
    if (r->scheme->has_components)
        find_dots(p);
    find_last_readers(p, n);
    const bool ok =
        read.first.kind != NO_OBSTACLE
            ? refuse(model, &read, j)
            : (read.symbolic != NULL ? add_symbolic_rates : add_operator)(&read, model, j);
    admit_rates(p);
    flint_free(forms);
    return ok;
}

void program_clear(program *p)
{
    space_clear(&p->space);
    flint_free(p->nodes);
    flint_free(p->leaves);
    flint_free(p->last_parts);
    flint_free(p->eigenvalues);
    fmpz_clear(p->unit);
}
