/* An approximation as one expoly for each state. */
#ifndef METHODS_ALGEBRA_CLOSED_FORM_H
#define METHODS_ALGEBRA_CLOSED_FORM_H

#include "methods/recurrence.h"

/* What the closed forms of one method are made from. Its family fills it in when first asked. */
struct recipe {
    const problem *problem;
    const method *method;
    split_system split;
    operator_kind split_kind;
    recurrence recurrence;
    ode_system switched;       /* see piece.h */
    bool wants_last_component; /* in place of the sum of them all */
    anchor anchor;             /* of a later stage; see restart.h */
    bool has_anchor, has_split, has_recurrence, has_switched;
};

void recipe_init(recipe *r, const problem *s, const method *m);
void recipe_clear(recipe *r);
/* Makes its recurrence, if it has none. */
void recipe_begin_recurrence(recipe *r);

/* The values of all the unknowns where a piece ends. A zeroed one is empty. */
typedef struct {
    slong count;
    slong prec;    /* 0 if they are exact */
    arb_ptr balls; /* if not */
    graph graph;
    node_id *nodes; /* if so: constants of `graph` */
} carried_values;

struct form_request {
    slong n;
    const coefficient_ring *ring;
    slong prec; /* 0 for a ring that is exact */
    /* For a later stage: its time and the states there. NULL for t0 and its values. */
    const fmpq *start;
    arb_srcptr start_values;
    evaluator *stages; /* that gave those, for a method that needs more of their bits */
    bool is_backward;  /* which matters at a switch */
    /* For a piece that starts at a switch: these in place of `start_values`. */
    const carried_values *carried;
    struct symbol_space *symbols; /* with SYMBOL_RING: a zeroed one, which the form then needs */
    bool keeps_unknowns;
    bool is_shortcut; /* to values that have another route, so it must be quick to begin */
};

/* A zeroed one is empty. */
struct closed_form {
    expoly_ctx ctx;
    expoly *states; /* and after them all the unknowns of the recurrence, if they are kept */
    slong count, unknown_count;
    slong denominator_count; /* of a quotient: one for each state, in place of the unknowns */
    bool has_symbols;        /* so a term that seems to exist may be zero */
};

static inline expoly *closed_form_denominator(const closed_form *form, slong state)
{
    return form->states + form->count + state;
}

/* Replaces `form`, which is left empty unless it is made. */
form_outcome closed_form_make(closed_form *form, recipe *r, const form_request *asked);
void closed_form_clear(closed_form *form);

/* Tells, without making it, whether the form exists and is within the limits. `out` is the
 * caller's to clear. */
form_outcome closed_form_forecast(form_forecast *out, recipe *r, const form_request *asked);

#endif
