#include "analysis/commands/evaluator_set.h"

#include "analysis/staging/staged.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

/* Automatic stages are chosen for a whole range, which shrinks until it is short of an end. */
static bool open_alone(evaluator_set *l, evaluator_group *g, const fmpq_t low, const fmpq_t high)
{
    enum { MOST_HALVINGS = 7 }; /* down to the shortest of the usual intervals */
    const problem *s = l->problem;
    fmpq *range = rationals_new(2);
    fmpq_set(range, low);
    fmpq_set(range + 1, high);
    g->evaluator = evaluator_open(s, s->approximants[g->first], low, high);
    int halvings = 0;
    for (; g->evaluator == NULL && s->request->auto_stage &&
           s->job->status == VARIT_CANNOT_COMPUTE && halvings < MOST_HALVINGS;
         halvings++) {
        if (halvings == 0)
            losses_explain(&l->losses, s->approximants + g->first, false);
        job_forget_failure(s->job);
        for (fmpq *end = range; end < range + 2; end++) {
            fmpq_add(end, end, s->t0);
            fmpq_div_2exp(end, end, 1);
        }
        g->evaluator = evaluator_open(s, s->approximants[g->first], range, range + 1);
    }
    if (halvings > 0 && fmpq_cmp(range, s->t0) < 0)
        losses_add_beyond(&l->losses, g->first, range);
    if (halvings > 0 && fmpq_cmp(range + 1, s->t0) > 0)
        losses_add_beyond(&l->losses, g->first, range + 1);
    rationals_free(range, 2);
    return g->evaluator != NULL;
}

static bool open_groups(evaluator_set *l, const problem *s, const fmpq_t low, const fmpq_t high,
                        bool may_share)
{
    const slong count = s->approximant_count * s->states;
    *l = (evaluator_set){.problem = s,
                         .groups = NEW(evaluator_group, s->approximant_count),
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
    for (slong first = 0, last = 1; first < s->approximant_count; first = last++) {
        const approximant *approximants = s->approximants + first;
        slong highest = approximants->n;
        while (may_share && last < s->approximant_count && approximants->method->family->takes_n &&
               s->approximants[last].method == approximants->method) {
            highest = FLINT_MAX(highest, s->approximants[last].n);
            last++;
        }
        evaluator_group *g = l->groups + l->group_count++;
        *g = (evaluator_group){first, last - first, .served = highest};
        if (g->count > 1)
            g->evaluator = evaluator_new(s, approximants, g->count, NULL);
        if (g->count > 1 ? g->evaluator == NULL : !open_alone(l, g, low, high))
            return false;
        if (!evaluator_report_defects(NULL, g->evaluator, low, high))
            return false;
        approximants_mark_exact(l->exact + first * s->states, s, approximants, last - first);
    }
    return true;
}

bool evaluator_set_init(evaluator_set *l, const problem *s, const fmpq_t low, const fmpq_t high)
{
    return open_groups(l, s, low, high, !request_has_stages(s->request));
}

bool evaluator_set_init_apart(evaluator_set *l, const problem *s, const fmpq_t low,
                              const fmpq_t high)
{
    return open_groups(l, s, low, high, false);
}

void evaluator_set_clear(evaluator_set *l)
{
    for (slong i = 0; i < l->group_count; i++)
        evaluator_free(l->groups[i].evaluator);
    flint_free(l->groups);
    balls_free(l->values, l->count);
    flint_free(l->exact);
    losses_clear(&l->losses);
    fmpq_clear(l->end);
}

bool evaluator_set_has(const evaluator_set *l, slong approximant_index)
{
    return !losses_include(&l->losses, approximant_index, l->end);
}

/* The highest n up to `limit` that is not lost, or -1. */
static slong highest_left(const evaluator_set *l, const evaluator_group *g, slong limit)
{
    slong highest = -1;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->problem->approximants[k].n <= limit && evaluator_set_has(l, k))
            highest = FLINT_MAX(highest, l->problem->approximants[k].n);
    return highest;
}

static bool serve(const evaluator_set *l, evaluator_group *g, slong highest)
{
    if (highest < 0 || highest == g->served)
        return true;
    approximant *approximants = NEW(approximant, g->count);
    slong count = 0;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->problem->approximants[k].n <= highest)
            approximants[count++] = l->problem->approximants[k];
    evaluator_free(g->evaluator);
    g->evaluator = evaluator_new(l->problem, approximants, count, NULL);
    g->served = highest;
    flint_free(approximants);
    return g->evaluator != NULL;
}

bool evaluator_set_select(evaluator_set *l, const fmpq_t end)
{
    fmpq_set(l->end, end);
    for (evaluator_group *g = l->groups; g < l->groups + l->group_count; g++) {
        g->enough = 0;
        if (!serve(l, g, highest_left(l, g, WORD_MAX)))
            return false;
    }
    return true;
}

static bool enclose_within(const evaluator_set *l, evaluator *s, arb_ptr out, const fmpq_t time,
                           int level, double work)
{
    if (s->trajectory != NULL)
        trajectory_expect(s->trajectory,
                          l->farthest[side_of(fmpq_cmp(time, l->problem->t0) < 0 ? -1 : 1)], work);
    return evaluator_enclose(s, out, time, level);
}

bool evaluator_set_enclose_solution(const evaluator_set *l, evaluator *solution, arb_ptr out,
                                    const fmpq_t time, int level)
{
    return enclose_within(l, solution, out, time, level, l->work_limit);
}

bool evaluator_set_enclose(const evaluator_set *l, slong group, arb_ptr out, const fmpq_t time,
                           int level)
{
    const double work = l->losses.status == VARIT_OK
                            ? l->work_limit
                            : budget_work(l->problem->job, BUDGET_AFTER_A_LOSS);
    return enclose_within(l, l->groups[group].evaluator, out, time, level, work);
}

/* Leaves the values of the approximants that are served at the start of the group's own. */
static bool enclose_group(evaluator_set *l, const evaluator_group *g, const fmpq_t time, int level)
{
    return evaluator_set_enclose(l, g - l->groups, l->values + g->first * l->problem->states, time,
                                 level);
}

static void spread_errors(evaluator_set *l, const evaluator_group *g, arb_srcptr truths, int level)
{
    const slong states = l->problem->states;
    arb_srcptr value = l->values + g->first * states + g->evaluator->count;
    for (slong k = g->first + g->count - 1; k >= g->first; k--) {
        const bool served = l->problem->approximants[k].n <= g->served;
        const bool wanted = served && evaluator_set_has(l, k);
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

bool evaluator_set_errors(evaluator_set *l, arb_srcptr truths, const fmpq_t time, int level)
{
    l->failed = NULL;
    for (evaluator_group *g = l->groups; g < l->groups + l->group_count; g++) {
        const int own = g->enough > 0 ? FLINT_MIN(g->enough, level) : level;
        if (highest_left(l, g, WORD_MAX) >= 0 && !enclose_group(l, g, time, own)) {
            l->failed = g;
            l->failed_level = own;
            return false;
        }
        spread_errors(l, g, truths, level);
    }
    return true;
}

void evaluator_set_settle(evaluator_set *l, arb_srcptr errors, slong digits, int level)
{
    enum { SPARE_BITS = 24 }; /* so that the last digit is all but never in doubt */
    const slong states = l->problem->states;
    for (evaluator_group *g = l->groups; g < l->groups + l->group_count; g++) {
        bool sure = g->enough == 0;
        for (slong i = g->first * states; sure && i < (g->first + g->count) * states; i++)
            sure = arb_rel_accuracy_bits(errors + i) >= digits_to_bits(digits) + SPARE_BITS &&
                   ball_rounds_right(errors + i, digits);
        g->enough = sure ? level : g->enough;
    }
}

static bool drop_from(evaluator_set *l, const evaluator_group *g, slong n, const fmpq_t time)
{
    const approximant *approximants = l->problem->approximants;
    slong dropped = 0;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (approximants[k].n >= n && evaluator_set_has(l, k)) {
            losses_add(&l->losses, k, time);
            dropped++;
        }
    return losses_explain(&l->losses, &(approximant){approximants[g->first].method, n},
                          dropped > 1);
}

bool evaluator_set_drop(evaluator_set *l, slong approximant_index, const fmpq_t time)
{
    const evaluator_group *g = l->groups;
    while (g->first + g->count <= approximant_index)
        g++;
    return drop_from(l, g, l->problem->approximants[approximant_index].n, time);
}

/* The lowest n above `n` in the group, which must have one. */
static slong next_above(const evaluator_set *l, const evaluator_group *g, slong n)
{
    slong lowest = WORD_MAX;
    for (slong k = g->first; k < g->first + g->count; k++)
        if (l->problem->approximants[k].n > n)
            lowest = FLINT_MIN(lowest, l->problem->approximants[k].n);
    return lowest;
}

/* The search climbs from the lowest n in growing strides, since a failure costs the most. */
bool evaluator_set_drop_failed(evaluator_set *l, const fmpq_t time)
{
    job *j = l->problem->job;
    evaluator_group *g = l->failed;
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
