#include "methods/schemes/iteration.h"

bool iteration_begin(slong *reads, recurrence *r)
{
    const bool is_first = r->count == 0;
    const slong layer = recurrence_add_layer(r, is_first ? &r->split.derivative : &r->split.linear);
    for (slong i = 0; i < r->width; i++)
        reads[i] = layer - r->width + i;
    if (!is_first)
        recurrence_require_defined(r, reads);
    return !is_first;
}

static void add_iterate(recurrence *r)
{
    slong *reads = NEW(slong, r->width);
    if (iteration_begin(reads, r))
        recurrence_substitute(r->forcing.rhs + r->forcing.count - r->width, r, r->split.system.rhs,
                              r->width, reads);
    flint_free(reads);
}

const scheme ITERATION = {add_iterate, false};
