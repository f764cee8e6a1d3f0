/* Rates: integer vectors over a basis that is independent over the rationals. Sums of rates are
 * then exact, and resonance is equality of vectors. */
#ifndef EXPOLY_RATE_H
#define EXPOLY_RATE_H

#include "support/index_table.h"

/* A real, irrational member of a basis. An implementation embeds it as its first member. The first
 * two functions may run on several threads at once. */
typedef struct rate_generator {
    void (*enclose)(arb_t out, const struct rate_generator *self, slong prec);
    /* Its image modulo the prime: a root of its minimal polynomial, or the residue of a symbol that
     * stands for it. */
    ulong (*residue)(const struct rate_generator *self, nmod_t field);
    void (*free)(struct rate_generator *self); /* may be NULL */
} rate_generator;

/* The numbers 1, generators[0], generators[1], ..., and each of them times i, over `unit`. */
typedef struct {
    fmpz_t unit;
    rate_generator **generators;
    slong count;
} rate_basis;

/* A zeroed rate is 0. A rational one allocates nothing and takes the inline paths below. */
typedef struct {
    fmpz rational;
    /* The coordinates on i, generators[0], i generators[0], ...; NULL if they would be zero. */
    fmpz_poly_struct *irrational;
} rate;

/* The exponent growth*t + shift of a term. The shift keeps exp(c*t) exact when time is counted from
 * t0 ≠ 0. A zeroed one is 0. */
typedef struct {
    rate growth, shift;
} term_exponent;

/* Outputs may alias inputs. The denominator of each fmpq must divide the unit. */
void rate_set_rational(rate *out, const fmpq_t value, const rate_basis *basis);
/* From the coordinates of its real and imaginary parts on 1, generators[0], generators[1], ... */
void rate_set_coordinates(rate *out, const fmpq_poly_t real, const fmpq_poly_t imaginary,
                          const rate_basis *basis);
void rate_set_imaginary_unit(rate *out, const rate_basis *basis);
/* Both parts are real, and neither may alias `r`. */
void rate_split(rate *real, rate *imaginary, const rate *r);
void rate_conjugate(rate *r);
void rate_neg(rate *out, const rate *r);

/* The coordinate of the real part on a generator, in units. */
const fmpz *rate_coordinate(const rate *r, slong generator);
/* The value of the first coordinate, which is that of all of a rational rate. */
void rate_rational_part(fmpq_t out, const rate *r, const rate_basis *basis);
/* The same of growth*t + shift. */
void exponent_rational_part_at(fmpq_t out, const term_exponent *x, const fmpq_t t,
                               const rate_basis *basis);
/* The real part, at a working precision. */
void rate_enclose(arb_t out, const rate *r, const rate_basis *basis, slong prec);
/* A real rate, as exactly 0 or to `bits` bits of relative accuracy. */
void rate_evaluate(arb_t out, const rate *r, const rate_basis *basis, slong bits);
/* The image of the real part of unit*r modulo the prime. */
ulong rate_residue_in_units(const rate *r, const rate_basis *basis, nmod_t field);

/* The slow paths of the inline functions, on the irrational coordinates alone. */
void rate_drop_irrational(rate *r);
void rate_add_irrational(rate *out, const rate *a, const rate *b);
int rate_compare_irrational(const rate *a, const rate *b);
uint64_t rate_hash_irrational(uint64_t hash, const rate *r);

static inline bool rate_is_rational(const rate *r)
{
    return r->irrational == NULL;
}

static inline bool rate_is_zero(const rate *r)
{
    return r->rational == 0 && r->irrational == NULL;
}

/* Leaves it 0. */
static inline void rate_clear(rate *r)
{
    fmpz_zero(&r->rational);
    if (r->irrational != NULL)
        rate_drop_irrational(r);
}

static inline void rate_set(rate *out, const rate *r)
{
    fmpz_set(&out->rational, &r->rational);
    if (r->irrational != NULL || out->irrational != NULL)
        rate_add_irrational(out, r, &(rate){0});
}

static inline void rate_add(rate *out, const rate *a, const rate *b)
{
    if (a->rational != 0 || b->rational != 0 || out->rational != 0)
        fmpz_add(&out->rational, &a->rational, &b->rational);
    if (a->irrational != NULL || b->irrational != NULL || out->irrational != NULL)
        rate_add_irrational(out, a, b);
}

static inline bool rate_equal(const rate *a, const rate *b)
{
    return (a->rational == b->rational || fmpz_equal(&a->rational, &b->rational)) &&
           (a->irrational == b->irrational || rate_compare_irrational(a, b) == 0);
}

/* Lexicographic and descending, so of rational rates the faster growth comes first. Adding a rate
 * to both sides keeps the order. */
static inline int rate_compare(const rate *a, const rate *b)
{
    const int order = fmpz_cmp(&b->rational, &a->rational);
    return order != 0 || a->irrational == b->irrational ? order : rate_compare_irrational(a, b);
}

static inline uint64_t rate_hash(uint64_t hash, const rate *r)
{
    return hash_fmpz(r->irrational == NULL ? hash : rate_hash_irrational(hash, r), &r->rational);
}

static inline void exponent_clear(term_exponent *x)
{
    rate_clear(&x->growth);
    rate_clear(&x->shift);
}

static inline void exponent_set(term_exponent *out, const term_exponent *x)
{
    rate_set(&out->growth, &x->growth);
    rate_set(&out->shift, &x->shift);
}

static inline void exponent_add(term_exponent *out, const term_exponent *a, const term_exponent *b)
{
    rate_add(&out->growth, &a->growth, &b->growth);
    rate_add(&out->shift, &a->shift, &b->shift);
}

static inline bool exponent_equal(const term_exponent *a, const term_exponent *b)
{
    return rate_equal(&a->growth, &b->growth) && rate_equal(&a->shift, &b->shift);
}

/* Exponents that differ only in their shifts are neighbours. */
static inline int exponent_compare(const term_exponent *a, const term_exponent *b)
{
    const int order = rate_compare(&a->growth, &b->growth);
    return order != 0 ? order : rate_compare(&a->shift, &b->shift);
}

static inline uint64_t exponent_hash(const term_exponent *x)
{
    return rate_hash(rate_is_zero(&x->shift) ? 0 : rate_hash(0, &x->shift), &x->growth);
}

#endif
