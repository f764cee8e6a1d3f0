/* Finite sums of c t^k e^(λt) with rational λ, as one polynomial per rate.
 *
 * Outputs come first and may alias inputs. A zeroed expoly is 0. An operation that returns false
 * would have passed a limit, or was cancelled; its output is then some valid expoly. */
#ifndef EXPOLY_EXPOLY_H
#define EXPOLY_EXPOLY_H

#include "expoly/rate.h"
#include "expoly/ring.h"

typedef struct {
    rate rate;
    ring_poly poly;
} expoly_group;

/* Canonical: rates are distinct and in rate_compare's order, and no polynomial is zero. */
typedef struct {
    expoly_group *groups;
    slong count;
} expoly;

/* `unit` must be a multiple of the denominator of every rate that is passed with this context. Its
 * field is a fixed one: before sums of a user's numbers, set another that the user cannot know. */
void expoly_ctx_init(expoly_ctx *ctx, const coefficient_ring *ring, slong prec, const fmpz_t unit,
                     job *j);
void expoly_ctx_clear(expoly_ctx *ctx);

void expoly_clear(expoly *e, const expoly_ctx *ctx);
void expoly_set(expoly *out, const expoly *a, const expoly_ctx *ctx);
/* c t^power e^(growth t + shift); NULL stands for zero growth or shift. */
void expoly_set_term(expoly *out, const fmpq_t c, slong power, const fmpq *growth,
                     const fmpq *shift, const expoly_ctx *ctx);
/* See ball_poly_set_symbol. */
void expoly_set_symbol(expoly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx);

/* Polynomials in t, for EXACT_RING and for BALL_RING, where each ball is a new symbol. */
void expoly_set_rationals(expoly *out, const fmpq *coefficients, slong length,
                          const expoly_ctx *ctx);
void expoly_set_balls(expoly *out, arb_srcptr coefficients, slong length, const expoly_ctx *ctx);
/* For BALL_RING: multiplies each e^shift into the coefficients. Returns whether there was one. */
bool expoly_absorb_shifts(expoly *e, const expoly_ctx *ctx);

void expoly_neg(expoly *out, const expoly *a, const expoly_ctx *ctx);
bool expoly_add(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
bool expoly_sub(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
bool expoly_mul(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
bool expoly_pow(expoly *out, const expoly *a, ulong exponent, expoly_ctx *ctx);

bool expoly_derivative(expoly *out, const expoly *a, expoly_ctx *ctx);
/* The integral from 0 to t. */
bool expoly_integral(expoly *out, const expoly *a, expoly_ctx *ctx);
/* The u with u' + a u = g and u(0) = `initial`, a constant. */
bool expoly_solve(expoly *out, const fmpq_t a, const expoly *g, const expoly *initial,
                  expoly_ctx *ctx);

/* Exact in EXACT_RING. In BALL_RING, whether the difference has no terms. */
bool expoly_equal(const expoly *a, const expoly *b, expoly_ctx *ctx);

/* Stored coefficients, zeros among them included, and their mean size. */
slong expoly_length(const expoly *e, const expoly_ctx *ctx);
slong expoly_mean_bits(const expoly *e, const expoly_ctx *ctx);
/* The memory that work on an expoly of this size takes. */
double expoly_bytes(double length, double bits);
/* units/unit. */
void expoly_ctx_rational(fmpq_t out, const fmpz_t units, const expoly_ctx *ctx);

/* A ball that contains e(t), computed at working precision `prec`. */
void expoly_enclose(arb_t out, const expoly *e, const fmpq_t t, slong prec, const expoly_ctx *ctx);
/* For EXACT_RING: a ball that contains e(t) and is exactly 0 or has `bits` bits of relative
 * accuracy, unless cancellation eats a million bits. */
void expoly_evaluate(arb_t out, const expoly *e, const fmpq_t t, slong bits, const expoly_ctx *ctx);

#endif
