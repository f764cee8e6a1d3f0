#include "analysis/traces/trace_set.h"

#include "support/decimal.h"

trace *trace_set_add(trace_set *set, approximant a, slong count)
{
    const slong size = count * set->model->system.count;
    RESERVE(set->traces, set->capacity, set->count + 1);
    trace *t = set->traces + set->count++;
    *t = (trace){a, set->variant_count - 1, count, NEW(double, count), NEW(double, size), false};
    for (slong i = 0; i < size; i++)
        t->values[i] = NAN;
    return t;
}

void trace_set_truncate(trace_set *set, slong count)
{
    for (; set->count > count; set->count--) {
        flint_free(set->traces[set->count - 1].positions);
        flint_free(set->traces[set->count - 1].values);
    }
}

void trace_set_clear(trace_set *set)
{
    trace_set_truncate(set, 0);
    flint_free(set->traces);
    flint_free(set->travel);
    for (slong k = 0; k < MOST_COLOURED; k++)
        fmpq_clear(set->swept + k);
    fmpq_clear(set->time);
}

double drawn_value(const arb_t ball, slong digits, bool logarithmic)
{
    if (ball_has_digits(ball, digits))
        return ball_to_double(ball);
    return logarithmic ? NAN : 0;
}
