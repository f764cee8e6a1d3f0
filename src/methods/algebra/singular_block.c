#include "methods/algebra/singular_block.h"

#include "expoly/singular.h"

bool solve_singular_block(expoly *u, const fmpq *k, const expoly *g, const expoly *start,
                          expoly_ctx *ctx)
{
    if (k == NULL || !expoly_is_polynomial(g))
        return job_fail(ctx->job, VARIT_BAD_INPUT,
                        "at a singular start, u'' + (k/t)*u' = g has a formula only if %s; 'varit "
                        "eval' and 'varit compare' still give the values, and 'varit formula "
                        "`method` taylor' gives a polynomial",
                        k == NULL
                            ? "k is rational"
                            : "g is a polynomial in t, and here it has exponentials or waves");
    return expoly_solve_singular(u + 1, k, g, ctx) &&
           expoly_solve(u, &(rate){0}, u + 1, start, ctx);
}
