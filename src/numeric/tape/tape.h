/* The right-hand sides compiled to a flat list of instructions on numbered slots.
 * Slots hold the states, then t, then the constants, then one result for each instruction. */
#ifndef NUMERIC_TAPE_TAPE_H
#define NUMERIC_TAPE_TAPE_H

#include "model/graph/system.h"

/* How the Taylor coefficients past the first follow from the operands'. A slot is flat if it does
 * not change within a step. */
typedef enum {
    RULE_FLAT,
    RULE_SUM,
    RULE_COPY, /* these two also serve a sum with a flat operand */
    RULE_NEG,
    RULE_SCALE, /* a product whose first operand is flat */
    RULE_MUL,
    RULE_DIV,
    RULE_CHAIN,    /* r' = slope[0] arg[0]' + slope[1] arg[1]' */
    RULE_PRODUCTS, /* arg[0] plus a sum of products */
} series_rule;

enum { NO_SLOT = -1 };

typedef struct {
    operation op;
    series_rule rule;
    int32_t arg[3];
    int32_t varying; /* for RULE_COPY and RULE_NEG: the operand that is not flat */
    /* For RULE_CHAIN: each partial derivative or NO_SLOT, and room for k times the operand. */
    int32_t slope[2], weighted[2];
    /* An OP_ADD that has products adds those to arg[0], and has no second operand. */
    int32_t first_product, product_count;
} instruction;

/* A term of a long sum, which needs no slot of its own. */
typedef struct {
    int32_t factor[2];
} fused_product;

typedef struct {
    graph graph;
    slong state_count, constant_count, length, slot_count;
    slong first_constant, first_result;
    instruction *code;
    fused_product *products; /* only for series */
    slong product_count;
    node_id *constants, *initial;
    node_id *singular; /* for taylor_polynomial.h: by state, the k of a singular start; or NULL */
    int32_t *rhs;      /* by state: the slot of its derivative */
    int32_t *watched;  /* the slots of the system's watched nodes */
    slong watched_count;
    bool *flat; /* by slot */
    bool uses_time;

    bool has_ranges; /* its Taylor models need intervals: it is no polynomial, or watched */
    /* The slots whose terms they need the sizes of. The constants among them come first. */
    int32_t *weighed;
    slong weighed_count, weighed_constants;
    slong convolutions, functions; /* for estimates of work */
} tape;

/* The operations as the model writes them. */
void tape_init(tape *t, const ode_system *system);
/* For series. The system must be smooth. States marked `stationary`, which may be NULL, become
 * their initial values. */
void tape_init_series(tape *t, const ode_system *system, const bool *stationary);
void tape_clear(tape *t);

/* The first_result slots that a run starts from: initial values, 0 for t, and constants. Free them
 * with balls_free. */
arb_ptr tape_enclose_inputs(const tape *t, slong prec);

/* `zero`, by slot, comes in marking the states that start at zero, and leaves marking those that
 * stay there. */
void tape_follow_zeros(const tape *t, bool *zero);

static inline slong tape_time_slot(const tape *t)
{
    return t->state_count;
}

#endif
