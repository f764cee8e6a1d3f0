/* A recurrence read as a program for expolys: which nodes to compute, and how. */
#ifndef METHODS_ALGEBRA_PROGRAM_H
#define METHODS_ALGEBRA_PROGRAM_H

#include "methods/algebra/closed_form.h"
#include "methods/algebra/leaves.h"
#include "methods/algebra/rate_space.h"

typedef struct {
    bool needed;
    bool is_dot;      /* a sum of products of unknowns, computed as one */
    bool is_absorbed; /* a part of such a sum, which has no value of its own */
    int8_t users;     /* up to 2 */
    int32_t leaf; /* its place among the leaves, or -1; that of a quotient is 1 over the divisor */
    int operands; /* how many of its operands it needs as expolys */
    node_id last_user; /* or NO_NODE */
    slong last_part;   /* the last approximation that has it as a G, or -1 */
} program_node;

typedef struct {
    const recurrence *recurrence;
    recurrence_part part; /* that is read */
    program_node *nodes;
    rate_space space;
    leaf *leaves;
    slong leaf_count, leaf_capacity;
    slong *eigenvalues; /* by unknown: the place of one of its block's among the rates */
    slong *last_parts;  /* by unknown: the last approximation that reads it */
    fmpz_t unit;        /* a common denominator of all rates and shifts */
    bool has_symbols, is_complex;
} program;

/* Fails, pointing at the term, if the iterates are not expolys, or if the ring is exact and their
 * coefficients are not exact. Time will be counted from `start`, where the unknowns are balls if
 * `from_balls`. Clear even after a failure. */
bool program_init(program *p, const varit_model *model, const recurrence *r, slong n,
                  const fmpq_t start, bool from_balls, const form_request *asked, job *j);
void program_clear(program *p);

#endif
