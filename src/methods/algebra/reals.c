#include "methods/algebra/reals.h"

#include "support/algebraic.h"
#include "support/rational.h"

enum {
    FIRST_BITS = 128,    /* cheap, and enough unless numbers nearly coincide */
    MOST_BITS = 1 << 20, /* caps the loops */
    /* Past these an exact sum or product takes seconds. The first bounds a product of degrees. */
    MOST_DEGREE = 144,
    MOST_HEIGHT_BITS = 100000,
};

void real_copy(real_number *copy, const real_number *x)
{
    *copy = *x;
    if (x->degree == 0)
        return;
    copy->coefficients = NEW(node_id, x->degree + 1);
    memcpy(copy->coefficients, x->coefficients, (size_t)(x->degree + 1) * sizeof(node_id));
    copy->roots = _acb_vec_init(x->degree);
    _acb_vec_set(copy->roots, x->roots, x->degree);
}

void real_clear(real_number *x)
{
    flint_free(x->coefficients);
    if (x->roots != NULL)
        _acb_vec_clear(x->roots, x->degree);
}

/* Whether each of `roots` is then sure to hold a root of its own. `near` may be NULL. */
static bool find_roots(acb_ptr roots, const real_number *x, acb_srcptr near, const graph *g,
                       slong prec)
{
    arb_ptr real = balls_new(x->degree + 1);
    acb_ptr polynomial = _acb_vec_init(x->degree + 1);
    graph_enclose_constants(real, g, x->coefficients, x->degree + 1, prec);
    for (slong k = 0; k <= x->degree; k++)
        acb_set_arb(polynomial + k, real + k);
    /* Roots in a cluster are approached a bit at a time. */
    const slong most_steps = prec;
    const bool isolated =
        _acb_poly_find_roots(roots, polynomial, near, x->degree + 1, most_steps, prec) == x->degree;
    _acb_vec_clear(polynomial, x->degree + 1);
    balls_free(real, x->degree + 1);
    return isolated;
}

static bool meets_only(const acb_t ball, const real_number *x, slong root)
{
    for (slong k = 0; k < x->degree; k++)
        if ((acb_overlaps(ball, x->roots + k) != 0) != (k == root))
            return false;
    return true;
}

bool real_isolate_roots(real_number *x, const graph *g)
{
    enum { MOST_ISOLATING_BITS = 1 << 14 }; /* caps the loop, as no precision parts a double root */
    x->roots = _acb_vec_init(x->degree);
    acb_t mirrored;
    acb_init(mirrored);
    bool done = false;
    for (slong prec = FIRST_BITS; !done && prec <= MOST_ISOLATING_BITS; prec *= 2) {
        done = find_roots(x->roots, x, NULL, g, prec);
        for (slong k = 0; done && k < x->degree; k++) {
            if (!arb_contains_zero(acb_imagref(x->roots + k)))
                continue;
            /* The conjugate is a root too, and here it can only be this one. */
            acb_conj(mirrored, x->roots + k);
            done = meets_only(mirrored, x, k);
            arb_zero(acb_imagref(x->roots + k));
        }
    }
    acb_clear(mirrored);
    return done;
}

void real_enclose(arb_t out, const real_number *x, const graph *g, slong prec)
{
    if (x->degree == 0) {
        graph_enclose_constants(out, g, &x->node, 1, prec);
        return;
    }
    acb_ptr roots = _acb_vec_init(x->degree);
    const bool refined =
        find_roots(roots, x, x->roots, g, prec) && meets_only(roots + x->root, x, x->root);
    acb_srcptr root = (refined ? roots : x->roots) + x->root;
    arb_set(out, x->imaginary ? acb_imagref(root) : acb_realref(root));
    _acb_vec_clear(roots, x->degree);
}

void real_evaluate(arb_t out, const real_number *x, const graph *g, slong bits)
{
    for (slong extra = FLINT_BITS; extra <= MOST_BITS; extra *= 4) {
        real_enclose(out, x, g, bits + extra);
        if (arb_rel_accuracy_bits(out) >= bits)
            return;
    }
}

slong longest_rational_bits(const graph *g)
{
    slong bits = 0;
    for (slong k = 0; k < g->rational_count; k++)
        bits = FLINT_MAX(bits, rational_bits(g->rationals + k));
    return bits;
}

/* A difference that a model can spell, as in log(2 + 1e-900), shows within these bits. */
static slong test_bits(const graph *g)
{
    enum { LEAST = 4096 }; /* past the 3322 bits of 1e-1000, the least power of ten in a model */
    enum { PER_BIT_OF_A_RATIONAL = 8 }; /* for products and low powers of them */
    return FLINT_MIN(LEAST + PER_BIT_OF_A_RATIONAL * longest_rational_bits(g), MOST_BITS);
}

static bool combine(qqbar_t out, operation op, const qqbar_t a, const qqbar_t b)
{
    if (!qqbar_binop_within_limits(a, b, MOST_DEGREE, MOST_HEIGHT_BITS) ||
        (op == OP_DIV && qqbar_is_zero(b)))
        return false;
    (op == OP_ADD   ? qqbar_add
     : op == OP_SUB ? qqbar_sub
     : op == OP_MUL ? qqbar_mul
                    : qqbar_div)(out, a, b);
    return true;
}

static bool raise_to(qqbar_t out, const qqbar_t base, const fmpq *exponent)
{
    enum { MOST_EXPONENT_BITS = 8 }; /* a power multiplies the bits of the height by its exponent */
    if (exponent == NULL || fmpq_height_bits(exponent) > MOST_EXPONENT_BITS ||
        qqbar_degree(base) * fmpz_get_si(fmpq_denref(exponent)) > MOST_DEGREE ||
        !qqbar_within_limits(base, MOST_DEGREE, MOST_HEIGHT_BITS >> MOST_EXPONENT_BITS))
        return false;
    if (qqbar_sgn_re(base) < 0 && !fmpz_is_one(fmpq_denref(exponent)))
        return false;
    if (qqbar_is_zero(base) && fmpq_sgn(exponent) < 0)
        return false;
    qqbar_pow_fmpq(out, base, exponent);
    return true;
}

static bool node_as_algebraic(qqbar_t out, const graph *g, node_id root)
{
    node_list used = {0};
    graph_reach(&used, g, &root, 1);
    qqbar_ptr values = _qqbar_vec_init(root + 1);
    bool ok = true;
    for (slong i = 0; ok && i < used.count; i++) {
        const node_id id = used.ids[i];
        const node *n = g->nodes + id;
        if (n->op == OP_RATIONAL)
            qqbar_set_fmpq(values + id, graph_value(g, id));
        else if (n->op == OP_NEG || n->op == OP_ABS)
            (n->op == OP_NEG ? qqbar_neg : qqbar_abs)(values + id, values + n->arg[0]);
        else if (n->op == OP_SQRT || n->op == OP_POW)
            ok = raise_to(values + id, values + n->arg[0],
                          n->op == OP_POW ? graph_value(g, n->arg[1]) : (fmpq_t){{1, 2}});
        else
            ok = operation_is_arithmetic(n->op) &&
                 combine(values + id, n->op, values + n->arg[0], values + n->arg[1]);
    }
    if (ok)
        qqbar_swap(out, values + root);
    _qqbar_vec_clear(values, root + 1);
    node_list_clear(&used);
    return ok;
}

static bool root_as_algebraic(qqbar_t out, const real_number *x, const graph *g)
{
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    bool ok = true;
    for (slong k = 0; ok && k <= x->degree; k++) {
        ok = graph_value(g, x->coefficients[k]) != NULL;
        if (ok)
            fmpq_poly_set_coeff_fmpq(polynomial, k, graph_value(g, x->coefficients[k]));
    }
    qqbar_ptr roots = _qqbar_vec_init(x->degree);
    if (ok)
        qqbar_roots_fmpq_poly(roots, polynomial, 0);
    acb_t ball;
    acb_init(ball);
    bool found = false;
    for (slong prec = FIRST_BITS; ok && !found && prec <= MOST_BITS; prec *= 4)
        for (slong k = 0; !found && k < x->degree; k++) {
            qqbar_get_acb(ball, roots + k, prec);
            found = meets_only(ball, x, x->root);
            if (found)
                (x->imaginary ? qqbar_im : qqbar_re)(out, roots + k);
        }
    acb_clear(ball);
    _qqbar_vec_clear(roots, x->degree);
    fmpq_poly_clear(polynomial);
    return found;
}

static bool as_algebraic(qqbar_t out, const real_number *x, const graph *g)
{
    return x->degree == 0 ? node_as_algebraic(out, g, x->node) : root_as_algebraic(out, x, g);
}

int real_sign(const real_number *x, const graph *g)
{
    if (x->degree == 0 && graph_value(g, x->node) != NULL)
        return fmpq_sgn(graph_value(g, x->node));
    arb_t ball;
    qqbar_t exact;
    arb_init(ball);
    qqbar_init(exact);
    real_enclose(ball, x, g, FIRST_BITS);
    int sign = 0;
    if (arb_contains_zero(ball) && as_algebraic(exact, x, g)) {
        sign = qqbar_sgn_re(exact);
    } else {
        if (arb_contains_zero(ball))
            real_enclose(ball, x, g, test_bits(g));
        /* What has no value is not called zero, so that it fails later and is not dropped. */
        sign = !arb_is_finite(ball) ? 1 : arb_contains_zero(ball) ? 0 : arf_sgn(arb_midref(ball));
    }
    qqbar_clear(exact);
    arb_clear(ball);
    return sign;
}

static bool cancel_as_balls(const fmpq *weights, const real_number *numbers, slong count,
                            const graph *g)
{
    slong bits = test_bits(g);
    /* Long weights can fit any numbers to as many bits as they have themselves. */
    for (slong k = 0; k <= count; k++)
        bits = FLINT_MIN(bits + rational_bits(weights + k), MOST_BITS);
    arb_t sum;
    arb_t term;
    arb_init(sum);
    arb_init(term);
    arb_set_fmpq(sum, weights, bits);
    for (slong k = 0; k < count; k++) {
        if (fmpq_is_zero(weights + k + 1))
            continue;
        real_evaluate(term, numbers + k, g, bits);
        arb_mul_fmpz(term, term, fmpq_numref(weights + k + 1), bits);
        arb_div_fmpz(term, term, fmpq_denref(weights + k + 1), bits);
        arb_add(sum, sum, term, bits);
    }
    const bool cancel = arb_is_finite(sum) && arb_contains_zero(sum);
    arb_clear(term);
    arb_clear(sum);
    return cancel;
}

bool reals_cancel(const fmpq *weights, const real_number *numbers, slong count, const graph *g)
{
    if (!cancel_as_balls(weights, numbers, count, g))
        return false;
    qqbar_t sum;
    qqbar_t term;
    qqbar_init(sum);
    qqbar_init(term);
    qqbar_set_fmpq(sum, weights);
    bool is_exact = true;
    for (slong k = 0; is_exact && k < count; k++) {
        if (fmpq_is_zero(weights + k + 1))
            continue;
        is_exact = as_algebraic(term, numbers + k, g);
        qqbar_mul_fmpq(term, term, weights + k + 1);
        is_exact = is_exact && combine(sum, OP_ADD, sum, term);
    }
    const bool cancel = !is_exact || qqbar_is_zero(sum);
    qqbar_clear(term);
    qqbar_clear(sum);
    return cancel;
}

bool real_has_value(const graph *g, node_id id)
{
    if (graph_value(g, id) != NULL || !graph_is_constant(g, id))
        return true;
    arb_t ball;
    arb_init(ball);
    graph_enclose_constants(ball, g, &id, 1, FIRST_BITS);
    if (!arb_is_finite(ball))
        graph_enclose_constants(ball, g, &id, 1, test_bits(g));
    const bool finite = arb_is_finite(ball);
    arb_clear(ball);
    return finite;
}

bool real_is_rational(fmpq_t value, const graph *g, node_id id)
{
    qqbar_t exact;
    qqbar_init(exact);
    const bool rational = node_as_algebraic(exact, g, id) && qqbar_is_rational(exact);
    if (rational)
        qqbar_get_fmpq(value, exact);
    qqbar_clear(exact);
    return rational;
}
