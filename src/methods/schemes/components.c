#include "methods/schemes/components.h"

#include "methods/schemes/expansion.h"

/* The sum of the components up to u_(k+1) has the coefficients of g up to p^k as its G. */
static void add_component(recurrence *r)
{
    const node_id *sums = r->count > 0 ? expansion_next(r) : NULL;
    const slong layer = recurrence_add_layer(r, &r->split.linear);
    for (slong i = 0; i < r->width; i++)
        r->forcing.rhs[layer + i] = sums != NULL ? sums[i] : r->images[r->forcings[i]];
    if (r->count == 1)
        recurrence_require_defined_first(r);
}

const scheme COMPONENTS = {add_component, .clear = expansion_clear, .has_components = true,
                           .splits_forcing = true};
