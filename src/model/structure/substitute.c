#include "model/structure/substitute.h"

void graph_substitute(graph *to, node_id *out, const graph *from, const node_id *roots, slong count,
                      node_id time, const node_id *states)
{
    node_list used = {0};
    graph_reach(&used, from, roots, count);
    node_id *images = NEW(node_id, from->count);
    for (slong i = 0; i < used.count; i++) {
        const node_id id = used.ids[i];
        const node n = from->nodes[id];
        images[id] = n.op == OP_TIME                      ? time
                     : n.op == OP_STATE && states != NULL ? states[n.arg[0]]
                                                          : graph_rebuild(to, from, id, images);
    }
    for (slong i = 0; i < count; i++)
        out[i] = images[roots[i]];
    flint_free(images);
    node_list_clear(&used);
}
