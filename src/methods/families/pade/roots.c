#include "methods/families/pade/roots.h"

#include "support/algebraic.h"

/* The gcd of p and p', which has each root of p once less. */
static void repeated_part(arb_poly_t out, const arb_poly_t p, zero_tests *z)
{
    arb_poly_t next;
    arb_poly_t quotient;
    arb_poly_init(next);
    arb_poly_init(quotient);
    arb_poly_derivative(next, p, z->prec);
    arb_poly_set(out, p);
    for (drop_leading_zeros(z, next); next->length > 0; drop_leading_zeros(z, next)) {
        arb_poly_divrem(quotient, out, out, next, z->prec);
        arb_poly_swap(out, next);
    }
    arb_poly_clear(next);
    arb_poly_clear(quotient);
}

static void divide(arb_poly_t out, const arb_poly_t a, const arb_poly_t b, zero_tests *z)
{
    arb_poly_t remainder;
    arb_poly_init(remainder);
    z->failed = z->failed || !arb_poly_divrem(out, remainder, a, b, z->prec);
    arb_poly_clear(remainder);
}

/* The slow start of the iteration runs at a low precision. */
static bool isolate(acb_ptr found, const arb_poly_t p, slong prec)
{
    enum { ROUGH_SHARE = 8, LEAST_ROUGH_BITS = 128 };
    const slong degree = arb_poly_degree(p);
    const slong rough = FLINT_MAX(prec / ROUGH_SHARE, LEAST_ROUGH_BITS);
    acb_ptr start = _acb_vec_init(degree);
    acb_poly_t complex_p;
    acb_poly_init(complex_p);
    acb_poly_set_arb_poly(complex_p, p);
    acb_poly_find_roots(start, complex_p, NULL, rough + degree, rough);
    bool finite = true;
    for (slong i = 0; i < degree; i++)
        finite = finite && arf_is_finite(arb_midref(acb_realref(start + i))) &&
                 arf_is_finite(arb_midref(acb_imagref(start + i)));
    const bool apart =
        acb_poly_find_roots(found, complex_p, finite ? start : NULL, rough, prec) == degree;
    acb_poly_clear(complex_p);
    _acb_vec_clear(start, degree);
    return apart;
}

/* A root is real if its mirror image can be no other root. */
static void add_simple_roots(root_list *roots, const arb_poly_t p, slong order, zero_tests *z)
{
    const slong degree = arb_poly_degree(p);
    if (degree < 1 || !zero_tests_hold(z))
        return;
    acb_ptr found = _acb_vec_init(degree);
    acb_t mirror;
    acb_init(mirror);
    z->failed = !isolate(found, p, z->prec);
    for (slong i = 0; i < degree && !z->failed; i++) {
        if (arb_is_negative(acb_imagref(found + i)))
            continue;
        const bool is_real = arb_contains_zero(acb_imagref(found + i));
        acb_conj(mirror, found + i);
        for (slong k = 0; is_real && k < degree; k++)
            z->failed = z->failed || (k != i && acb_overlaps(mirror, found + k));
        z->accuracy = FLINT_MIN(z->accuracy, acb_rel_accuracy_bits(found + i));
        acb_set(roots->values + roots->count, found + i);
        if (is_real)
            arb_zero(acb_imagref(roots->values + roots->count));
        roots->orders[roots->count++] = order;
    }
    acb_clear(mirror);
    _acb_vec_clear(found, degree);
}

bool root_list_init(root_list *roots, const arb_poly_t p, zero_tests *z, job *j)
{
    enum { PRODUCTS_PER_PAIR = 100 }; /* over all the rounds of the iteration */
    const slong room = FLINT_MAX(p->length, 1);
    *roots = (root_list){_acb_vec_init(room), NEW(slong, room), 0, room};
    if (!job_allow_work(j, ball_work(PRODUCTS_PER_PAIR * (double)(room * room), z->prec),
                        "finding the poles"))
        return false;
    /* `distinct` has once each root of at least the order in hand, and `higher` those above it. */
    enum { REST, NEXT, DISTINCT, HIGHER, FACTOR, POLYNOMIALS };
    arb_poly_t polys[POLYNOMIALS];
    for (int k = 0; k < POLYNOMIALS; k++)
        arb_poly_init(polys[k]);
    repeated_part(polys[REST], p, z);
    divide(polys[DISTINCT], p, polys[REST], z);
    for (slong order = 1; polys[DISTINCT]->length > 1 && zero_tests_hold(z); order++) {
        repeated_part(polys[NEXT], polys[REST], z);
        divide(polys[HIGHER], polys[REST], polys[NEXT], z);
        divide(polys[FACTOR], polys[DISTINCT], polys[HIGHER], z);
        add_simple_roots(roots, polys[FACTOR], order, z);
        arb_poly_swap(polys[REST], polys[NEXT]);
        arb_poly_swap(polys[DISTINCT], polys[HIGHER]);
    }
    for (int k = 0; k < POLYNOMIALS; k++)
        arb_poly_clear(polys[k]);
    return true;
}

void root_list_clear(root_list *roots)
{
    _acb_vec_clear(roots->values, roots->room);
    flint_free(roots->orders);
}
