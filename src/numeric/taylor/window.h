/* The latest segments of an integration, within an allowance of memory. */
#ifndef NUMERIC_TAYLOR_WINDOW_H
#define NUMERIC_TAYLOR_WINDOW_H

#include "numeric/taylor/segment.h"

/* Kept however large they are, so that a look just behind does not integrate again.
 */
enum { WINDOW_LEAST_COUNT = 3 };

/* It starts zeroed. */
typedef struct {
    segment *segments;
    slong first, count, capacity; /* the window is first..count-1 */
    double bytes, usual_bytes;    /* of them all, and of the last with outputs */
} segment_window;

void window_clear(segment_window *w);
/* Takes the segment over, after dropping the oldest ones that do not fit. */
void window_add(segment_window *w, segment added, double most_bytes);
bool window_has_dropped(const segment_window *w, const fmpq_t distance);
bool window_holds(const segment_window *w, const fmpq_t distance);
/* The distance must be held. */
const segment *window_find(const segment_window *w, const fmpq_t distance);
/* Whether it has lost the start already, and would lose the next segment too within so many steps.
 */
bool window_would_drop(const segment_window *w, double steps, double most_bytes);

#endif
