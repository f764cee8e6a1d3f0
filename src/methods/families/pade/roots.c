#include "methods/families/pade/roots.h"

#include "methods/families/pade/root_guess.h"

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

/* Newton's method on a root that was found at `rough` bits. Its sure bits double with each step,
 * and the polynomial costs the same number of bits each time. */
static void polish(acb_t root, const arb_poly_t p, slong rough, slong prec)
{
    acb_ptr work = _acb_vec_init(2);
    slong sure = FLINT_MIN(FLINT_MAX(acb_rel_accuracy_bits(root), 1), rough);
    const slong lost = rough - sure;
    acb_get_mid(root, root);
    for (; sure + lost < prec; sure *= 2) {
        const slong bits = FLINT_MIN(2 * sure + lost, prec);
        arb_poly_evaluate2_acb_horner(work, work + 1, p, root, bits);
        acb_get_mid(work, work);
        acb_get_mid(work + 1, work + 1);
        acb_div(work, work, work + 1, bits);
        acb_sub(root, root, work, bits);
        acb_get_mid(root, root);
    }
    _acb_vec_clear(work, 2);
}

/* Gives a root below the real line the conjugate of its partner, which is sharp by now. */
static void mirror_partner(acb_ptr found, acb_srcptr start, slong root, slong degree)
{
    acb_t mirror;
    acb_init(mirror);
    acb_conj(mirror, start + root);
    for (slong i = 0; i < degree; i++)
        if (acb_overlaps(mirror, start + i))
            acb_conj(found + root, found + i);
    acb_clear(mirror);
}

/* Polishes roots that are apart at `rough` bits, and returns whether they then prove to be. */
static bool sharpen(acb_ptr found, acb_srcptr start, const arb_poly_t p, const acb_poly_t complex_p,
                    slong rough, slong prec)
{
    const slong degree = arb_poly_degree(p);
    _acb_vec_set(found, start, degree);
    for (slong i = 0; i < degree; i++)
        if (!arb_is_negative(acb_imagref(start + i)))
            polish(found + i, p, rough, prec);
    for (slong i = 0; i < degree; i++)
        if (arb_is_negative(acb_imagref(start + i)))
            mirror_partner(found, start, i, degree);
    return _acb_poly_validate_roots(found, complex_p->coeffs, degree + 1, prec) == degree;
}

/* Arb's iteration needs finite starting points. */
static acb_srcptr if_finite(acb_srcptr roots, slong count)
{
    for (slong i = 0; i < count; i++)
        if (!arf_is_finite(arb_midref(acb_realref(roots + i))) ||
            !arf_is_finite(arb_midref(acb_imagref(roots + i))))
            return NULL;
    return roots;
}

/* The roots are parted in doubles, or else at a low precision, or else at the full one. */
static bool isolate(acb_ptr found, const arb_poly_t p, slong prec)
{
    enum { ROUGH_SHARE = 8, LEAST_ROUGH_BITS = 128 }; /* costs little beside the polishing */
    const slong degree = arb_poly_degree(p);
    const slong rough = FLINT_MAX(prec / ROUGH_SHARE, LEAST_ROUGH_BITS);
    acb_ptr guess = _acb_vec_init(2 * degree);
    acb_ptr start = guess + degree;
    acb_poly_t complex_p;
    acb_poly_init(complex_p);
    acb_poly_set_arb_poly(complex_p, p);
    const bool apart =
        (guess_roots(guess, p) && sharpen(found, guess, p, complex_p, FLINT_BITS, prec)) ||
        (acb_poly_find_roots(start, complex_p, if_finite(guess, degree), rough + degree, rough) ==
             degree &&
         sharpen(found, start, p, complex_p, rough, prec)) ||
        acb_poly_find_roots(found, complex_p, if_finite(start, degree), rough, prec) == degree;
    acb_poly_clear(complex_p);
    _acb_vec_clear(guess, 2 * degree);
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
    /* Bits past those of the coefficients would be wasted. */
    slong sure = degree == 1 ? z->prec : 0;
    for (slong k = 1; k < degree; k++)
        sure = FLINT_MAX(sure, FLINT_MIN(arb_rel_accuracy_bits(p->coeffs + k), z->prec));
    z->failed = !isolate(found, p, FLINT_MIN(sure + FLINT_BITS / 2, z->prec));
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
    /* Euclid's algorithm loses far more bits than the roots do, and those matter only if it takes a
     * ball for zero. */
    const zero_tests before = *z;
    repeated_part(polys[REST], p, z);
    if (polys[REST]->length == 1) {
        *z = before;
        arb_poly_one(polys[REST]);
    }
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
