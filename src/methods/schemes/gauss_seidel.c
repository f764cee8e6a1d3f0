#include "methods/schemes/gauss_seidel.h"

#include "methods/schemes/iteration.h"

static void add_iterate(recurrence *r)
{
    slong *reads = NEW(slong, r->width);
    if (iteration_begin(reads, r)) {
        const slong layer = r->forcing.count - r->width;
        const linear_operator *l = &r->split.linear;
        for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++) {
            recurrence_substitute(r->forcing.rhs + layer + b->first, r,
                                  r->split.system.rhs + b->first, b->size, reads);
            for (slong i = b->first; i < b->first + b->size; i++)
                reads[i] = layer + i;
        }
    }
    flint_free(reads);
}

const scheme GAUSS_SEIDEL = {add_iterate, .is_sequential = true, .takes_guess = true};
