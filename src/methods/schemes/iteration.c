#include "methods/schemes/iteration.h"

bool iteration_begin(slong *reads, recurrence *r)
{
    if (r->count == 0) {
        recurrence_add_guess(r);
        return false;
    }
    const slong layer = recurrence_add_layer(r, &r->split.linear);
    for (slong i = 0; i < r->width; i++)
        reads[i] = layer - r->width + i;
    recurrence_require_defined(r, reads);
    return true;
}

static void add_iterate(recurrence *r)
{
    slong *reads = NEW(slong, r->width);
    if (iteration_begin(reads, r)) {
        const slong layer = r->forcing.count - r->width;
        recurrence_substitute(r->forcing.rhs + layer, r, r->split.system.rhs, r->width, reads);
        recurrence_couple(r, layer);
    }
    flint_free(reads);
}

const scheme ITERATION = {add_iterate, .takes_guess = true};
