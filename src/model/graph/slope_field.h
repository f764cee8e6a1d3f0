/* Right-hand sides in ball arithmetic, as limits from one side in t. */
#ifndef MODEL_GRAPH_SLOPE_FIELD_H
#define MODEL_GRAPH_SLOPE_FIELD_H

#include "model/graph/system.h"

typedef struct {
    graph graph;
    node_id *roots;
    slong count;
    node_list used;
    arb_ptr values;
    arb_ptr nearby;      /* the values just beside the time; NULL if nothing jumps */
    slong constant_bits; /* of the longest rational */
} slope_field;

/* For the right-hand sides of the states `rows`, or of the first `count` if that is NULL. */
void slope_field_init(slope_field *f, const ode_system *system, const slong *rows, slong count);
void slope_field_clear(slope_field *f);

/* A switch in t is read just after `time` if `side` is 1, and just before it if that is -1. A slope
 * is not finite where it may be undefined. */
void slope_field_enclose(arb_ptr out, slope_field *f, const fmpq_t time, int side,
                         arb_srcptr states, slong prec);

/* The side of a time from which an integration reaches it. At t0 it is the side after. */
static inline int side_of_arrival(const fmpq_t time, const fmpq_t t0)
{
    return fmpq_cmp(time, t0) > 0 ? -1 : 1;
}

#endif
