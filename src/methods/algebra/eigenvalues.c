#include "methods/algebra/eigenvalues.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpz_poly_factor.h>

/* Its coefficients are constant nodes, and the last is not zero. The degree of 0 is -1. */
typedef struct {
    node_id *c;
    slong degree;
} polynomial;

static polynomial polynomial_new(slong degree)
{
    return (polynomial){NEW(node_id, degree + 1), degree};
}

static int sign_of(const graph *g, node_id id)
{
    return real_sign(&(real_number){.node = id}, g);
}

static node_id add_product(graph *g, operation op, node_id sum, node_id a, node_id b)
{
    return graph_binary(g, op, sum, graph_binary(g, OP_MUL, a, b));
}

/* Faddeev-LeVerrier: N_1 = I, c_(n-k) = -tr(A N_k)/k, and N_(k+1) = A N_k + c_(n-k) I. */
static polynomial characteristic(graph *g, const node_id *a, slong n)
{
    const polynomial p = polynomial_new(n);
    p.c[n] = NODE_ONE;
    node_id *power = NEW(node_id, n * n);
    for (slong k = 1; k <= n; k++) {
        for (slong i = 0; i < n; i++)
            power[i * n + i] = graph_binary(g, OP_ADD, power[i * n + i], p.c[n - k + 1]);
        node_id *next = NEW(node_id, n * n);
        for (slong at = 0; at < n * n; at++)
            for (slong m = 0; m < n; m++)
                next[at] =
                    add_product(g, OP_ADD, next[at], a[at / n * n + m], power[m * n + at % n]);
        node_id trace = NODE_ZERO;
        for (slong i = 0; i < n; i++)
            trace = graph_binary(g, OP_ADD, trace, next[i * n + i]);
        p.c[n - k] = graph_binary(g, OP_DIV, trace, graph_integer(g, -k));
        flint_free(power);
        power = next;
    }
    flint_free(power);
    return p;
}

/* Leaves the remainder in `a`, and returns the quotient. */
static polynomial divide(graph *g, polynomial *a, polynomial b)
{
    const polynomial q = polynomial_new(FLINT_MAX(a->degree - b.degree, -1));
    for (slong k = q.degree; k >= 0; k--) {
        q.c[k] = graph_binary(g, OP_DIV, a->c[k + b.degree], b.c[b.degree]);
        for (slong i = 0; i < b.degree; i++)
            a->c[k + i] = add_product(g, OP_SUB, a->c[k + i], q.c[k], b.c[i]);
    }
    a->degree = FLINT_MIN(a->degree, b.degree - 1);
    while (a->degree >= 0 && sign_of(g, a->c[a->degree]) == 0)
        a->degree--;
    return q;
}

/* The gcd of p and p', which has each root of p once less. */
static polynomial repeated_part(graph *g, polynomial p)
{
    polynomial a = polynomial_new(p.degree);
    polynomial b = polynomial_new(p.degree - 1);
    memcpy(a.c, p.c, (size_t)(p.degree + 1) * sizeof(node_id));
    for (slong k = 1; k <= p.degree; k++)
        b.c[k - 1] = graph_binary(g, OP_MUL, graph_integer(g, k), p.c[k]);
    while (b.degree >= 0) {
        flint_free(divide(g, &a, b).c);
        const polynomial remainder = a;
        a = b;
        b = remainder;
    }
    flint_free(b.c);
    return a;
}

static bool add_nodes(rate_space *s, node_id real, node_id imaginary)
{
    return space_add_rate(s, &(real_number){.node = real}, &(real_number){.node = imaginary});
}

static bool add_quadratic_roots(rate_space *s, polynomial p)
{
    graph *g = &s->constants;
    const node_id ratio = graph_binary(g, OP_DIV, p.c[1], p.c[2]);
    const node_id middle = graph_binary(g, OP_DIV, ratio, graph_integer(g, -2));
    const node_id product = graph_binary(g, OP_DIV, p.c[0], p.c[2]);
    const node_id excess = add_product(g, OP_SUB, product, middle, middle);
    if (sign_of(g, excess) > 0) {
        const bool ok = add_nodes(s, middle, graph_unary(g, OP_SQRT, excess));
        space_add_conjugate(s);
        return ok;
    }
    const node_id half_gap = graph_unary(g, OP_SQRT, graph_unary(g, OP_NEG, excess));
    return add_nodes(s, graph_binary(g, OP_ADD, middle, half_gap), NODE_ZERO) &&
           add_nodes(s, graph_binary(g, OP_SUB, middle, half_gap), NODE_ZERO);
}

static bool add_simple_roots(rate_space *s, polynomial p)
{
    graph *g = &s->constants;
    if (p.degree == 1)
        return add_nodes(s, graph_unary(g, OP_NEG, graph_binary(g, OP_DIV, p.c[0], p.c[1])),
                         NODE_ZERO);
    if (p.degree == 2)
        return add_quadratic_roots(s, p);
    real_number real = {.degree = p.degree, .coefficients = p.c};
    bool ok = real_isolate_roots(&real, g);
    for (real.root = 0; ok && real.root < p.degree; real.root++) {
        real_number imaginary = real;
        imaginary.imaginary = true;
        if (arb_is_zero(acb_imagref(real.roots + real.root))) {
            ok = space_add_rate(s, &real, &(real_number){.node = NODE_ZERO});
        } else if (arb_is_positive(acb_imagref(real.roots + real.root))) {
            ok = space_add_rate(s, &real, &imaginary);
            space_add_conjugate(s);
        }
    }
    _acb_vec_clear(real.roots, p.degree);
    return ok;
}

static bool add_roots_by_factors(rate_space *s, const fmpq_poly_t p)
{
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(whole, p);
    fmpz_poly_factor(factors, whole);
    bool ok = true;
    for (slong i = 0; i < factors->num; i++) {
        const polynomial factor = polynomial_new(factors->p[i].length - 1);
        for (slong k = 0; k <= factor.degree; k++)
            factor.c[k] = graph_rational(&s->constants, (fmpq_t){{factors->p[i].coeffs[k], 1}});
        for (slong k = 0; ok && k < factors->exp[i]; k++)
            ok = add_simple_roots(s, factor);
        flint_free(factor.c);
    }
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(whole);
    return ok;
}

/* Takes over `p`. Each round adds every root that is left once. */
static bool add_roots_by_rounds(rate_space *s, polynomial p)
{
    bool ok = true;
    while (ok && p.degree > 0) {
        const polynomial rest = repeated_part(&s->constants, p);
        const polynomial simple = divide(&s->constants, &p, rest);
        ok = add_simple_roots(s, simple);
        flint_free(simple.c);
        flint_free(p.c);
        p = rest;
    }
    flint_free(p.c);
    return ok;
}

/* False unless every entry is rational. */
static bool rational_characteristic(fmpq_poly_t out, const graph *g, const node_id *a, slong n)
{
    for (slong k = 0; k < n * n; k++)
        if (graph_value(g, a[k]) == NULL)
            return false;
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, n, n);
    for (slong k = 0; k < n * n; k++)
        fmpq_set(fmpq_mat_entry(matrix, k / n, k % n), graph_value(g, a[k]));
    fmpq_mat_charpoly(out, matrix);
    fmpq_mat_clear(matrix);
    return true;
}

bool add_eigenvalues(rate_space *s, const node_id *matrix, slong size)
{
    if (size == 1)
        return add_nodes(s, *matrix, NODE_ZERO);
    fmpq_poly_t rational;
    fmpq_poly_init(rational);
    if (rational_characteristic(rational, &s->constants, matrix, size)) {
        const bool ok = add_roots_by_factors(s, rational);
        fmpq_poly_clear(rational);
        return ok;
    }
    const polynomial p = characteristic(&s->constants, matrix, size);
    slong k = size;
    for (; k >= 0 && graph_value(&s->constants, p.c[k]) != NULL; k--)
        fmpq_poly_set_coeff_fmpq(rational, k, graph_value(&s->constants, p.c[k]));
    const bool ok = k < 0 ? add_roots_by_factors(s, rational) : add_roots_by_rounds(s, p);
    if (k < 0)
        flint_free(p.c);
    fmpq_poly_clear(rational);
    return ok;
}
