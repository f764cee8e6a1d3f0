#include "numeric/validated/time_conditions.h"

bool is_time_condition(const branch *b, slong index)
{
    const ode_system *system = &b->system;
    return b->conditions[index].kind == CONDITION_SWITCH &&
           (system->graph.nodes[system->watched[index]].traits & HAS_STATE) == 0;
}

/* A stretch that ball arithmetic clears is passed, and one that it does not is halved. */
static slong shorten_to_one(fmpq_t length, const branch *b, slong index, const fmpq_t time,
                            int direction, const fmpq_t grain, slong prec)
{
    enum { TRIES_PER_BIT = 8 }; /* bisection takes a few; the cap stops a search that creeps */
    const node_id root = b->system.watched[index];
    node_list used = {0};
    graph_reach(&used, &b->system.graph, &root, 1);
    arb_ptr values = balls_new(root + 3);
    arb_ptr times = values + root + 1;
    fmpq *cleared = rationals_new(3);
    fmpq *stretch = cleared + 1;
    fmpq *middle = cleared + 2;
    fmpq_set(stretch, length);
    slong tries = 0;
    for (; fmpq_cmp(cleared, length) < 0 && tries < TRIES_PER_BIT * prec; tries++) {
        fmpq_div_2exp(middle, stretch, 1);
        arb_set_fmpq(times + 1, middle, prec);
        fmpq_add(middle, middle, cleared);
        fmpq_mul_si(middle, middle, direction);
        fmpq_add(middle, middle, time);
        arb_set_fmpq(times, middle, prec);
        arb_add_error(times, times + 1);
        graph_enclose(values, &b->system.graph, &used, times, NULL, prec);
        arb_mul_si(values + root, values + root, b->conditions[index].side, prec);
        if (arb_is_positive(values + root)) {
            fmpq_add(cleared, cleared, stretch);
            fmpq_mul_2exp(stretch, stretch, 1);
        } else if (fmpq_cmp(stretch, grain) > 0) {
            fmpq_div_2exp(stretch, stretch, 1);
        } else {
            break;
        }
    }
    if (fmpq_cmp(cleared, length) < 0)
        fmpq_set(length, cleared);
    const slong operations = tries * used.count;
    rationals_free(cleared, 3);
    balls_free(values, root + 3);
    node_list_clear(&used);
    return operations;
}

double shorten_to_conditions(fmpq_t length, const branch *b, const fmpq_t time, int direction,
                             const fmpq_t grain, slong prec)
{
    /* Rough seconds, for the limit on work. */
    static const double WORK_PER_OPERATION_AND_BIT = 4e-9;
    slong operations = 0;
    for (slong i = 0; i < b->system.watched_count; i++)
        if (is_time_condition(b, i))
            operations += shorten_to_one(length, b, i, time, direction, grain, prec);
    return WORK_PER_OPERATION_AND_BIT * (double)(operations * prec);
}
