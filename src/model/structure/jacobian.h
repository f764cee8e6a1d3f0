/* The right-hand sides as A U + g, where A is their Jacobian at one point, the anchor. */
#ifndef MODEL_STRUCTURE_JACOBIAN_H
#define MODEL_STRUCTURE_JACOBIAN_H

#include "model/graph/system.h"

/* A time and a value for each state, as nodes of its graph. */
typedef struct {
    graph graph;
    node_id time, *states;
} anchor;

/* At t0 and the initial values. Nodes keep the ids that they have in the system. */
void anchor_init(anchor *at, const ode_system *system);
void anchor_clear(anchor *at);

/* A U is kept as an expression, which is about as long as the equations even where A is dense. */
typedef struct {
    graph graph;                    /* the system's nodes keep their ids */
    node_id *products, *remainders; /* by state: its row of A U, and of g */
    node_id *at_anchor;             /* by node of the system */
    node_id *weights;               /* scratch, by node */
    node_list used;
} jacobian;

/* `at` may be NULL for the start. */
void jacobian_init(jacobian *a, const ode_system *system, const anchor *at);
void jacobian_clear(jacobian *a);

/* A node of the system that has no derivative by the states at a constant anchor, or NO_NODE. */
node_id jacobian_obstacle(jacobian *a, const ode_system *system);

typedef struct {
    slong column;
    node_id value;
} matrix_entry;

/* For a constant anchor: the entries of a row that are not plainly zero, from left to right, and
 * their number. `entries` has room for one for each state. */
slong jacobian_row(matrix_entry *entries, jacobian *a, slong row);

#endif
