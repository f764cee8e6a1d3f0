/* A ring of coefficients: a table of operations on its polynomials in t and on its scalars. */
#ifndef EXPOLY_RING_H
#define EXPOLY_RING_H

#include "expoly/rate.h"
#include "support/job.h"

/* Room that only the ring reads. A ring whose own type is larger keeps a pointer there. A
 * polynomial may be moved by assignment. */
typedef struct __attribute__((may_alias)) {
    _Alignas(ulong) unsigned char room[4 * sizeof(ulong)];
} ring_poly;

typedef struct __attribute__((may_alias)) {
    _Alignas(ulong) unsigned char room[20 * sizeof(ulong)];
} ring_scalar;

/* The size of a context's prime, so that sums of many products of residues fit 128 bits. */
enum { RESIDUE_BITS = 52 };

typedef struct expoly expoly;
typedef struct expoly_ctx expoly_ctx;
typedef struct expoly_group expoly_group;
typedef struct product_plan product_plan;
typedef struct symbol_field symbol_field;

/* Outputs may alias inputs. All but `multiply` may run on several threads at once. */
typedef struct coefficient_ring {
    /* A real ring names its extension by i, and that one names the real ring. */
    const struct coefficient_ring *complex_ring, *real_ring;
    bool exact;        /* it never rounds, and ignores the context's precision */
    bool has_residues; /* it works modulo the context's prime too */

    /* Initialises `out` to the value of a rate. */
    void (*scalar_init)(ring_scalar *out, const rate *r, const expoly_ctx *ctx);
    void (*scalar_clear)(ring_scalar *s);

    void (*init)(ring_poly *p);
    void (*clear)(ring_poly *p);
    slong (*length)(const ring_poly *p);
    /* About how many bits one coefficient takes. */
    slong (*bits)(const ring_poly *p, const expoly_ctx *ctx);
    void (*set_scalar)(ring_poly *out, const ring_scalar *c, const expoly_ctx *ctx);
    void (*set_monomial)(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx);
    /* The terms of degree below `length`. */
    void (*truncate)(ring_poly *out, const ring_poly *a, slong length, const expoly_ctx *ctx);
    void (*negate)(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx);
    void (*add)(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
    void (*mul)(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx);
    /* Fills in the polynomials of a planned product; multiply_pairwise serves any ring. */
    bool (*multiply)(const product_plan *plan, const expoly_ctx *ctx);
    /* a' + mu*a. */
    void (*differentiate)(ring_poly *out, const ring_poly *a, const ring_scalar *mu,
                          const expoly_ctx *ctx);
    /* The integral from 0 to t. */
    void (*integrate)(ring_poly *out, const ring_poly *g, const expoly_ctx *ctx);
    /* Multiplies the coefficient of each t^k by weights[k]. */
    void (*weigh)(ring_poly *out, const ring_poly *a, const fmpq *weights, const expoly_ctx *ctx);
    /* The polynomial q with q' + mu*q = g, where mu is the value of a rate that is not 0. */
    void (*solve)(ring_poly *out, const ring_poly *g, const ring_scalar *mu, const expoly_ctx *ctx);

    /* Only of a real ring. */
    /* The inverse of a constant that is not 0. */
    void (*invert)(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx);
    /* A coefficient: its own ball, or `room` with one of `prec` bits around it. */
    arb_srcptr (*coefficient)(arb_t room, const ring_poly *a, slong power, slong prec);

    /* The work of one multiplication of coefficients, and of any other operation on one. */
    double (*product_cost)(slong bits);
    double (*term_cost)(slong bits);
    /* These four may be NULL. The first is product_cost in a subquadratic product. */
    double (*long_product_cost)(slong bits);
    /* How many of the lowest coefficients are 0. */
    slong (*valuation)(const ring_poly *p);
    /* The size of the coefficients in `multiply`, if that is not their own. */
    slong (*operand_bits)(const expoly *e);
    /* The sum of the constant terms of a few groups, if that is quicker than one by one. */
    void (*sum_constants)(ring_poly *out, const expoly_group *groups, slong count);

    /* Only of a real ring that is exact. */
    void (*set_rationals)(ring_poly *out, const fmpq *coefficients, slong length);
    /* Moves `a` into `out`; `a` is then fit only to be cleared. */
    void (*take_rationals)(fmpq_poly_t out, ring_poly *a);
    /* True only if e(t) is exactly 0. */
    bool (*vanishes_at)(const expoly *e, const fmpq_t t, const expoly_ctx *ctx);

    /* Only of a ring that rounds; a complex one has the first alone. A symbol is a constant that is
     * taken to be algebraically independent of those with another identity. */
    void (*set_symbol)(ring_poly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx);
    /* Each ball that is not 0 is a coefficient that exists. */
    void (*set_balls)(ring_poly *out, arb_srcptr coefficients, slong length, const expoly_ctx *ctx);
    /* The constant e^shift, as a symbol. */
    void (*set_exp)(ring_poly *out, const rate *shift, const expoly_ctx *ctx);
} coefficient_ring;

/* The rationals. */
extern const coefficient_ring EXACT_RING;
/* Real balls with residues. At precision 0 it keeps only the residues, enough to count terms. */
extern const coefficient_ring BALL_RING;

/* Operations on coefficients, whose work follows from their size. */
typedef struct {
    double products, long_products, terms; /* by the ring's three costs */
    double pairs;                          /* of exponents */
} operation_count;

struct expoly_ctx {
    const coefficient_ring *ring;
    slong prec;
    nmod_t field;
    rate_basis basis;
    const symbol_field *symbols; /* for SYMBOL_RING; see rings/symbolic.h */
    job *job;
    double work; /* spent so far */
    operation_count operations;
};

#endif
