/* What the operations on expolys and the rings share. */
#ifndef EXPOLY_GROUPS_H
#define EXPOLY_GROUPS_H

#include "expoly/expoly.h"
#include "support/parallel.h"

/* The mean length from which subquadratic products take over from a ring's own. */
enum { LONG_POLYNOMIAL = 150 };

/* `count` groups of zero polynomials, to be filled in and handed to expoly_adopt. */
expoly expoly_blank(slong count, const expoly_ctx *ctx);
/* Drops the zero polynomials of `fresh` and moves it into `out`. */
void expoly_adopt(expoly *out, expoly fresh, const expoly_ctx *ctx);

/* Gives the zero polynomial `out` the value of a group's: by a move if `from` is `spent`, which is
 * about to be overwritten, and else by a copy. */
void expoly_take_poly(ring_poly *out, const expoly *from, slong group, expoly *spent,
                      const expoly_ctx *ctx);

/* Counts one operation on each of `length` coefficients in so many groups, and returns its work. */
double expoly_count_terms(expoly_ctx *ctx, double length, slong groups, slong bits);
/* Adds to the work spent, if that and a result of this size are within the limits. */
bool expoly_charge(expoly_ctx *ctx, double work, double length, double bits);
/* Charges for one operation on each coefficient of `a`, and runs `loop` over `count` groups. */
bool expoly_run_linear(parallel_loop *loop, slong count, const expoly *a, expoly_ctx *ctx);

typedef struct {
    int32_t left, right;
} group_pair;

/* Group k of `out` is the sum of the products pairs[starts[k]] .. pairs[starts[k+1] - 1]. */
struct product_plan {
    const expoly *left, *right;
    expoly out;
    group_pair *pairs;
    slong *starts, *lengths;
    bool long_polynomials; /* long enough for FLINT's fast multiplication to pay */
    double work;
};

/* Runs `loop` over the groups of the result. */
bool product_run(parallel_loop *loop, const product_plan *plan, const expoly_ctx *ctx);
/* A ring's `multiply` by its `mul` and `add` alone. */
bool multiply_pairwise(const product_plan *plan, const expoly_ctx *ctx);

#endif
