/* The seam for coefficients: polynomials in t over some ring. */
#ifndef EXPOLY_RING_H
#define EXPOLY_RING_H

#include "support/job.h"

/* Each coefficient as a ball and as its exact value modulo a prime. A ball around zero cannot say
 * whether a term exists, and the residue can. */
typedef struct {
    arb_ptr balls; /* NULL at precision 0 */
    ulong *residues;
    slong length;
} ball_poly;

/* The size of that prime, so that sums of many products of residues fit 128 bits. */
enum { RESIDUE_BITS = 52 };

typedef union {
    fmpq_poly_struct exact;
    ball_poly approximate;
} ring_poly;

typedef struct expoly_ctx expoly_ctx;
typedef struct product_plan product_plan;

/* Outputs may alias inputs. All but `multiply` may run on several threads at once. */
typedef struct {
    void (*init)(ring_poly *p);
    void (*clear)(ring_poly *p);
    slong (*length)(const ring_poly *p);
    /* About how many bits one coefficient takes. */
    slong (*bits)(const ring_poly *p, const expoly_ctx *ctx);
    void (*set_monomial)(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx);
    /* The terms of degree below `length`. */
    void (*truncate)(ring_poly *out, const ring_poly *a, slong length, const expoly_ctx *ctx);
    void (*negate)(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx);
    void (*add)(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
    void (*mul)(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
    /* a' + mu*a. */
    void (*differentiate)(ring_poly *out, const ring_poly *a, const fmpq_t mu,
                          const expoly_ctx *ctx);
    /* The polynomial q with q' + mu*q = g; if mu is 0, the one with q(0) = 0. */
    void (*solve)(ring_poly *out, const ring_poly *g, const fmpq_t mu, const expoly_ctx *ctx);
    void (*enclose)(arb_t out, const ring_poly *a, slong power, slong prec);
    /* Fills in the polynomials of a planned product. */
    bool (*multiply)(const product_plan *plan, const expoly_ctx *ctx);
    /* The work of one multiplication of coefficients, and of any other operation on one. */
    double (*product_cost)(slong bits);
    double (*term_cost)(slong bits);
} coefficient_ring;

extern const coefficient_ring EXACT_RING;
/* At precision 0 it keeps only the residues, which is enough to count terms. */
extern const coefficient_ring BALL_RING;

struct expoly_ctx {
    const coefficient_ring *ring;
    slong prec;
    nmod_t field;
    fmpz_t unit; /* every growth rate and shift is a multiple of 1/unit */
    job *job;
    double work, products; /* spent so far */
};

/* The constant `ball`, in BALL_RING, with a residue made from `identity` as for a new symbol. */
void ball_poly_set_symbol(ring_poly *out, const arb_t ball, uint64_t identity,
                          const expoly_ctx *ctx);

#endif
