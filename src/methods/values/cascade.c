#include "methods/values/cascade.h"

#include "methods/values/stage_clock.h"
#include "model/structure/substitute.h"

static bool *find_read(const ode_system *forcing)
{
    node_list used = {0};
    system_reach(&used, forcing);
    bool *is_read = NEW(bool, forcing->count);
    for (slong i = 0; i < used.count; i++)
        if (forcing->graph.nodes[used.ids[i]].op == OP_STATE)
            is_read[forcing->graph.nodes[used.ids[i]].arg[0]] = true;
    node_list_clear(&used);
    return is_read;
}

void cascade_init(ode_system *cascade, const recurrence *r, bool last_only)
{
    system_copy(cascade, &r->forcing);
    graph *g = &cascade->graph;
    const linear_operator *l = &r->linear;
    bool *is_read = find_read(cascade);
    for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++) {
        const bool needed = !last_only || b->first >= cascade->count - r->width ||
                            memchr(is_read + b->first, true, (size_t)b->size) != NULL;
        for (slong row = 0; row < b->size; row++) {
            node_id *rhs = cascade->rhs + b->first + row;
            for (slong column = 0; needed && column < b->size; column++) {
                const node_id state = graph_state(g, b->first + column);
                const node_id term =
                    graph_binary(g, OP_MUL, operator_entry(l, b, row, column), state);
                *rhs = graph_binary(g, OP_SUB, *rhs, term);
            }
            if (row == b->size - 1 && b->singular != NODE_ZERO) {
                const node_id term =
                    graph_binary(g, OP_MUL, b->singular, graph_state(g, b->first + row));
                *rhs = graph_binary(g, OP_SUB, *rhs, graph_binary(g, OP_DIV, term, NODE_TIME));
            }
            *rhs = needed ? *rhs : NODE_ZERO;
        }
    }
    flint_free(is_read);
}

/* With stages, a Jacobian is an expression in the time and the states at which the stage began. */
static void begin_recurrence(recurrence *r, const problem *s, const method *m, stage_kind stage,
                             const stage_plan *stages)
{
    if (stages == NULL || !method_has_matrix(m)) {
        recurrence_init(r, s, m, stage, true);
        return;
    }
    anchor at;
    anchor_init(&at, &s->model->system);
    at.time = stage_clock(&at.graph, s->t0, stages);
    for (slong i = 0; i < s->states; i++)
        at.states[i] = graph_state(&at.graph, s->states + i);
    recurrence_init_at(r, s, m, stage, true, &at);
    anchor_clear(&at);
}

static bool cascade_of_stage(ode_system *cascade, slong *outputs, bool *is_singular,
                             const problem *s, const approximant *approximants, slong count,
                             stage_kind stage, const stage_plan *stages)
{
    slong last = 0;
    for (slong a = 0; a < count; a++)
        last = FLINT_MAX(last, approximants[a].n);
    recurrence r;
    begin_recurrence(&r, s, approximants->method, stage, stages);
    const bool ok = recurrence_extend(&r, last, s->job);
    if (ok)
        cascade_init(cascade, &r, count == 1);
    for (slong i = 0; ok && outputs != NULL && i < count * s->states; i++)
        outputs[i] = recurrence_output(&r, approximants[i / s->states].n, i % s->states);
    *is_singular = operator_is_singular(&r.split.linear);
    recurrence_clear(&r);
    return ok;
}

bool cascade_of_later_stages(ode_system *cascade, const problem *s, approximant a)
{
    enum { BRIEF_BITS = 24 }; /* stages this much shorter than the span begin almost anywhere */
    fmpq_t length;
    fmpq_init(length);
    fmpq_sub(length, s->model->end, s->t0);
    fmpq_abs(length, length);
    fmpq_div_2exp(length, length, BRIEF_BITS);
    stage_plan brief;
    stage_plan_init(&brief, length);
    const bool ok = cascade_of_stage(cascade, NULL, &(bool){false}, s, &a, 1, LATER_STAGE, &brief);
    stage_plan_clear(&brief);
    fmpq_clear(length);
    return ok;
}

/* The condition that t is within the first stage, on either side of t0 = 0. */
static node_id in_first_stage(graph *g, const stage_plan *stages)
{
    node_id within[2];
    fmpq_t end;
    fmpq_init(end);
    for (int sign = -1; sign <= 1; sign += 2) {
        stage_start(end, stages->sides + side_of(sign), 1);
        fmpq_mul_si(end, end, sign);
        within[side_of(sign)] =
            graph_binary(g, sign < 0 ? OP_GREATER : OP_LESS, NODE_TIME, graph_rational(g, end));
    }
    fmpq_clear(end);
    return graph_binary(g, OP_AND, within[0], within[1]);
}

/* Makes the cascade switch to `later` where its first stage ends. */
static void join_stages(ode_system *cascade, ode_system *later, const stage_plan *stages)
{
    graph *g = &cascade->graph;
    graph_substitute(g, later->rhs, &later->graph, later->rhs, later->count, NODE_TIME, NULL);
    const node_id is_first = in_first_stage(g, stages);
    for (slong i = 0; i < cascade->count; i++)
        if (cascade->rhs[i] != later->rhs[i])
            cascade->rhs[i] = graph_apply(g, OP_IF, is_first, cascade->rhs[i], later->rhs[i]);
}

bool cascade_of(ode_system *cascade, slong *outputs, const problem *s,
                const approximant *approximants, slong count, const stage_plan *stages)
{
    bool is_singular = false;
    if (!cascade_of_stage(cascade, outputs, &is_singular, s, approximants, count, FIRST_STAGE,
                          stages))
        return false;
    if (!is_singular || stages == NULL)
        return true;
    ode_system later;
    if (!cascade_of_later_stages(&later, s, *approximants)) {
        system_clear(cascade);
        return false;
    }
    join_stages(cascade, &later, stages);
    system_clear(&later);
    return true;
}
