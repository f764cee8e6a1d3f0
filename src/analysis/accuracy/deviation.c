#include "analysis/accuracy/deviation.h"

#include "support/rational.h"

void deviation_init(deviation *g, evaluator *approximation, evaluator *solution, int direction)
{
    const slong states = solution->count;
    *g = (deviation){.problem = solution->problem,
                     .approximation = approximation,
                     .solution = solution,
                     .direction = direction,
                     .values = balls_new(states),
                     .truths = balls_new(states),
                     .errors = balls_new(states)};
    fmpq_init(g->time);
}

void deviation_clear(deviation *g)
{
    balls_free(g->values, g->problem->states);
    balls_free(g->truths, g->problem->states);
    balls_free(g->errors, g->problem->states);
    fmpq_clear(g->time);
}

bool deviation_enclose(deviation *g, const fmpq_t distance)
{
    time_at_distance(g->time, g->problem->t0, g->direction, distance);
    g->solution_failed = !evaluator_enclose(g->solution, g->truths, g->time, g->level);
    if (g->solution_failed || !evaluator_enclose(g->approximation, g->values, g->time, g->level))
        return false;
    for (slong i = 0; i < g->problem->states; i++) {
        arb_sub(g->errors + i, g->values + i, g->truths + i, level_bits(g->level) + FLINT_BITS);
        arb_abs(g->errors + i, g->errors + i);
    }
    return true;
}

bool deviation_raise_level(deviation *g, double size)
{
    enum { SPARE_BITS = 1000 }; /* for cancellation; caps the chase of what may be exactly zero */
    if (g->level + 1 >= LEVEL_COUNT ||
        (double)level_bits(g->level) > g->problem->log2_size - size + SPARE_BITS)
        return false;
    g->level++;
    return true;
}
