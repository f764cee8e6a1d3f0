/* An order of Gaussian elimination on the diagonal that keeps a sparse matrix sparse, by
 * Markowitz's rule. A triangular matrix gets no fill. */
#ifndef NUMERIC_IMPLICIT_ELIMINATION_H
#define NUMERIC_IMPLICIT_ELIMINATION_H

#include "support/memory.h"

/* Row i has the entries from starts[i] to before starts[i + 1]. Its first is on the diagonal. */
typedef struct {
    slong count;
    slong *starts, *columns;
} sparse_pattern;

/* An entry, and its row or its column. */
typedef struct {
    slong index, entry;
} sparse_link;

typedef struct {
    sparse_link *links;
    slong count, capacity;
} link_list;

typedef struct {
    sparse_link diagonal;
    link_list below, right;
    slong *targets; /* by pair of those two: the entry that their product changes */
} pivot;

typedef struct {
    const sparse_pattern *pattern;
    pivot *pivots;
    slong entry_count; /* the pattern's own, and then the fill */
    slong update_count;
} elimination;

/* Returns false if it would need over `most_updates` products. Clear it either way. */
bool elimination_init(elimination *e, const sparse_pattern *pattern, slong most_updates);
void elimination_clear(elimination *e);

#endif
