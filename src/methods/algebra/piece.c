#include "methods/algebra/piece.h"

#include "model/structure/branch.h"
#include "model/structure/substitute.h"
#include "support/decimal.h"
#include "support/rational.h"

void carried_values_clear(carried_values *values)
{
    if (values->nodes != NULL)
        graph_clear(&values->graph);
    flint_free(values->nodes);
    balls_free(values->balls, values->count);
    *values = (carried_values){0};
}

/* e(t) as a constant of `g`, or NO_NODE if it holds a sine or a cosine. It takes the
 * coefficients of e. */
static node_id exact_value(graph *g, expoly *e, const fmpq_t t, const expoly_ctx *ctx)
{
    fmpq_poly_t poly;
    fmpq_poly_init(poly);
    fmpq *numbers = rationals_new(3);
    fmpq *factor = numbers;
    fmpq *growth = numbers + 1;
    fmpq *exponent = numbers + 2;
    node_id sum = NODE_ZERO;
    for (slong group = 0; sum != NO_NODE && group < e->count; group++) {
        expoly_rational_exponent(growth, exponent, e, group, ctx);
        fmpq_addmul(exponent, growth, t);
        expoly_take_rationals(poly, e, group, ctx);
        fmpq_poly_evaluate_fmpq(factor, poly, t);
        if (fmpq_is_zero(factor))
            continue;
        const node_id growth_factor = graph_unary(g, OP_EXP, graph_rational(g, exponent));
        const node_id term = graph_binary(g, OP_MUL, graph_rational(g, factor), growth_factor);
        sum =
            expoly_wave(e, group, ctx) == WAVE_NONE ? graph_binary(g, OP_ADD, sum, term) : NO_NODE;
    }
    rationals_free(numbers, 3);
    fmpq_poly_clear(poly);
    return sum;
}

bool carried_values_set(carried_values *out, closed_form *form, const fmpq_t start,
                        const fmpq_t end)
{
    const expoly_ctx *ctx = &form->ctx;
    expoly *unknowns = form->states + form->count;
    carried_values_clear(out);
    out->count = form->unknown_count;
    if (ctx->ring->exact) {
        graph_init(&out->graph);
        out->nodes = NEW(node_id, out->count);
    } else {
        out->prec = ctx->prec;
        out->balls = balls_new(out->count);
    }
    fmpq_t length;
    fmpq_init(length);
    fmpq_sub(length, end, start);
    bool ok = true;
    for (slong i = 0; ok && i < out->count; i++) {
        if (out->balls != NULL)
            expoly_enclose(out->balls + i, unknowns + i, length, ctx->prec, ctx);
        else
            out->nodes[i] = exact_value(&out->graph, unknowns + i, length, ctx);
        ok = out->balls != NULL || out->nodes[i] != NO_NODE;
    }
    fmpq_clear(length);
    return ok || job_fail(ctx->job, VARIT_BAD_INPUT,
                          "the values at the switch at %s hold sines or cosines, so the "
                          "coefficients after it are not exact; drop `exact`",
                          rounded(rational_to_double(end), 15).string);
}

bool recipe_has_switches(recipe *r)
{
    if (r->has_switched || r->method->scheme == NULL ||
        system_is_smooth(&r->problem->model->system))
        return r->has_switched;
    split_system split;
    if (r->has_anchor)
        split_init_jacobian(&split, &r->problem->model->system, &r->anchor, true);
    else
        problem_split(&split, r->problem, r->method, FIRST_STAGE);
    split.system.hidden = NODE_ZERO; /* a closed form knows nothing of those terms */
    r->has_switched = !system_is_smooth(&split.system);
    if (r->has_switched)
        system_expose_switches(&r->switched, &split.system, (switch_options){0});
    split_clear(&split);
    return r->has_switched;
}

/* A switch that is watched is one whose time is not known beforehand. Gives the first in the
 * source that has all these traits, or NULL. */
static const node *first_watched(const branch *b, const graph *switched, unsigned traits)
{
    const node *first = NULL;
    for (slong i = 0; i < b->system.watched_count; i++) {
        const node *owner = switched->nodes + b->conditions[i].owner;
        if (b->conditions[i].kind == CONDITION_SWITCH && (owner->traits & traits) == traits &&
            (first == NULL || owner->position < first->position))
            first = owner;
    }
    return first;
}

static bool check_branch(const branch *b, const recipe *r, const fmpq_t time)
{
    const varit_model *model = r->problem->model;
    job *j = r->problem->job;
    const node *in_states = first_watched(b, &r->switched.graph, HAS_STATE);
    const node *obstacle = in_states != NULL ? in_states : first_watched(b, &r->switched.graph, 0);
    if (obstacle != NULL)
        return source_fail(&model->source, obstacle->position, j,
                           "%s; 'varit eval' and 'varit compare' still give their values, and "
                           "'varit formula `method` taylor' gives a polynomial",
                           in_states != NULL
                               ? "this switch depends on the states, so the iterates have no "
                                 "closed form"
                               : "this switch is not on a*t + b with rational a and b, so the "
                                 "iterates cannot be cut into pieces at exact times");
    return !b->undefined ||
           job_fail(j, VARIT_CANNOT_COMPUTE, "the equations are undefined past %s = %s",
                    model->time_name, rounded(rational_to_double(time), 15).string);
}

/* Clear the branch even after a failure. */
static bool find_branch(branch *b, const recipe *r, const fmpq_t time, int direction)
{
    switch_state *switches = NEW(switch_state, r->switched.graph.count);
    branch_init(b, &r->switched, switches, NULL, &(branch_point){time, direction, NULL, 0});
    flint_free(switches);
    return check_branch(b, r, time);
}

bool recipe_find_switch(fmpq_t end, recipe *r, const fmpq_t time, int direction)
{
    branch b;
    const bool ok = find_branch(&b, r, time, direction);
    if (ok && b.has_end && fmpq_cmp(b.end, end) * direction < 0)
        fmpq_set(end, b.end);
    branch_clear(&b);
    return ok;
}

bool recipe_enter_piece(recipe *r, const form_request *asked)
{
    const problem *s = r->problem;
    branch b;
    bool ok = find_branch(&b, r, asked->start != NULL ? asked->start : s->t0,
                          asked->is_backward ? -1 : 1);
    if (r->has_recurrence)
        recurrence_clear(&r->recurrence);
    r->has_recurrence = false;
    recipe_begin_recurrence(r);
    ok = ok && (r->recurrence.has_steady_forcings ||
                job_fail(s->job, VARIT_BAD_INPUT,
                         "a switch inside a function of the states leaves the components with no "
                         "closed form; 'varit eval' still gives their values"));
    recurrence_replace_equations(&r->recurrence, &b.system);
    branch_clear(&b);
    const carried_values *carried = asked->carried;
    if (!ok || carried == NULL || carried->nodes == NULL)
        return ok;
    /* Exact values become initial values, whose nodes must come before those of the layers. */
    ode_system *forcing = &r->recurrence.forcing;
    node_id *initial = NEW(node_id, carried->count);
    graph_substitute(&forcing->graph, initial, &carried->graph, carried->nodes, carried->count,
                     NODE_TIME, NULL);
    ok = recurrence_extend(&r->recurrence, FLINT_MAX(asked->n, 1), s->job);
    if (ok)
        memcpy(forcing->initial, initial, (size_t)carried->count * sizeof(node_id));
    flint_free(initial);
    return ok;
}
