#include "analysis/accuracy/pole_crossing.h"

#include "support/decimal.h"
#include "support/rational.h"

/* The scan found the error small short of the pole, so halving from t0 closes in on its spike. */
static bool close_in(event *crossing, const crossing_task *task, deviation *g, slong state,
                     const fmpq_t distance)
{
    enum { SPARE_BITS = 16 };
    const slong halvings = digits_to_bits(task->digits) + SPARE_BITS;
    fmpq *ends = rationals_new(3);
    fmpq *middle = ends + 2;
    fmpq_set(ends + 1, distance);
    bool ok = true;
    for (slong k = 0; ok && k < halvings;) {
        fmpq_add(middle, ends, ends + 1);
        fmpq_div_2exp(middle, middle, 1);
        ok = deviation_enclose(g, middle);
        if (ok && arb_overlaps(g->errors + state, task->tolerances + state) &&
            deviation_raise_level(g, ball_log2(task->tolerances + state)))
            continue;
        fmpq_set(ends + arb_gt(g->errors + state, task->tolerances + state), middle);
        k++;
    }
    crossing->kind = EVENT_FOUND;
    fmpq_set(&crossing->distance, ends + 1);
    rationals_free(ends, 3);
    return ok;
}

bool heed_poles(const crossing_task *task, deviation *g)
{
    const problem *s = g->problem;
    fmpq *range = rationals_new(3);
    fmpq *distance = range + 2;
    /* Stages cost too much to follow past the last crossing. */
    if (g->approximation->stages == NULL)
        fmpq_set(distance, task->limit);
    for (slong i = 0; i < s->states; i++)
        if (fmpq_cmp(&task->crossings[i].distance, distance) > 0)
            fmpq_set(distance, &task->crossings[i].distance);
    fmpq_set(range + (g->direction < 0), s->t0);
    time_at_distance(range + (g->direction > 0), s->t0, g->direction, distance);
    pole_list list = {0};
    bool ok = evaluator_report_defects(&list, g->approximation, range, range + 1);
    for (const pole *p = list.poles; ok && list.count > 0 && p < list.poles + list.count; p++) {
        arf_get_fmpq(distance, arb_midref(&p->time));
        fmpq_sub(distance, distance, s->t0);
        fmpq_abs(distance, distance);
        const slong end = p->state + system_order(&s->model->system, p->state);
        for (slong i = p->state; ok && i < end; i++)
            if (fmpq_cmp(distance, &task->crossings[i].distance) < 0)
                ok = close_in(task->crossings + i, task, g, i, distance);
    }
    pole_list_clear(&list);
    rationals_free(range, 3);
    return ok;
}
