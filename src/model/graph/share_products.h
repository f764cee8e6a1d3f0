/* Rewrites products so that more of them are one node. */
#ifndef MODEL_GRAPH_SHARE_PRODUCTS_H
#define MODEL_GRAPH_SHARE_PRODUCTS_H

#include "model/graph/graph.h"

/* Copies the `roots` of `from` into `to`, with constant factors moved out of products and the
 * other factors sorted, so that a*x*z and b*z*x share the node x*z. */
void graph_share_products(graph *to, node_id *images, const graph *from, const node_id *roots,
                          slong count);

#endif
