/* A model: a system of equations with its names, outputs and span. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "model/assignment.h"
#include "model/graph/system.h"
#include "model/syntax/kept_names.h"
#include "model/syntax/syntax.h"

#include <stdatomic.h>
#include <varit/model.h>

typedef enum { MINUS_INFINITY = -1, FINITE, PLUS_INFINITY, INDETERMINATE } extent;

/* What the model knows of one statement. */
typedef struct {
    node_id value;   /* NO_NODE for a function, and for what is not finite */
    node_id hidden;  /* see ode_system */
    node_id leading; /* in left - right, the coefficient of an unsolved highest derivative */
    int32_t state;   /* an equation's place among the states; its derivatives follow */
    extent size;
    bool overridden;
    bool linear, conserved; /* of a quantity; a conserved one has its initial value as `value` */
} meaning;

typedef struct {
    char *name;  /* as the file spells it, with a prime for each derivative */
    char *ascii; /* the same in ASCII */
    int32_t statement;
    int derivative; /* k for the state u^(k) */
} variable;

struct varit_model {
    source_text source;
    syntax tree;
    meaning *meanings;   /* by statement */
    ode_system system;   /* operations in the order that the file gives */
    variable *variables; /* the states, then the aux outputs */
    slong aux_count;
    node_id *aux;
    int32_t *parameters; /* their statements */
    slong parameter_count;
    assignment_list overrides; /* those that it was read with */
    kept_names kept;           /* likewise */
    variable *symbols;         /* by the operand of OP_SYMBOL */
    slong symbol_count;
    node_id hbar; /* if that is one of them, else NODE_ZERO */
    fmpq_t end, step;
    const char *time_name;     /* "t", or "x" after dy/dx, as the file spells it */
    atomic_long other_holders; /* the last of all holders frees it */
};

/* The same model, to be freed once more. */
varit_model *model_hold(const varit_model *model);

static inline bool model_is_symbolic(const varit_model *model)
{
    return model->kept.count > 0;
}

/* The place among the states of the one that `ascii` names, such as x or x', or -1. */
slong model_state_named(const varit_model *model, const char *ascii);
/* The same, as a failure of the option `label` if there is none. */
bool model_find_state(slong *state, const varit_model *model, const char *ascii, const char *label,
                      job *j);
/* A linear quantity that is not conserved and that the term at `position` uses, or NULL. */
const char *model_varying_total(const varit_model *model, slong position);

#endif
