#include "methods/values/residual.h"

#include "model/graph/slope_field.h"

struct residual_gauge {
    evaluator *evaluator;
    approximant *approximants;
    slope_field field; /* of the model */
    arb_ptr values, slopes;
    slong count;
    bool *exact; /* by value: it is the solution itself */
};

residual_gauge *residual_gauge_new(evaluator *e, const approximant *approximants)
{
    const problem *s = e->problem;
    const slong count = e->count / s->states;
    residual_gauge *g = NEW(residual_gauge, 1);
    *g = (residual_gauge){.evaluator = e,
                          .approximants = NEW(approximant, count),
                          .values = balls_new(e->count),
                          .slopes = balls_new(e->count),
                          .count = e->count,
                          .exact = NEW(bool, e->count)};
    memcpy(g->approximants, approximants, (size_t)count * sizeof(approximant));
    slope_field_init(&g->field, &s->model->system, NULL, s->states);
    approximants_mark_exact(g->exact, s, approximants, count);
    return g;
}

void residual_gauge_free(residual_gauge *g)
{
    if (g == NULL)
        return;
    slope_field_clear(&g->field);
    balls_free(g->values, g->count);
    balls_free(g->slopes, g->count);
    flint_free(g->approximants);
    flint_free(g->exact);
    flint_free(g);
}

/* For the equation whose states begin at the value `first`. No precision could show this. */
static bool is_surely_zero(const residual_gauge *g, slong first, int order, const fmpq_t time)
{
    const problem *s = g->evaluator->problem;
    const approximant a = g->approximants[first / s->states];
    const method_family *family = a.method->family;
    return memchr(g->exact + first, false, (size_t)order) == NULL ||
           (fmpq_equal(time, s->t0) && !approximant_misses_start(s, a) &&
            family->solves_at_start != NULL && family->solves_at_start(s, a, order));
}

bool residual_enclose(residual_gauge *g, arb_ptr out, const fmpq_t time, int level)
{
    const problem *s = g->evaluator->problem;
    if (g->approximants->method->family->is_solution) {
        _arb_vec_zero(out, g->count);
        return true;
    }
    if (!evaluator_enclose_slopes(g->evaluator, g->values, g->slopes, time, level))
        return false;
    const slong prec = level_bits(level) + FLINT_BITS;
    for (slong first = 0; first < g->count; first += s->states)
        slope_field_enclose(out + first, &g->field, time, side_of_arrival(time, s->t0),
                            g->values + first, prec);
    for (slong first = 0; first < g->count;) {
        const int order = system_order(&s->model->system, first % s->states);
        const slong last = first + order - 1;
        if (arb_is_finite(out + last) && is_surely_zero(g, first, order, time))
            arb_zero(out + last);
        else
            arb_sub(out + last, g->slopes + last, out + last, prec);
        for (; first <= last; first++)
            arb_set(out + first, out + last);
    }
    return true;
}
