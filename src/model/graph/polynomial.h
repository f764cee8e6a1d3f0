/* Small expressions as polynomials with rational coefficients. Whatever is not a sum, a product or
 * a rational is an atom, and so is the inverse of a divisor. */
#ifndef MODEL_GRAPH_POLYNOMIAL_H
#define MODEL_GRAPH_POLYNOMIAL_H

#include "model/graph/graph.h"

#include <flint/fmpq_mpoly.h>

/* An expression with more is left as it is written. */
enum { MOST_ATOMS = 8 };

/* Variable i of the polynomials is atoms[i]. */
typedef struct {
    graph *graph;
    fmpq_mpoly_ctx_t ctx;
    node_id atoms[MOST_ATOMS];
    slong atom_count;
} polynomial_ring;

void polynomial_ring_init(polynomial_ring *ring, graph *g);
void polynomial_ring_clear(polynomial_ring *ring);
/* Makes the atoms those of `ids`, in the order of the graph, and out[i] the polynomial of ids[i].
 * False if one is too large. */
bool polynomials_of(fmpq_mpoly_struct *out, polynomial_ring *ring, const node_id *ids, slong count);
node_id polynomial_node(polynomial_ring *ring, const fmpq_mpoly_t p);

#endif
