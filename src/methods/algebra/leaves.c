#include "methods/algebra/leaves.h"

leaf leaf_without_shift(graph *constants, leaf l)
{
    if (l.shift == NODE_ZERO)
        return l;
    const node_id scale = graph_unary(constants, OP_EXP, l.shift);
    const node_id rising = graph_binary(constants, OP_MUL, l.weights[0], scale);
    const node_id falling = graph_binary(constants, OP_DIV, l.weights[1], scale);
    return (leaf){LEAF_EXPONENTIAL, {rising, falling}, .slope = l.slope};
}

/* a exp(exponent) + b exp(-exponent). An irrational intercept goes into the weights. */
static leaf exponential_leaf(graph *c, node_id a, node_id b, line exponent)
{
    const leaf l = {LEAF_EXPONENTIAL, {a, b}, exponent.slope, exponent.intercept, 0};
    return graph_value(c, l.shift) != NULL ? l : leaf_without_shift(c, l);
}

static bool counts_as_exponential(const time_form *form, bool exact)
{
    return form->is_exponential && (exact || !form->is_line);
}

static bool is_rational_line(const graph *c, const time_form *form)
{
    return form->is_line && graph_value(c, form->value.slope) != NULL &&
           graph_value(c, form->value.intercept) != NULL;
}

static bool leaf_of_function(leaf *out, graph *c, operation op, line argument)
{
    if (op == OP_SINH || op == OP_COSH) {
        const node_id half = graph_rational(c, (fmpq_t){{1, 2}});
        *out = exponential_leaf(c, half, op == OP_COSH ? half : graph_unary(c, OP_NEG, half),
                                argument);
        return true;
    }
    if (op != OP_SIN && op != OP_COS)
        return false;
    const node_id cosine = graph_unary(c, OP_COS, argument.intercept);
    const node_id sine = graph_unary(c, OP_SIN, argument.intercept);
    *out = (leaf){LEAF_WAVE, {sine, cosine}, .slope = argument.slope};
    if (op == OP_COS) {
        out->weights[0] = cosine;
        out->weights[1] = graph_unary(c, OP_NEG, sine);
    }
    return true;
}

bool leaf_of(leaf *out, graph *constants, const time_form *forms, const graph *g, node_id id,
             bool exact)
{
    const node *n = g->nodes + id;
    const time_form *form = forms + id;
    /* Any other line is built from its operands, so that their residues keep their relations. */
    if (is_rational_line(constants, form) || (form_is_constant(form) && !exact)) {
        *out = (leaf){LEAF_LINE, .weights = {form->value.intercept, form->value.slope}};
        return true;
    }
    if (counts_as_exponential(form, exact) && (n->op != OP_MUL || form->factor == NODE_ONE)) {
        *out = exponential_leaf(constants, form->factor, NODE_ZERO, form->exponent);
        return true;
    }
    return OPERATIONS[n->op].operands == 1 && forms[n->arg[0]].is_line &&
           leaf_of_function(out, constants, n->op, forms[n->arg[0]].value);
}

bool leaf_of_reciprocal(leaf *out, graph *constants, const time_form *form, bool exact)
{
    if (counts_as_exponential(form, exact)) {
        const node_id inverse = graph_binary(constants, OP_DIV, NODE_ONE, form->factor);
        *out = exponential_leaf(constants, NODE_ZERO, inverse, form->exponent);
        return true;
    }
    if (!form->is_line || form->value.slope != NODE_ZERO || form->value.intercept == NODE_ZERO)
        return false;
    *out = (leaf){LEAF_LINE,
                  .weights = {graph_binary(constants, OP_DIV, NODE_ONE, form->value.intercept)}};
    return true;
}

/* Adds weight e^(±(growth t + shift)). */
static bool add_exponential(expoly *out, const expoly *weight, const rate *growth,
                            const fmpq_t shift, bool falling, expoly_ctx *ctx)
{
    term_exponent x = {0};
    rate_set(&x.growth, growth);
    rate_set_rational(&x.shift, shift, &ctx->basis);
    if (falling) {
        rate_neg(&x.growth, &x.growth);
        rate_neg(&x.shift, &x.shift);
    }
    expoly term = {0};
    expoly_set_exponential(&term, &x, ctx);
    const bool ok = expoly_mul(&term, &term, weight, ctx) && expoly_add(out, out, &term, ctx);
    expoly_clear(&term, ctx);
    exponent_clear(&x);
    return ok;
}

/* a cos + b sin is (a - ib)/2 on the rising exponential, and (a + ib)/2 on the other. */
static bool weigh_wave(expoly out[2], const expoly weights[2], expoly_ctx *ctx)
{
    rate i = {0};
    rate_set_imaginary_unit(&i, &ctx->basis);
    expoly factor = {0};
    expoly_set_rate(&factor, &i, ctx);
    bool ok = expoly_mul(&factor, &factor, weights + 1, ctx) &&
              expoly_sub(out, weights, &factor, ctx) && expoly_add(out + 1, weights, &factor, ctx);
    expoly_set_term(&factor, (fmpq_t){{1, 2}}, 0, NULL, NULL, ctx);
    ok = ok && expoly_mul(out, out, &factor, ctx) && expoly_mul(out + 1, out + 1, &factor, ctx);
    expoly_clear(&factor, ctx);
    rate_clear(&i);
    return ok;
}

bool leaf_compute(expoly *out, const leaf *l, const expoly weights[2], const rate *growth,
                  const fmpq_t shift, expoly_ctx *ctx)
{
    expoly_clear(out, ctx);
    if (l->kind == LEAF_LINE && weights[1].count == 0) {
        expoly_set(out, weights, ctx);
        return true;
    }
    if (l->kind == LEAF_LINE) {
        expoly_set_term(out, (fmpq_t){{1, 1}}, 1, NULL, NULL, ctx);
        return expoly_mul(out, out, weights + 1, ctx) && expoly_add(out, out, weights, ctx);
    }
    expoly halves[2] = {{0}};
    bool ok = l->kind != LEAF_WAVE || weigh_wave(halves, weights, ctx);
    for (int k = 0; k < 2; k++) {
        const expoly *weight = l->kind == LEAF_WAVE ? halves + k : weights + k;
        ok = ok && (weight->count == 0 || add_exponential(out, weight, growth, shift, k == 1, ctx));
        expoly_clear(halves + k, ctx);
    }
    return ok;
}
