/* The smooth system that a switched one equals between two switches. */
#ifndef MODEL_STRUCTURE_BRANCH_H
#define MODEL_STRUCTURE_BRANCH_H

#include "model/structure/switches.h"

/* A switch of OP_SIGN has the one threshold 0, and a switch of OP_CELL every whole number. Its
 * value is 2 k if its operand is at the threshold k, and 2 k ± 1 if it is on either side. */
typedef struct {
    slong value;
    bool known;
    bool arrived; /* the operand is exactly at a threshold now, whichever way it then goes */
    slong threshold;
    int last_side; /* before it lay on the threshold */
} switch_state;

typedef enum {
    CONDITION_SWITCH,
    CONDITION_NEARNESS, /* its two branches are one function */
    CONDITION_DOMAIN,   /* of a function that a zero has removed: past it there is no solution */
} condition_kind;

/* The branch holds while a watched node of its system has the sign `side`. */
typedef struct {
    condition_kind kind;
    node_id owner; /* its switch in the switched system */
    slong threshold;
    int side;
} condition;

typedef struct {
    ode_system system;
    condition *conditions; /* one for each watched node */
    slong condition_capacity;
    /* Conditions that are linear in t, with rational numbers, are not watched but solved. */
    bool has_end;
    fmpq_t end;
    bool on_switch; /* a watched operand is at a threshold */
    bool unsure;    /* some operand cannot be told from one */
    bool undefined; /* it is outside a domain */
} branch;

typedef struct {
    const fmpq *time;
    int direction;
    arb_srcptr states; /* NULL for the initial values */
    slong prec;
} branch_point;

/* Follows `switched`, from system_expose_switches, at a point. `switches` has an entry for each of
 * its nodes: those that are not known and matter are decided. States marked `stationary`, which may
 * be NULL, become their initial values. The system's hidden terms become conditions, and remain. */
void branch_init(branch *out, const ode_system *switched, switch_state *switches,
                 const bool *stationary, const branch_point *at);
/* The same for series of `degree` at one point, from a system as it is written. With at->prec 0
 * they are exact. */
void branch_init_at(branch *b, const ode_system *system, slong degree, const bool *stationary,
                    const branch_point *at);
void branch_clear(branch *b);

#endif
