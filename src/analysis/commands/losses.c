#include "analysis/commands/losses.h"

void losses_init(losses *l, const problem *s)
{
    *l = (losses){.problem = s, .nearest = NEW(loss, 2 * s->approximant_count)};
    for (slong i = 0; i < 2 * s->approximant_count; i++)
        fmpq_init(&l->nearest[i].time);
}

void losses_clear(losses *l)
{
    for (slong i = 0; i < 2 * l->problem->approximant_count; i++)
        fmpq_clear(&l->nearest[i].time);
    flint_free(l->nearest);
    text_clear(&l->reasons);
}

static loss *loss_at(const losses *l, slong approximant_index, const fmpq_t time)
{
    return l->nearest + 2 * approximant_index + (fmpq_cmp(time, l->problem->t0) < 0);
}

bool losses_include(const losses *l, slong approximant_index, const fmpq_t time)
{
    const loss *nearest = loss_at(l, approximant_index, time);
    if (!nearest->found)
        return false;
    const int order = fmpq_cmp(time, &nearest->time);
    return order == 0 ? nearest->inclusive : (order < 0) == (fmpq_cmp(time, l->problem->t0) < 0);
}

static void add(losses *l, slong approximant_index, const fmpq_t time, bool inclusive)
{
    if (losses_include(l, approximant_index, time))
        return;
    loss *nearest = loss_at(l, approximant_index, time);
    nearest->found = true;
    nearest->inclusive = inclusive;
    fmpq_set(&nearest->time, time);
}

void losses_add(losses *l, slong approximant_index, const fmpq_t time)
{
    add(l, approximant_index, time, true);
}

void losses_add_beyond(losses *l, slong approximant_index, const fmpq_t time)
{
    add(l, approximant_index, time, false);
}

void losses_begin(losses *l, varit_status status)
{
    l->status = l->status == VARIT_OK ? status : l->status;
}

bool losses_explain(losses *l, const approximant *c, bool and_later)
{
    job *j = l->problem->job;
    losses_begin(l, j->status);
    text_add(&l->reasons, "\n  ");
    if (c != NULL)
        text_add_approximant_of(&l->reasons, l->problem, *c);
    else
        text_add(&l->reasons, "the solution");
    text_format(&l->reasons, "%s: %s", and_later ? " and later" : "", text_string(&j->message));
    return job_recover(j);
}
