/* Finite sums of c t^k e^(λt) as one polynomial per exponent.
 *
 * Outputs come first and may alias inputs. A zeroed expoly is 0. An operation that returns false
 * would have passed a limit, or was cancelled; its output is then some valid expoly. */
#ifndef EXPOLY_EXPOLY_H
#define EXPOLY_EXPOLY_H

#include "expoly/ring.h"

struct expoly_group {
    term_exponent exponent;
    ring_poly poly;
};

/* Canonical: exponents are distinct and in exponent_compare's order, and no polynomial is zero.
 * Outside this folder only `count` is read. */
struct expoly {
    expoly_group *groups;
    slong count;
};

/* `unit` must be a multiple of the denominator of every rate that is passed with this context. Its
 * prime is a fixed one: before sums of a user's numbers, set another that the user cannot know. */
void expoly_ctx_init(expoly_ctx *ctx, const coefficient_ring *ring, slong prec, const fmpz_t unit,
                     job *j);
/* Both come before the first expoly. The prime has RESIDUE_BITS bits. */
void expoly_ctx_set_prime(expoly_ctx *ctx, ulong prime);
/* Takes over a number that is independent of the basis so far, and returns its index there. An
 * exact ring holds none, and gives -1. */
slong expoly_ctx_add_generator(expoly_ctx *ctx, rate_generator *generator);
void expoly_ctx_clear(expoly_ctx *ctx);

void expoly_group_clear(expoly_group *group, const expoly_ctx *ctx);
void expoly_clear(expoly *e, const expoly_ctx *ctx);
void expoly_set(expoly *out, const expoly *a, const expoly_ctx *ctx);
/* c t^power e^(growth t + shift); NULL stands for zero growth or shift. */
void expoly_set_term(expoly *out, const fmpq_t c, slong power, const fmpq *growth,
                     const fmpq *shift, const expoly_ctx *ctx);
/* e^x. */
void expoly_set_exponential(expoly *out, const term_exponent *x, const expoly_ctx *ctx);
/* The value of a rate, as a constant. */
void expoly_set_rate(expoly *out, const rate *r, const expoly_ctx *ctx);
/* For a ring that rounds; see its set_symbol. */
void expoly_set_symbol(expoly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx);

/* Polynomials in t, for an exact ring and for one that rounds. */
void expoly_set_rationals(expoly *out, const fmpq *coefficients, slong length,
                          const expoly_ctx *ctx);
void expoly_set_balls(expoly *out, arb_srcptr coefficients, slong length, const expoly_ctx *ctx);
/* For a ring that rounds: multiplies each e^shift into the coefficients. Returns whether there was
 * one. */
bool expoly_absorb_shifts(expoly *e, const expoly_ctx *ctx);

void expoly_neg(expoly *out, const expoly *a, const expoly_ctx *ctx);
bool expoly_add(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
bool expoly_sub(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
bool expoly_mul(expoly *out, const expoly *a, const expoly *b, expoly_ctx *ctx);
/* The sum of a[k] b[k], with each coefficient summed once. */
bool expoly_dot(expoly *out, const expoly *a, const expoly *b, slong count, expoly_ctx *ctx);
bool expoly_pow(expoly *out, const expoly *a, ulong exponent, expoly_ctx *ctx);

bool expoly_derivative(expoly *out, const expoly *a, expoly_ctx *ctx);
/* The integral from 0 to t. */
bool expoly_integral(expoly *out, const expoly *a, expoly_ctx *ctx);
/* The u with u' + a u = g and u(0) = `initial`, a constant. */
bool expoly_solve(expoly *out, const rate *a, const expoly *g, const expoly *initial,
                  expoly_ctx *ctx);

/* Whether the difference has no terms. */
bool expoly_equal(const expoly *a, const expoly *b, expoly_ctx *ctx);

/* Stored coefficients, zeros among them included, and their mean size. */
slong expoly_length(const expoly *e, const expoly_ctx *ctx);
slong expoly_mean_bits(const expoly *e, const expoly_ctx *ctx);
/* Their size as the factors of a product. */
slong expoly_operand_bits(const expoly *e, const expoly_ctx *ctx);
/* The work of these operations, where factors have `operand_bits` and other terms have `bits`. */
double expoly_work(const operation_count *count, const coefficient_ring *ring, slong operand_bits,
                   slong bits);
/* The memory that work on an expoly of this size takes. */
double expoly_bytes(double length, double bits);

/* Puts real functions into their real form, and the context into its real ring. Each group is then
 * a real polynomial times e^(growth t + shift) times a wave, in the order for printing: by falling
 * growth, then by rising frequency. Only the functions below and expoly_absorb_shifts apply. */
void expoly_make_real(expoly *list, slong count, expoly_ctx *ctx);

typedef enum { WAVE_NONE, WAVE_COS, WAVE_SIN } wave_kind;

/* One of the e->count groups of a real form: the length of its polynomial, a coefficient, and its
 * rates. The coefficient is the ring's own ball, or `room` with one of `prec` bits. */
slong expoly_group_length(const expoly *e, slong group, const expoly_ctx *ctx);
arb_srcptr expoly_coefficient(arb_t room, const expoly *e, slong group, slong power, slong prec,
                              const expoly_ctx *ctx);
double expoly_growth(const expoly *e, slong group, const expoly_ctx *ctx);
wave_kind expoly_wave(const expoly *e, slong group, const expoly_ctx *ctx);
/* It is positive, or 0 with no wave. */
double expoly_frequency(const expoly *e, slong group, const expoly_ctx *ctx);
/* Each is exactly 0, or has `bits` bits of relative accuracy. Either may be NULL. */
void expoly_enclose_rates(arb_t growth, arb_t frequency, const expoly *e, slong group, slong bits,
                          const expoly_ctx *ctx);
/* Both give the rational parts, and return whether those are all. */
bool expoly_rational_frequency(fmpq_t out, const expoly *e, slong group, const expoly_ctx *ctx);
bool expoly_rational_exponent(fmpq_t growth, fmpq_t shift, const expoly *e, slong group,
                              const expoly_ctx *ctx);
/* For an exact ring: moves its polynomial out. Of that group only the exponent stays valid. */
void expoly_take_rationals(fmpq_poly_t out, expoly *e, slong group, const expoly_ctx *ctx);
/* Frees the polynomial of a group, and leaves as little valid. Threads may drop different groups.
 */
void expoly_drop_group(expoly *e, slong group, const expoly_ctx *ctx);
/* log2 of the fastest rate of decay, to within 1; WORD_MIN / 2 if no term decays. */
slong expoly_log2_decay(const expoly *e, const expoly_ctx *ctx);

/* A ball that contains e(t), computed at working precision `prec`. */
void expoly_enclose(arb_t out, const expoly *e, const fmpq_t t, slong prec, const expoly_ctx *ctx);
/* The same for its derivative. */
void expoly_enclose_slope(arb_t out, const expoly *e, const fmpq_t t, slong prec,
                          const expoly_ctx *ctx);
/* For an exact ring: a ball that contains e(t) and is exactly 0 or has `bits` bits of relative
 * accuracy, unless cancellation eats a million bits. */
void expoly_evaluate(arb_t out, const expoly *e, const fmpq_t t, slong bits, const expoly_ctx *ctx);

#endif
