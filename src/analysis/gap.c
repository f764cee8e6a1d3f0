#include "analysis/gap.h"

#include "support/rational.h"

void gap_init(gap *g, source *approximation, source *solution, int direction)
{
    const slong states = solution->count;
    *g = (gap){.study = solution->study,
               .approximation = approximation,
               .solution = solution,
               .direction = direction,
               .values = balls_new(states),
               .truths = balls_new(states),
               .errors = balls_new(states)};
    fmpq_init(g->time);
}

void gap_clear(gap *g)
{
    balls_free(g->values, g->study->states);
    balls_free(g->truths, g->study->states);
    balls_free(g->errors, g->study->states);
    fmpq_clear(g->time);
}

bool gap_enclose(gap *g, const fmpq_t distance)
{
    time_at_distance(g->time, g->study->t0, g->direction, distance);
    g->solution_failed = !source_enclose(g->solution, g->truths, g->time, g->level);
    if (g->solution_failed || !source_enclose(g->approximation, g->values, g->time, g->level))
        return false;
    for (slong i = 0; i < g->study->states; i++) {
        arb_sub(g->errors + i, g->values + i, g->truths + i, level_bits(g->level) + FLINT_BITS);
        arb_abs(g->errors + i, g->errors + i);
    }
    return true;
}

bool gap_raise_level(gap *g, double size)
{
    enum { SPARE_BITS = 1000 };
    if (g->level + 1 >= LEVEL_COUNT ||
        (double)level_bits(g->level) > g->study->scale - size + SPARE_BITS)
        return false;
    g->level++;
    return true;
}
