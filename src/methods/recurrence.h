/* A method as a triangular recurrence: a list of unknown functions, each of which solves
 * L v = G(t, earlier unknowns). A scheme builds it, and knows nothing of its two interpreters: the
 * algebra, for formulas, and the cascade, for values.
 *
 * The unknowns come in layers, each with one for every state of the model. State i of layer k is
 * state k * width + i of the graph. */
#ifndef METHODS_RECURRENCE_H
#define METHODS_RECURRENCE_H

#include "methods/problem.h"

/* What approximation n needs. It is itself the last of those layers. */
typedef struct {
    slong layers, blocks, nodes;
} recurrence_part;

typedef struct homotopy_series homotopy_series;

struct recurrence {
    split_system split; /* the model's equations, as L u = g */
    const scheme *scheme;
    const initial_guess *guess; /* or NULL */
    node_id *guess_nodes;       /* its nodes in the split system */
    const fmpq *hbar;
    const fmpq *hbar_symbol; /* its number, if a symbol stands for that */
    node_id *forcings; /* of the equations, in the split system, if the scheme asks for them */
    bool has_steady_forcings;   /* see system_find_forcing */
    homotopy_series *expansion; /* the scheme's own */
    bool is_for_series;
    slong width;
    ode_system forcing; /* its right-hand sides are the G */
    linear_operator linear;
    recurrence_part *parts; /* by n */
    slong count;            /* of approximations so far */

    slong part_capacity, capacities[2];
    node_id *images; /* by node of the split system */
    node_list used;
};

/* It starts with no approximation. `for_series` removes the singularities that can be removed. */
void recurrence_init(recurrence *r, const problem *s, const method *m, stage_kind stage,
                     bool for_series);
/* The same, but a Jacobian is taken at `at` unless that is NULL. */
void recurrence_init_at(recurrence *r, const problem *s, const method *m, stage_kind stage,
                        bool for_series, const anchor *at);
/* The same for any split system, which it takes over. */
void recurrence_init_split(recurrence *r, const split_system *split, const scheme *rule);
void recurrence_clear(recurrence *r);
/* Before any approximation: takes its g from those right-hand sides, and keeps its operator. */
void recurrence_replace_equations(recurrence *r, const ode_system *equations);
/* Builds it up to approximation n. */
bool recurrence_extend(recurrence *r, slong n, job *j);

static inline slong recurrence_output(const recurrence *r, slong n, slong state)
{
    return (r->parts[n].layers - 1) * r->width + state;
}

/* For schemes. */

/* Adds a layer with the model's initial values, and with G zero. `l` is an operator in the split
 * system's graph. Returns the layer's first unknown. */
slong recurrence_add_layer(recurrence *r, const linear_operator *l);
/* Adds to a layer's G the terms of the operator that lie outside its blocks. */
void recurrence_couple(recurrence *r, slong layer);
/* Adds iterate 0. It is the first layer, unless the operator reads the values at which the stage
 * began: a layer of constants, which a restart resets like any other, then comes before it. */
void recurrence_add_guess(recurrence *r);
/* Nodes of the split system, with the unknown reads[i] in place of each state i. */
void recurrence_substitute(node_id *out, recurrence *r, const node_id *roots, slong count,
                           const slong *reads);
/* Records that the equations are evaluated at those unknowns, hidden terms and all. */
void recurrence_require_defined(recurrence *r, const slong *reads);
/* The same at the first layer. */
void recurrence_require_defined_first(recurrence *r);
/* The node by which a G reads an unknown. */
node_id recurrence_unknown(recurrence *r, slong unknown);

#endif
