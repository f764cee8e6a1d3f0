#include "analysis/losses.h"

void losses_init(losses *l, const study *s)
{
    *l = (losses){.study = s, .nearest = NEW(loss, 2 * s->curve_count)};
    for (slong i = 0; i < 2 * s->curve_count; i++)
        fmpq_init(&l->nearest[i].time);
}

void losses_clear(losses *l)
{
    for (slong i = 0; i < 2 * l->study->curve_count; i++)
        fmpq_clear(&l->nearest[i].time);
    flint_free(l->nearest);
    text_clear(&l->reasons);
}

static loss *loss_at(const losses *l, slong curve_index, const fmpq_t time)
{
    return l->nearest + 2 * curve_index + (fmpq_cmp(time, l->study->t0) < 0);
}

bool losses_include(const losses *l, slong curve_index, const fmpq_t time)
{
    const loss *nearest = loss_at(l, curve_index, time);
    if (!nearest->found)
        return false;
    const int order = fmpq_cmp(time, &nearest->time);
    return order == 0 ? nearest->inclusive : (order < 0) == (fmpq_cmp(time, l->study->t0) < 0);
}

static void add(losses *l, slong curve_index, const fmpq_t time, bool inclusive)
{
    if (losses_include(l, curve_index, time))
        return;
    loss *nearest = loss_at(l, curve_index, time);
    nearest->found = true;
    nearest->inclusive = inclusive;
    fmpq_set(&nearest->time, time);
}

void losses_add(losses *l, slong curve_index, const fmpq_t time)
{
    add(l, curve_index, time, true);
}

void losses_add_beyond(losses *l, slong curve_index, const fmpq_t time)
{
    add(l, curve_index, time, false);
}

void losses_begin(losses *l, varit_status status)
{
    l->status = l->status == VARIT_OK ? status : l->status;
}

bool losses_explain(losses *l, const curve *c, bool and_later)
{
    job *j = l->study->job;
    losses_begin(l, j->status);
    text_add(&l->reasons, "\n  ");
    if (c != NULL)
        text_add_curve(&l->reasons, *c);
    else
        text_add(&l->reasons, "the solution");
    text_format(&l->reasons, "%s: %s", and_later ? " and later" : "", text_string(&j->message));
    return job_recover(j);
}
