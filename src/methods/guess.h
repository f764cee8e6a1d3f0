/* Iterate 0, where the user chooses it. */
#ifndef METHODS_GUESS_H
#define METHODS_GUESS_H

#include "model/model.h"

/* What is asked for. A zeroed one asks for nothing. */
typedef struct {
    bool is_linear;
    char **assignments; /* name=expression */
    slong count, capacity;
} guess_request;

/* Takes "linear" or "name=expression". */
bool guess_request_add(guess_request *asked, const char *spelt, const char *label, job *j);
void guess_request_clear(guess_request *asked);

/* Nodes for one state: its function of t, the derivative of that, and its value at t0. */
enum { GUESS_VALUE, GUESS_SLOPE, GUESS_START, GUESS_PARTS };

/* A zeroed one leaves iterate 0 as the polynomial that meets the initial values. */
typedef struct {
    bool is_linear; /* an equation with no expression starts from the solution of L u = 0 */
    bool may_jump;  /* an expression or a derivative of it */
    graph graph;
    bool *has_expression; /* by state; NULL if none has */
    node_id *nodes;       /* GUESS_PARTS for each state */
} initial_guess;

/* Clear it even after a failure. */
bool guess_init(initial_guess *first, const guess_request *asked, const varit_model *model, job *j);
void guess_clear(initial_guess *first);

static inline bool guess_is_given(const initial_guess *first)
{
    return first->is_linear || first->has_expression != NULL;
}

static inline bool guess_has_expression(const initial_guess *first, slong state)
{
    return first->has_expression != NULL && first->has_expression[state];
}

#endif
