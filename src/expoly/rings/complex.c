#include "expoly/rings/complex.h"

typedef struct __attribute__((may_alias)) {
    const coefficient_ring *ring;
    ring_poly *parts; /* NULL stands for 0 */
} complex_poly;

typedef struct __attribute__((may_alias)) {
    const coefficient_ring *ring;
    ring_scalar *parts;
    bool is_real;
} complex_scalar;

static complex_poly blank(const expoly_ctx *ctx)
{
    const complex_poly p = {ctx->ring->real_ring, NEW(ring_poly, 2)};
    p.ring->init(p.parts + REAL);
    p.ring->init(p.parts + IMAGINARY);
    return p;
}

const ring_poly *complex_part(const ring_poly *p, int which)
{
    const complex_poly *c = (const complex_poly *)p;
    return c->parts != NULL && c->ring->length(c->parts + which) > 0 ? c->parts + which : NULL;
}

void complex_init(ring_poly *p)
{
    *(complex_poly *)p = (complex_poly){0};
}

static void release(complex_poly p)
{
    for (int k = 0; p.parts != NULL && k < 2; k++)
        p.ring->clear(p.parts + k);
    flint_free(p.parts);
}

void complex_clear(ring_poly *p)
{
    release(*(const complex_poly *)p);
}

static void adopt(ring_poly *out, complex_poly fresh)
{
    complex_clear(out);
    *(complex_poly *)out = fresh;
}

void complex_take_parts(ring_poly parts[2], ring_poly *p, const coefficient_ring *real_ring)
{
    const complex_poly *c = (const complex_poly *)p;
    for (int k = 0; k < 2; k++)
        if (c->parts != NULL)
            parts[k] = c->parts[k];
        else
            real_ring->init(parts + k);
    flint_free(c->parts);
    complex_init(p);
}

void complex_adopt_parts(ring_poly *out, const ring_poly *real, const ring_poly *imaginary,
                         const expoly_ctx *ctx)
{
    const complex_poly p = {ctx->ring->real_ring, NEW(ring_poly, 2)};
    p.parts[REAL] = *real;
    p.parts[IMAGINARY] = *imaginary;
    adopt(out, p);
}

double complex_cost(double real_cost)
{
    /* Up to four real operations, and the allocation of their parts. */
    enum { RATIO = 12 };
    return RATIO * real_cost;
}

slong complex_length(const ring_poly *p)
{
    const complex_poly *c = (const complex_poly *)p;
    return c->parts == NULL
               ? 0
               : FLINT_MAX(c->ring->length(c->parts + REAL), c->ring->length(c->parts + IMAGINARY));
}

slong complex_bits(const ring_poly *p, const expoly_ctx *ctx)
{
    slong bits = 0;
    for (int k = 0; k < 2; k++)
        if (complex_part(p, k) != NULL)
            bits = FLINT_MAX(bits, ctx->ring->real_ring->bits(complex_part(p, k), ctx));
    return bits;
}

void complex_scalar_init(ring_scalar *out, const rate *r, const expoly_ctx *ctx)
{
    rate parts[2] = {{0}};
    rate_split(parts + REAL, parts + IMAGINARY, r);
    const complex_scalar s = {ctx->ring->real_ring, NEW(ring_scalar, 2),
                              rate_is_zero(parts + IMAGINARY)};
    for (int k = 0; k < 2; k++) {
        s.ring->scalar_init(s.parts + k, parts + k, ctx);
        rate_clear(parts + k);
    }
    *(complex_scalar *)out = s;
}

void complex_scalar_clear(ring_scalar *s)
{
    const complex_scalar *c = (const complex_scalar *)s;
    for (int k = 0; k < 2; k++)
        c->ring->scalar_clear(c->parts + k);
    flint_free(c->parts);
}

void complex_set_scalar(ring_poly *out, const ring_scalar *c, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    for (int k = 0; k < 2; k++)
        p.ring->set_scalar(p.parts + k, ((const complex_scalar *)c)->parts + k, ctx);
    adopt(out, p);
}

void complex_set_monomial(ring_poly *out, const fmpq_t c, slong power, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    p.ring->set_monomial(p.parts + REAL, c, power, ctx);
    adopt(out, p);
}

void complex_set_symbol(ring_poly *out, const arb_t ball, uint64_t identity, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    p.ring->set_symbol(p.parts + REAL, ball, identity, ctx);
    adopt(out, p);
}

void complex_truncate(ring_poly *out, const ring_poly *a, slong length, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    for (int k = 0; k < 2; k++)
        if (complex_part(a, k) != NULL)
            p.ring->truncate(p.parts + k, complex_part(a, k), length, ctx);
    adopt(out, p);
}

typedef void (*real_map)(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx);

static void map_parts(ring_poly *out, const ring_poly *a, real_map map, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    for (int k = 0; k < 2; k++)
        if (complex_part(a, k) != NULL)
            map(p.parts + k, complex_part(a, k), ctx);
    adopt(out, p);
}

void complex_negate(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    map_parts(out, a, ctx->ring->real_ring->negate, ctx);
}

void complex_integrate(ring_poly *out, const ring_poly *g, const expoly_ctx *ctx)
{
    map_parts(out, g, ctx->ring->real_ring->integrate, ctx);
}

void complex_weigh(ring_poly *out, const ring_poly *a, const fmpq *weights, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    for (int k = 0; k < 2; k++)
        if (complex_part(a, k) != NULL)
            p.ring->weigh(p.parts + k, complex_part(a, k), weights, ctx);
    adopt(out, p);
}

void complex_add(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    for (int k = 0; k < 2; k++) {
        const ring_poly *left = complex_part(a, k);
        const ring_poly *right = complex_part(b, k);
        if (left != NULL && right != NULL)
            p.ring->add(p.parts + k, left, right, ctx);
        else if (left != NULL || right != NULL)
            p.ring->truncate(p.parts + k, left != NULL ? left : right, WORD_MAX, ctx);
    }
    adopt(out, p);
}

void complex_mul(ring_poly *out, const ring_poly *a, const ring_poly *b, const expoly_ctx *ctx)
{
    const complex_poly p = blank(ctx);
    ring_poly term;
    p.ring->init(&term);
    for (int left = 0; left < 2; left++)
        for (int right = 0; right < 2; right++) {
            if (complex_part(a, left) == NULL || complex_part(b, right) == NULL)
                continue;
            ring_poly *sum = p.parts + (left + right) % 2;
            ring_poly *product = p.ring->length(sum) == 0 ? sum : &term;
            p.ring->mul(product, complex_part(a, left), complex_part(b, right), ctx);
            if (left == IMAGINARY && right == IMAGINARY)
                p.ring->negate(product, product, ctx);
            if (product != sum)
                p.ring->add(sum, sum, product, ctx);
        }
    p.ring->clear(&term);
    adopt(out, p);
}

static void take_derivative(ring_poly *out, const ring_poly *a, const expoly_ctx *ctx)
{
    const coefficient_ring *ring = ctx->ring->real_ring;
    ring_scalar zero;
    ring->scalar_init(&zero, &(rate){0}, ctx);
    ring->differentiate(out, a, &zero, ctx);
    ring->scalar_clear(&zero);
}

void complex_differentiate(ring_poly *out, const ring_poly *a, const ring_scalar *mu,
                           const expoly_ctx *ctx)
{
    ring_poly multiple;
    complex_init(&multiple);
    complex_set_scalar(&multiple, mu, ctx);
    complex_mul(&multiple, &multiple, a, ctx);
    map_parts(out, a, take_derivative, ctx);
    complex_add(out, out, &multiple, ctx);
    complex_clear(&multiple);
}

/* The conjugate over the norm. */
static void set_inverse(ring_poly *out, const ring_scalar *mu, const expoly_ctx *ctx)
{
    complex_set_scalar(out, mu, ctx);
    ring_poly *parts = ((complex_poly *)out)->parts;
    const complex_poly norm = blank(ctx);
    const coefficient_ring *ring = norm.ring;
    for (int k = 0; k < 2; k++)
        ring->mul(norm.parts + k, parts + k, parts + k, ctx);
    ring->add(norm.parts, norm.parts + REAL, norm.parts + IMAGINARY, ctx);
    ring->invert(norm.parts, norm.parts, ctx);
    ring->negate(parts + IMAGINARY, parts + IMAGINARY, ctx);
    for (int k = 0; k < 2; k++)
        ring->mul(parts + k, parts + k, norm.parts, ctx);
    release(norm);
}

/* q = g/mu - g'/mu^2 + g''/mu^3 - ... */
void complex_solve(ring_poly *out, const ring_poly *g, const ring_scalar *mu, const expoly_ctx *ctx)
{
    const complex_scalar *scalar = (const complex_scalar *)mu;
    if (scalar->is_real) {
        const complex_poly q = blank(ctx);
        for (int k = 0; k < 2; k++)
            if (complex_part(g, k) != NULL)
                q.ring->solve(q.parts + k, complex_part(g, k), scalar->parts + REAL, ctx);
        adopt(out, q);
        return;
    }
    ring_poly inverse;
    ring_poly term;
    complex_init(&inverse);
    complex_init(&term);
    set_inverse(&inverse, mu, ctx);
    complex_mul(&term, g, &inverse, ctx);
    complex_truncate(out, &term, WORD_MAX, ctx);
    complex_negate(&inverse, &inverse, ctx);
    for (slong left = complex_length(&term) - 1; left > 0; left--) {
        map_parts(&term, &term, take_derivative, ctx);
        complex_mul(&term, &term, &inverse, ctx);
        complex_add(out, out, &term, ctx);
    }
    complex_clear(&term);
    complex_clear(&inverse);
}
