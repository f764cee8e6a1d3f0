#include "model/start.h"

#include "support/rational.h"

#define fail_at(e, place, ...)                                                                     \
    source_fail(&(e)->model->source, (place)->position, (e)->job, __VA_ARGS__)

static bool is_t0(const ode_system *system, node_id time)
{
    const fmpq *value = graph_value(&system->graph, time);
    return value != NULL && fmpq_equal(value, system->t0);
}

static bool refuse_two_times(expander *e, const statement *s, const statement *other)
{
    return fail_at(e, s,
                   "this condition and the one on line %ld are at different times, and boundary "
                   "value problems are not supported; give every value at the start, as in "
                   "u(0)=0, u'(0)=1",
                   source_line(&e->model->source, other->position));
}

/* The time that every initial value names, or NO_NODE. */
static node_id common_time(const syntax *tree, const node_id *times)
{
    node_id common = NO_NODE;
    for (slong i = 0; i < tree->statement_count; i++) {
        if (tree->statements[i].kind != STATEMENT_INITIAL)
            continue;
        if (times[i] == NO_NODE || (common != NO_NODE && times[i] != common))
            return NO_NODE;
        common = times[i];
    }
    return common;
}

/* x(0) = ... is the value at t0, as in XPPAUT; any other time must be t0 itself. */
static bool check_value(expander *e, const node_id *times, int32_t index)
{
    const syntax *tree = &e->model->tree;
    const statement *s = tree->statements + index;
    const char *name = statement_name(tree, s);
    const node_id time = times[index];
    if (time != NO_NODE && time != NODE_ZERO && !is_t0(&e->model->system, time)) {
        if (!graph_is_constant(&e->model->system.graph, time))
            return fail_at(e, s,
                           "the time of an initial value must be a constant, and delays "
                           "are not supported");
        for (slong i = 0; i < tree->statement_count; i++)
            if (tree->statements[i].kind == STATEMENT_INITIAL && times[i] != time &&
                (times[i] != NO_NODE || tree->statements[i].partner == s->partner))
                return refuse_two_times(e, s, tree->statements + i);
        return fail_at(e, s,
                       "an initial value is given at t0 only, which must be a decimal or a "
                       "fraction; name that time in every initial value, or write %s%s(0) = ... "
                       "and move the start with @ t0=...",
                       name, primes(s->derivative));
    }
    const int32_t first = tree->statements[s->partner].initial[s->derivative];
    if (first == index)
        return true;
    if (time != times[first] && time != NO_NODE && times[first] != NO_NODE)
        return refuse_two_times(e, s, tree->statements + first);
    return fail_at(e, s,
                   "the initial value of '%s%s' is defined twice (first on line %ld); remove or "
                   "rename one",
                   name, primes(s->derivative),
                   source_line(&e->model->source, tree->statements[first].position));
}

static bool check_uses(expander *e, bool moved)
{
    const item *wrong = moved ? e->use_at_zero : NULL;
    if (e->use_elsewhere != NULL && !is_t0(&e->model->system, e->elsewhere))
        wrong = e->use_elsewhere;
    return wrong == NULL ||
           fail_at(e, wrong,
                   "a state's value is known only at t0 and at t; for a product write '*'");
}

bool settle_start(expander *e, bool has_t0)
{
    const syntax *tree = &e->model->tree;
    ode_system *system = &e->model->system;
    node_id *times = NEW(node_id, tree->statement_count);
    bool ok = true;
    for (slong i = 0; ok && i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        expansion time = {.value = NO_NODE};
        if (s->kind == STATEMENT_INITIAL && s->first < s->body)
            ok = expand(&time, e, s->first, s->body);
        times[i] = time.size == FINITE
                       ? time.value
                       : graph_unary(&system->graph, OP_PI,
                                     NO_NODE); /* as good as any that cannot be t0 */
    }
    const node_id common = ok && !has_t0 ? common_time(tree, times) : NO_NODE;
    const fmpq *start = common == NO_NODE ? NULL : graph_value(&system->graph, common);
    if (start != NULL && rational_is_moderate(start))
        fmpq_set(system->t0, start);
    for (int32_t i = 0; ok && i < tree->statement_count; i++)
        ok = tree->statements[i].kind != STATEMENT_INITIAL || check_value(e, times, i);
    flint_free(times);
    return ok && check_uses(e, !has_t0 && !fmpq_is_zero(system->t0));
}
