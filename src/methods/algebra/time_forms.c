#include "methods/algebra/time_forms.h"

#include "methods/algebra/reals.h"
#include "support/bounds.h"
#include "support/rational.h"

static line combine_lines(graph *c, operation op, line a, line b)
{
    const node_id slope = graph_binary(c, op, a.slope, b.slope);
    return (line){slope, graph_binary(c, op, a.intercept, b.intercept)};
}

static line scale(graph *c, operation op, line a, node_id by)
{
    return combine_lines(c, op, a, (line){by, by});
}

static bool is_positive(const graph *c, node_id id)
{
    return graph_is_constant(c, id) && real_sign(&(real_number){.node = id}, c) > 0;
}

/* `b` is `a` again for a function of one operand. */
static bool find_line(line *out, graph *c, operation op, const time_form *a, const time_form *b)
{
    if (!a->is_line || !b->is_line)
        return false;
    if (op == OP_ADD || op == OP_SUB)
        *out = combine_lines(c, op, a->value, b->value);
    else if (op == OP_NEG)
        *out = combine_lines(c, OP_SUB, (line){NODE_ZERO, NODE_ZERO}, a->value);
    else if (form_is_constant(b) &&
             (op == OP_MUL || (op == OP_DIV && b->value.intercept != NODE_ZERO)))
        *out = scale(c, op, a->value, b->value.intercept);
    else if (form_is_constant(a) && op == OP_MUL)
        *out = scale(c, op, b->value, a->value.intercept);
    else
        return false;
    return true;
}

/* Any constant is a multiple of exp(0). */
static time_form as_exponential(const time_form *f)
{
    return f->is_exponential || !form_is_constant(f)
               ? *f
               : (time_form){.is_exponential = f->value.intercept != NODE_ZERO,
                             .factor = f->value.intercept};
}

static bool raise_exponential(time_form *out, graph *c, const time_form *a, node_id power)
{
    const bool is_whole =
        graph_value(c, power) != NULL && fmpz_is_one(fmpq_denref(graph_value(c, power)));
    if (!is_whole && !is_positive(c, a->factor))
        return false;
    out->factor = a->factor == NODE_ONE ? NODE_ONE : graph_binary(c, OP_POW, a->factor, power);
    out->exponent = scale(c, OP_MUL, a->exponent, power);
    return true;
}

static bool raise_constant(time_form *out, graph *c, const time_form *base, line power)
{
    const time_form a = as_exponential(base);
    if (!a.is_exponential || !is_positive(c, a.factor))
        return false;
    const node_id logarithm =
        graph_binary(c, OP_ADD, graph_unary(c, OP_LOG, a.factor), a.exponent.intercept);
    out->exponent = scale(c, OP_MUL, power, logarithm);
    return true;
}

static bool find_exponential(time_form *out, graph *c, operation op, const time_form *a,
                             const time_form *b)
{
    out->factor = NODE_ONE;
    out->exponent = a->value;
    if (op == OP_EXP)
        return a->is_line;
    if (op == OP_POW && form_is_constant(a) && b->is_line && !form_is_constant(b))
        return raise_constant(out, c, a, b->value);
    if (op == OP_SQRT || op == OP_POW)
        return a->is_exponential && (op == OP_SQRT || form_is_constant(b)) &&
               raise_exponential(out, c, a,
                                 op == OP_POW ? b->value.intercept
                                              : graph_rational(c, (fmpq_t){{1, 2}}));
    const time_form left = as_exponential(a);
    const time_form right = as_exponential(b);
    if ((op != OP_MUL && op != OP_DIV) || !(a->is_exponential || b->is_exponential) ||
        !left.is_exponential || !right.is_exponential)
        return false;
    out->factor = graph_binary(c, op, left.factor, right.factor);
    out->exponent = combine_lines(c, op == OP_MUL ? OP_ADD : OP_SUB, left.exponent, right.exponent);
    return true;
}

static bool is_moderate(const graph *c, line l)
{
    slong bits = 0;
    for (int k = 0; k < 2; k++) {
        const fmpq *value = graph_value(c, k == 0 ? l.slope : l.intercept);
        bits += value != NULL ? rational_bits(value) : 0;
    }
    return bits <= MAX_CONSTANT_BITS;
}

/* Row `row` of a block of the first layer, whose later rows are done. */
static time_form unknown_form(graph *c, const recurrence *r, const operator_block *b, slong row,
                              node_id start, const time_form *forms, const time_form *unknowns)
{
    const time_form *g = forms + r->forcing.rhs[b->first + row];
    time_form out = {form_is_constant(g), .value = {g->value.intercept, start}};
    const bool is_unforced = out.is_line && out.value.slope == NODE_ZERO;
    if (is_unforced && start == NODE_ZERO && b->size == 1)
        return out;
    for (slong column = 0; out.is_line && column < b->size; column++) {
        const node_id entry = forms[operator_entry(&r->linear, b, row, column)].value.intercept;
        const time_form *other = unknowns + b->first + column;
        if (entry == NODE_ZERO)
            continue;
        if (b->size == 1)
            return (time_form){.is_exponential = is_unforced,
                               .factor = start,
                               .exponent.slope = graph_unary(c, OP_NEG, entry)};
        out.is_line = column > row && form_is_constant(other);
        out.value.slope = graph_binary(c, OP_SUB, out.value.slope,
                                       graph_binary(c, OP_MUL, entry, other->value.intercept));
    }
    out.is_line = out.is_line && (b->singular == NODE_ZERO || is_unforced);
    return out;
}

static time_form *first_layer_forms(graph *c, const recurrence *r, const time_form *forms,
                                    bool from_balls)
{
    time_form *unknowns = NEW(time_form, r->width);
    for (slong k = 0; k < r->split.linear.block_count; k++) {
        const operator_block *b = r->linear.blocks + k;
        for (slong i = b->first + b->size - 1; i >= b->first; i--) {
            const node_id start =
                from_balls ? graph_state(c, i) : forms[r->forcing.initial[i]].value.intercept;
            unknowns[i] = unknown_form(c, r, b, i - b->first, start, forms, unknowns);
        }
    }
    return unknowns;
}

static void find_form(time_form *forms, node_id *images, graph *constants, const graph *g,
                      node_id id)
{
    const node *n = g->nodes + id;
    time_form *out = forms + id;
    const int operands = OPERATIONS[n->op].operands;
    out->is_line = true;
    for (int k = 0; k < operands; k++)
        out->is_line = out->is_line && form_is_constant(forms + n->arg[k]);
    if (out->is_line)
        out->value.intercept = images[id] = graph_rebuild(constants, g, id, images);
    if (operands == 0)
        return;
    const time_form *a = forms + n->arg[0];
    const time_form *b = forms + n->arg[operands - 1];
    if (!out->is_line) {
        out->is_line =
            find_line(&out->value, constants, n->op, a, b) && is_moderate(constants, out->value);
        images[id] = out->value.intercept;
    }
    out->is_exponential =
        find_exponential(out, constants, n->op, a, b) && is_moderate(constants, out->exponent);
}

time_form *find_time_forms(graph *constants, const recurrence *r, slong count, const fmpq_t start,
                           bool from_balls)
{
    const graph *g = &r->forcing.graph;
    time_form *forms = NEW(time_form, count);
    time_form *unknowns = NULL;
    node_id *images = NEW(node_id, count);
    for (node_id id = 0; id < count; id++) {
        const node *n = g->nodes + id;
        if ((n->traits & HAS_STATE) != 0 && !r->scheme->has_components)
            continue;
        if (n->op == OP_TIME) {
            forms[id] = (time_form){true, .value = {NODE_ONE, graph_rational(constants, start)}};
        } else if (n->op != OP_STATE) {
            find_form(forms, images, constants, g, id);
        } else if (n->arg[0] < r->width) {
            unknowns =
                unknowns != NULL ? unknowns : first_layer_forms(constants, r, forms, from_balls);
            forms[id] = unknowns[n->arg[0]];
            images[id] = forms[id].value.intercept;
        }
    }
    flint_free(unknowns);
    flint_free(images);
    return forms;
}
