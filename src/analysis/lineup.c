#include "analysis/lineup.h"

#include "numeric/cascade.h"

static void mark_exact(bool *exact, const study *s, const curve *curves, slong count)
{
    const method *m = curves->method;
    slong *first_exact = NEW(slong, s->states);
    for (slong i = 0; i < s->states; i++)
        first_exact[i] =
            m->kind == KIND_REFERENCE || (s->resting[i] && method_has_n(m)) ? 0 : WORD_MAX;
    if (m->kind == KIND_ITERATION) {
        split_system split;
        study_split(&split, s, m);
        cascade_find_exact(first_exact, &split, s->resting);
        split_clear(&split);
    }
    for (slong i = 0; i < count * s->states; i++)
        exact[i] = curves[i / s->states].n >= first_exact[i % s->states];
    flint_free(first_exact);
}

bool lineup_init(lineup *l, const study *s, const fmpq_t low, const fmpq_t high)
{
    const slong count = s->curve_count * s->states;
    *l = (lineup){s, NEW(source *, s->curve_count), 0, count, balls_new(count), NEW(bool, count)};
    for (slong first = 0, last = 1; first < s->curve_count; first = last++) {
        const curve *curves = s->curves + first;
        while (!request_has_stages(s->request) && last < s->curve_count &&
               s->curves[last].method == curves->method)
            last++;
        source *opened = last - first > 1 ? source_new(s, curves, last - first, NULL)
                                          : source_open(s, *curves, low, high);
        if (opened == NULL)
            return false;
        l->sources[l->source_count++] = opened;
        mark_exact(l->exact + first * s->states, s, curves, last - first);
    }
    return true;
}

void lineup_clear(lineup *l)
{
    for (slong i = 0; i < l->source_count; i++)
        source_free(l->sources[i]);
    flint_free(l->sources);
    balls_free(l->values, l->count);
    flint_free(l->exact);
}

bool lineup_errors(lineup *l, arb_srcptr truths, const fmpq_t time, int level)
{
    arb_ptr out = l->values;
    for (slong i = 0; i < l->source_count; out += l->sources[i++]->count)
        if (!source_enclose(l->sources[i], out, time, level))
            return false;
    for (slong i = 0; i < l->count; i++) {
        arb_ptr error = l->values + i;
        arb_sub(error, error, truths + i % l->study->states, level_bits(level) + FLINT_BITS);
        arb_abs(error, error);
        if (l->exact[i])
            arb_zero(error);
    }
    return true;
}
