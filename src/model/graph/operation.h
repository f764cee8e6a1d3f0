/* The operations of a right-hand side, and their values in each kind of arithmetic. */
#ifndef MODEL_GRAPH_OPERATION_H
#define MODEL_GRAPH_OPERATION_H

#include "support/flint_compat.h"

/* X(operation, spelling, operands, smooth) */
#define OPERATION_LIST(X)                                                                          \
    X(OP_RATIONAL, "", 0, true)                                                                    \
    X(OP_UNDEFINED, "", 0, true)                                                                   \
    X(OP_STATE, "", 0, true)                                                                       \
    X(OP_TIME, "t", 0, true)                                                                       \
    X(OP_PI, "pi", 0, true)                                                                        \
    X(OP_ADD, "+", 2, true)                                                                        \
    X(OP_SUB, "-", 2, true)                                                                        \
    X(OP_MUL, "*", 2, true)                                                                        \
    X(OP_DIV, "/", 2, true)                                                                        \
    X(OP_POW, "^", 2, true)                                                                        \
    X(OP_NEG, "-", 1, true)                                                                        \
    X(OP_SQRT, "sqrt", 1, true)                                                                    \
    X(OP_EXP, "exp", 1, true)                                                                      \
    X(OP_LOG, "log", 1, true)                                                                      \
    X(OP_LOG10, "log10", 1, true)                                                                  \
    X(OP_SIN, "sin", 1, true)                                                                      \
    X(OP_COS, "cos", 1, true)                                                                      \
    X(OP_TAN, "tan", 1, true)                                                                      \
    X(OP_ASIN, "asin", 1, true)                                                                    \
    X(OP_ACOS, "acos", 1, true)                                                                    \
    X(OP_ATAN, "atan", 1, true)                                                                    \
    X(OP_ATAN2, "atan2", 2, true)                                                                  \
    X(OP_SINH, "sinh", 1, true)                                                                    \
    X(OP_COSH, "cosh", 1, true)                                                                    \
    X(OP_TANH, "tanh", 1, true)                                                                    \
    /* These six become quotients as a model is read, so no graph holds them. */                   \
    X(OP_COT, "cot", 1, true)                                                                      \
    X(OP_SEC, "sec", 1, true)                                                                      \
    X(OP_CSC, "csc", 1, true)                                                                      \
    X(OP_COTH, "coth", 1, true)                                                                    \
    X(OP_SECH, "sech", 1, true)                                                                    \
    X(OP_CSCH, "csch", 1, true)                                                                    \
    X(OP_ABS, "abs", 1, false)                                                                     \
    X(OP_SIGN, "sign", 1, false)                                                                   \
    X(OP_HEAV, "heav", 1, false)                                                                   \
    X(OP_FLOOR, "flr", 1, false)                                                                   \
    X(OP_NOT, "not", 1, false)                                                                     \
    X(OP_MIN, "min", 2, false)                                                                     \
    X(OP_MAX, "max", 2, false)                                                                     \
    X(OP_MOD, "mod", 2, false)                                                                     \
    X(OP_LESS, "<", 2, false)                                                                      \
    X(OP_LESS_EQUAL, "<=", 2, false)                                                               \
    X(OP_GREATER, ">", 2, false)                                                                   \
    X(OP_GREATER_EQUAL, ">=", 2, false)                                                            \
    X(OP_EQUAL, "==", 2, false)                                                                    \
    X(OP_NOT_EQUAL, "!=", 2, false)                                                                \
    X(OP_AND, "&", 2, false)                                                                       \
    X(OP_OR, "|", 2, false)                                                                        \
    X(OP_IF, "if", 3, false)                                                                       \
    /* No model can spell those from here on. */                                                   \
    X(OP_SYMBOL, "", 1, true) /* the model's symbol number a, as a ball at a general value */      \
    X(OP_SECH_SQUARED, "", 1, true)                                                                \
    X(OP_EXPREL, "", 1, true)    /* (exp(a) - 1)/a */                                              \
    X(OP_SINC, "", 1, true)      /* sin(a)/a */                                                    \
    X(OP_CELL, "", 1, false)     /* the floor plus the ceiling */                                  \
    X(OP_NEARNESS, "", 1, false) /* a sign that chooses between two forms of one function */

#define OPERATION_NAME(name, spelling, operands, smooth) name,
typedef enum { OPERATION_LIST(OPERATION_NAME) OPERATION_COUNT } operation;
#undef OPERATION_NAME

typedef struct {
    const char *spelling;
    int operands;
    bool smooth;
} operation_info;

extern const operation_info OPERATIONS[OPERATION_COUNT];

static inline bool operation_is_comparison(operation op)
{
    return op >= OP_LESS && op <= OP_NOT_EQUAL;
}

/* Whether it is written name(...). */
static inline bool operation_is_function(operation op)
{
    return op >= OP_SQRT && op <= OP_MOD;
}

static inline bool operation_is_reciprocal(operation op)
{
    return op >= OP_COT && op <= OP_CSCH;
}

static inline bool operation_is_arithmetic(operation op)
{
    return (op >= OP_ADD && op <= OP_DIV) || op == OP_NEG;
}

/* Of its divisor, or of its first operand. */
static inline bool operation_is_singular_at_zero(operation op)
{
    return op == OP_DIV || op == OP_POW || op == OP_SQRT || op == OP_LOG || op == OP_LOG10;
}

/* The result of a comparison whose left side minus right side has this sign. */
bool comparison_holds(operation op, int sign);

typedef enum {
    EXACT_RATIONAL,
    EXACT_IRRATIONAL, /* or not known to be rational */
    EXACT_DIVISION_BY_ZERO,
    EXACT_OUT_OF_DOMAIN,
    EXACT_TOO_LARGE,
} exact_outcome;

/* In all three, operands that the operation does not have are not read, and `out` aliases none. */
exact_outcome operation_exact(fmpq_t out, operation op, const fmpq_t a, const fmpq_t b,
                              const fmpq_t c);
/* Not finite where the value is undefined, or may be for some point of the operands. */
void operation_ball(arb_t out, operation op, const arb_t a, const arb_t b, const arb_t c,
                    slong prec);
double operation_double(operation op, double a, double b, double c);

#endif
