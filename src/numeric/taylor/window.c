#include "numeric/taylor/window.h"

#include "support/rational.h"

void window_clear(segment_window *w)
{
    for (slong i = w->first; i < w->count; i++)
        segment_clear(w->segments + i);
    flint_free(w->segments);
}

void window_add(segment_window *w, segment added, double most_bytes)
{
    /* A segment with no outputs only marks how far the dropped ones reach. */
    while (added.count == 0 ? w->count > w->first
                            : w->bytes > most_bytes && w->count - w->first >= WINDOW_LEAST_COUNT) {
        w->bytes -= segment_bytes(w->segments + w->first);
        segment_clear(w->segments + w->first++);
    }
    if (w->first > w->count / 2) {
        memmove(w->segments, w->segments + w->first, (size_t)(w->count - w->first) * sizeof added);
        w->count -= w->first;
        w->first = 0;
    }
    if (added.count > 0)
        w->usual_bytes = segment_bytes(&added);
    RESERVE(w->segments, w->capacity, w->count + 1);
    w->segments[w->count++] = added;
    w->bytes += segment_bytes(&added);
}

/* A time between two segments belongs to the one that ends there. */
bool window_has_dropped(const segment_window *w, const fmpq_t distance)
{
    if (w->count == w->first)
        return false;
    const segment *oldest = w->segments + w->first;
    const fmpq *reach = oldest->count > 0 ? &oldest->start : &oldest->end;
    return !fmpq_is_zero(reach) && fmpq_cmp(distance, reach) <= 0;
}

bool window_would_drop(const segment_window *w, double steps, double most_bytes)
{
    enum { MARGIN = 8 }; /* the steps to come may be longer than this one */
    return w->count > w->first && !fmpq_is_zero(&w->segments[w->first].start) &&
           steps > MARGIN * WINDOW_LEAST_COUNT && steps * w->usual_bytes > MARGIN * most_bytes;
}

bool window_holds(const segment_window *w, const fmpq_t distance)
{
    return w->count > w->first && fmpq_cmp(distance, &w->segments[w->count - 1].end) <= 0 &&
           !window_has_dropped(w, distance);
}

const segment *window_find(const segment_window *w, const fmpq_t distance)
{
    const double rough_distance = rational_to_double(distance);
    slong low = w->first;
    for (slong high = w->count - 1; low < high;) {
        const slong middle = (low + high) / 2;
        const segment *s = w->segments + middle;
        if (s->rough_end != rough_distance ? s->rough_end < rough_distance
                                           : fmpq_cmp(&s->end, distance) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return w->segments + low;
}
