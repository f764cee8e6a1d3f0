#include "analysis/lineup.h"

#include "numeric/cascade.h"
#include "support/rational.h"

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

/* Automatic stages are chosen for a whole range, which shrinks until it is short of an end. */
static bool open_alone(lineup *l, lineup_group *g, const fmpq_t low, const fmpq_t high)
{
    enum { MOST_HALVINGS = 7 }; /* down to the shortest of the usual intervals */
    const study *s = l->study;
    fmpq *range = rationals_new(2);
    fmpq_set(range, low);
    fmpq_set(range + 1, high);
    g->source = source_open(s, s->curves[g->first], low, high);
    int halvings = 0;
    for (; g->source == NULL && s->request->auto_stage && s->job->status == VARIT_CANNOT_COMPUTE &&
           halvings < MOST_HALVINGS;
         halvings++) {
        if (halvings == 0)
            losses_explain(&l->losses, s->curves + g->first, false);
        job_forget_failure(s->job);
        for (fmpq *end = range; end < range + 2; end++) {
            fmpq_add(end, end, s->t0);
            fmpq_div_2exp(end, end, 1);
        }
        g->source = source_open(s, s->curves[g->first], range, range + 1);
    }
    if (halvings > 0 && fmpq_cmp(range, s->t0) < 0)
        losses_add_beyond(&l->losses, g->first, range);
    if (halvings > 0 && fmpq_cmp(range + 1, s->t0) > 0)
        losses_add_beyond(&l->losses, g->first, range + 1);
    rationals_free(range, 2);
    return g->source != NULL;
}

bool lineup_init(lineup *l, const study *s, const fmpq_t low, const fmpq_t high)
{
    const slong count = s->curve_count * s->states;
    *l = (lineup){.study = s,
                  .groups = NEW(lineup_group, s->curve_count),
                  .count = count,
                  .work_limit = s->job->max_work,
                  .values = balls_new(count),
                  .exact = NEW(bool, count)};
    losses_init(&l->losses, s);
    fmpq_init(l->end);
    for (int direction = -1; direction <= 1; direction += 2) {
        fmpq_sub(l->end, direction < 0 ? low : high, s->t0);
        l->farthest[side_of(direction)] = direction * rational_to_double(l->end);
    }
    for (slong first = 0, last = 1; first < s->curve_count; first = last++) {
        const curve *curves = s->curves + first;
        slong highest = curves->n;
        while (!request_has_stages(s->request) && last < s->curve_count &&
               method_has_n(curves->method) && s->curves[last].method == curves->method) {
            highest = FLINT_MAX(highest, s->curves[last].n);
            last++;
        }
        lineup_group *g = l->groups + l->group_count++;
        *g = (lineup_group){first, last - first, NULL, highest};
        if (g->count > 1)
            g->source = source_new(s, curves, g->count, NULL);
        if (g->count > 1 ? g->source == NULL : !open_alone(l, g, low, high))
            return false;
        mark_exact(l->exact + first * s->states, s, curves, last - first);
    }
    return true;
}

void lineup_clear(lineup *l)
{
    for (slong i = 0; i < l->group_count; i++)
        source_free(l->groups[i].source);
    flint_free(l->groups);
    balls_free(l->values, l->count);
    flint_free(l->exact);
    losses_clear(&l->losses);
    fmpq_clear(l->end);
}

bool lineup_has(const lineup *l, slong curve_index)
{
    return !losses_include(&l->losses, curve_index, l->end);
}

/* The highest n up to `limit` that is not lost, or -1. */
static slong highest_left(const lineup *l, const lineup_group *g, slong limit)
{
    slong highest = -1;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->study->curves[k].n <= limit && lineup_has(l, k))
            highest = FLINT_MAX(highest, l->study->curves[k].n);
    return highest;
}

static bool serve(const lineup *l, lineup_group *g, slong highest)
{
    if (highest < 0 || highest == g->served)
        return true;
    curve *curves = NEW(curve, g->count);
    slong count = 0;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->study->curves[k].n <= highest)
            curves[count++] = l->study->curves[k];
    source_free(g->source);
    g->source = source_new(l->study, curves, count, NULL);
    g->served = highest;
    flint_free(curves);
    return g->source != NULL;
}

bool lineup_select(lineup *l, const fmpq_t end)
{
    fmpq_set(l->end, end);
    for (lineup_group *g = l->groups; g < l->groups + l->group_count; g++)
        if (!serve(l, g, highest_left(l, g, WORD_MAX)))
            return false;
    return true;
}

static bool enclose_within(const lineup *l, source *s, arb_ptr out, const fmpq_t time, int level,
                           double work)
{
    if (s->trajectory != NULL)
        trajectory_expect(s->trajectory,
                          l->farthest[side_of(fmpq_cmp(time, l->study->t0) < 0 ? -1 : 1)], work);
    return source_enclose(s, out, time, level);
}

bool lineup_enclose_solution(const lineup *l, source *solution, arb_ptr out, const fmpq_t time,
                             int level)
{
    return enclose_within(l, solution, out, time, level, l->work_limit);
}

/* Leaves the values of the curves that are served at the start of the group's own. */
static bool enclose_group(lineup *l, const lineup_group *g, const fmpq_t time, int level)
{
    /* Once the table has a gap, another curve that runs away is not worth a long wait. */
    static const double WORK_AFTER_A_LOSS = 1;
    const double limit = l->work_limit;
    return enclose_within(l, g->source, l->values + g->first * l->study->states, time, level,
                          l->losses.status == VARIT_OK ? limit : fmin(limit, WORK_AFTER_A_LOSS));
}

static void spread_errors(lineup *l, const lineup_group *g, arb_srcptr truths, int level)
{
    const slong states = l->study->states;
    arb_srcptr value = l->values + g->first * states + g->source->count;
    for (slong k = g->first + g->count - 1; k >= g->first; k--) {
        const bool served = l->study->curves[k].n <= g->served;
        const bool wanted = served && lineup_has(l, k);
        value -= served ? states : 0;
        for (slong i = 0; i < states; i++) {
            arb_ptr error = l->values + k * states + i;
            if (wanted && !l->exact[k * states + i])
                arb_sub(error, value + i, truths + i, level_bits(level) + FLINT_BITS);
            else
                arb_zero(error);
            arb_abs(error, error);
        }
    }
}

bool lineup_errors(lineup *l, arb_srcptr truths, const fmpq_t time, int level)
{
    l->failed = NULL;
    for (lineup_group *g = l->groups; g < l->groups + l->group_count; g++) {
        if (highest_left(l, g, WORD_MAX) >= 0 && !enclose_group(l, g, time, level)) {
            l->failed = g;
            l->failed_level = level;
            return false;
        }
        spread_errors(l, g, truths, level);
    }
    return true;
}

static bool drop_from(lineup *l, const lineup_group *g, slong n, const fmpq_t time)
{
    const curve *curves = l->study->curves;
    slong dropped = 0;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (curves[k].n >= n && lineup_has(l, k)) {
            losses_add(&l->losses, k, time);
            dropped++;
        }
    return losses_explain(&l->losses, &(curve){curves[g->first].method, n}, dropped > 1);
}

bool lineup_drop(lineup *l, slong curve_index, const fmpq_t time)
{
    const lineup_group *g = l->groups;
    while (g->first + g->count <= curve_index)
        g++;
    return drop_from(l, g, l->study->curves[curve_index].n, time);
}

/* The lowest n above `n` in the group, which must have one. */
static slong next_above(const lineup *l, const lineup_group *g, slong n)
{
    slong lowest = WORD_MAX;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->study->curves[k].n > n)
            lowest = FLINT_MIN(lowest, l->study->curves[k].n);
    return lowest;
}

/* The search climbs from the lowest n in growing strides, since a failure costs the most. */
bool lineup_drop_failed(lineup *l, const fmpq_t time)
{
    job *j = l->study->job;
    lineup_group *g = l->failed;
    varit_status status = j->status;
    char *reason = string_copy(text_string(&j->message));
    slong good = -1;
    slong bad = g->served;
    bool ok = job_recover(j);
    if (ok)
        losses_begin(&l->losses, status);
    for (slong stride = 0; ok && next_above(l, g, good) < bad;) {
        const slong n = highest_left(l, g, FLINT_MIN(next_above(l, g, good) + stride, bad - 1));
        ok = serve(l, g, n);
        if (ok && enclose_group(l, g, time, l->failed_level)) {
            good = n;
            stride = n / 2;
        } else if (ok) {
            bad = n;
            stride = 0;
            status = j->status;
            flint_free(reason);
            reason = string_copy(text_string(&j->message));
            ok = job_recover(j);
        }
    }
    if (ok)
        job_record(j, status, "%s", reason);
    flint_free(reason);
    return ok && drop_from(l, g, bad, time);
}
