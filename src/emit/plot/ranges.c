#include "emit/plot/ranges.h"

static const range EMPTY = {INFINITY, -INFINITY};

static range join(range a, range b)
{
    return (range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

/* Of all but `trimmed` points at each end that is a gap. */
static range range_of(const picture *p, const trace *t, slong column, slong trimmed)
{
    range r = EMPTY;
    for (slong k = 0; k < t->count; k++) {
        const double value = picture_value(p, t, k, column);
        if (!isnan(picture_value(p, t, FLINT_MAX(k - trimmed, 0), column)) &&
            !isnan(picture_value(p, t, FLINT_MIN(k + trimmed, t->count - 1), column)))
            r = join(r, (range){value, value});
    }
    return r;
}

/* Near its end a solution may blow up, which would flatten all that comes before. */
static range solution_range(const picture *p, const trace *t, slong column)
{
    enum { END_SHARE = 10 }; /* 1/(1 - t) is then followed to about 20 */
    slong drawn = 0;
    for (slong k = 0; k < t->count; k++)
        drawn += !isnan(picture_value(p, t, k, column));
    return range_of(p, t, column, t->stops_early ? drawn / END_SHARE : 0);
}

/* The solution's range, widened toward the other curves by at most its own height each way. Against
 * ħ it is level, and the distance from its initial value stands for that height. */
static range value_range(const picture *p, slong first, slong count)
{
    const trace_set *set = p->set;
    range core = EMPTY;
    range all = EMPTY;
    double height = 0;
    for (slong column = first; column < first + count; column++) {
        for (const trace *t = set->traces; t < set->traces + set->count; t++) {
            all = join(all, range_of(p, t, column, 0));
            core = trace_is_solution(t) ? join(core, solution_range(p, t, column)) : core;
        }
        height = set->travel != NULL ? fmax(height, set->travel[p->shown[column]]) : 0;
    }
    if (core.low > core.high)
        return (range){0, 1};
    const double size = fmax(fabs(core.low), fabs(core.high));
    height = fmax(height, core.high - core.low);
    height = height > 1e-6 * size ? height : size > 0 ? size : 1;
    const range r = {fmax(all.low, core.low - height), fmin(all.high, core.high + height)};
    const double margin = 0.05 * fmax(r.high - r.low, height);
    return (range){r.low - margin, r.high + margin};
}

/* Whole decades that show the top of every curve, unless it has diverged far past the states. */
static range error_range(const picture *p, slong first, slong count)
{
    const trace_set *set = p->set;
    range all = EMPTY;
    double lowest_top = INFINITY;
    for (slong column = first; column < first + count; column++)
        for (const trace *t = set->traces; t < set->traces + set->count; t++) {
            const range r = range_of(p, t, column, 0);
            all = join(all, r);
            lowest_top = r.high > 0 ? fmin(lowest_top, r.high) : lowest_top;
        }
    if (all.low > all.high)
        return (range){1e-16, 1};
    const double ceiling = 1e4 * exp2(set->log2_size);
    const double high = fmin(all.high, fmax(ceiling, 1e4 * all.low));
    const double low =
        set->axis != AGAINST_TIME ? all.low : fmax(all.low, fmin(lowest_top, high) * 1e-10);
    return (range){pow(10, floor(log10(low))), pow(10, floor(log10(high)) + 1)};
}

range picture_range(const picture *p, slong first, slong count)
{
    return (picture_is_logarithmic(p) ? error_range : value_range)(p, first, count);
}
