#include "methods/algebra/rate_space.h"

#include "support/algebraic.h"
#include "support/decimal.h"
#include "support/rational.h"

void space_init(rate_space *s)
{
    *s = (rate_space){0};
    graph_init(&s->constants);
}

void space_clear(rate_space *s)
{
    for (slong k = 0; k < s->count; k++)
        real_clear(s->basis + k);
    for (slong k = 0; k < s->known_count; k++)
        fmpq_poly_clear(&s->known[k].vector);
    for (slong k = 0; k < s->rate_count; k++) {
        fmpq_poly_clear(&s->rates[k].real);
        fmpq_poly_clear(&s->rates[k].imaginary);
    }
    flint_free(s->known);
    flint_free(s->rates);
    graph_clear(&s->constants);
}

/* By LLL, the weights of a likely relation among 1 and the first `count` members. Each number is
 * first scaled to about 1, so that a tiny one does not pass for zero. */
static bool guess_relation(fmpq *weights, const rate_space *s, slong count)
{
    /* For each weight, so that a short relation is seldom chance. */
    enum { LEAST_HEIGHT_BITS = 48 };
    enum { MOST_HEIGHT_BITS = 1000 }; /* caps the cost of LLL */
    /* A scale becomes a power of two in a weight, so it must be modest. */
    enum { MOST_SCALE_BITS = 20 };
    const slong height =
        FLINT_MIN(LEAST_HEIGHT_BITS + 2 * longest_rational_bits(&s->constants), MOST_HEIGHT_BITS);
    const slong prec = (count + 2) * height;
    acb_ptr values = _acb_vec_init(count + 1);
    fmpz *relation = _fmpz_vec_init(count + 1);
    slong *scales = NEW(slong, count + 1);
    acb_one(values);
    bool ok = true;
    for (slong k = 1; ok && k <= count; k++) {
        arb_ptr value = acb_realref(values + k);
        real_evaluate(value, s->basis + k - 1, &s->constants, prec);
        ok = arb_is_finite(value) && fmpz_bits(ARF_EXPREF(arb_midref(value))) <= MOST_SCALE_BITS;
        scales[k] = ok ? fmpz_get_si(ARF_EXPREF(arb_midref(value))) : 0;
        arb_mul_2exp_si(value, value, -scales[k]);
    }
    ok = ok && _qqbar_acb_lindep(relation, values, count + 1, 0, prec) &&
         !fmpz_is_zero(relation + count) &&
         /* With no relation the shortest vector is longer than this. */
         FLINT_ABS(_fmpz_vec_max_bits(relation, count + 1)) < height;
    for (slong k = 0; ok && k <= count; k++) {
        fmpq_set_fmpz_frac(weights + k, relation + k, (fmpz_t){1});
        (scales[k] < 0 ? fmpq_mul_2exp : fmpq_div_2exp)(weights + k, weights + k,
                                                        (ulong)FLINT_ABS(scales[k]));
    }
    flint_free(scales);
    _fmpz_vec_clear(relation, count + 1);
    _acb_vec_clear(values, count + 1);
    return ok;
}

/* A number with no structure to go by. `out` starts as zero. */
static bool express_atom(fmpq_poly_t out, rate_space *s, const real_number *x)
{
    if (real_sign(x, &s->constants) == 0)
        return true;
    const slong last = s->count + 1;
    real_copy(s->basis + s->count, x);
    fmpq *weights = rationals_new(last + 1);
    const bool depends =
        guess_relation(weights, s, last) && reals_cancel(weights, s->basis, last, &s->constants);
    const bool joins = !depends && s->count < MOST_IRRATIONAL_RATES;
    if (depends) {
        for (slong k = 0; k < last; k++)
            fmpq_poly_set_coeff_fmpq(out, k, weights + k);
        fmpq_poly_scalar_div_fmpq(out, out, weights + last);
        fmpq_poly_neg(out, out);
    }
    if (joins)
        fmpq_poly_set_coeff_si(out, ++s->count, 1);
    else
        real_clear(s->basis + s->count);
    rationals_free(weights, last + 1);
    return depends || joins;
}

/* NULL if the basis is full. */
static const fmpq_poly_struct *vector_of_atom(rate_space *s, node_id id)
{
    for (slong k = 0; k < s->known_count; k++)
        if (s->known[k].node == id)
            return &s->known[k].vector;
    RESERVE(s->known, s->known_capacity, s->known_count + 1);
    known_constant *fresh = s->known + s->known_count++;
    fresh->node = id;
    fmpq_poly_init(&fresh->vector);
    const fmpq *value = graph_value(&s->constants, id);
    if (value != NULL)
        fmpq_poly_set_fmpq(&fresh->vector, value);
    else if (!express_atom(&fresh->vector, s, &(real_number){.node = id}))
        return NULL;
    return &fresh->vector;
}

/* Hands a node's weight to its operands if it is a rational combination of them. */
static bool pass_weight_down(fmpq *weights, const graph *g, node_id id)
{
    const node *n = g->nodes + id;
    if (!operation_is_arithmetic(n->op))
        return false;
    fmpq *first = weights + n->arg[0];
    if (n->op == OP_NEG) {
        fmpq_sub(first, first, weights + id);
    } else if (n->op == OP_ADD || n->op == OP_SUB) {
        fmpq_add(first, first, weights + id);
        (n->op == OP_ADD ? fmpq_add : fmpq_sub)(weights + n->arg[1], weights + n->arg[1],
                                                weights + id);
    } else if (graph_value(g, n->arg[1]) != NULL && n->arg[1] != NODE_ZERO) {
        (n->op == OP_MUL ? fmpq_mul : fmpq_div)(weights + id, weights + id,
                                                graph_value(g, n->arg[1]));
        fmpq_add(first, first, weights + id);
    } else if (n->op == OP_MUL && graph_value(g, n->arg[0]) != NULL) {
        fmpq_addmul(weights + n->arg[1], weights + id, graph_value(g, n->arg[0]));
    } else {
        return false;
    }
    return true;
}

/* Sums and rational multiples are taken apart exactly, so that only the rest needs a search. */
static bool express(fmpq_poly_t out, rate_space *s, const real_number *x)
{
    const graph *g = &s->constants;
    if (x->degree > 0)
        return express_atom(out, s, x);
    if (graph_value(g, x->node) != NULL) {
        fmpq_poly_set_fmpq(out, graph_value(g, x->node));
        return true;
    }
    fmpq *weights = rationals_new(x->node + 1);
    fmpq_one(weights + x->node);
    fmpq_poly_t term;
    fmpq_poly_init(term);
    bool ok = true;
    for (node_id id = x->node; ok && id >= 0; id--) {
        if (fmpq_is_zero(weights + id) || pass_weight_down(weights, g, id))
            continue;
        const fmpq_poly_struct *vector = vector_of_atom(s, id);
        ok = vector != NULL;
        if (ok)
            fmpq_poly_scalar_mul_fmpq(term, vector, weights + id);
        fmpq_poly_add(out, out, term);
    }
    fmpq_poly_clear(term);
    rationals_free(weights, x->node + 1);
    return ok;
}

static coordinates *add_zero(rate_space *s)
{
    RESERVE(s->rates, s->rate_capacity, s->rate_count + 1);
    coordinates *c = s->rates + s->rate_count++;
    fmpq_poly_init(&c->real);
    fmpq_poly_init(&c->imaginary);
    return c;
}

bool space_add_rate(rate_space *s, const real_number *real, const real_number *imaginary)
{
    coordinates *c = add_zero(s);
    return express(&c->real, s, real) && express(&c->imaginary, s, imaginary);
}

void space_add_conjugate(rate_space *s)
{
    coordinates *c = add_zero(s);
    fmpq_poly_set(&c->real, &c[-1].real);
    fmpq_poly_neg(&c->imaginary, &c[-1].imaginary);
}

double space_approximate(const rate_space *s, const fmpq_poly_t vector)
{
    enum { BITS = 256 }; /* the members can cancel, and a double's worth must be left */
    arb_t sum;
    arb_t member;
    arb_init(sum);
    arb_init(member);
    arb_one(member);
    for (slong k = 0; k < vector->length; k++) {
        if (k > 0)
            real_evaluate(member, s->basis + k - 1, &s->constants, BITS);
        arb_addmul_fmpz(sum, member, vector->coeffs + k, BITS);
    }
    arb_div_fmpz(sum, sum, vector->den, BITS);
    const double value = ball_to_double(sum);
    arb_clear(member);
    arb_clear(sum);
    return value;
}

/* It outlives the space, so it has its own copies. */
typedef struct {
    rate_generator base;
    graph constants;
    real_number number;
    uint64_t identity;
    arb_t ball;
    slong bits; /* of the ball */
} basis_member;

static void enclose_member(arb_t out, const rate_generator *self, slong prec)
{
    const basis_member *m = (const basis_member *)self;
    if (prec <= m->bits)
        arb_set_round(out, m->ball, prec);
    else
        real_evaluate(out, &m->number, &m->constants, prec);
}

/* As a symbol: a relation such as √2·√2 = 2 is left to the balls. */
static ulong member_residue(const rate_generator *self, nmod_t field)
{
    return hash_mix(hash_mix(1, field.n), ((const basis_member *)self)->identity) % field.n;
}

static void free_member(rate_generator *self)
{
    basis_member *m = (basis_member *)self;
    graph_clear(&m->constants);
    real_clear(&m->number);
    arb_clear(m->ball);
    flint_free(m);
}

void space_give_basis(expoly_ctx *ctx, const rate_space *s)
{
    enum { SPARE_BITS = 256 }; /* for those who read the rates afterwards */
    for (slong k = 0; k < s->count; k++) {
        basis_member *m = NEW(basis_member, 1);
        *m = (basis_member){{enclose_member, member_residue, free_member},
                            .identity = (uint64_t)k,
                            .bits = ctx->prec + SPARE_BITS};
        graph_copy(&m->constants, &s->constants);
        real_copy(&m->number, s->basis + k);
        arb_init(m->ball);
        real_evaluate(m->ball, &m->number, &m->constants, m->bits);
        expoly_ctx_add_generator(ctx, &m->base);
    }
}
